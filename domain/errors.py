"""What the domain says about its input: an error stops a calculation, a notice goes with it."""

from dataclasses import dataclass
from types import TracebackType


class InputError(ValueError):
    """Input that cannot be priced.

    `path` names the input, outermost part first; the message says what would be accepted.
    """

    def __init__(self, message: str, *path: str | int, code: str = "invalid_input") -> None:
        super().__init__(message)
        self.message = message
        self.path = path
        self.code = code


class within:
    """A context that puts `path` in front of the path of any `InputError` raised inside it."""

    def __init__(self, *path: str | int) -> None:
        self.path = path

    def __enter__(self) -> None:
        return None

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        if isinstance(error, InputError):
            error.path = (*self.path, *error.path)


@dataclass(frozen=True)
class Notice:
    """Something a careful actuary would flag. The API lists these as `warnings`."""

    code: str
    message: str

    def about(self, subject: str) -> "Notice":
        return Notice(self.code, f"{subject}: {self.message}")
