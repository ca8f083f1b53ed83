"""Interest in a request: a flat rate, rates by year, or a Cox-Ingersoll-Ross model."""

from typing import Annotated, Literal

from pydantic import Field, Tag

from app.settings import Settings
from app.shapes.base import MOST_YEARS, WHOLE, Model, Rate, Seed, Share, by_field
from app.shapes.estimate import ESTIMATE_TAGS, RateShapes
from domain.errors import InputError
from domain.interest.cir import LEAST_KAPPA, MONTHS, MOST_KAPPA, MOST_PATHS, MOST_SIGMA, Cir

DEFAULT_PATHS = 10_000
Paths = Annotated[int, Field(ge=2, le=10**15), WHOLE]


class CirParameters(Model):
    """`dr = kappa (theta - r) dt + sigma sqrt(r) dW`, where `r` is a force of interest."""

    kappa: float = Field(
        ge=LEAST_KAPPA, le=MOST_KAPPA, description="Speed of reversion to `theta`, per year."
    )
    theta: Share = Field(description="The long-run rate, as a yearly decimal.")
    sigma: float = Field(
        ge=0, le=MOST_SIGMA, description="Volatility, per square root of the rate and of a year."
    )
    r0: Share = Field(description="The rate now, as a yearly decimal.")

    def to_domain(self) -> Cir:
        return Cir(self.kappa, self.theta, self.sigma, self.r0)


class CirDiscounting(CirParameters):
    discounting: Literal["bond", "simulation", "mean_rate"] = Field(
        "bond",
        description="`bond`: the model's exact zero-coupon prices. `simulation`: the mean over "
        "monthly paths, with bands. `mean_rate`: the paths' mean rate, as a flat effective rate.",
    )
    paths: Paths = Field(
        DEFAULT_PATHS, description=f"How many paths to simulate, up to {MOST_PATHS:,}."
    )
    seed: Seed | None = Field(None, description="Seed of the paths; by default one is chosen.")


class CirInterest(Model):
    cir: CirDiscounting = Field(description="A Cox-Ingersoll-Ross model of the short rate.")


class InterestByYear(Model):
    by_year: list[Rate] = Field(
        min_length=1,
        max_length=MOST_YEARS,
        description="The effective rate in each year from now; the last one goes on.",
    )


Interest = Annotated[
    RateShapes | Annotated[InterestByYear, Tag("<by_year>")] | Annotated[CirInterest, Tag("<cir>")],
    by_field(
        "Give a rate; an object with low, mode and high; or one with opinions, by_year or cir.",
        {**ESTIMATE_TAGS, "by_year": "<by_year>", "cir": "<cir>"},
        "<number>",
    ),
]


def check_paths(paths: int, years: int, settings: Settings) -> int:
    """Refuse too many monthly paths, or say how many steps they take."""
    steps = paths * years * MONTHS
    settings.check("max_simulation_steps", steps, "Paths x months", "paths")
    if paths > MOST_PATHS:
        raise InputError(f"Give at most {MOST_PATHS:,} paths.", "paths")
    return steps
