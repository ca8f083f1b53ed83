"""The slope of survival in the multiplier, where the rule `linear` takes a rate almost to 1.

There the curve bends sharply and then has a kink, so a difference of two curves misses the slope.
Reports land there more often than chance suggests, as life expectancy falls steeply just before it.
"""

import numpy as np

from domain.arrays import Floats
from domain.mortality.lives import Lives, TableLives

_NEAR = 1e-3  # a hundred times the relative step of a difference
_AT_CAP = 1e-12  # any closer to 1, and a rate's distance from it is mostly rounding


def slope_near_cap(life: Lives, multiplier: float, times: Floats) -> Floats | None:
    """`dS/dm` of one life at these times, or None if no adjusted rate is just under 1."""
    if not isinstance(life, TableLives) or life.is_on_force(0):
        return None
    rates = life.rates[0, : life.years[0] - 1]  # all die in the last year, at any multiplier
    powers = 1.0 if life.wear_years is None else life.wear_powers(len(rates))[0]
    adjusted = rates * multiplier**powers
    if not ((adjusted > 1 - _NEAR) & (adjusted < 1)).any():
        return None
    q = np.where(adjusted < 1 - _AT_CAP, adjusted, 0.0)  # a capped rate has no slope
    since = life.elapsed[0] + np.append(0.0, times)
    lived = np.clip(since[:, None] - np.arange(len(q)), 0, 1).round(13)  # [time, year]
    # The slope in q of minus the logarithm of survival: of 1 - f q, or of (1 - q)^f.
    by_rate = lived / (1 - (lived * q if life.fractional == "udd" else q))
    hazard_slope = (by_rate[1:] - by_rate[0]) @ (q * powers / multiplier)
    slope: Floats = -life.curve(times, multiplier) * hazard_slope
    return slope
