"""What every format is read into: sheets of numbered rows of cells."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple, Self

from domain.errors import InputError

Cell = str | float | date
"""Text is trimmed, and an empty cell is "". Only workbooks and JSON hold numbers and dates.

A workbook's error is its text, such as "#REF!". A number in a cell is always finite.
"""

UNCALCULATED = "#UNCALCULATED!"
"""Stands for a formula that was saved without its result."""

# Excel translates the names of its errors, so most are known by their form: "#WERT!", "#¡REF!".
_ERROR = re.compile(
    r"#[¡¿]?[^\W\d][\w/. ]{1,15}[!?]|#(?:n/[abd]|nv|nd|getting_data)|#{3,}|err:\d{3}"
    r"|[-+]?(?:nan|inf|infinity|∞)",
    re.IGNORECASE,
)

_INVISIBLE = [*range(0x20), 0x7F, 0xAD, *range(0x200B, 0x2010), *range(0x202A, 0x202F), 0x2060]
_PLAIN: dict[int, str | None] = {
    **dict.fromkeys([*_INVISIBLE, 0xFEFF, *range(0xD800, 0xE000)]),
    **dict.fromkeys([0x09, 0x0A, 0x0D, 0xA0, *range(0x2000, 0x200B), 0x202F, 0x3000], " "),
    **dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-"),
    **{code + 0xFEE0: chr(code) for code in range(0x21, 0x7F)},  # full-width forms
    0x2019: "'",
}


class Percentage(str):
    """A workbook's number that is shown with a % or ‰ sign, as text with every digit: "5.25%"."""

    __slots__ = ()

    @classmethod
    def of(cls, value: float, sign: str, times: int) -> Self:
        """`times` is 100 where the format shows 0.05 as 5%, and 1 where it only adds the sign."""
        return cls(f"{(Decimal(repr(value)) * times).normalize():f}{sign}")


class FullAmount(float):
    """A workbook's number that is shown in thousands or millions, but is held in full.

    A heading such as "($000)" describes what is shown, and must not be applied to it again.
    """

    __slots__ = ()


class NumberFrom1904(float):
    """A number in a workbook whose serial dates count from 1904. As a number it is unchanged."""

    __slots__ = ()


class Merge(NamedTuple):
    """Cells that a workbook shows as one. Only the top left one holds the value."""

    rows: range
    """Numbered from 1, as a `Row` is."""
    columns: range


class Veils(NamedTuple):
    """What a workbook holds, but does not show plainly. Rows count from 1, and columns from 0."""

    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck_cells: frozenset[tuple[int, int]] = frozenset()
    """The row and the column of each filled cell that has a line through it."""


class Row(NamedTuple):
    number: int
    """From 1: the row of a sheet, or the line of a text file."""
    cells: list[Cell]
    """Rows differ in length."""

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for a format without sheets."""
    rows: Callable[[], Iterator[Row]]
    """Each call reads lazily from the top, and leaves out empty rows."""
    merged: Sequence[Merge] = ()
    """Known for xlsx and xls."""
    hidden: bool = False
    veils: Veils = field(default_factory=Veils)


@dataclass(frozen=True)
class Grid:
    format: str
    sheets: list[Sheet]
    encoding: str | None = None
    separator: str | None = None


def clean(text: str) -> str:
    """Without invisible characters, and with plain spaces, dashes and digits."""
    if text.isascii() and text.isprintable():
        return text.strip()
    # NFKC would turn a superscript footnote mark into one more digit of the number before it.
    return unicodedata.normalize("NFC", text.translate(_PLAIN)).strip()


def is_error(cell: Cell) -> bool:
    """Whether a cell holds what a failed calculation leaves, such as `#REF!`, `#N/A` or `NaN`."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def refuse_error(cell: Cell) -> None:
    """Raise an `InputError` that names the cure, if the cell holds an error."""
    if cell == UNCALCULATED:
        raise InputError(
            "The cell holds a formula that was saved without its result. Open the workbook in a "
            "spreadsheet program and save it again."
        )
    if is_error(cell):
        raise InputError(
            f"{quoted(cell)} is not a number or a date, but the error of a failed calculation. "
            "Correct the formula, or type the value."
        )


def text_of(cell: Cell) -> str:
    """A cell as a person would type it: 35.0 is "35"."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quoted(cell: Cell) -> str:
    """A cell, cut short, for a message."""
    text = text_of(cell)
    return repr(text if len(text) <= 60 else f"{text[:57]}...")


def column_letters(column: int) -> str:
    """The spreadsheet's name of a column counted from 0."""
    rest, letter = divmod(column, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + letter)


def place_of(number: int, across: bool) -> str:
    """Where a row came from. In a sheet that was turned on its side, that is a column."""
    return f"Column {column_letters(number - 1)}" if across else f"Row {number}"


def turned(rows: Sequence[Row]) -> list[Row]:
    """On its side, for figures that run across the page."""
    columns = zip_longest(*(row.cells for row in rows), fillvalue="")
    return [Row(number, list(cells)) for number, cells in enumerate(columns, 1)]


def unreadable(message: str) -> InputError:
    return InputError(message, "file", code="unreadable_file")


@contextmanager
def at_place(place: str) -> Iterator[None]:
    """Names the row in an error about a cell, and points at the form field that would cure it."""
    try:
        yield
    except InputError as error:
        field = {"ambiguous_date": "date_order", "ambiguous_number": "decimal"}.get(error.code)
        raise InputError(f"{place}: {error.message}", field or "file", code=error.code) from None
