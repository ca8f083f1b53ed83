"""The least and greatest present value of cash flows over a range of flat rates."""

import math

import numpy as np

from domain.arrays import Floats, Ints
from domain.interest.flat import discount_factors
from domain.roots import solve_falling


def value_range(times: Floats, flows: Floats, rate_cuts: Floats) -> Floats:
    """The least and the greatest present value of cash flows over each range of rates.

    `flows[stream, time]` fall due at `times`, in years, and the ranges are `rate_cuts[(low, high),
    level]`. The result is `[stream, (least, greatest), level]`. Both ends of a range are tried, and
    every rate between them at which the value turns.
    """
    ends = np.tensordot(flows, discount_factors(times, rate_cuts), 1)
    ends.sort(axis=1)
    streams, rates = _turning_points(times, flows, float(rate_cuts.min()), float(rate_cuts.max()))
    values = (flows[streams] * discount_factors(times, rates).T).sum(axis=1)[:, None]
    inside = (rate_cuts[0] < rates[:, None]) & (rates[:, None] < rate_cuts[1])
    np.minimum.at(ends[:, 0], streams, np.where(inside, values, np.inf))
    np.maximum.at(ends[:, 1], streams, np.where(inside, values, -np.inf))
    return ends


def _turning_points(times: Floats, flows: Floats, low: float, high: float) -> tuple[Ints, Floats]:
    """The streams and the rates at which the slope of the present value is zero."""
    # From one point to the next no discount factor moves by more than a tenth.
    cells = 4 + math.ceil(10 * float(times.max()) * (math.log1p(high) - math.log1p(low)))
    grid = np.expm1(np.linspace(math.log1p(low), math.log1p(high), cells + 1))
    slopes = flows @ (discount_factors(times, grid) * times[:, None])
    streams, cell = np.nonzero(np.diff(slopes > 0))
    before, after = slopes[streams, cell], slopes[streams, cell + 1]

    weighted = flows[streams] * times

    def falling(rates: Floats, rows: Ints) -> Floats:
        slope: Floats = (weighted[rows] * discount_factors(times, rates).T).sum(axis=1)
        return slope / (before - after)[rows]

    left, right = grid[cell], grid[cell + 1]
    guess = left + (right - left) * before / (before - after)
    rates = solve_falling(falling, guess, left, right, -1 / (right - left), 1e-6)
    return streams, np.where(np.isnan(rates), guess, rates)
