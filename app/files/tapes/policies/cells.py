"""Read a column's cells as they are written. The column's unit is applied later."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import cached_property, partial
from itertools import filterfalse
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.files.grid.cells import Cell, FullAmount, Row, is_error, quoted, refuse_error, text_of
from app.files.grid.dates import DateOrder, date_order, read_date
from app.files.grid.numbers import DecimalMark, decimal_mark, has_unit, is_missing, read_number
from app.files.grid.words import normalised, sex_of
from app.files.tapes.columns.column import Column
from app.files.tapes.questions import Given, ask_if_in_doubt
from app.files.tapes.words.choices import CHOICES
from app.files.tapes.words.meanings import kind_of
from app.files.tapes.words.statuses import Status, status_of
from app.files.tapes.words.units import without_period
from domain.arrays import Flags
from domain.errors import InputError
from domain.portfolio.tape import Texts

NOT_A_NUMBER = "The cell holds NaN, which a failed calculation leaves. Give the value, or a blank."
DECEASED = "The cell says that this insured has died. Give the status or the date of death instead."

_NUMBERS = ("money", "premium", "ratio", "age", "months")
_PLAIN_NUMBERS = re.compile(r"(?:\d{1,15}+(?:\.(?:\d\d?|\d{4,17}))?\n)*+", re.ASCII)
_PLAIN_IDS = re.compile(r"(?:[\w./-]{1,200}+(?<=\d)\n)*+", re.ASCII)
_SUFFIX = re.compile(r"(?i)(.*\d) ?([a-z]+)\.?")
_YEARS_AND_MONTHS = re.compile(r"(?i)(\d\d?) ?y(?:rs?|ears?)?,? ?(\d|1[01]) ?m(?:os?|ths?|onths?)?")
_IN_DOLLARS = re.compile(r"[$£] ?\d+,\d{3}")
"""Before an English period, as in "$4,000/mo", the comma marks thousands."""
_SCALES = {"k": 1e3, "thousand": 1e3, "m": 1e6, "mm": 1e6, "mn": 1e6, "million": 1e6}
_SUFFIXES = {
    "money": _SCALES,
    "premium": _SCALES,
    "months": dict.fromkeys(("m", "mo", "mos", "mths", "months"), 1.0)
    | dict.fromkeys(("y", "yr", "yrs", "years"), 12.0),
    "ratio": {"x": 1.0},
    "age": dict.fromkeys(("yrs", "years"), 1.0),
}
# Years from now up to which a year of two digits is read: "12/03/25" is no infant's birthday.
_LATEST_YEARS = {"date_of_birth": -15, "maturity_date": 80, "exit_date": 50}
_NO_END = re.compile(r"(?i).*\b9999\b.*|life(?:time)?|never|no")
_DITTOS = {'"', "ditto", "Ditto", "see above", "See above", "as above", "As above"}
"""What a second insured's row may hold in place of its policy's id and amounts."""
_LONGEST_TEXT = 200
_MOST_REMEMBERED = 100_000


class _WithUnit(float):
    """The value of a cell that states its own unit."""


class Parsed(NamedTuple):
    values: NDArray[Any]
    faults: Texts | None = None
    own_units: Flags | None = None


class CellReader:
    """Reads the columns of one sheet, which share their ways of writing numbers and dates."""

    def __init__(
        self,
        columns: Sequence[Column],
        rows: Callable[[], Iterator[Row]],
        given: Given,
        commas_separate: bool,
        today: date,
    ) -> None:
        self._columns, self._rows, self._given = [x for x in columns if x.meaning], rows, given
        self._commas_separate, self._today = commas_separate, today
        self._known: dict[Column, dict[Cell, Any]] = {}

    def read(self, column: Column, cells: Sequence[Cell], row_numbers: Sequence[int]) -> Parsed:
        kind = kind_of(column.name)
        cells = list(map(column.part, cells)) if column.part else cells
        types = set(map(type, cells))
        if kind in _NUMBERS and (plain := _plain_numbers(cells, types)) is not None:
            return Parsed(plain)
        if column.name.endswith("_id") and types == {str} and _PLAIN_IDS.fullmatch(_lines(cells)):
            return Parsed(np.array(cells, object))
        known = self._read_each(column, cells, row_numbers)
        found = list(map(known.__getitem__, cells))
        results, faults, own_units = set(map(type, found)), None, None
        if _WithUnit in results or FullAmount in types:
            pairs = zip(found, cells, strict=True)
            own_units = np.array([type(x) is _WithUnit or type(y) is FullAmount for x, y in pairs])
        if InputError in results:
            faults = np.array([x.message if type(x) is InputError else "" for x in found], object)
            found = [_blank(kind) if type(x) is InputError else x for x in found]
        return Parsed(np.array(found, object if kind == "text" else float), faults, own_units)

    def _read_each(
        self, column: Column, cells: Sequence[Cell], row_numbers: Sequence[int]
    ) -> dict[Cell, Any]:
        """The value or the error of each different cell. Dates recur, so they are remembered."""
        kind = kind_of(column.name)
        known = self._known.setdefault(column, {}) if kind == "date" else {}
        if len(known) > _MOST_REMEMBERED:
            known.clear()
        read = self._reader(column)
        for cell in list(filterfalse(known.__contains__, dict.fromkeys(cells))):
            try:
                known[cell] = _blank(kind) if _is_blank(cell, column) else read(cell)
            except InputError as error:
                if error.code.startswith("ambiguous"):
                    place = f"Row {row_numbers[cells.index(cell)]}, column {column.heading!r}"
                    ask_if_in_doubt(error, place, column.key)
                known[cell] = InputError(_reason(cell, error))
        return known

    def _reader(self, column: Column) -> Callable[[Cell], Any]:
        kind = kind_of(column.name)
        if kind in _NUMBERS:
            return partial(self._number, column)
        if kind == "date":
            return partial(self._date, column)
        if column.name == "sex":
            return partial(_is_female, frozenset(map(normalised, column.filled)))
        if kind == "choice":
            return CHOICES[column.name].read
        return _status_text if column.name.endswith("status") else _label

    def _number(self, column: Column, cell: Cell) -> float:
        kind = kind_of(column.name)
        if kind == "months" and (both := _YEARS_AND_MONTHS.fullmatch(str(cell))):
            return _WithUnit(12 * int(both[1]) + int(both[2]))
        # In a comma-separated file, "250,000" is money in thousands and 1.025 is a ratio.
        is_scaled = (column.unit.scale or 1) > 1
        is_usual = self._commas_separate and (
            kind not in ("money", "premium") or "," in str(cell) or is_scaled
        )
        mark = self._given.decimal or self._marks[column] or ("point" if is_usual else None)
        if column.name == "annual_premium" and isinstance(cell, str):
            amount, per_year = without_period(cell)
            if per_year and per_year == column.unit.per_year:
                cell, mark = amount, mark or ("point" if _IN_DOLLARS.match(amount) else None)
        found = _SUFFIX.fullmatch(cell) if isinstance(cell, str) and len(cell) < 80 else None
        if found and (times := _SUFFIXES[kind].get(found[2].lower())):
            return _WithUnit(round(read_number(found[1], mark) * times, 6))
        number = read_number(cell, mark)
        if column.name.startswith("multiplier") and str(cell).startswith("+"):
            raise InputError(f"{quoted(cell)} may be added to 100%. Give the whole rating.")
        if has_unit(cell) and kind != "ratio":
            raise InputError(f"{quoted(cell)} is a percentage; give the figure itself.")
        return _WithUnit(number) if has_unit(cell) else number

    @cached_property
    def _marks(self) -> dict[Column, DecimalMark | None]:
        """The decimal mark that each column of numbers shows, or else the one they all show."""
        shown = {x: decimal_mark(x.filled) for x in self._columns if kind_of(x.name) in _NUMBERS}
        marks = set(shown.values()) - {None}
        common = marks.pop() if len(marks) == 1 else None
        return {column: mark or common for column, mark in shown.items()}

    def _date(self, column: Column, cell: Cell) -> float:
        if isinstance(cell, str) and _says_no_date(column.name, cell):
            return np.nan
        order = column.stated_unit.order or self._given.date_order
        if order is None and isinstance(cell, str) and not cell[:4].isdigit():
            order = self._orders[column]
        latest = self._today.year + _LATEST_YEARS.get(column.name, 1)
        return float(read_date(cell, order, latest_year=latest).toordinal())

    @property
    def common_order(self) -> DateOrder | None:
        """The order of day and month that this sheet's dates agree on."""
        if not any(
            isinstance(y, str) for x in self._columns if kind_of(x.name) == "date" for y in x.filled
        ):
            return None
        orders = set(self._orders.values()) - {None}
        return orders.pop() if len(orders) == 1 else None

    @cached_property
    def _orders(self) -> dict[Column, DateOrder | None]:
        """The order that each column of dates shows, or else the one that all the others show."""
        cells: dict[Column, set[Cell]] = {
            x: set() for x in self._columns if kind_of(x.name) == "date"
        }
        for row in self._rows():
            for column, seen in cells.items():
                seen.add(row.at(column.index))
        common = date_order(cell for seen in cells.values() for cell in seen)
        return {x: date_order(seen) or x.unit.order or common for x, seen in cells.items()}


