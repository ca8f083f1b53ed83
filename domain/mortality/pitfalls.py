"""Places on a survival curve that make a price doubtful, for one life or many.

Each function gives, by life, the years from now until the place is met. That time is infinite for
a life with too small a chance of getting there.
"""

import numpy as np

from domain.arrays import INSTANT, Floats, Ints
from domain.mortality.basis import Basis
from domain.mortality.laws import Makeham
from domain.mortality.lives import Lives, TableLives

CUT_OFF_SHARE = 0.01
"""It matters that everyone left is taken to die at once if they are more than this share."""
_USED_SHARE = 1e-6


def cap_met(lives: Lives, multipliers: Floats) -> Floats:
    """The first year in which the rule `linear` caps the rate of death at 1."""
    times = lives.capped_times(multipliers)
    if times.min() == np.inf:
        return times
    return np.where(lives.survival_until(times, multipliers) > CUT_OFF_SHARE, times, np.inf)


def suspect_rate_met(basis: Basis, lives: Lives, multipliers: Floats) -> tuple[Floats, Ints]:
    """The first of the basis's suspect rates, and its place in `basis.suspect_rates`.

    A rate since selection counts as met now, because it shaped a multiplier solved from a report.
    An ultimate rate is not used in a year that has a select rate.
    """
    table = basis.source
    if not basis.suspect_rates or isinstance(table, Makeham) or not isinstance(lives, TableLives):
        return np.full(len(lives), np.inf), np.zeros(len(lives), np.int64)
    ages = np.array([age for age, _ in basis.suspect_rates])
    selected = (table.last_age + 1 - lives.years)[:, None]
    years = ages - selected
    met = table.paths(basis.select)[selected, years.clip(min=0)]
    used = (years >= 0) & (met == table.paths(False)[ages, 0])
    first = used.argmax(axis=1)
    times = np.where(used.any(axis=1), years[np.arange(len(lives)), first] - lives.elapsed, np.inf)
    times[times < INSTANT] = 0.0
    return np.where(lives.survival_until(times, multipliers) > _USED_SHARE, times, np.inf), first
