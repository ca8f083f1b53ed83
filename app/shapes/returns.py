"""A model of returns in a request, and the domain's model that it stands for."""

from typing import Annotated, Literal

from pydantic import Field

from app.shapes.base import PERCENT, WHOLE, Model, Rate, Share
from domain.errors import Notice
from domain.unit_linked.returns import Fixed, Lognormal, RegimeSwitching, ReturnModel, plausibility

PeriodsPerYear = Annotated[int, Field(ge=1, le=366), WHOLE]
LogMean = Annotated[float, Field(ge=-1, le=1), PERCENT]

_PERIODS = "Periods in a year: 12 if the parameters are monthly, 1 if they are yearly."


class FixedReturns(Model):
    model: Literal["fixed"] = Field(description="The same return in every year.")
    rate: Rate = Field(description="The fund's return before charges, effective yearly.")


class LognormalReturns(Model):
    model: Literal["lognormal"] = Field(description="Independent normal log returns.")
    mu: LogMean = Field(description="Mean log return of one period, as a decimal.")
    sigma: Share = Field(description="Standard deviation of one period's log return; a decimal.")
    periods_per_year: PeriodsPerYear = Field(description=_PERIODS)


class RegimeReturns(Model):
    model: Literal["rsln2"] = Field(description="Lognormal, switching between two regimes.")
    mu1: LogMean = Field(description="Mean log return of one period in regime 1, as a decimal.")
    sigma1: Share = Field(description="Its standard deviation in regime 1, as a decimal.")
    p12: Share = Field(description="Chance of moving from regime 1 to 2 after a period.")
    mu2: LogMean = Field(description="Mean log return of one period in regime 2, as a decimal.")
    sigma2: Share = Field(description="Its standard deviation in regime 2, as a decimal.")
    p21: Share = Field(description="Chance of moving from regime 2 to 1 after a period.")
    periods_per_year: PeriodsPerYear = Field(description=_PERIODS)


Returns = Annotated[FixedReturns | LognormalReturns | RegimeReturns, Field(discriminator="model")]


def to_model(given: Returns) -> tuple[ReturnModel, list[Notice]]:
    kind = {"fixed": Fixed, "lognormal": Lognormal, "rsln2": RegimeSwitching}[given.model]
    model: ReturnModel = kind(**given.model_dump(exclude={"model"}))
    if isinstance(model, Fixed):
        return model, []
    return model, plausibility(model, "mu and sigma are for one period, not for a year.")
