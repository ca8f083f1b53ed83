"""Life expectancy in months, and the multiplier that gives a stated one."""

import math

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled
from domain.mortality.lives import Lives, month_times
from domain.roots import solve_falling

LEAST_MULTIPLIER = 1e-6
MOST_MULTIPLIER = 10_000.0
_UNLIVED = 0.5  # of the month of death


def mean_months(monthly: Floats) -> Floats:
    """From survival curves `[life, month]` that start now and run down to zero."""
    mean: Floats = monthly.sum(axis=1) - _UNLIVED
    return mean


def median_months(monthly: Floats) -> Floats:
    """From survival curves `[life, month]`: linear between the two months around one half."""
    medians = np.empty(len(monthly))
    _halfway(np.ascontiguousarray(monthly), medians)
    return medians


@compiled
def _halfway(monthly: Floats, medians: Floats) -> None:
    for life, curve in enumerate(monthly):
        month = 1
        while month < len(curve) - 1 and curve[month] > 0.5:
            month += 1
        medians[life] = month - (0.5 - curve[month]) / (curve[month - 1] - curve[month])


def expectancy_months(lives: Lives, multipliers: Floats, median: Flags | None = None) -> Floats:
    """Each life's mean under its own multiplier, or its median where that flag is set."""
    if median is None:
        return lives.months_begun(multipliers) - _UNLIVED
    times = month_times(lives.horizon(float(multipliers.min())))
    monthly = lives.survival(times, multipliers[:, None])[:, :, 0]
    return np.where(median, median_months(monthly), mean_months(monthly))


def solve_multipliers(
    lives: Lives,
    months: Floats,
    median: Flags | None = None,
    most: float = MOST_MULTIPLIER,
    guess: Floats | None = None,
) -> Floats:
    """The multiplier that gives each life that expectancy, or NaN where none up to `most` does."""
    target = np.log(months)
    medians = median if median is not None and median.any() else None

    # The logarithm of life expectancy is close to linear in that of the multiplier.
    def excess(logs: Floats, rows: Ints) -> Floats:
        unsolved = lives if len(rows) == len(lives) else lives.take(rows)
        flags = None if medians is None else medians[rows]
        return np.log(expectancy_months(unsolved, np.exp(logs), flags)) - target[rows]

    start = np.full(len(lives), min(3.0, most)) if guess is None else guess
    logs = solve_falling(
        excess, np.log(start), math.log(LEAST_MULTIPLIER), math.log(most), -0.45, 1e-11
    )
    return np.exp(logs)
