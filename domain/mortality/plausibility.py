"""Whether a table looks like human mortality, and which of its rates do not."""

from collections.abc import Iterator, Sequence

import numpy as np

from domain.errors import Notice
from domain.mortality.laws import Makeham
from domain.mortality.table import MortalityTable

# A rough national table. Real ones differ widely among the young, and little among the old.
_TYPICAL = Makeham(a=0.0005, b=3e-5, c=1.1)
_HIGHEST_TYPICAL_RATE = 0.5
_ADULT = 30
_FAR = 15
# How many times a rate may be above or below both its neighbours. Few children and young adults
# die, so their observed rates jump about by chance.
_YOUNGEST_CHECKED, _SPIKE_WHEN_YOUNG = 15, 5
_STEADY_FROM, _SPIKE = 35, 2.5
_MOST_WARNED = 3


def level(ages: Sequence[int], rates: Sequence[float]) -> float:
    """How many times typical mortality the rates are, over the oldest third of the ages."""
    typical = np.minimum(_TYPICAL.rates(np.array(ages, float)), _HIGHEST_TYPICAL_RATE)
    ratios = np.minimum(rates, 1e30) / typical
    return float(np.median(ratios[2 * len(ratios) // 3 :]))


def curve_warnings(table: MortalityTable) -> list[Notice]:
    """The doubts about a table's whole curve, and about the first few of its single rates."""
    singles = [doubt for _, doubt in _odd_rates(table)]
    singles += [doubt for _, _, doubt in suspect_select_rates(table)]
    doubts = [*_curve_doubts(table), *singles[:_MOST_WARNED]]
    return [Notice("implausible_curve", doubt) for doubt in doubts]


def suspect_rates(table: MortalityTable) -> tuple[tuple[int, str], ...]:
    """Each age whose ultimate rate is in doubt, youngest first, with a sentence that says why.

    If the whole curve is in doubt, so is every age. A flat table is a textbook's on purpose.
    """
    if len(set(table.rates[:-1])) > 1 and (doubts := _curve_doubts(table)):
        return tuple((age, doubts[0]) for age in range(table.first_age, table.last_age + 1))
    return tuple(_odd_rates(table))


def suspect_select_rates(table: MortalityTable) -> tuple[tuple[int, int, str], ...]:
    """Each select rate that is far from those of the same year at the ages beside it.

    It is given by its age at selection, its year from 0, and a sentence that says why.
    """
    rows, found = table.select_rates, []
    for age, row in sorted(rows.items()):
        beside = zip(rows.get(age - 1, ()), row, rows.get(age + 1, ()), strict=False)
        for year, (before, rate, after) in enumerate(beside):
            if before and after and rate is not None and _is_spike(age + year, before, rate, after):
                place = f"select rate in year {year + 1} from age {age}"
                found.append((age, year, _far_from_neighbours(place, rate)))
    return tuple(found)


def _curve_doubts(table: MortalityTable) -> list[str]:
    """The last age is left out, as many tables close it with a rate of 1."""
    ages, rates = range(table.first_age, table.last_age), table.rates[:-1]
    return [doubt for doubt in (_level_doubt(ages, rates), _slope_doubt(ages, rates)) if doubt]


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


def _odd_rates(table: MortalityTable) -> Iterator[tuple[int, str]]:
    """Spikes, dips, an adult's rate of 0, and a rate of 1 that is not the end of the table.

    The rates after a closing 1 are left out, as nobody lives to meet them.
    """
    rates = table.rates
    for at in range(1, len(rates)):
        age, before, rate = table.first_age + at, rates[at - 1], rates[at]
        if before == 1 and not any(0 < each < 1 for each in rates[at:]):
            return
        # The last age has one neighbour, and may well close the table with a jump up.
        after = rates[at + 1] if at + 1 < len(rates) else 1.0
        is_early_end = rate == 1 and 0 < after < 1
        is_zero = rate == 0 and age >= _YOUNGEST_CHECKED and any(rates[:at])
        if is_early_end or is_zero or _is_spike(age, before, rate, after):
            yield age, _far_from_neighbours(f"rate at age {age}", rate)


def _is_spike(age: int, before: float, rate: float, after: float) -> bool:
    factor = _SPIKE if age >= _STEADY_FROM else _SPIKE_WHEN_YOUNG
    stands_out = rate > factor * max(before, after) or factor * rate < min(before, after)
    return stands_out and age >= _YOUNGEST_CHECKED


def _far_from_neighbours(place: str, rate: float) -> str:
    return f"The {place}, {rate:g}, is far from those beside it. Check it."
