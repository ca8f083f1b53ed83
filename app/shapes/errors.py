"""Bad input, told as the API tells it. The service, the command line and notebooks share this."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ValidationError
from typing_extensions import TypedDict

from app.settings import Settings
from app.shapes.base import doc
from app.shapes.mistakes import MOST_MISTAKES, code_of, explain, pointer, written_path
from domain.errors import InputError

M = TypeVar("M", bound=BaseModel)


class FieldError(TypedDict):
    pointer: Annotated[str, doc("JSON Pointer to the field, or `/name` for a parameter.")]
    detail: Annotated[str, doc("What is wrong, and what would be accepted.")]


class BadInput(Exception):
    """Input that cannot be used.

    `code` is a stable name for the kind of error, and `errors` points to each field at fault.
    Where a file could be read in several ways, each of the `choices` is a set of options that
    settles the doubt.
    """

    def __init__(
        self,
        code: str,
        detail: str,
        errors: Sequence[FieldError],
        choices: Sequence[Mapping[str, Any]] | None = None,
    ) -> None:
        super().__init__(code, detail, errors, choices)
        self.code, self.detail = code, detail
        self.errors, self.choices = errors, choices

    def __str__(self) -> str:
        return self.detail

    def lines(self) -> list[str]:
        """A line for each field at fault, for a terminal or a notebook."""
        return [f"{each['pointer']}: {each['detail']}".removeprefix(": ") for each in self.errors]


def from_input_error(error: InputError) -> BadInput:
    return _of_fields([{"pointer": pointer(error.path), "detail": error.message}], error.code)


def from_mistakes(mistakes: Sequence[Mapping[str, Any]], document: Any) -> BadInput:
    """From pydantic's errors about a JSON `document`."""
    errors: list[FieldError] = [
        {"pointer": pointer(written_path(at, document)), "detail": why}
        for at, why in map(explain, mistakes[:MOST_MISTAKES])
    ]
    return _of_fields(errors, code_of(mistakes[0]))


def validate(model: type[M], document: Any, settings: Settings | None = None) -> M:
    """Read a JSON `document` as a `model`, or raise `BadInput`.

    Give the `settings` for a caller's own document, so that its lists are held to their limits.
    """
    try:
        return model.model_validate(document, context=settings)
    except ValidationError as error:
        raise from_mistakes(error.errors(), document) from None


def read_form(model: type[M], fields: Mapping[str, str | None]) -> M:
    """Form fields are text, so numbers are read from it. A blank one counts as left out."""
    given = {
        name: (value or "").strip()
        for name, value in fields.items()
        if (value or "").strip() or name not in model.model_fields
    }
    try:
        return model.model_validate(given, strict=False)
    except ValidationError as error:
        raise from_mistakes(error.errors(), given) from None


def _of_fields(errors: list[FieldError], code: str) -> BadInput:
    first = errors[0]
    detail = f"{first['pointer']}: {first['detail']}" if first["pointer"] else first["detail"]
    if len(errors) > 1:
        detail += f" ({len(errors) - 1} more in `errors`.)"
    return BadInput(code, detail, errors)
