"""Requests to fit and to project a model of returns."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema, model_validator

from app.files.series.form import ReturnsForm
from app.shapes.base import PERCENT, WHOLE, Model
from app.shapes.returns import PeriodsPerYear, Returns
from domain.errors import InputError
from domain.statistics import PERCENTS
from domain.unit_linked.history import FEWEST_RETURNS, MOST_RETURNS

# The exact distribution takes time in proportion to the square of this.
MOST_PERIODS = 20_000

Window = Annotated[int, Field(ge=FEWEST_RETURNS, le=MOST_RETURNS), WHOLE]


def _within_bounds(windows: list[int]) -> list[int]:
    if sum(windows) > MOST_RETURNS:
        message = f"The windows may hold {MOST_RETURNS:,} returns in all. Give fewer, or shorter."
        raise InputError(message)
    return windows


Windows = Annotated[list[Window], Field(max_length=12), AfterValidator(_within_bounds)]

_WINDOWS = "Also fit the last N returns alone, for each N here"


class ReturnsFitRequest(Model):
    returns: list[Annotated[float, PERCENT]] | None = Field(
        None,
        max_length=MOST_RETURNS,
        description="Each period's simple return, oldest first: 0.02 is a rise of 2%.",
    )
    prices: list[float] | None = Field(
        None,
        max_length=MOST_RETURNS + 1,
        description="In place of `returns`: the price at each period's end, oldest first.",
    )
    periods_per_year: PeriodsPerYear = Field(
        12, description="Periods in a year. Left out, it is 12, with a warning."
    )
    windows: Windows = Field([], description=f"{_WINDOWS}.")

    @model_validator(mode="after")
    def _has_one_history(self) -> Self:
        if (self.returns is None) == (self.prices is None):
            raise InputError("Give either returns or prices, oldest first.", "returns")
        return self


def _split(text: Any) -> Any:
    return text.split(",") if isinstance(text, str) else text


class ReturnsFitForm(ReturnsForm):
    windows: Annotated[Windows, BeforeValidator(_split), WithJsonSchema({"type": "string"})] = (
        Field(default_factory=list, description=f"{_WINDOWS}, separated by commas.")
    )


class ReturnsProjectionRequest(Model):
    returns: Returns = Field(description="The model of returns.")
    periods: Annotated[int, Field(ge=1, le=MOST_PERIODS), WHOLE] = Field(
        description="How far ahead, in the model's periods; in years for the fixed model."
    )
    thresholds: list[Annotated[float, Field(gt=0)]] = Field(
        [1.0], max_length=200, description="Accumulation factors: 1 is the money back, 2 double."
    )
    quantiles: list[Annotated[float, Field(ge=1e-9, le=1 - 1e-9), PERCENT]] = Field(
        [percent / 100 for percent in PERCENTS],
        max_length=200,
        description="Probabilities at which to give the factor: 0.5 is its median.",
    )
