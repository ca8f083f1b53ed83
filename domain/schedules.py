"""Lists by year whose last entry goes on."""

from collections.abc import Sequence

import numpy as np

from domain.arrays import Floats, Ints

ByYear = float | Sequence[float]
"""One figure for every year, or a list by year whose last entry goes on."""


def in_years(schedule: ByYear | Floats, years: Ints) -> Floats:
    """The entries for `years`, counted from 0. A single number holds in every year."""
    return np.asarray(schedule, dtype=float).reshape(-1).take(years, mode="clip")
