"""Pick the rows of a series: those that have a value, within the dates that were asked for."""

import re
from dataclasses import dataclass
from datetime import date

from app.files.grid.cells import Cell, Row, at_place, is_error, text_of
from app.files.grid.dates import DateOrder, read_date
from app.files.grid.numbers import errors_left_out, is_missing, is_number, is_unavailable
from app.files.series.dates import series_date_order
from app.files.series.form import SeriesForm
from app.files.series.layout import Column, looks_like_date
from domain.errors import InputError, Notice

_FEWEST = 3
_GAP_CODE = re.compile(r"-99[.,]990*|-9{3,}(?:[.,]9*0*)?")


@dataclass(frozen=True)
class SeriesRows:
    rows: list[Row]
    days: list[date]
    """The date of each row; empty if the file has no dates."""
    date_order: DateOrder | None
    warnings: list[Notice]


def pick_rows(column: Column, form: SeriesForm) -> SeriesRows:
    rows, holes = _rows_and_holes(column)
    check_count(len(rows))
    if (dates := column.dates) is None:
        if form.date_from or form.date_to:
            message = "No column of dates was found, so leave this out."
            raise InputError(message, "date_from" if form.date_from else "date_to")
        return SeriesRows(rows, [], None, _about_holes(column, holes))
    order = form.date_order or series_date_order([row.at(dates) for row in rows])

    def day_of(row: Row) -> date:
        with at_place(column.place(row)):
            return read_date(row.at(dates), order, periods=True)

    days = list(map(day_of, rows))
    if form.date_from or form.date_to:
        rows, days = _within_dates(rows, days, form)
        holes = [x for x in holes if looks_like_date(x.at(dates)) and form.covers(day_of(x))]
    return SeriesRows(rows, days, order, _about_holes(column, holes))


def is_gap_code(cell: Cell) -> bool:
    """Whether a cell holds -99.99 or -999, which data libraries write for a missing value."""
    return _GAP_CODE.fullmatch(text_of(cell)) is not None


def check_count(count: int) -> None:
    if count < _FEWEST:
        raise InputError(f"A series needs at least {_FEWEST} values; this has {count}.", "file")


def _rows_and_holes(column: Column) -> tuple[list[Row], list[Row]]:
    """The rows that should hold a value, and those that say they have none.

    Notes and repeated headings are in neither. A row of the first kind that is not a number is
    refused later.
    """
    rows, holes = list[Row](), list[Row]()
    cells = ((row.number, row.at(column.index)) for row in column.rows)
    figures = [number for number, x in cells if is_number(x) and not is_gap_code(x)] or [0]
    for row in column.rows:
        cell = row.at(column.index)
        when = "" if column.dates is None else text_of(row.at(column.dates))
        if column.dates is None and (is_unavailable(cell) or is_gap_code(cell)):
            # Without dates, leaving out a value in the middle would close up time unseen.
            (rows if figures[0] < row.number < figures[-1] else holes).append(row)
        elif is_gap_code(cell):
            holes.append(row)
        elif is_number(cell) or (column.dates is None and cell != column.heading):
            rows.append(row)
        elif is_error(cell) or (re.search(r"\d", when) and len(when) < 40):
            (holes if is_missing(cell) or is_unavailable(cell) else rows).append(row)
    return rows, holes


def _within_dates(
    rows: list[Row], days: list[date], form: SeriesForm
) -> tuple[list[Row], list[date]]:
    kept = [at for at, day in enumerate(days) if form.covers(day)]
    if len(kept) < _FEWEST:
        message = (
            f"Only {len(kept)} values lie within these dates, and a series needs {_FEWEST}. The "
            f"file runs from {min(days)} to {max(days)}."
        )
        raise InputError(message, "date_from" if form.date_from else "date_to")
    return [rows[at] for at in kept], [days[at] for at in kept]


def _about_holes(column: Column, holes: list[Row]) -> list[Notice]:
    notices = errors_left_out((column.place(row), row.at(column.index)) for row in holes)
    if not holes or column.dates is None:
        return notices
    message = (
        f"{len(holes)} dates have no value and were left out, the first in "
        f"{column.place(holes[0]).lower()}."
    )
    return [Notice("missing_values", message), *notices]
