"""The ways in which an annuity with a survivor's share can end, which depend on both deaths.

`reducible[cell]` is the present value of the part of the annuity that stops with the first insured,
if it is paid until a death in that cell. When the second insured dies later, the payments are
reduced by the difference between that value at the two deaths.
"""

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError
from domain.premium.cells import IMPOSSIBLE, Cases, Cells

MOST_PAIRS = 1_000_000


def pairs_of_deaths(first: Cells, second: Cells, reducible: Floats) -> Cases:
    """Every cell of the last death, with every reduction that an earlier death can bring."""
    levels, starts, level_of = np.unique(reducible, return_index=True, return_inverse=True)
    lower_levels = np.where(second.probabilities > IMPOSSIBLE, level_of, 0)
    if (count := int(lower_levels.sum())) > MOST_PAIRS:
        message = (
            f"With survivor_share, this needs every pair of times at which the two may die: "
            f"{count:,} pairs here, and the most is {MOST_PAIRS:,}. Use the discrete method, or "
            "fewer payments a year."
        )
        raise InputError(message, "type")
    cells = np.arange(len(reducible))
    last = cells.repeat(lower_levels)
    earlier = np.arange(count) - (lower_levels.cumsum() - lower_levels)[last]
    reduced = np.bincount(level_of, first.probabilities)[earlier] * second.probabilities[last]
    # Nothing is withheld if the first insured dies last, or if no payment falls between the deaths.
    since_payment = first.alive[starts][level_of] - first.alive
    in_full = _dies_last(first, second) + second.probabilities * since_payment
    return _possible(
        Cases(
            np.append(cells, last),
            np.append(in_full, reduced),
            np.append(np.zeros(len(cells)), reducible[last] - levels[earlier]),
        )
    )


def matching_moments(first: Cells, second: Cells, reducible: Floats) -> Cases:
    """Two cases for each cell of the last death, with the true mean and variance of the reduction.

    They give exact standard deviations at any size, but no percentiles.
    """
    died, total, squares = (
        np.append(0.0, (first.probabilities * reducible**power).cumsum()[:-1]) for power in range(3)
    )
    chances = _dies_last(first, second) + second.probabilities * died
    scale = second.probabilities / np.maximum(chances, IMPOSSIBLE)
    mean = scale * (reducible * died - total)
    variance = scale * (reducible**2 * died - 2 * reducible * total + squares) - mean**2
    reductions = mean[:, None] + np.sqrt(np.maximum(variance, 0.0))[:, None] * [-1, 1]
    cells = np.arange(len(reducible))
    return _possible(Cases(cells.repeat(2), chances.repeat(2) / 2, reductions.ravel()))


def _dies_last(first: Cells, second: Cells) -> Floats:
    """The chance that the first insured dies in each cell, and the second in that or an earlier."""
    chances: Floats = first.probabilities * second.probabilities.cumsum()
    return chances


def _possible(cases: Cases) -> Cases:
    """The cases that can happen, in order of the last death and then of the first."""
    order = np.lexsort((-cases.reductions, cases.cells))
    kept = order[cases.probabilities[order] > IMPOSSIBLE]
    return Cases(cases.cells[kept], cases.probabilities[kept], cases.reductions[kept])
