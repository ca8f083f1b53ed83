"""Solve many one-dimensional equations at once.

scipy's `elementwise.find_root` does this job too, but spends about a millisecond on its own
bookkeeping, which is several times a whole quote.
"""

from collections.abc import Callable

import numpy as np

from domain.arrays import Floats, Ints

_SECANT_STEPS = 10
_MOST_STEPS = 140


def solve_falling(
    function: Callable[[Floats, Ints], Floats],
    guess: Floats,
    low: Floats | float,
    high: Floats | float,
    slope: Floats | float = -1.0,
    tolerance: float = 1e-12,
) -> Floats:
    """For each row, the `x` in `[low, high]` where a function crosses zero from above.

    `function(x, rows)` evaluates the given rows only, as rows drop out once within `tolerance` of
    zero. `slope` is a rough first slope. A row with no crossing gets NaN. Secant steps are kept
    inside a shrinking bracket, and alternate with bisection if they are slow.
    """
    roots = np.full(guess.shape, np.nan)
    rows = np.arange(len(guess))
    x = guess.astype(float)
    left, right = np.full(x.shape, low, float), np.full(x.shape, high, float)
    floor, ceiling = left.copy(), right.copy()
    if not rows.size:
        return roots
    y = function(x, rows)
    for step in range(_MOST_STEPS):
        above = y > 0
        np.copyto(left, x, where=above)
        np.copyto(right, x, where=~above)
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            proposal = x - y / slope
        usable = (proposal > left) & (proposal < right)
        if step > _SECANT_STEPS and step % 2:
            usable[:] = False
        proposal = np.where(usable, proposal, (left + right) / 2)
        met = np.abs(y) <= tolerance
        done = met | (proposal == x) | (right - left < 1e-16)
        if done.any():
            crossed = met | ((left > floor[rows]) & (right < ceiling[rows]))
            roots[rows[done & crossed]] = x[done & crossed]
            if done.all():
                break
            rows, x, y, left, right, proposal = (
                each[~done] for each in (rows, x, y, left, right, proposal)
            )
        value = function(proposal, rows)
        with np.errstate(invalid="ignore", over="ignore"):
            slope = (value - y) / (proposal - x)
        x, y = proposal, value
    return roots
