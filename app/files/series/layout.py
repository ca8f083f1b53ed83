"""Find the dates and the columns of values in a sheet."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from app.files.grid.cells import Cell, Row, column_letters, is_error, place_of, text_of, turned
from app.files.grid.dates import read_date
from app.files.grid.headings import row_texts
from app.files.grid.numbers import is_number, lacks_figure, read_number
from app.files.grid.words import normalised
from app.files.series.calendars import MONTH, YEAR, with_whole_dates
from domain.errors import InputError, Notice

_DATE_WORD = re.compile(
    rf"\b(?:{YEAR}|{MONTH}|date|dates|tanggal|tgl|datum|fecha|data|period[eo]?|time|zeit|yyyymm)\b"
)
_COUNTER = re.compile(r"no|nr|n|id|index|nomor|row|obs|t|unnamed 0|")
_YEAR_OR_QUARTER = re.compile(r"[12]\d{3}(?:[ -]?Q[1-4])?")
_UNIT = r"(?:units?|uom|einheit|unite|unidade?|satuan|eenheid)(?: (?:of )?measure)?"
_ABOUT_THE_FILE = re.compile(
    rf"{_UNIT}|sources?|quelle|fuente|fonte|sumber|bron|stand vom|last updated?|publication date"
    r"|magnitude|dimension|dezimalstellen|decimals|multiplier|currency|frequency"
    r"|source dataset id|release date|next release|(?:important )?notes"
)
_SAMPLE, _MOST_COLUMNS, _MOST_ACROSS = 60, 300, 20_000


@dataclass(frozen=True)
class Column:
    """One series: its rows, and the columns that hold its values and dates."""

    sheet: str
    rows: list[Row]
    index: int
    heading: str
    dates: int | None
    date_heading: str | None
    notes: str
    """All the text over this column, which may give its unit."""
    titles: str
    label: str = ""
    across: bool = False
    """The dates run along a row, so a `Row` here is a column of the file."""
    units: tuple[str, ...] = ()
    """The unit in a note such as `Unit: %`, or each spelling in a column of units."""
    units_in: int | None = None
    """The column that gives the unit of each row."""

    @property
    def letter(self) -> str:
        return f"#{self.index + 1}" if self.across else column_letters(self.index)

    def place(self, row: Row) -> str:
        return place_of(row.number, self.across)


def find_columns(sheet: str, rows: list[Row]) -> list[Column]:
    rows = with_whole_dates(rows)
    dates = _date_column(rows)
    if dates is None and len(rows) < _MOST_COLUMNS and any(map(_holds_dates, rows)):
        rows = turned([Row(row.number, row.cells[:_MOST_ACROSS]) for row in rows])
        found = _columns(sheet, rows, _date_column(rows))
        return [replace(column, across=True) for column in found]
    parts = (part for column in _columns(sheet, rows, dates) for part in _unstacked(column))
    return list(map(_with_unit_of_its_rows, parts))


def without_summaries(column: Column) -> tuple[Column, list[Notice]]:
    """Some publishers list years and quarters in the same column as the months."""
    if (dates := column.dates) is None:
        return column, []
    kept, summaries = list[Row](), list[Row]()
    for row in column.rows:
        (summaries if _YEAR_OR_QUARTER.fullmatch(text_of(row.at(dates))) else kept).append(row)
    if not summaries or len(kept) <= len(summaries):
        return column, []
    message = (
        f"{len(summaries)} values for a whole year or quarter were left out, the first in "
        f"{column.place(summaries[0]).lower()}."
    )
    return replace(column, rows=kept), [Notice("summary_rows", message)]


def looks_like_date(cell: Cell) -> bool:
    try:
        read_date(cell, periods=True)
    except InputError as error:
        return error.code == "ambiguous_date"
    return True


def _holds_dates(row: Row) -> bool:
    dates = [cell for cell in row.cells if looks_like_date(cell)]
    return len(dates) > len(row.cells) / 2 > 1 and (not is_number(dates[0]) or _are_times(dates))


def _sample(rows: list[Row]) -> list[Row]:
    return rows[:: max(1, len(rows) // _SAMPLE)]


def _width(rows: list[Row]) -> int:
    return min(max((len(row.cells) for row in _sample(rows)), default=0), _MOST_COLUMNS)


def _date_column(rows: list[Row]) -> int | None:
    """Written dates come first. Years and serial numbers need a heading, or even steps."""
    sample, scores = _sample(rows), {}
    for index in range(_width(rows)):
        cells = [row.at(index) for row in sample]
        dates = [cell for cell in cells if looks_like_date(cell)]
        if len(set(dates)) < 2 or len(dates) < sum(map(is_number, cells)) / 2:
            continue
        written = sum(not is_number(cell) for cell in dates) > len(dates) / 2
        whole = [row.at(index) for row in rows[:200]]
        named = any(_DATE_WORD.search(normalised(cell)) for cell in whole[:30])
        if written or named or _are_times([cell for cell in whole if looks_like_date(cell)]):
            scores[index] = (2 * len(dates) > len(cells), written, named, len(set(dates)))
    return max(scores, key=scores.__getitem__, default=None)


def _are_times(cells: list[Cell]) -> bool:
    """Whether bare numbers go by whole years or months, as no price does."""
    if not all(re.fullmatch(r"\d+", text_of(cell)) for cell in cells):
        return False
    days = [read_date(cell, periods=True) for cell in cells]
    steps = {abs((later - day).days) for day, later in pairwise(days)}
    return len(days) > 2 and any(steps <= set(range(x - 4, x + 5)) for x in (30, 91, 365))


def _columns(sheet: str, rows: list[Row], dates: int | None) -> Iterator[Column]:
    def has_figure(row: Row) -> bool:
        return any(is_number(cell) for at, cell in enumerate(row.cells) if at != dates)

    def is_data(row: Row) -> bool:
        if dates is None:
            return has_figure(row) or any(map(is_error, row.cells))
        cell = row.at(dates)
        # A mistyped date is still a row of the series, and is refused later by its number.
        is_faulty = is_error(cell) or bool(re.search(r"\d", text_of(cell)))
        return looks_like_date(cell) or (is_faulty and has_figure(row))

    start = next((at for at, row in enumerate(rows) if is_data(row) and has_figure(row)), None)
    if start is None:
        return
    while start and is_data(rows[start - 1]):
        start -= 1
    end = next(at for at in range(len(rows), 0, -1) if is_data(rows[at - 1]))
    above, body = rows[:start][-30:], rows[start:end]
    sample = _sample(body)
    headers = [row for row in above if len(set(row.cells) - {""}) > 1 or row is above[-1]]
    titles = " ; ".join(text_of(row.cells[-1]) for row in above if row not in headers)
    units, units_in = _unit_noted(above), _column_of_units(above, dates)
    above = [x for x in above if not _is_about_the_file(x, dates)] or above
    date_heading = None if dates is None else _heading(above, dates) or column_letters(dates)
    for index in range(_width(body)):
        given = [row.at(index) for row in sample if not lacks_figure(row.at(index))]
        heading = _heading(above, index)
        if index == dates or 2 * sum(map(is_number, given)) <= len(given):
            continue
        if not _counts_rows(heading, [row.at(index) for row in body[:_SAMPLE]]):
            notes = " ; ".join(text_of(row.at(index)) for row in headers)
            column = Column(sheet, body, index, heading, dates, date_heading, notes, titles)
            yield replace(column, units=units, units_in=units_in)


def _is_about_the_file(row: Row, dates: int | None) -> bool:
    """Whether a row of headings gives the source or the like, and so names no column."""
    return dates is not None and bool(_ABOUT_THE_FILE.fullmatch(normalised(row.at(dates))))


def _unit_noted(above: list[Row]) -> tuple[str, ...]:
    """A note such as `Unit: %` holds for every column, wherever it stands."""
    for row in above:
        texts = list(row_texts(row, range(_MOST_COLUMNS)).values())
        notes = [x for x in texts if ":" in x and re.fullmatch(_UNIT, normalised(x.split(":")[0]))]
        if len(notes) == 1 and (unit := notes[0].partition(":")[2].strip(" )")):
            return (unit,)
    return ()


def _column_of_units(above: list[Row], dates: int | None) -> int | None:
    cells = (each for row in above[-2:] for each in enumerate(row.cells[:_MOST_COLUMNS]))
    return next(
        (at for at, cell in cells if at != dates and re.fullmatch(_UNIT, normalised(cell))), None
    )


def _with_unit_of_its_rows(column: Column) -> Column:
    if column.units_in is None:
        return column
    cells = dict.fromkeys(x.at(column.units_in) for x in column.rows if x.at(column.index) != "")
    units = [text_of(x) for x in cells if not (lacks_figure(x) or is_number(x))]
    units = [x for x in units[:_SAMPLE] if not re.fullmatch(_UNIT, normalised(x))]  # a new page
    return replace(column, units=tuple(units) or column.units)


def _heading(above: list[Row], index: int) -> str:
    """The lowest text in the column that is more than a unit, or a ticker over every column."""
    texts = [(text_of(row.at(index)), row) for row in reversed(above)]
    worded = [(text, row) for text, row in texts if re.search(r"[^\W_]", text)]
    own = [text for text, row in worded if row.cells.count(text) < 3]
    return next(iter(own or [text for text, _ in worded]), "")[:200]


def _counts_rows(heading: str, cells: list[Cell]) -> bool:
    numbers = [read_number(cell, "point") for cell in cells if is_number(cell)]
    steps = {later - number for number, later in pairwise(numbers)}
    named = _COUNTER.fullmatch(normalised(heading)) or min(numbers, default=2) <= 1
    return bool(named) and steps in ({1}, {-1})


def _unstacked(column: Column) -> list[Column]:
    """Where each date comes several times, a column of labels tells the series apart."""
    rows, dates = column.rows, column.dates
    if dates is None or len({row.at(dates) for row in rows}) > 0.75 * len(rows):
        return [column]
    for index in range(_width(rows)):
        labels = Counter(row.at(index) for row in rows)
        if index == column.index or any(map(is_number, labels)):
            continue
        if len({(row.at(index), row.at(dates)) for row in rows}) == len(rows) > 2 * len(labels):
            parts: dict[str, list[Row]] = {}
            for row in rows:
                parts.setdefault(text_of(row.at(index))[:200], []).append(row)
            return [replace(column, rows=part, label=label) for label, part in parts.items()]
    return [column]
