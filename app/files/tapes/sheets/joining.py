"""Read a sheet of premiums, and join them to the tape on the policy's id."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from app.files.grid.cells import Cell, Row, quoted, text_of
from app.files.grid.dates import DateOrder
from app.files.grid.numbers import is_missing
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, is_figure, measuring, naming
from app.files.tapes.columns.spans import SAYS_A_SPAN, SAYS_DUE, is_month_end, months_apart, span_of
from app.files.tapes.policies.amounts import in_unit
from app.files.tapes.policies.cells import CellReader
from app.files.tapes.policies.entries import Entries
from app.files.tapes.policies.row_kinds import is_total_label
from app.files.tapes.policies.schedule import Schedule, is_coming, times_in
from app.files.tapes.questions import Question
from app.files.tapes.sheets.premiums import PremiumSheet, id_key
from app.files.tapes.words.meanings import AMOUNT, DUE, LISTED
from app.files.tapes.words.periods import Period, PeriodKind, due_months, order_of_dues, period_of
from app.files.tapes.words.units import Unit
from app.settings import Settings
from app.shapes.base import MOST_MONEY
from domain.arrays import Floats, Ints
from domain.errors import Notice
from domain.portfolio.tape import Field

_ID = Field("policy_id")
_MOST_SHOWN = 10


class _Payments(NamedTuple):
    """One column's premiums, each with its policy's id, the cell that dates it, and its row."""

    column: Column
    ids: list[str]
    whens: list[Cell | Period]
    cells: list[Cell]
    rows: list[int]


def join_premiums(
    sheet: PremiumSheet,
    entries: Entries,
    reader: CellReader,
    order: DateOrder | None,
    today: date,
    settings: Settings,
) -> tuple[Schedule, list[Notice]]:
    """The schedule of each entry. A premium that cannot be read is a fault of its policy."""
    own_ids = entries.column(_ID.name).tolist()
    places = {id_key(x): at for at, x in reversed(list(enumerate(own_ids))) if x}
    payments = _payments(sheet, settings)
    whens = {when for each in payments for when in each.whens}
    periods = _periods(sheet, whens, order, today)
    numbers = {x: at for at, x in enumerate(sorted(set(filter(None, periods.values()))))}
    size = 8 * len(entries) * len(numbers)
    settings.check("max_unpacked_bytes", size, "Bytes in the premiums once read", "file")
    dues = due_months(list(numbers), today)
    _check_spacing(sheet, list(numbers), dues)
    amounts = np.full((len(entries), len(numbers)), np.nan)
    matters = np.array([any(map(is_coming, months)) for months in dues] + [True])
    strangers: dict[str, None] = {}
    at = Field(LISTED)
    entries.headings[at] = sheet.table.sheet.name
    for each in payments:
        found = {x: places.get(id_key(x), -1) for x in dict.fromkeys(each.ids)}
        strangers |= dict.fromkeys(x for x, place in found.items() if place < 0)
        owners = np.array([found[x] for x in each.ids], np.int64)
        slots = np.array(
            [numbers[x] if (x := periods[when]) else -1 for when in each.whens], np.int64
        )
        values, reasons = _values(each, slots, list(numbers), reader)
        reasons |= _repeats(owners, slots, values, amounts)
        for index, reason in reasons.items():
            if owners[index] >= 0 and matters[slots[index]]:
                entries.refuse(owners[index : index + 1], at, f"Row {each.rows[index]}: {reason}")
        known = (owners >= 0) & (slots >= 0) & ~np.isnan(values)
        amounts[owners[known], slots[known]] = values[known]
    schedule = Schedule(dues, amounts, has_own_ends=True)
    return schedule, _about_strangers(list(strangers), sheet)


def _payments(sheet: PremiumSheet, settings: Settings) -> list[_Payments]:
    payments = [_Payments(column, [], [], [], []) for column in sheet.amounts]
    count = 0
    for row, own_id, when in _dated_rows(sheet):
        for column, ids, whens, cells, rows in payments:
            if (cell := row.at(column.index)) != "":
                ids.append(own_id if sheet.ids else column.texts[-1])
                whens.append(column.period or when)
                cells.append(cell)
                rows.append(row.number)
                count += 1
        settings.check("max_unpacked_bytes", 64 * count, "Bytes in the premiums once read", "file")
    return payments


def _dated_rows(sheet: PremiumSheet) -> Iterator[tuple[Row, str, Cell]]:
    """The rows that hold premiums. A row with a date but no id is of the policy above it."""
    headings = [row.cells for row in sheet.table.heading_rows]
    first, own_id = (sheet.ids or sheet.whens[0]).index, ""
    is_total: dict[Cell, bool] = {}
    for row in sheet.table.rows():
        whens = [row.at(x.index) for x in sheet.whens if not is_missing(row.at(x.index))]
        labels = [row.at(first), *whens[:1]]
        for label in (x for x in labels if x not in is_total):
            is_total[label] = isinstance(label, str) and is_total_label(label)
        if any(is_total[x] for x in labels) or row.cells in headings:
            continue
        if sheet.ids and labels[0] != "":
            own_id = text_of(labels[0])
        elif not whens:
            continue
        if whens or any(is_figure(row.at(x.index)) for x in sheet.amounts) or not sheet.whens:
            yield row, own_id, whens[0] if len(whens) == 1 else _year_and_month(whens)


def _year_and_month(cells: list[Cell]) -> str:
    texts = sorted(map(text_of, cells), key=lambda x: not re.fullmatch(r"\d{4}", x))
    return "-".join(texts)


def _periods(
    sheet: PremiumSheet, whens: set[Cell | Period], order: DateOrder | None, today: date
) -> dict[Cell | Period, Period | None]:
    """A bare number counts what its column's heading says, such as "Policy year"."""
    cells = [x for x in whens if not isinstance(x, Period)]
    periods: dict[Cell | Period, Period | None] = {x: x for x in whens if isinstance(x, Period)}
    if not sheet.whens:
        return periods
    column = sheet.whens[0]
    order = column.stated_unit.order or order_of_dues(cells) or order
    for cell in cells:
        period = period_of(cell, today, order)
        if period and period.kind == "number":
            period = Period(_counted_in(column), period.value)
        periods[cell] = period
    return _as_spans(periods, column)


