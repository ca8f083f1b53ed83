"""Read a history of rates, prices or returns from a file."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from app.files.grid.cells import Row, at_place, is_error, quoted, text_of
from app.files.grid.choices import ambiguous
from app.files.grid.dates import DateOrder, read_date
from app.files.grid.numbers import (
    decimal_mark,
    divided,
    errors_left_out,
    has_typed_unit,
    has_unit,
    is_missing,
    is_number,
    is_unavailable,
    read_number,
)
from app.files.grid.reader import file_read_as, held_rows, pick_sheets, read_grid
from app.files.grid.words import normalised
from app.files.series.dates import (
    Point,
    Steps,
    even_steps,
    in_order,
    series_date_order,
    without_running_month,
)
from app.files.series.form import ReturnsForm, SeriesForm, SeriesKind, SeriesReadAs, SeriesScale
from app.files.series.layout import Column, find_columns, without_summaries
from app.files.series.meaning import closing_prices, prices_or_returns, scale_of
from app.settings import Settings
from domain.arrays import Floats
from domain.errors import InputError, Notice

_FEWEST = 3
_LARGEST = 1e18
_BOUNDS = {
    "rates": (0, 1),
    "prices": (0, _LARGEST),
    "returns": (-1, _LARGEST),
    "log_returns": (-20, 20),
}


@dataclass(frozen=True)
class Series:
    values: Floats
    """Oldest first, at even steps. Rates and simple returns are decimals."""
    kind: SeriesKind
    periods_per_year: int
    read_as: SeriesReadAs
    warnings: tuple[Notice, ...]


def read_rates(data: bytes, form: SeriesForm, settings: Settings) -> Series:
    """Yearly interest rates. Decisions on uneven dates become a monthly series."""
    return _read(data, form, settings, "rates")


def read_returns(data: bytes, form: ReturnsForm, settings: Settings) -> Series:
    """Prices or returns, whichever the file holds."""
    return _read(data, form, settings, form.kind)


def _read(data: bytes, form: SeriesForm, settings: Settings, kind: str | None) -> Series:
    grid = read_grid(data, settings, form.encoding)
    sheets = held_rows(pick_sheets(grid, form.sheet), settings)
    column = _choose([x for sheet in sheets for x in find_columns(*sheet)], form, kind)
    column, summaries = without_summaries(column)
    rows, warnings = _rows_with_values(column)
    values, kind, scale, notices = _values(column, rows, form, kind, grid.encoding is None)
    warnings += summaries + notices
    points, order, day_order = list[Point](), "oldest_first", None
    if column.dates is None:
        steps = _undated(values, form)
    else:
        points, day_order = _dated(column, column.dates, rows, values, form)
        points, order, notices = in_order(points)
        warnings += notices
        if kind == "prices":
            points, notices = without_running_month(points)
            warnings += notices
        _check_count(len(points))
        steps = even_steps(points, held=kind == "rates")
    per_year = _periods_per_year(form.periods_per_year, steps.periods_per_year)
    read_as: SeriesReadAs = {
        **file_read_as(grid, column.sheet),
        "column": column.heading or column.letter,
        "date_column": column.date_heading,
        "kind": kind,
        "scale": scale,
        "date_order": day_order,
        "order": order,
        "first_date": points[0].day.isoformat() if points else None,
        "last_date": points[-1].day.isoformat() if points else None,
        "rows": len(rows),
        "observations": len(steps.values),
        "periods_per_year": per_year,
        "resampling": steps.resampling,
    }
    fitted = np.expm1(steps.values) if kind == "log_returns" else np.array(steps.values)
    held: SeriesKind = "rates" if kind == "rates" else "prices" if kind == "prices" else "returns"
    return Series(fitted, held, per_year, read_as, (*warnings, *steps.warnings))


def _choose(columns: list[Column], form: SeriesForm, kind: str | None) -> Column:
    if not columns:
        raise InputError("No series was found. Give a column of dates and one of numbers.", "file")
    if form.series is not None:
        columns = _named(columns, [x.label for x in columns], form.series, "series")
    if form.column is not None:
        columns = (
            [x for x in columns if x.heading == form.column]
            or [x for x in columns if x.letter == form.column]
            or [x for x in columns if form.column in x.notes.split(" ; ")]
            or _named(columns, [x.heading or x.letter for x in columns], form.column, "column")
        )
    else:
        columns = [x for x in columns if x.dates is not None] or columns
        columns = [x for x in columns if _varies(x)] or columns
        columns = closing_prices(columns) if kind in (None, "prices", "rates") else columns
    if len(columns) > 1:
        raise ambiguous("series", _choices(columns))
    return columns[0]


def _varies(column: Column) -> bool:
    """Codes and counts of decimals are numbers too, but always the same."""
    first = column.rows[0].at(column.index)
    return any(row.at(column.index) != first for row in column.rows)


def _named(columns: list[Column], names: list[str], wanted: str, field: str) -> list[Column]:
    pairs = list(zip(names, columns, strict=True))
    found = [column for name, column in pairs if name == wanted] or [
        column for name, column in pairs if name and normalised(name) == normalised(wanted)
    ]
    if not found:
        known = ", ".join(quoted(name) for name in list(dict.fromkeys(names))[:60] if name)
        cure = f"The file has: {known}." if known else "The file has no labels; leave it out."
        raise InputError(f"There is no {field} {quoted(wanted)} with numbers. {cure}", field)
    return found


def _choices(columns: list[Column]) -> list[dict[str, str]]:
    uses = Counter((x.sheet, x.label, x.heading) for x in columns)
    choices = []
    for x in columns:
        name = x.heading if x.heading and uses[x.sheet, x.label, x.heading] == 1 else x.letter
        fields = {"sheet": x.sheet, "series": x.label, "column": name}
        choices.append({field: value for field, value in fields.items() if value})
    return choices


def _rows_with_values(column: Column) -> tuple[list[Row], list[Notice]]:
    """The rows of the series, without notes, repeated headings and dates that have no value.

    Any other row that is not a number is kept, so that it is refused by its row later.
    """
    rows, holes = list[Row](), list[Row]()
    figures = [row.number for row in column.rows if is_number(row.at(column.index))] or [0]
    for row in column.rows:
        cell = row.at(column.index)
        when = "" if column.dates is None else text_of(row.at(column.dates))
        if column.dates is None and is_unavailable(cell):
            # Without dates, leaving out a value in the middle would close up time unseen.
            (rows if figures[0] < row.number < figures[-1] else holes).append(row)
        elif is_number(cell) or (column.dates is None and cell != column.heading):
            rows.append(row)
        elif is_error(cell) or (re.search(r"\d", when) and len(when) < 40):
            (holes if is_missing(cell) or is_unavailable(cell) else rows).append(row)
    _check_count(len(rows))
    notices = errors_left_out((column.place(row), row.at(column.index)) for row in holes)
    if not holes or column.dates is None:
        return rows, notices
    message = (
        f"{len(holes)} dates have no value and were left out, the first in "
        f"{column.place(holes[0]).lower()}."
    )
    return rows, [Notice("missing_values", message), *notices]


def _check_count(count: int) -> None:
    if count < _FEWEST:
        raise InputError(f"A series needs at least {_FEWEST} values; this has {count}.", "file")


def _values(
    column: Column, rows: list[Row], form: SeriesForm, kind: str | None, in_workbook: bool
) -> tuple[list[float], str, SeriesScale, list[Notice]]:
    """The values as decimals, their kind and the scale that they were written in."""
    cells = [row.at(column.index) for row in rows]
    mark = form.decimal or decimal_mark(cells) or decimal_mark(x for r in rows for x in r.cells)
    values = []
    for row, cell in zip(rows, cells, strict=True):
        with at_place(column.place(row)):
            values.append(read_number(cell, mark))
    figures = np.clip(values, -_LARGEST, _LARGEST)
    signed = np.array(list(map(has_unit, cells)))
    kind = kind or prices_or_returns(column, figures, bool(signed.any()))
    notices: list[Notice] = []
    if kind == "prices" and form.scale == "percent":
        raise InputError("This column was read as prices. Leave this out, or set `kind`.", "scale")
    if form.scale == "decimal" and all(map(has_typed_unit, cells)):
        raise InputError("The cells carry a % sign, so leave this out.", "scale")
    scale = form.scale or ("percent" if signed.all() else "decimal" if kind == "prices" else None)
    if scale is None:
        typed = in_workbook and any(isinstance(cell, float) for cell in cells)
        scale, notices = scale_of(column, figures[~signed], kind, typed)
    per = 100 if scale == "percent" else 1
    values = [x if sign else divided(x, per) for x, sign in zip(values, signed, strict=True)]
    _check_range(column, rows, values, kind)
    return values, kind, scale, notices


def _check_range(column: Column, rows: list[Row], values: list[float], kind: str) -> None:
    low, high = _BOUNDS[kind]
    for row, value in zip(rows, values, strict=True):
        if not low < value <= high:
            message = (
                f"{column.place(row)}: {quoted(row.at(column.index))} reads as {value:g}, but "
                f"{kind.replace('_', ' ')} must be above {low:g} and at most {high:g}. Check the "
                "cell, and `scale`."
            )
            raise InputError(message, "file")


def _undated(values: list[float], form: SeriesForm) -> Steps:
    if form.periods_per_year is None:
        message = "No column of dates was found, so say how many values make a year: 12 if monthly."
        raise InputError(message, "periods_per_year")
    notice = Notice("no_dates", "No column of dates was found: the top row counts as the oldest.")
    return Steps(values, form.periods_per_year, warnings=(notice,))


def _dated(
    column: Column, dates: int, rows: list[Row], values: list[float], form: SeriesForm
) -> tuple[list[Point], DateOrder | None]:
    order = form.date_order or series_date_order([row.at(dates) for row in rows])
    points = []
    for row, value in zip(rows, values, strict=True):
        with at_place(column.place(row)):
            points.append(
                Point(read_date(row.at(dates), order, periods=True), value, column.place(row))
            )
    return points, order


def _periods_per_year(given: int | None, shown: int) -> int:
    """Days in a year are a matter of convention; months are not."""
    if given is None or given == shown or min(given, shown) >= 240:
        return given or shown
    message = f"The file's dates give {shown} values a year. Give that, or leave this out."
    raise InputError(message, "periods_per_year")
