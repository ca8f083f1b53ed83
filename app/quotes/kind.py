"""What each kind of quote provides: a request model, and a function that prices it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any, Generic, Literal, TypeVar

from pydantic import Field

from app.quotes.small import Shape
from app.shapes.base import Day, Label, Model
from app.shapes.context import Context
from app.shapes.mistakes import CURRENCY, Path
from domain.errors import Notice

KindName = Literal["settlement", "premium", "unit_linked"]


class QuoteRequest(Model):
    valuation_date: Day | None = Field(
        None, description="The day on which ages and values are taken; by default today, in UTC."
    )
    currency: str | None = Field(
        None,
        pattern=CURRENCY,
        description="ISO 4217 code of all the money, such as USD. A label: nothing is converted.",
    )
    reference: Label | None = Field(None, description="Your own label, to find the quote by.")

    def valued_on(self) -> date:
        return self.valuation_date or datetime.now(UTC).date()

    def table_ids(self) -> Iterator[tuple[Path, str]]:
        """Each table that pricing will need, with its place in the request."""
        raise NotImplementedError

    def simulates(self) -> bool:
        """Whether pricing draws random paths, and so may take many seconds."""
        return False


@dataclass(frozen=True)
class Priced:
    result: Mapping[str, Any]
    assumptions: Mapping[str, Any]
    """The request with every default spelled out."""
    notices: list[Notice]
    seed: int | None = None
    """If anything was simulated: the seed that `Context.seed` must be for a replay."""


R = TypeVar("R", bound=QuoteRequest)


@dataclass(frozen=True)
class QuoteKind(Generic[R]):
    name: KindName
    request: type[R]
    price: Callable[[R, Context], Priced]
    schedules: tuple[str, ...]
    """The lists in a result that can serve as its cash-flow table, the most detailed first."""
    small: Shape = ()
    """The requests that are priced at once; by default none. Any other waits in the queue."""