def _as_spans(
    periods: dict[Cell | Period, Period | None], column: Column
) -> dict[Cell | Period, Period | None]:
    """Rows that are all dated by the ends of years or quarters may each stand for that span."""
    days = {x for x in periods.values() if x and x.is_date}
    length = months_apart(list(days))
    if not length or (column.stated_name and not column.stated_unit.months):
        return periods
    are_ends = all(map(is_month_end, days))
    words = normalised(column.heading)
    said = SAYS_A_SPAN.search(words)
    if said or column.stated_unit.months or column.unit.months == length:
        ends = not said["starts"] if said else are_ends
        return periods | {
            at: span_of(x, length, ends) for at, x in periods.items() if x and x.is_date
        }
    if SAYS_DUE.search(words) or not (are_ends or re.search("period|quarter", words)):
        return periods
    message = (
        f"The dates in column {column.place} are {length} months apart. Each row may hold one "
        "payment, or all the premiums of those months."
    )
    answers = [
        measuring("Each is paid through those months", ([column], "months")),
        naming("Each is one payment, due then", [column], DUE),
    ]
    raise Question("ambiguous_column", message, answers, column.key)


def _counted_in(column: Column) -> PeriodKind:
    if column.unit.months:
        return "year" if column.unit.months == 12 else "month"
    message = f"The numbers in column {column.place} may count months or years."
    answers = [measuring(f"They count {x}", ([column], x)) for x in ("months", "years")]
    raise Question("ambiguous_unit", message, answers, column.key)


def _check_spacing(sheet: PremiumSheet, periods: list[Period], dues: list[list[float]]) -> None:
    """An amount that is called monthly but dated once a year, or the reverse, is a rate."""
    column, days = sheet.amounts[0], [x[0] for x in dues]
    if len(days) < 3 or not column.unit.per_year or periods[0].is_year or column.stated_name:
        return
    gap = float(np.median(np.diff(sorted(days))))
    if not 0.5 < max(gap, 1) * column.unit.per_year / 12 < 2:
        message = (
            f"The heading of column {column.place} does not fit the dates, which are about "
            f"{max(gap, 1):.0f} months apart. List every payment, or one amount for each year."
        )
        answers = [naming("Each amount is one payment", sheet.amounts[:1], AMOUNT)]
        raise Question("ambiguous_unit", message, answers, column.key)


def _values(
    payments: _Payments, slots: Ints, periods: list[Period], reader: CellReader
) -> tuple[Floats, dict[int, str]]:
    """The premiums in money, and the reason for each that cannot be used."""
    column = payments.column
    written, faults, own_units = reader.read(column, payments.cells, payments.rows)
    values = in_unit(written, Unit(scale=column.unit.scale))
    values = values if own_units is None else np.where(own_units, written, values)
    values = values * np.array([times_in(x, column) for x in periods] + [1])[slots]
    reasons = {at: x for at, x in enumerate(() if faults is None else faults.tolist()) if x}
    for at in np.flatnonzero((values < 0) | (values > MOST_MONEY)).tolist():
        reasons[at] = f"{quoted(payments.cells[at])} cannot be used. Give a premium of 0 or more."
    for at in np.flatnonzero((slots < 0) & (values > 0)).tolist():
        reasons[at] = "It is not clear when this premium is due. Write the date as YYYY-MM-DD."
    return values, reasons


def _repeats(owners: Ints, slots: Ints, values: Floats, amounts: Floats) -> dict[int, str]:
    known = np.flatnonzero((owners >= 0) & (slots >= 0) & ~np.isnan(values))
    places = owners[known] * amounts.shape[1] + slots[known]
    repeated = np.ones(len(known), bool)
    repeated[np.unique(places, return_index=True)[1]] = False
    repeated |= ~np.isnan(amounts[owners[known], slots[known]])
    reason = "This policy has another premium for the same day or period. Give their sum once."
    return dict.fromkeys(known[repeated].tolist(), reason)


def _about_strangers(ids: list[str], sheet: PremiumSheet) -> list[Notice]:
    message = (
        f"The sheet {sheet.table.sheet.name!r} has premiums for {len(ids):,} ids that are not on "
        f"the tape: {', '.join(map(quoted, ids[:_MOST_SHOWN]))}."
    )
    return [Notice("premiums_without_policy", message)] if ids else []
