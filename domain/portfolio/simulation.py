"""What the simulated cash flows say: the portfolio's value, its yield and the cash it needs."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import Notice
from domain.interest.flat import discount_factors
from domain.interest.yields import internal_rate
from domain.roots import solve_falling
from domain.statistics import sample_mean, sample_percentiles

_PATHS_A_SOLVE = 256
_BOUNDLESS = float(np.exp(200))
# Forces of interest, for yields of -63% to 1,900% a year: no discount factor overflows in them.
_LEAST_FORCE, _MOST_FORCE = -1.0, 3.0


@dataclass(frozen=True, eq=False)
class Spread:
    mean: float
    standard_error: float
    standard_deviation: float
    percentiles: Floats


@dataclass(frozen=True, eq=False)
class Simulation:
    value: Spread
    """The present value at the likeliest rate."""
    yields: Spread | None
    """For a buyer who pays the cost; None unless it is above 0."""
    peak_cash: Spread
    """The most by which premiums so far ever exceed benefits so far."""
    losses: Spread
    """1 where the cost and the premiums exceed the benefits, undiscounted; otherwise 0."""
    notices: tuple[Notice, ...]


def simulate(times: Floats, flows: Floats, rate: float, cost: float) -> Simulation:
    """From net `flows[path, time]`, in antithetic pairs, for a buyer who pays `cost` now."""
    used = slice(1 + np.flatnonzero(flows.any(axis=0)).max(initial=0))
    times, flows = times[used], flows[:, used]
    starts = range(0, len(flows), _PATHS_A_SOLVE)
    parts = [flows[start : start + _PATHS_A_SOLVE] for start in starts]
    peaks = np.concatenate([0.0 - part.cumsum(axis=1).min(axis=1, initial=0) for part in parts])
    yields = np.concatenate([_yields(times, x, rate, cost) for x in parts]) if cost > 0 else None
    return Simulation(
        value=_spread(flows @ discount_factors(times, rate)),
        yields=None if yields is None else _spread(yields),
        peak_cash=_spread(peaks),
        losses=_spread((flows.sum(axis=1) < cost).astype(float)),
        notices=_notices(yields),
    )


def _notices(yields: Floats | None) -> tuple[Notice, ...]:
    if yields is None:
        message = "The price is not above 0, so there is no yield to simulate; give an offer."
        return (Notice("no_simulated_irr", message),)
    lost = np.count_nonzero(yields == -1)
    message = f"{lost:,} of {len(yields):,} paths have no yield above -100%, and count as -100%."
    return (Notice("paths_without_irr", message),) if lost else ()


def _spread(sample: Floats) -> Spread:
    scale = float(np.abs(sample).max()) or 1.0  # squares of large amounts would overflow
    pairs = sample_mean((sample / scale).reshape(-1, 2).mean(axis=1))
    deviation = scale * float((sample / scale).std(ddof=1))
    percentiles = sample_percentiles(sample)
    return Spread(scale * pairs.mean, scale * pairs.standard_error, deviation, percentiles)


def _yields(times: Floats, flows: Floats, near: float, cost: float) -> Floats:
    """Each path's effective yearly yield, for a buyer who pays `cost` now.

    All paths are solved at once, starting from the rate `near`. The few that this misses get the
    full search, one by one.
    """
    flows = flows.copy()
    flows[:, 0] -= cost
    income, outgo = np.maximum(flows, 0), np.maximum(-flows, 0)

    def balance(forces: Floats, rows: Ints) -> Floats:
        factors = discount_factors(times, np.expm1(forces)).T
        worth_in, worth_out = ((side[rows] * factors).sum(axis=1) for side in (income, outgo))
        ratio: Floats = np.log(worth_in + 1e-300) - np.log(worth_out)
        return ratio

    guess = np.full(len(flows), np.log1p(near))
    yields = np.expm1(solve_falling(balance, guess, _LEAST_FORCE, _MOST_FORCE, -5.0))
    for path in np.flatnonzero(np.isnan(yields)):
        found, _ = internal_rate(times, flows[path], near)
        boundless = flows[path].sum() > 0  # a gain, at a yield beyond any search
        yields[path] = found if found is not None else _BOUNDLESS if boundless else -1.0
    return yields
