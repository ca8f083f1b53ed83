"""The portfolio's price if lives last longer, the yield moves or premiums rise."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats
from domain.interest.flat import discount_factors
from domain.mortality.expectancy import LEAST_MULTIPLIER, solve_multipliers
from domain.portfolio.assumptions import Assumptions, StressKind
from domain.portfolio.totals import Totals
from domain.portfolio.underwriting import Cohort


@dataclass(frozen=True)
class Stress:
    kind: StressKind
    change: float
    price: float


def stressed_multipliers(cohort: Cohort, assumed: Assumptions) -> tuple[Floats, Flags]:
    """`[life, stress]`, and the lives for which one had to stop at the end of its range."""
    factors, most = 1 + np.array(assumed.expectancy_changes), assumed.most_multiplier
    stressed = np.empty((len(cohort.lives), len(factors)))
    for column, factor in enumerate(factors):
        guess = np.clip(cohort.multipliers[:, 1] / factor**2, LEAST_MULTIPLIER, most)
        months = cohort.expectancies * factor
        stressed[:, column] = solve_multipliers(cohort.lives, months, most=most, guess=guess)
    missed = np.isnan(stressed)
    nearest = np.where(factors > 1, LEAST_MULTIPLIER, most)
    return np.where(missed, nearest, stressed), np.logical_or.reduce(missed, axis=1)


def stresses(
    totals: Totals,
    assumed: Assumptions,
    rate_changes: Sequence[float],
    premium_changes: Sequence[float],
) -> list[Stress]:
    """Each changes one thing, from the likeliest multipliers and rate."""
    times, rate = totals.times(assumed), assumed.discount_rate.mode

    def price(rate_change: float = 0.0, premium_change: float = 0.0) -> float:
        net = totals.benefits - (1 + premium_change) * totals.premiums
        return float(net @ discount_factors(times, rate + rate_change))

    by_life = zip(assumed.expectancy_changes, totals.stressed.tolist(), strict=True)
    return [
        *(Stress("life_expectancy", change, value) for change, value in by_life),
        *(Stress("discount_rate", each, price(rate_change=each)) for each in rate_changes),
        *(Stress("premiums", each, price(premium_change=each)) for each in premium_changes),
    ]
