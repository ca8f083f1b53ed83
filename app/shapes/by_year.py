"""A request field that takes one number, or a list of them by year."""

from typing import Annotated, Any, TypeVar

from pydantic import Discriminator, Field, Tag

from app.shapes.base import MOST_YEARS

T = TypeVar("T")


def _shape(value: Any) -> str:
    return "<list>" if isinstance(value, list) else "<number>"


NumberOrList = Annotated[
    Annotated[T, Tag("<number>")]
    | Annotated[list[T], Field(min_length=1, max_length=MOST_YEARS), Tag("<list>")],
    Discriminator(_shape),
]
