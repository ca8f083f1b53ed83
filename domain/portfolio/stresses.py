"""The portfolio's price if lives last longer, the yield moves or premiums rise."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats
from domain.interest.flat import discount_factors
from domain.mortality.expectancy import LEAST_MULTIPLIER, multipliers_from
from domain.portfolio.assumptions import Assumptions, StressKind
from domain.portfolio.totals import Totals
from domain.portfolio.underwriting import Cohort

_FEWEST_MONTHS = 0.01  # for a stress that takes off more months than a life has left


@dataclass(frozen=True)
class Stress:
    kind: StressKind
    change: float
    price: float
    months: float | None = None
    """For a stress given in months. Its `change` is then their share of the mean expectancy."""


def stressed_multipliers(cohort: Cohort, assumed: Assumptions) -> tuple[Floats, Flags]:
    """The multipliers `[life, stress]` that give each stressed life expectancy.

    Where no multiplier gives it, the least or the greatest that is allowed is used. The second
    result flags those lives.
    """
    means, most = cohort.expectancies[:, None], assumed.most_multiplier
    by_share = means * (1 + np.array(assumed.expectancy_changes))
    by_months = np.maximum(means + np.array(assumed.expectancy_months), _FEWEST_MONTHS)
    months = np.hstack([by_share, by_months])
    stressed = multipliers_from(cohort.lives, cohort.multipliers[:, 1:2], means, months, most)
    missed = np.isnan(stressed)
    nearest = np.where(months > means, LEAST_MULTIPLIER, most)
    return np.where(missed, nearest, stressed), np.logical_or.reduce(missed, axis=1)


def stresses(
    totals: Totals,
    assumed: Assumptions,
    rate_changes: Sequence[float],
    premium_changes: Sequence[float],
    mean_months: float = math.inf,
) -> list[Stress]:
    """The portfolio's price under each stress, with everything else at its likeliest value.

    `mean_months` is the portfolio's mean life expectancy.
    """
    times, rate = totals.times(assumed), assumed.discount_rate.mode

    def price(rate_change: float = 0.0, premium_change: float = 0.0) -> float:
        net = totals.benefits - (1 + premium_change) * totals.premiums
        return float(net @ discount_factors(times, rate + rate_change))

    solved = iter(totals.stressed.tolist())
    return [
        *(Stress("life_expectancy", x, next(solved)) for x in assumed.expectancy_changes),
        *(
            Stress("life_expectancy", x / mean_months, next(solved), x)
            for x in assumed.expectancy_months
        ),
        *(Stress("discount_rate", each, price(rate_change=each)) for each in rate_changes),
        *(Stress("premiums", each, price(premium_change=each)) for each in premium_changes),
    ]
