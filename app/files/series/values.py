"""Read the figures of a series as decimals, and refuse those that cannot be."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby

import numpy as np

from app.files.grid.cells import Cell, at_place, quoted
from app.files.grid.numbers import (
    DecimalMark,
    decimal_mark,
    divided,
    has_typed_unit,
    has_unit,
    is_number,
    read_number,
)
from app.files.series.form import SeriesForm, SeriesScale
from app.files.series.layout import Column
from app.files.series.meaning import prices_or_returns
from app.files.series.rows import SeriesRows, is_gap_code
from app.files.series.units import check_yearly, scale_of
from domain.errors import InputError, Notice

_LARGEST = 1e18
_BOUNDS = {
    "rates": (0, 1),
    "prices": (0, _LARGEST),
    "returns": (-1, _LARGEST),
    "log_returns": (-20, 20),
}


@dataclass(frozen=True)
class Values:
    decimals: list[float]
    kind: str
    scale: SeriesScale
    """How the file wrote them."""
    warnings: list[Notice]


def read_values(
    column: Column, picked: SeriesRows, form: SeriesForm, kind: str | None, in_workbook: bool
) -> Values:
    """The kind and the scale are judged on the whole column, whichever dates were asked for.

    Two years of rates near 0.13 are clearly percentages when the years before them reach 5.
    """
    if kind == "rates":
        check_yearly(column)
    every = (row.at(column.index) for row in column.rows)
    whole = [cell for cell in every if is_number(cell) and not is_gap_code(cell)]
    mark = (
        form.decimal or decimal_mark(whole) or decimal_mark(x for r in picked.rows for x in r.cells)
    )
    cells, values = [row.at(column.index) for row in picked.rows], []
    for row, cell in zip(picked.rows, cells, strict=True):
        with at_place(column.place(row)):
            if is_gap_code(cell):
                raise InputError(f"{quoted(cell)} stands for a missing value. Fill it in.")
            values.append(read_number(cell, mark))
    typed = in_workbook and any(isinstance(cell, float) for cell in whole)
    kind, scale, notices = _meaning(column, whole, picked.days, mark, form, kind, typed)
    per = 100 if scale == "percent" else 1
    values = [
        x if has_unit(cell) else divided(x, per) for x, cell in zip(values, cells, strict=True)
    ]
    if kind == "rates" and min(values) <= 0:
        raise _rates_not_above_zero(column, picked, values)
    _check_range(column, picked, values, kind)
    return Values(values, kind, scale, notices)


def _meaning(
    column: Column,
    cells: list[Cell],
    days: list[date],
    mark: DecimalMark | None,
    form: SeriesForm,
    kind: str | None,
    typed: bool,
) -> tuple[str, SeriesScale, list[Notice]]:
    figures = np.clip([read_number(cell, mark or "point") for cell in cells], -_LARGEST, _LARGEST)
    signed = np.array(list(map(has_unit, cells)))
    kind = kind or prices_or_returns(column, figures, bool(signed.any()))
    if kind == "prices" and form.scale == "percent":
        raise InputError("This column was read as prices. Leave this out, or set `kind`.", "scale")
    if form.scale == "decimal" and all(map(has_typed_unit, cells)):
        raise InputError("The cells carry a % sign, so leave this out.", "scale")
    scale = form.scale or ("percent" if signed.all() else "decimal" if kind == "prices" else None)
    if scale:
        return kind, scale, []
    return kind, *scale_of(column, figures[~signed], days, kind, typed)


def _rates_not_above_zero(column: Column, picked: SeriesRows, values: list[float]) -> InputError:
    """Such rates have really been paid, so the fault is the model's and not the file's."""
    low = [row for row, value in zip(picked.rows, values, strict=True) if value <= 0]
    message = (
        f"{column.place(low[0])}: the rate {quoted(low[0].at(column.index))} is zero or below "
        f"({len(low):,} of {len(values):,} are). The Cox-Ingersoll-Ross model holds only for rates "
        "above zero."
    )
    dated = sorted(zip(picked.days, values, strict=False))
    runs = [list(run) for is_above, run in groupby(dated, lambda x: x[1] > 0) if is_above]
    if not runs:
        return InputError(f"{message} Fit a period in which they were.", "file")
    longest = max(runs, key=len)
    cure = (
        f"The longest such stretch has {len(longest):,} rates: to fit it, set `date_from` to "
        f"{longest[0][0]} and `date_to` to {longest[-1][0]}."
    )
    return InputError(f"{message} {cure}", "file")


def _check_range(column: Column, picked: SeriesRows, values: list[float], kind: str) -> None:
    low, high = _BOUNDS[kind]
    for row, value in zip(picked.rows, values, strict=True):
        if not low < value <= high:
            message = (
                f"{column.place(row)}: {quoted(row.at(column.index))} reads as {value:g}, but "
                f"{kind.replace('_', ' ')} must be above {low:g} and at most {high:g}. Check the "
                "cell, and `scale`."
            )
            raise InputError(message, "file")
