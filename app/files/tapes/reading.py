"""The steps from a file's sheets to one entry for each policy, in the order that they need."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from app.files.grid.cells import Grid, quoted
from app.files.tapes.columns.by_cells import recognise_by_cells
from app.files.tapes.columns.column import Column, named
from app.files.tapes.columns.compounds import split_compounds
from app.files.tapes.columns.describing import find_periods
from app.files.tapes.columns.heading_rows import Table
from app.files.tapes.columns.layout import (
    check_needed,
    check_premium_period,
    fields_of,
    notices_of,
    settle,
)
from app.files.tapes.columns.listed import check_listed
from app.files.tapes.columns.titles import (
    apply_titles,
    check_section_modes,
    dates_in_titles,
    scale_in_name,
    stray_units,
)
from app.files.tapes.columns.unread import check_unread
from app.files.tapes.policies import plausibility, remarks, standing, totals
from app.files.tapes.policies.amounts import annualise, apply_units, drop_minus_signs
from app.files.tapes.policies.cells import CellReader
from app.files.tapes.policies.entries import DEAD, ENDED, Entries
from app.files.tapes.policies.joint_rows import blank_zero_amounts, join_rows
from app.files.tapes.policies.pairs import pair_rows
from app.files.tapes.policies.report_cells import complete_reports
from app.files.tapes.policies.row_kinds import OtherRow, RowSorter
from app.files.tapes.policies.scanning import scan
from app.files.tapes.policies.schedule import Schedule, schedule_in_columns
from app.files.tapes.policies.veiled import read_veiled_rows, veiled_figures
from app.files.tapes.questions import Given
from app.files.tapes.rows import Defaults, pays_on_first_death, policy_ids
from app.files.tapes.sheets.joining import join_premiums
from app.files.tapes.sheets.others import OtherSheets, survey_others
from app.files.tapes.sheets.premiums import id_key
from app.files.tapes.sheets.tape import find_tape
from app.files.tapes.words.meanings import OF_REPORT
from app.files.tapes.words.statuses import Status
from app.settings import Settings
from domain.arrays import Ints
from domain.errors import InputError, Notice
from domain.portfolio.tape import Field

LeftOutKind = Literal["rejected", "not_in_force", "total", "heading", "note"]


class LeftOut(NamedTuple):
    row: int | None
    """None for a policy that only another sheet lists."""
    kind: LeftOutKind
    reason: str
    policy_id: str | None = None


@dataclass
class Policies:
    """What a tape holds, once every row and column is accounted for."""

    entries: Entries
    schedule: Schedule
    kept: Ints
    """The indexes of the entries that are in force; or of all, in a history."""
    left_out: list[LeftOut] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


class Reading:
    """Any step may raise a `Question`. `columns` then holds what is known so far."""

    def __init__(
        self, grid: Grid, given: Given, today: date, defaults: Defaults, settings: Settings
    ) -> None:
        self._grid, self._given, self._today = grid, given, today
        self._defaults, self._settings = defaults, settings
        self._notices: list[Notice] = []
        self._left_out: list[LeftOut] = []
        self._lines: list[str] = []  # the titles and notes
        self.table: Table | None = None
        self.others = OtherSheets()

    @property
    def columns(self) -> list[Column]:
        """Those of the tape, and then those of its sheet of premiums."""
        tables = [self.table, self.others.premiums and self.others.premiums.table]
        return [column for table in tables if table for column in table.columns]

    def read(self) -> Policies:
        table = self._settle_layout()
        reader = self._cell_reader(table)
        entries, stated = self._read_rows(table, reader)
        totals.end_totalled(entries, stated)
        standing.seat_lone_lives(entries, table.columns)
        standing.read_statuses(entries, table.columns, self._given.statuses, self._defaults.asks)
        remarks.read_remarks(table.columns, entries, self._given.statuses)
        read_veiled_rows(entries, table, self._given.statuses)
        entries, notices = join_rows(entries, self._defaults.asks, self._settings)
        kept = self._keep_in_force(entries, table)
        in_force = np.isin(np.arange(len(entries)), kept)
        notices += totals.check_totals(entries, stated, in_force)
        schedule = self._read_premiums(entries, table, reader)
        notices = [*schedule.notices(self._today, kept), *notices_of(table.columns), *notices]
        notices += veiled_figures(table, is_tape=True)
        if sheet := self.others.premiums:
            notices += veiled_figures(sheet.table, is_tape=False)
        return Policies(entries, schedule, kept, self._left_out, notices + self._notices)

    def _settle_layout(self) -> Table:
        given, history = self._given, self._defaults.history
        table, renamed = find_tape(self._grid, given)
        self.table, columns = table, table.columns
        find_periods(columns, self._today, given.date_order)
        split_compounds(columns)
        recognise_by_cells(columns)
        check_needed(columns)
        self.others = survey_others(self._grid, table, given, self._today, history)
        for key in given.columns.keys() - renamed - self.others.renamed:
            raise InputError(f"The tape has no heading or column {quoted(key)}.", "columns", key)
        has_sheet = self.others.premiums is not None
        if not history:
            check_listed(
                columns, self._today, not has_sheet and not named(columns, "annual_premium")
            )
        settle(columns, history)
        check_unread(columns, table.is_short, prices=not history and not has_sheet)
        check_needed(columns, self._defaults.needs_sex, not history and not has_sheet, has_sheet)
        reports = max((x.number + 1 for x in fields_of(columns) if x.name in OF_REPORT), default=0)
        self._settings.check("max_reports", reports, "Reports on a life", "file")
        return table

    def _cell_reader(self, table: Table) -> CellReader:
        commas = self._grid.separator == "," or self._grid.format == "json"
        return CellReader(table.columns, table.rows, self._given, commas, self._today)

    def _read_rows(
        self, table: Table, reader: CellReader
    ) -> tuple[Entries, list[totals.StatedTotal]]:
        """An entry for each row of a policy or an insured, in money, months and decimals."""
        columns = table.columns
        apply_titles(columns, [*table.titles, *stray_units(columns)])
        sorter = RowSorter(table, self._given.statuses, self._defaults.history)
        rows = (
            sorter.policies()
            if self._defaults.asks
            else ((x, Status.in_force) for x in table.rows())
        )
        entries = scan(table, rows, reader, bool(self._grid.separator), self._settings)
        entries.rows -= self._grid.format == "json"  # a record's row is its position
        self._read_notes(sorter.others, entries, table)
        check_premium_period(columns)
        drop_minus_signs(entries, columns)
        unlabelled = totals.unlabelled_totals(entries) if self._defaults.asks else []
        for row in entries.rows[unlabelled].tolist():
            self._left_out.append(
                LeftOut(row, "total", "Its face amount is the sum of other rows'.")
            )
        if unlabelled:
            entries = entries.take(np.delete(np.arange(len(entries)), unlabelled))
        if self._defaults.asks:
            remarks.read_ids(entries, self._given.statuses)
            self._notices += pair_rows(entries, columns, self._given.statuses)
            blank_zero_amounts(entries)
            self._notices += plausibility.check_written(entries, columns)
        apply_units(entries, columns, self._settings)
        plausibility.check_deductions(entries, columns)
        complete_reports(entries, columns)
        return entries, list(totals.stated_totals(sorter.others, columns, reader))

    def _read_notes(self, others: list[OtherRow], entries: Entries, table: Table) -> None:
        """A note above or below all the policies is read like a title."""
        shift = self._grid.format == "json"
        self._left_out += [LeftOut(x.row.number - shift, x.kind, x.text[:200]) for x in others]
        notes = [x for x in others if x.kind == "note" and len(entries)]
        between = {x.text for x in notes if entries.rows[0] < x.row.number < entries.rows[-1]}
        outside = [text for text in dict.fromkeys(x.text for x in notes) if text not in between]
        distant = [*sorted(between), *self.others.notes, *scale_in_name(table.sheet.name)]
        if between:
            above = [x.text for x in notes if x.row.number < entries.rows[-1]]
            check_section_modes(table.columns, [*table.titles, *above])
        apply_titles(table.columns, outside, distant)
        self._notices += dates_in_titles(table.columns, [*table.titles, *outside])
        self._lines = [*table.titles, *(x.text for x in notes), *self.others.notes]
        remarks.read_notes(self._lines, entries, self._given.statuses)

    def _keep_in_force(self, entries: Entries, table: Table) -> Ints:
        if self._defaults.history:
            standing.require_dates(entries, self._today)
            return np.arange(len(entries))
        self._mark_listed_as_ended(entries)
        first_death = pays_on_first_death(entries, self._defaults)
        reasons = standing.reasons_ended(
            entries, self._today, first_death, self._defaults.extends, self._given.statuses
        )
        ended = entries.take(reasons != "")
        for row, own_id, reason in zip(
            ended.rows.tolist(), policy_ids(ended), reasons[reasons != ""], strict=True
        ):
            self._left_out.append(LeftOut(row, "not_in_force", reason, own_id))
        kept = np.flatnonzero(reasons == "")
        if len(kept):
            ended_rows = set(ended.rows.tolist())
            remarks.check_remarks(table.columns, ended_rows, entries.rows, self._given.statuses)
        return kept

    def _mark_listed_as_ended(self, entries: Entries) -> None:
        """A sheet such as "Matured" may repeat the tape's policies, or list further ones."""
        listed = dict(self.others.ended)
        joint = entries.has_life(1)
        for index, own_id in enumerate(entries.column("policy_id").tolist() if listed else ()):
            if (found := listed.pop(id_key(own_id), None)) and found[1] != Status.dead:
                entries.values[ENDED][index] = found[1]
            elif found and not joint[index]:
                entries.values[Field(DEAD)][index] = 1
            elif found:
                entries.refuse(np.array([index]), Field("policy_id"), standing.WHOSE_DEATH)
        for own_id, _ in listed.values():
            reason = "Another sheet lists it as no longer in force."
            self._left_out.append(LeftOut(None, "not_in_force", reason, own_id))

    def _read_premiums(self, entries: Entries, table: Table, reader: CellReader) -> Schedule:
        annualise(entries, table.columns, not self._defaults.has_instalments)
        if sheet := self.others.premiums:
            titles = [sheet.table.sheet.name, *sheet.table.titles]
            apply_titles(sheet.table.columns, titles + stray_units(sheet.table.columns))
            order = self._given.date_order or reader.common_order
            own_reader = self._cell_reader(sheet.table)
            schedule, notices = join_premiums(
                sheet, entries, own_reader, order, self._today, self._settings
            )
            self._notices += notices
            if schedule.skips_years and sheet.table.sheet.name not in self._given.sheets:
                raise sheet.in_doubt("leaves out a year between the valuation date and its last")
        else:
            schedule = schedule_in_columns(entries, table.columns, self._today)
        if self._defaults.asks:
            annual = entries.column("annual_premium")
            plausibility.check_cost(
                entries, self.columns, schedule.first_years() if len(schedule.months) else annual
            )
            has_remarks = bool(self._lines) or len(table.heading_rows) > 1
            self._notices += plausibility.check_small_faces(entries, self.columns, has_remarks)
        return schedule
