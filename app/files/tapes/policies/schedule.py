"""Premiums that are listed by day, month or year, laid on one calendar of due dates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from app.files.tapes.columns.column import Column, named
from app.files.tapes.policies.entries import Entries
from app.files.tapes.words.meanings import LISTED
from app.files.tapes.words.periods import Period, due_months
from app.shapes.base import MOST_YEARS
from domain.arrays import Floats, Ints
from domain.errors import InputError, Notice
from domain.portfolio.tape import Field, blank_rows
from domain.schedules import paid_until


@dataclass(frozen=True, eq=False)
class Schedule:
    """What each entry pays for each period. A year's premium is spread over its twelve months."""

    dues: list[list[float]]
    """For each period, the months from now at which its equal parts fall due."""
    amounts: Floats
    """`[entry, period]`, with NaN for a blank."""
    has_own_ends: bool = False
    """Whether a policy's list ends with its own last premium, and not with the last period."""

    @cached_property
    def _parts(self) -> tuple[Floats, Ints, Floats]:
        """The parts that are still to come, in order: when, of which period, and how many in it."""
        parts = sorted(
            (month, period, len(months))
            for period, months in enumerate(self.dues)
            for month in months
            if is_coming(month)
        )
        months, periods, counts = np.array(parts, float).reshape(-1, 3).T
        if (np.diff(months) == 0).any():
            message = "Two periods of the premium schedule overlap. Give each month once."
            raise InputError(message, "file", code="ambiguous_column")
        return months, periods.astype(np.int64), counts

    @property
    def months(self) -> Floats:
        return self._parts[0]

    def listed(self, rows: Ints) -> Floats:
        """`[row, month]`. A row with no premium to come is all NaN, and other blanks are 0."""
        _, periods, counts = self._parts
        parts = self.amounts[np.ix_(rows, periods)] / counts
        return np.where(blank_rows(parts)[:, None], np.nan, np.nan_to_num(parts))

    def ends(self, rows: Ints) -> Floats:
        """The months from now that each list pays for: one more gap beyond its last premium."""
        months, periods, _ = self._parts
        ends = np.full(len(rows), np.nan)
        for at, row in enumerate(rows.tolist() if self.has_own_ends else ()):
            due = months[~np.isnan(self.amounts[row, periods])]
            if len(due):
                ends[at] = paid_until(due)
        return ends

    def first_years(self) -> Floats:
        """What each entry pays in the next twelve months; NaN if it lists nothing for them."""
        months, periods, counts = self._parts
        parts = self.amounts[:, periods[months < 12]] / counts[months < 12]
        return np.where(blank_rows(parts), np.nan, np.nansum(parts, axis=1))

    @property
    def skips_years(self) -> bool:
        """Whether premiums by year leave out a year between now and the last."""
        are_years = all(len(months) > 1 for months in self.dues)
        return are_years and len(self.months) > 0 and len(self.months) <= self.months[-1]

    def notices(self, today: date, rows: Ints) -> Iterator[Notice]:
        """`rows` are the entries that will be priced."""
        if past := sum(not any(map(is_coming, months)) for months in self.dues):
            message = (
                f"The premiums of {past:,} columns or dates are left out, as they fall due before "
                f"the valuation date, {today}, or over {MOST_YEARS} years after it."
            )
            yield Notice("premium_columns_left_out", message)
        lists = ~np.isnan(self.amounts)[:, np.unique(self._parts[1])].all(axis=1)
        if late := int((lists & np.isnan(self.first_years()))[rows].sum()):
            message = (
                f"{late:,} policies list no premium for the next twelve months, so they pay "
                "nothing until their first listed one."
            )
            yield Notice("premiums_start_late", message)


def is_coming(month: float) -> bool:
    return 0 <= month < 12 * MOST_YEARS


def times_in(period: Period, column: Column) -> float:
    """How many of a column's amounts make up the period: 12 for a year's monthly premium."""
    per_year = column.unit.per_year or 1
    return per_year * len(period.months) / 12 if period.is_year and per_year > 1 else 1


def schedule_in_columns(entries: Entries, columns: Sequence[Column], today: date) -> Schedule:
    """Take the listed premiums out of the entries. Their faults stay, unless they are past."""
    listed = [(x, x.period) for x in named(columns, LISTED) if x.period]
    dues = due_months([period for _, period in listed], today)
    amounts = np.empty((len(entries), len(listed)), order="F")
    for number, (column, period) in enumerate(listed):
        amounts[:, number] = entries.values.pop(Field(LISTED, 0, number)) * times_in(period, column)
        if not any(map(is_coming, dues[number])):
            entries.faults.pop(Field(LISTED, 0, number), None)
    return Schedule(dues, amounts)
