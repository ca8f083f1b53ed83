"""Amounts that are listed by year or by month, and what holds at the end of such a list."""

from collections.abc import Sequence

import numpy as np

from domain.arrays import Floats, Ints

ByYear = float | Sequence[float]
"""One figure for every year, or a list by year whose last entry goes on."""


def in_years(schedule: ByYear | Floats, years: Ints) -> Floats:
    """The entries for `years`, counted from 0. A single number holds in every year."""
    return np.asarray(schedule, dtype=float).reshape(-1).take(years, mode="clip")


def paid_until(months: Sequence[float] | Floats) -> float:
    """The month up to which premiums that fall due in these ascending months pay for the cover.

    The last premium is taken to cover as long as the gap before it, and at least a month.
    """
    last_two = months[-2:]
    return float(last_two[-1] + max(1, round(last_two[-1] - last_two[0])))
