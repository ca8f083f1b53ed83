"""Narrow a file's columns of figures down to the one series that the form fields pick."""

from collections import Counter

from app.files.grid.cells import quoted
from app.files.grid.choices import ambiguous
from app.files.grid.words import normalised
from app.files.series.form import SeriesForm
from app.files.series.layout import Column
from app.files.series.meaning import closing_prices
from domain.errors import InputError

_LONGEST_FIELD = 200


def choose_column(columns: list[Column], form: SeriesForm, kind: str | None) -> Column:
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


def _names(column: Column) -> list[str]:
    """The heading first. Where several columns share it, a country above may tell them apart."""
    texts = dict.fromkeys((column.heading, *column.notes.split(" ; ")))
    return [text for text in texts if 0 < len(text) <= _LONGEST_FIELD]


def _choices(columns: list[Column]) -> list[dict[str, str]]:
    uses = Counter((x.sheet, x.label, name) for x in columns for name in _names(x))
    choices = []
    for x in columns:
        own = (name for name in _names(x) if uses[x.sheet, x.label, name] == 1)
        name = next(own, x.letter)
        fields = {"sheet": x.sheet, "series": x.label, "column": name}
        choices.append({field: value for field, value in fields.items() if value})
    return choices
