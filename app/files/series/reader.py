"""Read a history of rates, prices or returns from a file."""

from dataclasses import dataclass

import numpy as np

from app.files.grid.reader import file_read_as, held_rows, pick_sheets, read_grid
from app.files.series.choosing import choose_column
from app.files.series.dates import (
    Point,
    Steps,
    even_steps,
    in_order,
    without_running_month,
)
from app.files.series.form import ReturnsForm, SeriesForm, SeriesKind, SeriesReadAs
from app.files.series.layout import find_columns, without_summaries
from app.files.series.rows import check_count, pick_rows
from app.files.series.values import read_values
from app.settings import Settings
from domain.arrays import Floats
from domain.errors import InputError, Notice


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
    column = choose_column([x for sheet in sheets for x in find_columns(*sheet)], form, kind)
    column, summaries = without_summaries(column)
    picked = pick_rows(column, form)
    values = read_values(column, picked, form, kind, in_workbook=grid.encoding is None)
    kind, warnings = values.kind, [*picked.warnings, *summaries, *values.warnings]
    points, order = list[Point](), "oldest_first"
    if column.dates is None:
        steps = _undated(values.decimals, form)
    else:
        places = map(column.place, picked.rows)
        points, order, notices = in_order(list(map(Point, picked.days, values.decimals, places)))
        warnings += notices
        if kind == "prices":
            points, notices = without_running_month(points)
            warnings += notices
        check_count(len(points))
        steps = even_steps(points, held=kind == "rates")
    per_year = _periods_per_year(form.periods_per_year, steps.periods_per_year)
    read_as: SeriesReadAs = {
        **file_read_as(grid, column.sheet),
        "column": column.heading or column.letter,
        "date_column": column.date_heading,
        "kind": kind,
        "scale": values.scale,
        "date_order": picked.date_order,
        "order": order,
        "first_date": points[0].day.isoformat() if points else None,
        "last_date": points[-1].day.isoformat() if points else None,
        "rows": len(picked.rows),
        "observations": len(steps.values),
        "periods_per_year": per_year,
        "resampling": steps.resampling,
    }
    fitted = np.expm1(steps.values) if kind == "log_returns" else np.array(steps.values)
    held: SeriesKind = "rates" if kind == "rates" else "prices" if kind == "prices" else "returns"
    return Series(fitted, held, per_year, read_as, (*warnings, *steps.warnings))


def _undated(values: list[float], form: SeriesForm) -> Steps:
    if form.periods_per_year is None:
        message = "No column of dates was found, so say how many values make a year: 12 if monthly."
        raise InputError(message, "periods_per_year")
    notice = Notice("no_dates", "No column of dates was found: the top row counts as the oldest.")
    return Steps(values, form.periods_per_year, warnings=(notice,))


def _periods_per_year(given: int | None, shown: int) -> int:
    """Days in a year are a matter of convention; months are not."""
    if given is None or given == shown or min(given, shown) >= 240:
        return given or shown
    message = f"The file's dates give {shown} values a year. Give that, or leave this out."
    raise InputError(message, "periods_per_year")