def _reason(cell: Cell, error: InputError) -> str:
    """Two kinds of faulty cell get a set reason, by which later steps know them."""
    text = text_of(cell).lower()
    if text == "nan":
        return NOT_A_NUMBER
    return DECEASED if text in ("deceased", "dead", "died") else error.message


def _plain_numbers(cells: Sequence[Any], types: set[type]) -> NDArray[Any] | None:
    """Most columns hold only plain numbers, which need no look at each cell."""
    if types == {float} or (types == {str} and _PLAIN_NUMBERS.fullmatch(_lines(set(cells)))):
        return np.fromiter(map(float, cells), float, len(cells))
    return None


def _lines(texts: Iterable[Any]) -> str:
    return "\n".join(texts) + "\n"


def _blank(kind: str) -> str | float:
    return "" if kind == "text" else np.nan


def _is_blank(cell: Cell, column: Column) -> bool:
    """In a table of figures "x" is a gap; on a tape it may be a tick or an id."""
    if cell in _DITTOS:
        return column.name in ("policy_id", "death_benefit", "annual_premium")
    return is_missing(cell) and "x" not in str(cell).lower()


def _says_no_date(name: str, text: str) -> bool:
    if name not in ("maturity_date", "date_of_death", "exit_date") or text[:1].isdigit():
        return name == "maturity_date" and "9999" in text
    return bool(_NO_END.fullmatch(text)) or status_of(text, {}) == Status.in_force


def _label(cell: Cell) -> str:
    """An error in place of an id changes no price, so it counts as a blank."""
    text = "" if is_error(cell) else text_of(cell)
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"{quoted(text)} cannot be used. Give at most {_LONGEST_TEXT} characters.")
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def _status_text(cell: Cell) -> str:
    refuse_error(cell)
    return text_of(cell)[:_LONGEST_TEXT]


def _is_female(among: frozenset[str], cell: Cell) -> float:
    sex = sex_of(cell, among)
    if sex not in ("male", "female"):
        raise InputError(f"{quoted(cell)} is not understood here. Write male or female, or M or F.")
    return float(sex == "female")
