"""Mortality improvement: the factors by which rates fall as calendar time passes."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class ImprovementScale:
    """Yearly rates of improvement, `rates[age - first_age, year - first_year]`.

    The rate of a calendar year takes mortality from the year before to that year. Ages and years
    outside the scale use its nearest edge, so a scale by age alone is a single column.
    """

    first_age: int
    rates: Floats
    first_year: int = 0


@dataclass(frozen=True)
class ScaleFrom:
    """A scale, compounded from the calendar year that the table's rates describe."""

    scale: ImprovementScale
    base_year: int


Improvement = float | ScaleFrom


def improvement_factors(
    improvement: Improvement, ages: Ints, calendar_years: Ints, years: int
) -> Floats:
    """`[life, k]`: the factor in year `k` = 0, 1, ... of lives selected at these ages and years."""
    since = np.arange(years)
    if not isinstance(improvement, ScaleFrom):
        return np.tile((1.0 - improvement) ** since, (len(ages), 1))
    scale = improvement.scale
    logs = np.log1p(-scale.rates)
    totals = logs.cumsum(axis=1)
    rows = np.clip(ages[:, None] + since - scale.first_age, 0, len(logs) - 1)

    def total_to(year: Ints | int) -> Floats:
        column = np.clip(year - scale.first_year, 0, logs.shape[1] - 1)
        total: Floats = (
            totals[rows, column] + (year - scale.first_year - column) * logs[rows, column]
        )
        return total

    return np.exp(total_to(calendar_years[:, None] + since) - total_to(improvement.base_year))
