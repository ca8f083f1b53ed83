"""Life expectancy in months, and the multiplier that gives a stated one."""

import math
from collections.abc import Sequence

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled
from domain.fuzzy.triangle import Triangle
from domain.mortality.ageless import OpenCurves, never_ages
from domain.mortality.lives import Lives, PaysOn, month_times
from domain.mortality.table_loops import USUAL_SLOPE
from domain.roots import solve_falling

LEAST_MULTIPLIER = 1e-6
MOST_MULTIPLIER = 10_000.0
"""The default limit on a multiplier that a request states."""
MOST_SOLVED_MULTIPLIER = 1_000_000.0
"""A solved multiplier may be larger: months to live at 30 are tens of thousands times standard."""
_UNLIVED = 0.5  # of the month of death


def solving_limit(most_stated: float) -> float:
    """The limit on solved multipliers. One that was set below the default binds them too."""
    if most_stated < MOST_MULTIPLIER:
        return most_stated
    return max(most_stated, MOST_SOLVED_MULTIPLIER)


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
    if never_ages(lives):
        means, medians = open_expectancies([lives], multipliers[:, None], "first_death")
        return means if median is None else np.where(median, medians, means)
    if median is None:
        return lives.months_begun(multipliers) - _UNLIVED
    times = month_times(lives.horizon(float(multipliers.min())))
    monthly = lives.survival(times, multipliers[:, None])[:, :, 0]
    return np.where(median, median_months(monthly), mean_months(monthly))


def open_expectancies(
    lives: Sequence[Lives], multipliers: Floats, pays_on: PaysOn
) -> tuple[Floats, Floats]:
    """Mean and median months to the death that pays, where a life may be on a constant force.

    Each row has one life or two, under `multipliers[row, life]`.
    """
    curves = OpenCurves.of(lives, multipliers, pays_on)
    medians = np.empty(len(multipliers))
    late = curves.monthly[:, -1] > 0.5 + 1e-12
    medians[~late] = median_months(curves.monthly[~late])
    medians[late] = [curves.late_median(row) for row in np.flatnonzero(late).tolist()]
    return curves.months_begun() - _UNLIVED, medians


def solve_multipliers(
    lives: Lives,
    months: Floats,
    median: Flags | None = None,
    most: float = MOST_SOLVED_MULTIPLIER,
    guess: Floats | None = None,
) -> Floats:
    """The multiplier that gives each life that expectancy, or NaN where none up to `most` does."""
    start = np.full(len(lives), min(3.0, most)) if guess is None else guess
    found = lives.quick_multipliers(months + _UNLIVED, start)
    left = ~((found >= LEAST_MULTIPLIER) & (found <= most))
    medians = median if median is not None and median.any() else None
    rows = np.flatnonzero(left if medians is None else left | medians)
    if rows.size:
        flags = None if medians is None else medians[rows]
        found[rows] = _bracketed(lives.take(rows), months[rows], flags, most, start[rows])
    return found


def _bracketed(
    lives: Lives, months: Floats, median: Flags | None, most: float, guess: Floats
) -> Floats:
    """The slower search, which finds every multiplier that exists, for means and medians."""
    target = np.log(months)

    def excess(logs: Floats, rows: Ints) -> Floats:
        unsolved = lives if len(rows) == len(lives) else lives.take(rows)
        flags = None if median is None else median[rows]
        return np.log(expectancy_months(unsolved, np.exp(logs), flags)) - target[rows]

    low, high = math.log(LEAST_MULTIPLIER), math.log(most)
    return np.exp(solve_falling(excess, np.log(guess), low, high, USUAL_SLOPE, 1e-11))


def multipliers_from(
    lives: Lives, known: Floats, known_months: Floats, months: Floats, most: float
) -> Floats:
    """`[life, k]`: the multipliers that give mean life expectancies of `months[life, k]`.

    The search starts from `known` multipliers, whose means are `known_months`; both broadcast to
    the shape of `months`. The result is NaN where no multiplier up to `most` gives the mean.
    """
    ratios = known_months / months
    multipliers = np.broadcast_to(known, months.shape).copy()
    moved = np.abs(ratios - 1) > 1e-12
    if moved.any():
        guess = np.clip(multipliers[moved] * ratios[moved] ** 2, LEAST_MULTIPLIER, most)
        unsolved = lives.take(moved.nonzero()[0])
        multipliers[moved] = solve_multipliers(unsolved, months[moved], most=most, guess=guess)
    return multipliers


def stretched_multipliers(
    lives: Lives,
    multipliers: Floats,
    factors: Floats,
    most: float = MOST_SOLVED_MULTIPLIER,
    months: Floats | None = None,
) -> Floats:
    """`[life, k]`: the multipliers that make each life's mean `factors[k]` times as long.

    The result is NaN where no multiplier does. `months` are the means under `multipliers`, for a
    caller who has them already.
    """
    means = (expectancy_months(lives, multipliers) if months is None else months)[:, None]
    return multipliers_from(lives, multipliers[:, None], means, means * factors, most)


def doubted_triangles(lives: Lives, triangles: Floats, factor: Triangle, most: float) -> Floats:
    """Multipliers `[life, (low, mode, high)]` once life expectancies are multiplied by a factor.

    The longest life takes the factor's high end, and the shortest its low end. A life for which
    some corner is out of reach has NaN at that corner.
    """
    means = np.column_stack([expectancy_months(lives, corner) for corner in triangles.T])
    solved = multipliers_from(lives, triangles, means, means * factor.corners[::-1], most)
    return np.sort(solved, axis=1)  # nearly equal corners may be solved out of order by rounding


def factor_out_of_reach(life: Lives, triangle: Floats, factor: Triangle, most: float) -> str:
    """The reason and the cure, for one life that `doubted_triangles` could not solve."""
    extremes = np.array([*triangle[::-2], most, LEAST_MULTIPLIER])
    shortest, longest, least, greatest = expectancy_months(life.take(np.zeros(4, int)), extremes)
    return (
        f"The life expectancy factor asks for {shortest * factor.low:.1f} to "
        f"{longest * factor.high:.1f} months, but at this age the mortality basis allows only "
        f"{least:.1f} to {greatest:.1f}. Give a factor nearer to 1; 1.2 means 20% longer."
    )
