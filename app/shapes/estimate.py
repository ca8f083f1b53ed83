"""An Estimate: a number, a range, or a list of opinions, all of which become a triangle."""

from typing import Annotated

from pydantic import Field, Tag

from app.settings import Settings
from app.shapes.base import LEAST_RATE, PERCENT, Model, Rate, by_field
from app.shapes.lists import LimitedBy
from domain.errors import InputError, Notice
from domain.fuzzy.opinions import Method, from_opinions
from domain.fuzzy.triangle import Triangle
from domain.mortality.expectancy import LEAST_MULTIPLIER

Multiplier = Annotated[float, Field(ge=LEAST_MULTIPLIER), PERCENT]
Factor = Annotated[float, Field(ge=0, le=10), PERCENT]

EXPECTANCY_FACTORS = (0.01, 10.0)
"""The least and the greatest factor on life expectancy that a request may give."""
_CHANGE_LIKE = 0.5
"""A factor on life expectancy this small was more often meant as a change."""

_MOST_OPINIONS = LimitedBy("max_opinions", "Opinions")


class _Opinions(Model):
    method: Method = Field(
        "cheng",
        description="`cheng` trusts an opinion more the closer it lies to the others; `range` "
        "takes the least, the mean and the greatest.",
    )


class RateRange(Model):
    low: Rate = Field(description="Lowest possible rate, effective yearly.")
    mode: Rate = Field(description="Likeliest rate, effective yearly.")
    high: Rate = Field(description="Highest possible rate, effective yearly.")


class RateOpinions(_Opinions):
    opinions: Annotated[list[Rate], _MOST_OPINIONS] = Field(
        min_length=1, description="Each expert's rate, effective yearly."
    )


class MultiplierRange(Model):
    low: Multiplier = Field(description="Lowest possible multiple of standard mortality.")
    mode: Multiplier = Field(description="Likeliest multiple of standard mortality.")
    high: Multiplier = Field(description="Highest possible multiple of standard mortality.")


class MultiplierOpinions(_Opinions):
    opinions: Annotated[list[Multiplier], _MOST_OPINIONS] = Field(
        min_length=1, description="Each underwriter's multiple of standard mortality."
    )


class FactorRange(Model):
    low: Factor = Field(description="Lowest possible factor; 1 changes nothing.")
    mode: Factor = Field(description="Likeliest factor; 1 changes nothing.")
    high: Factor = Field(description="Highest possible factor; 1.2 adds a fifth.")


class FactorOpinions(_Opinions):
    opinions: Annotated[list[Factor], _MOST_OPINIONS] = Field(
        min_length=1, description="Each expert's factor; 1 changes nothing."
    )


ESTIMATE_TAGS = {
    "opinions": "<opinions>",
    "method": "<opinions>",
    **dict.fromkeys(("low", "mode", "high"), "<range>"),
}
_BY_SHAPE = by_field(
    "Give a number, an object with low, mode and high, or an object with opinions.",
    ESTIMATE_TAGS,
    "<number>",
)

RateShapes = (
    Annotated[Rate, Tag("<number>")]
    | Annotated[RateRange, Tag("<range>")]
    | Annotated[RateOpinions, Tag("<opinions>")]
)
RateEstimate = Annotated[RateShapes, _BY_SHAPE]
MultiplierEstimate = Annotated[
    Annotated[Multiplier, Tag("<number>")]
    | Annotated[MultiplierRange, Tag("<range>")]
    | Annotated[MultiplierOpinions, Tag("<opinions>")],
    _BY_SHAPE,
]
FactorEstimate = Annotated[
    Annotated[Factor, Tag("<number>")]
    | Annotated[FactorRange, Tag("<range>")]
    | Annotated[FactorOpinions, Tag("<opinions>")],
    _BY_SHAPE,
]


def rate_triangle(estimate: RateEstimate, settings: Settings) -> tuple[Triangle, list[Notice]]:
    return _triangle_from(LEAST_RATE, estimate, settings)


def factor_triangle(estimate: FactorEstimate, settings: Settings) -> tuple[Triangle, list[Notice]]:
    return _triangle_from(0.0, estimate, settings)


def expectancy_factor_triangle(
    estimate: FactorEstimate | None, settings: Settings
) -> tuple[Triangle | None, list[Notice]]:
    """A factor on life expectancy, if one is given. Unlike one on money, it cannot be 0."""
    if estimate is None:
        return None, []
    factor, notices = factor_triangle(estimate, settings)
    least, most = EXPECTANCY_FACTORS
    if factor.low < least:
        message = f"Give factors from {least:g} to {most:g}; 1.2 means 20% longer."
        raise InputError(message)
    if (mode := factor.mode) < _CHANGE_LIKE:
        message = (
            f"A life_expectancy_factor of {mode:.3g} makes life {1 - mode:.0%} shorter. For "
            f"{mode:.0%} longer, write {1 + mode:.3g}."
        )
        notices.append(Notice("small_life_expectancy_factor", message))
    return factor, notices


def _triangle_from(
    least: float, estimate: RateEstimate | FactorEstimate, settings: Settings
) -> tuple[Triangle, list[Notice]]:
    """The range of some opinions can reach below the least value that each of them may have."""
    triangle, notices = _triangle(estimate, settings)
    if triangle.low < least:
        message = (
            f"These opinions are so far apart that their range starts at {triangle.low:.0%}. "
            'Use "method": "range", or give low, mode and high.'
        )
        raise InputError(message, "opinions")
    return triangle, notices


def multiplier_triangle(
    estimate: MultiplierEstimate, settings: Settings
) -> tuple[Triangle, list[Notice]]:
    match estimate:
        case MultiplierOpinions(opinions=opinions):
            largest = max(opinions)
            at: tuple[str | int, ...] = ("opinions", opinions.index(largest))
        case MultiplierRange():
            largest, at = estimate.high, ("high",)
        case _:
            largest, at = estimate, ()
    settings.check("max_multiplier", largest, "Multiplier", *at)
    return _triangle(estimate, settings)


def _triangle(
    estimate: RateEstimate | MultiplierEstimate | FactorEstimate, settings: Settings
) -> tuple[Triangle, list[Notice]]:
    match estimate:
        case RateOpinions() | MultiplierOpinions() | FactorOpinions():
            settings.check("max_opinions", len(estimate.opinions), "Opinions", "opinions")
            return from_opinions(estimate.opinions, estimate.method)
        case RateRange() | MultiplierRange() | FactorRange():
            return Triangle(estimate.low, estimate.mode, estimate.high), []
    return Triangle.crisp(estimate), []
