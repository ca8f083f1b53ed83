"""The one exception that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.shapes.errors import BadInput, from_input_error
from domain import errors


class InputError(BadInput, ValueError):
    """Input that cannot be used. It has the `code`, `detail`, `errors` and `choices` of a 422."""

    def __str__(self) -> str:
        return "\n".join([*self.lines(), *(f"  {dict(choice)}" for choice in self.choices or [])])


@contextmanager
def one_error_type() -> Iterator[None]:
    try:
        yield
    except (BadInput, errors.InputError) as error:
        found = error if isinstance(error, BadInput) else from_input_error(error)
        raise InputError(*found.args) from None
