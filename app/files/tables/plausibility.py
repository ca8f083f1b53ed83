"""Whether a curve looks like human mortality."""

from collections.abc import Sequence

import numpy as np

from domain.errors import Notice
from domain.mortality.laws import Makeham
from domain.mortality.table import MortalityTable

# A rough national table. Real ones differ widely among the young, and little among the old.
_TYPICAL = Makeham(a=0.0005, b=3e-5, c=1.1)
_HIGHEST_TYPICAL_RATE = 0.5
_ADULT = 30
_FAR, _SPIKE = 15, 5


def level(ages: Sequence[int], rates: Sequence[float]) -> float:
    """How many times typical mortality the rates are, over the oldest third of the ages."""
    typical = np.minimum(_TYPICAL.rates(np.array(ages, float)), _HIGHEST_TYPICAL_RATE)
    ratios = np.minimum(rates, 1e30) / typical
    return float(np.median(ratios[2 * len(ratios) // 3 :]))


def curve_warnings(table: MortalityTable) -> list[Notice]:
    """The last age is left out, as many tables close it with a rate of 1."""
    ages, rates = range(table.first_age, table.last_age), table.rates[:-1]
    doubts = [_level_doubt(ages, rates), _slope_doubt(ages, rates), _spike_doubt(ages, rates)]
    return [Notice("implausible_curve", doubt) for doubt in doubts if doubt]


def _level_doubt(ages: range, rates: Sequence[float]) -> str | None:
    if not rates or 1 / _FAR < (times := level(ages, rates)) < _FAR:
        return None
    return (
        f"The rates are about {times:.2g} times typical mortality at these ages. Check the column "
        "and the scale."
    )


def _slope_doubt(ages: range, rates: Sequence[float]) -> str | None:
    adult = rates[max(0, _ADULT - ages.start) :]
    third = len(adult) // 3
    if third < 3 or np.median(adult[-third:]) > np.median(adult[:third]):
        return None
    return "The rates do not rise with age among adults, as mortality does. Check the column."


def _spike_doubt(ages: range, rates: Sequence[float]) -> str | None:
    for age, before, rate, after in zip(ages[1:], rates, rates[1:], rates[2:], strict=False):
        stands_out = rate > _SPIKE * max(before, after) or _SPIKE * rate < min(before, after)
        stands_out |= before > rate == after == 0  # a short column that was filled up with 0
        if (stands_out and age >= _ADULT // 2) or (rate == 1 and after < 1):
            return f"The rate at age {age}, {rate:g}, is far from those beside it. Check it."
    return None
