"""Read a tape of policies from a file, a block of rows at a time."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from itertools import islice
from typing import Annotated

import numpy as np
from pydantic import Field as Option

from app.files.grid.cells import Row, column_letters, quoted, text_of
from app.files.grid.dates import DateOrder
from app.files.grid.form import FileForm
from app.files.grid.numbers import is_number, read_number
from app.files.grid.reader import FileReadAs, file_read_as, pick_sheets, read_grid
from app.files.grid.words import normalised
from app.files.tapes.cells import CellReaders
from app.files.tapes.headings import LISTED, OF_REPORT, name_of
from app.files.tapes.layout import Renames, find_layout, missing_column
from app.files.tapes.rows import Defaults, RowBlock
from app.settings import Settings
from app.shapes.base import doc
from domain.errors import Notice
from domain.portfolio.tape import Field, Rejection, TapeBlock

_CELLS_A_BLOCK = 500_000
_YEARS_LIKE = 25
_NOT_A_POLICY = re.compile(r"#|(?:grand |sub ?)?totals?\b|sum\b|average\b", re.IGNORECASE)
_REMARKS = {
    "age_not_used": "both an age and a date of birth; the date of birth is used",
    "multiplier_not_used": "both a multiplier and a life expectancy; the life expectancy is used",
    "premiums_listed": "both an annual premium and columns read as premiums by month; the annual "
    "premium is used only after the last of those",
    "large_multiplier": "a multiplier of 50 or more. If 250 stands for 250%, write 250% or 2.5",
    "default_multiplier": "a life with neither a multiplier nor a life expectancy, which takes "
    "the multiplier of the assumptions",
}


class TapeForm(FileForm):
    date_order: DateOrder | None = Option(
        None, description="Day or month first, where a column of dates leaves that in doubt."
    )


class TapeReadAs(FileReadAs):
    columns: Annotated[dict[str, str], doc("The tape's heading for each column that was read.")]
    premium_months: Annotated[
        list[float], doc("When `premium_1`, `premium_2`, ... fall due, in months from now.")
    ]


class TapeReader:
    """`rows` and `notices` are complete once `blocks` has run to its end."""

    def __init__(
        self,
        data: bytes,
        form: TapeForm,
        renames: Renames,
        today: date,
        defaults: Defaults,
        settings: Settings,
    ) -> None:
        self._grid = grid = read_grid(data, settings, form.encoding)
        self.layout = find_layout(pick_sheets(grid, form.sheet), renames, today, form.date_order)
        self._defaults, self._settings = defaults, settings
        self._check_columns()
        commas = grid.separator == "," or grid.format == "json"
        self._cells = CellReaders(
            self.layout, form.date_order, form.decimal, commas, today, settings
        )
        self._readers = {field: self._cells.reader(field) for field in self.layout.columns}
        self._first_rows: dict[str, int] = {}
        self._remarks: Counter[str] = Counter()
        self._skipped: list[int] = []
        self.rows = 0

    def _check_columns(self) -> None:
        columns, headings = self.layout.columns, self.layout.heading_row
        if self._defaults.needs_sex and Field("sex") not in columns:
            raise missing_column("sex, which picks the mortality table", headings)
        if Field("annual_premium") not in columns and not self.layout.listed_months:
            raise missing_column("annual_premium, nor one for each month to come", headings)
        reports = max((x.number + 1 for x in columns if x.name in OF_REPORT), default=0)
        self._settings.check("max_reports", reports, "Reports on a life", "file")

    @property
    def read_as(self) -> TapeReadAs:
        layout = self.layout
        return {
            **file_read_as(self._grid, layout.sheet.name),
            "columns": {name_of(field): layout.heading(field) for field in layout.columns},
            "premium_months": list(layout.listed_months),
        }

    def blocks(self, size: int) -> Iterator[TapeBlock]:
        width, rows = len(self.layout.columns), self._policy_rows()
        size = max(1, min(size, _CELLS_A_BLOCK // len(self.layout.heading_row.cells)))
        while block := list(islice(rows, size)):
            self.rows += len(block)
            self._settings.check("max_policies", self.rows, "Policies", "file")
            self._settings.check(
                "max_unpacked_bytes", 8 * width * self.rows, "Bytes in the tape once read", "file"
            )
            yield self._block(block)

    def _policy_rows(self) -> Iterator[Row]:
        """Without totals, comments and repeated headings. A JSON record's row is its position."""
        columns, shift = self.layout.columns, int(self._grid.format == "json")
        ages = [columns[x] for x in (Field("date_of_birth"), Field("age")) if x in columns]
        headings = self.layout.heading_row.cells
        for row in self.layout.rows():
            ageless = row.at(ages[0]) == "" and row.at(ages[-1]) == ""
            if row.cells == headings or (
                ageless and _NOT_A_POLICY.match(next(text_of(x) for x in row.cells if x != ""))
            ):
                self._skipped.append(row.number - shift)
            else:
                yield Row(row.number - shift, row.cells) if shift else row

    def _block(self, rows: list[Row]) -> TapeBlock:
        block = RowBlock(rows, self.layout, self._readers, self._defaults)
        tape, faults = block.tape(), block.faults
        width = len(self.layout.heading_row.cells)
        for index, (row, policy_id) in enumerate(zip(rows, tape.policy_ids.tolist(), strict=True)):
            if self._grid.separator and any(row.cells[width:]):
                reason = "This row has more cells than headings; quote a cell that holds a comma."
                faults[index] = (column_letters(width), reason)
            first = self._first_rows.setdefault(policy_id, row.number)
            if first != row.number:
                heading = self.layout.heading(Field("policy_id"))
                faults[index] = (heading, f"Row {first} has this id too; a policy counts once.")
        sound = np.delete(np.arange(len(rows)), list(faults))
        self._remarks.update({code: int(x[sound].sum()) for code, x in block.remarks.items()})
        rejections = [
            Rejection(rows[index].number, tape.policy_ids[index], *faults[index])
            for index in sorted(faults)
        ]
        named = (field for field in self.layout.columns if field.name != LISTED)
        headings = {name_of(field): self.layout.heading(field) for field in named}
        return TapeBlock(tape.take(sound), rejections, headings)

    def notices(self) -> list[Notice]:
        notices = [*self.layout.notices, *self._about_headings()]
        if self._skipped:
            shown = ", ".join(map(str, self._skipped[:10])) + ", ..." * (len(self._skipped) > 10)
            message = f"These rows hold totals, comments or headings, and no policy: {shown}."
            notices.append(Notice("rows_skipped", message))
        return notices + [
            Notice(code, f"{self._remarks[code]:,} of {self.rows:,} rows: {meaning}.")
            for code, meaning in _REMARKS.items()
            if self._remarks[code]
        ]

    def _about_headings(self) -> Iterator[Notice]:
        layout = self.layout
        if layout.unknown:
            listed = ", ".join(map(quoted, layout.unknown[:30]))
            message = f"These columns were not read: {listed}. `columns` can say what they mean."
            yield Notice("columns_ignored", message)
        benefit = layout.heading(Field("death_benefit"))
        deducts = {Field("loan"), Field("retained_benefit")} & set(layout.columns)
        if deducts and re.search(r"\bnet\b|\bndb\b", normalised(benefit)):
            message = (
                f"Loans and retained benefits are taken off {benefit!r}. If it is already net of "
                "them, leave their columns out."
            )
            yield Notice("benefit_may_be_net", message)
        for field in layout.columns:
            heading = layout.heading(field)
            if field.name != "life_expectancy_months" or re.search(r"(?i)mo|mth|ye?a?r", heading):
                continue
            figures = [read_number(x, "point") for x in self._cells.sample(field) if is_number(x)]
            if figures and max(figures) < _YEARS_LIKE:
                message = f"{heading!r} is read as months. If it holds years, add (years) to it."
                yield Notice("life_expectancy_may_be_years", message)
