"""The yearly settlement in other libraries, and in plain numpy, for comparison.

Each function gives the price of a policy of 1,000 from adjusted yearly rates that end in 1, where
the insured's own rate is `rates[age]`, and the premium is due a year from now and yearly after.
"""

import contextlib
import io
from collections.abc import Callable

import numpy as np
import pyliferisk

from domain.arrays import Floats
from domain.fuzzy.triangle import LEVELS, Triangle, cut

with contextlib.redirect_stdout(io.StringIO()):
    from actuarialmath import LifeTable

BENEFIT = 1000.0
Peer = Callable[[Floats, int, float, float], float]


def with_actuarialmath(rates: Floats, age: int, premium: float, rate: float) -> float:
    life = LifeTable().set_interest(i=rate).set_table(q=dict(enumerate(rates.tolist())))
    return float(
        BENEFIT * life.whole_life_insurance(age) - premium * (life.whole_life_annuity(age) - 1)
    )


def with_pyliferisk(rates: Floats, age: int, premium: float, rate: float) -> float:
    table = pyliferisk.Actuarial(nt=[0, *(1000 * rates).tolist()], i=rate)
    return float(BENEFIT * pyliferisk.Ax(table, age) - premium * pyliferisk.ax(table, age))


def peer_cuts(
    peer: Peer, rates: Floats, age: int, premium: float, multiplier: Triangle, rate: Triangle
) -> Floats:
    """`[(low, high), level]` from 21 valuations; a table stops at its first rate of 1."""

    def price(times: float, interest: float) -> float:
        adjusted = np.minimum(1.0, times * rates)
        adjusted[-1] = 1.0
        return peer(adjusted[: 1 + adjusted.argmax()], age, premium, interest)

    multipliers, interests = cut(np.array([multiplier.corners, rate.corners]), LEVELS[:-1]).tolist()
    core = price(multiplier.mode, rate.mode)
    ends = zip(multipliers, reversed(interests), strict=True)
    return np.array([[*map(price, times, interest), core] for times, interest in ends])


def numpy_cuts(rates: Floats, premium: float, multipliers: Floats, rate: Triangle) -> Floats:
    """The corners for `rates[life, year]` that end in 1 and triangles `multipliers[life, 3]`."""
    factors = (1 + cut(np.array(rate.corners), LEVELS)[::-1].ravel()) ** -np.arange(
        1.0, rates.shape[1] + 1
    )[:, None]
    scenarios = cut(multipliers, LEVELS).reshape(len(rates), 1, -1)
    blocks = []
    for start in range(0, len(rates), 64):
        q = rates[start : start + 64, :, None]
        alive = (np.maximum(1 - q * scenarios[start : start + 64], 0) * (q < 1)).cumprod(axis=1)
        deaths = -np.diff(alive, axis=1, prepend=1.0)
        blocks.append(np.einsum("lts,ts->ls", BENEFIT * deaths - premium * alive, factors))
    return np.concatenate(blocks).reshape(len(rates), 2, -1)
