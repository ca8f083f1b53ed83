"""Draw a fund's yearly growth factors, for a block of paths at a time.

A contract looks at its fund once a year, and given the time spent in each regime a year's log
return is normal. So a path takes one normal a year, and under RSLN-2 one uniform for the year's
regimes, with no approximation. Every model reads the same normals from a seed, whatever its
periods: those are the common random numbers.
"""

from collections.abc import Callable

import numpy as np

from domain.arrays import Floats
from domain.unit_linked.returns import Fixed, Lognormal, RegimeSwitching, ReturnModel

Growth = Callable[[slice], Floats]
"""The next year's growth factors for a block of paths.

Ask for each year's blocks in order. The streams are then read in one order, whatever their size.
"""

_STATIONARY = 2  # beside regimes 0 and 1: the state of a path that has not started


def streams(seed: int) -> list[np.random.Generator]:
    """Two independent streams: one for the normals, one for the regimes."""
    return np.random.default_rng(seed).spawn(2)


def growth_factors(model: ReturnModel, paths: int, seed: int) -> Growth:
    match model:
        case Fixed():
            return lambda block: np.full(block.stop - block.start, 1 + model.rate)
        case Lognormal():
            return _lognormal(model, seed)
    return _regime_switching(model, paths, seed)


def _lognormal(model: Lognormal, seed: int) -> Growth:
    normals, _ = streams(seed)
    year = model.accumulation(model.periods_per_year)
    deviation = np.sqrt(year.variances)
    return lambda block: _factors(year.means, deviation, normals, block)


def _regime_switching(model: RegimeSwitching, paths: int, seed: int) -> Growth:
    normals, uniforms = streams(seed)
    periods = model.periods_per_year
    # A year's outcomes, [state at its start, periods in regime 1, regime after it], laid flat.
    starts = (*np.eye(2), model.stationary)
    chances = np.array([model.sojourns(periods, start) for start in starts])
    _, sojourn, regime_after = np.indices(chances.shape).reshape(3, -1)
    means, variances = (each[sojourn] for each in model.log_moments(periods))
    deviations = np.sqrt(variances)
    # Each state's outcomes take up a stretch of length 1, so `state + uniform` picks among them.
    edges = chances.cumsum()[:-1]
    states = np.full(paths, _STATIONARY, np.int8)

    def growth(block: slice) -> Floats:
        points = states[block] + uniforms.random(block.stop - block.start)
        outcomes = edges.searchsorted(points, side="right")
        states[block] = regime_after[outcomes]
        return _factors(means[outcomes], deviations[outcomes], normals, block)

    return growth


def _factors(mean: Floats, deviation: Floats, normals: np.random.Generator, block: slice) -> Floats:
    factors: Floats = np.exp(mean + deviation * normals.standard_normal(block.stop - block.start))
    return factors
