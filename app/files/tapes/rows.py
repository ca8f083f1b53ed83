"""From a block of a tape's rows to the domain's columns, less the rows that cannot be used."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.files.grid.cells import Cell, Row
from app.files.grid.numbers import is_missing
from app.files.tapes.cells import DOUBTS, Reader, says_median
from app.files.tapes.headings import LISTED, OF_REPORT
from app.files.tapes.layout import Layout
from domain.arrays import Flags, Floats
from domain.errors import InputError
from domain.fuzzy.triangle import Triangle
from domain.mortality.insured import PERCENT_LIKE
from domain.portfolio.tape import (
    NO_LIFE,
    Field,
    LifeColumns,
    Tape,
    Texts,
    blank_rows,
    life_keys,
    risk_class,
)

_DAY_ZERO = np.datetime64("0000-12-31")
_BLANKS: dict[str, Any] = {"policy_id": "", "insured_id": ""}


@dataclass(frozen=True)
class Defaults:
    """For what a row leaves blank."""

    needs_sex: bool
    multiplier: Triangle
    maturity_age: float | None
    first_death: bool


class RowBlock:
    """Ids are read as text and every other column as floats, with NaN for a blank."""

    def __init__(
        self, rows: list[Row], layout: Layout, readers: Mapping[Field, Reader], defaults: Defaults
    ) -> None:
        self._rows, self._layout, self._defaults = rows, layout, defaults
        self.faults: dict[int, tuple[str, str]] = {}
        """By index in the block: the heading and the reason."""
        self.remarks: dict[str, Flags] = {}
        """By the code of a warning, the rows that it is about."""
        # With the headings on top, no column is missing for rows that end early.
        table = zip_longest(layout.heading_row.cells, *(row.cells for row in rows), fillvalue="")
        cells = list(islice(table, len(layout.heading_row.cells)))
        self._columns = {
            field: self._read(field, cells[layout.columns[field]][1:], read)
            for field, read in readers.items()
        }

    def _read(self, field: Field, cells: Sequence[Cell], read: Reader) -> NDArray[Any]:
        blank = _BLANKS.get(field.name, np.nan)
        values: dict[Cell, Any] = dict.fromkeys(cells, blank)
        reasons = {}
        for cell in values:
            try:
                values[cell] = blank if _is_blank(cell) else read(cell)
            except InputError as error:
                if error.code in DOUBTS:
                    row, heading = self._rows[cells.index(cell)].number, self._layout.heading(field)
                    message = f"Row {row}, column {heading!r}: {error.message}"
                    raise InputError(message, DOUBTS[error.code], code=error.code) from None
                reasons[cell] = error.message
        for index, cell in enumerate(cells if reasons else ()):
            if cell in reasons:
                self.faults.setdefault(index, (self._layout.heading(field), reasons[cell]))
        return np.array(list(map(values.__getitem__, cells)), object if blank == "" else float)

    def _column(self, name: str, insured: int = 0, number: int = 0) -> NDArray[Any]:
        found, blank = self._columns.get(Field(name, insured, number)), _BLANKS.get(name, np.nan)
        if found is None:
            return np.full(len(self._rows), blank, object if blank == "" else float)
        return found

    def _refuse(self, wrong: Flags, field: Field, reason: str) -> None:
        for index in np.flatnonzero(wrong).tolist():
            self.faults.setdefault(index, (self._layout.heading(field), reason))

    def _remark(self, code: str, rows: Flags) -> None:
        self.remarks[code] = rows | self.remarks.get(code, False)

    def tape(self) -> Tape:
        """Every row; those in `faults` hold nonsense."""
        column, defaults = self._column, self._defaults
        benefits, annual = column("death_benefit"), column("annual_premium")
        self._refuse(np.isnan(benefits), Field("death_benefit"), "The death benefit is missing.")
        withheld = np.nan_to_num(column("retained_benefit")) + np.nan_to_num(column("loan"))
        self._refuse(
            withheld >= benefits,
            Field("loan" if Field("loan") in self._columns else "retained_benefit"),
            "The retained benefit and the loan leave nothing of the death benefit to buy.",
        )
        listed = self._listed_premiums()
        unlisted = blank_rows(listed)
        reason = "The premium is missing; write 0 for a paid-up policy."
        self._refuse(np.isnan(annual) & unlisted, Field("annual_premium"), reason)
        self._remark("premiums_listed", ~unlisted & ~np.isnan(annual))
        numbers, ids = np.array([row.number for row in self._rows]), column("policy_id")
        ids[ids == ""] = [f"row {number}" for number in numbers[ids == ""]]
        lives = [self._life(0, ids)]
        if any(field.insured for field in self._columns):
            lives.append(self._life(1, ids))
            same = (lives[0].ids == lives[1].ids) & (lives[0].ids != "")
            self._refuse(same, Field("insured_id", 1), "The two insureds need different ids.")
        return Tape(
            rows=numbers,
            policy_ids=ids,
            death_benefits=benefits,
            withheld=withheld,
            annual_premiums=annual,
            premium_growths=np.nan_to_num(column("premium_growth")),
            listed_premiums=np.where(unlisted[:, None], np.nan, np.nan_to_num(listed)),
            maturity_ages=_or(column("maturity_age"), defaults.maturity_age),
            first_death=_or(column("pays_on"), defaults.first_death) == 1,
            lives=tuple(lives),
        )

    def _listed_premiums(self) -> Floats:
        count = len(self._layout.listed_months)
        columns = [self._column(LISTED, 0, number) for number in range(count)]
        return np.array(columns, float).reshape(count, len(self._rows)).T

    def _life(self, insured: int, policy_ids: Texts) -> LifeColumns:
        ids, female, smoker, born, ages = (
            self._column(name, insured)
            for name in ("insured_id", "sex", "smoker", "date_of_birth", "age")
        )
        months, days, medians, weights = self._reports(insured)
        reported, ageless = ~blank_rows(months), np.isnan(born) & np.isnan(ages)
        there = ~ageless | ~np.isnan(female) | (ids != "") | reported | (insured == 0)
        age_field = Field("age", insured)
        age_field = age_field if age_field in self._columns else Field("date_of_birth", insured)
        self._refuse(there & ageless, age_field, "The date of birth or the age is missing.")
        if self._defaults.needs_sex:
            reason = "The sex is missing; it picks the mortality table."
            self._refuse(there & np.isnan(female), Field("sex", insured), reason)
        self._remark("age_not_used", ~np.isnan(born) & ~np.isnan(ages))
        return LifeColumns(
            ids=ids,
            keys=life_keys(ids, policy_ids, insured) * there,
            risk_classes=np.where(there, risk_class(female == 1, smoker == 1), NO_LIFE),
            born=_days(born),
            ages=ages,
            multipliers=self._multipliers(insured, there, reported),
            report_months=months,
            report_days=_days(days),
            report_medians=medians == 1,
            report_weights=_or(weights, 1.0),
        )

    def _reports(self, insured: int) -> list[Floats]:
        """Months, dates, statistics and weights, each as `[row, report]`."""
        own = [x for x in self._columns if x.insured == insured and x.name in OF_REPORT]
        numbers = range(1 + max((field.number for field in own), default=0))
        months, days, medians, weights = (
            np.column_stack([self._column(name, insured, number) for number in numbers])
            for name in OF_REPORT
        )
        for number in numbers:
            field = Field("life_expectancy_months", insured, number)
            dated_only = np.isnan(months[:, number]) & ~np.isnan(days[:, number])
            self._refuse(dated_only, field, "This report has a date, but no life expectancy.")
            in_heading = says_median(self._layout.heading(field))
            medians[:, number] = _or(medians[:, number], in_heading)
        return [months, days, medians, weights]

    def _multipliers(self, insured: int, there: Flags, reported: Flags) -> Floats:
        names = ("multiplier_low", "multiplier", "multiplier_high")
        given = np.column_stack([self._column(name, insured) for name in names])
        rated = ~blank_rows(given)
        given = np.where(np.isnan(given), given[:, 1:2], given)
        ordered = (given[:, 0] <= given[:, 1]) & (given[:, 1] <= given[:, 2])
        reason = "Give a multiplier, at or between multiplier_low and multiplier_high."
        self._refuse(rated & ~ordered, Field("multiplier", insured), reason)
        self._remark("multiplier_not_used", rated & reported)
        self._remark("large_multiplier", ~reported & (given[:, 1] >= PERCENT_LIKE))
        self._remark("default_multiplier", there & ~rated & ~reported)
        return np.where(rated[:, None], given, self._defaults.multiplier.corners)


def _is_blank(cell: Cell) -> bool:
    """In a table of figures "x" is a gap; on a tape it may be a tick or an id."""
    return is_missing(cell) and "x" not in str(cell).lower()


def _or(column: Floats, default: float | None) -> Floats:
    return column if default is None else np.where(np.isnan(column), default, column)


def _days(ordinals: Floats) -> NDArray[np.datetime64]:
    days: NDArray[np.datetime64] = _DAY_ZERO + ordinals.astype("timedelta64[D]")
    return days
