"""Follow one batch of lives through a study, and count its deaths in every grouping."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Floats, Ints
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.experience.exposure import DAYS_A_YEAR, Exposure, expose, underwrite_on_entry
from domain.portfolio.experience.members import Members
from domain.portfolio.experience.survivors import Survivors
from domain.portfolio.experience.underwriters import NOBODY, opinions
from domain.portfolio.tape import Days, Fault


class Cells(NamedTuple):
    """A row for each life in each group that it is part of. `lives` indexes `Study.members`."""

    lives: Ints
    groups: NDArray[Any]
    actual: Floats
    expected: Floats

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        none = cls(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0), np.zeros(0))
        return cls(*map(np.concatenate, zip(none, *parts, strict=True)))


@dataclass(frozen=True, eq=False)
class Tally:
    """One batch's share of a `Study`. Its underwriters are still numbers."""

    by_age: Cells
    by_year_since_entry: Cells
    by_calendar_year: Cells
    by_underwriter: Cells
    cumulative: Floats
    survivors: Survivors | None
    cautions: Ints
    outlived_basis: int


def tally_batch(
    members: Members, underwriters: Ints, month_ends: Days, assumed: Assumptions, indexes: Ints
) -> tuple[Tally | None, list[Fault]]:
    """The tally of the members at `indexes`, and the faults of those that cannot be followed."""
    batch, end = members.take(indexes), month_ends[-1]
    cohort, ages, sound, faults = underwrite_on_entry(batch, assumed)
    faults = [Fault(int(indexes[x.index]), x.field, x.reason) for x in faults]
    if not len(sound):
        return None, faults
    authors = np.full(batch.life.report_months.shape, NOBODY)
    authors[sound] = underwriters[indexes[sound]]
    by_underwriter = [
        _whole_stays(indexes[at], names, expose(batch, at, lives, multipliers, end))
        for at, names, lives, multipliers in (
            opinions(batch, authors, cohort.reports, assumed) if cohort.reports else ()
        )
    ]
    cohort, followed = cohort.take(sound), indexes[sound]
    exposure = expose(batch, sound, cohort.lives, cohort.multipliers[:, 1], end)
    survivors = None
    if len(left := np.flatnonzero(exposure.survived)):
        aged = cohort.lives.take(left).later(exposure.stays[left] / DAYS_A_YEAR)
        survivors = Survivors(aged, cohort.multipliers[left, 1])
    return Tally(
        by_age=_whole_stays(followed, ages[sound], exposure),
        by_year_since_entry=_by_year_since_entry(followed, exposure),
        by_calendar_year=_by_calendar_year(followed, exposure, end),
        by_underwriter=Cells.joined(by_underwriter),
        cumulative=_cumulative(exposure, month_ends),
        survivors=survivors,
        cautions=cohort.cautions,
        outlived_basis=int(exposure.outlived_basis.sum()),
    ), faults


def period_ends(first: np.datetime64, last: np.datetime64, unit: str) -> Days:
    """The last day of each month ("M") or year ("Y") from `first`, but none after `last`."""
    start, stop = (day.astype(f"datetime64[{unit}]") for day in (first, last))
    following = start + np.arange(1, (stop - start).astype(np.int64) + 2)
    ends: Days = np.minimum(following.astype("datetime64[D]") - 1, last)
    return ends


def _whole_stays(lives: Ints, groups: NDArray[Any], exposure: Exposure) -> Cells:
    expected = exposure.expected_by(exposure.stays[:, None])[:, 0]
    return Cells(lives, groups, exposure.died.astype(float), expected)


def _by_year_since_entry(lives: Ints, exposure: Exposure) -> Cells:
    years = np.arange(1, exposure.stays.max() // DAYS_A_YEAR + 2).astype(np.int64)
    return _by_period(lives, years, DAYS_A_YEAR * years[None].astype(float), exposure)


def _by_calendar_year(lives: Ints, exposure: Exposure, end: np.datetime64) -> Cells:
    year_ends = period_ends(exposure.entry_days.min(), end, "Y")
    years = 1970 + year_ends.astype("datetime64[Y]").astype(np.int64)
    return _by_period(lives, years, exposure.days_until(year_ends), exposure)


def _by_period(lives: Ints, periods: Ints, ends: Floats | Ints, exposure: Exposure) -> Cells:
    """For consecutive periods that end `ends[life, period]` days after entry."""
    actual = np.diff(exposure.actual_by(ends), prepend=0.0)
    expected = np.diff(exposure.expected_by(ends), prepend=0.0)
    rows, columns = np.nonzero((actual > 0) | (expected > 0))
    return Cells(lives[rows], periods[columns], actual[rows, columns], expected[rows, columns])


def _cumulative(exposure: Exposure, month_ends: Days) -> Floats:
    totals = np.zeros((2, len(month_ends)))
    first = month_ends.searchsorted(exposure.entry_days.min())
    days = exposure.days_until(month_ends[first:])
    totals[:, first:] = exposure.actual_by(days).sum(axis=0), exposure.expected_by(days).sum(axis=0)
    return totals
