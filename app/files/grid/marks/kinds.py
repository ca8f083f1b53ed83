"""The marks that a cell can carry, and how Excel's formats and error codes give them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple


class Shown(Enum):
    """The ways in which a number format changes what a reader takes the number for."""

    AS_PERCENT = auto()
    """0.05 is shown as 5%."""
    WITH_PERCENT_SIGN = auto()
    """5 is shown as 5%."""
    WITH_PER_MILLE_SIGN = auto()
    """5 is shown as 5‰."""
    SHORTENED = auto()
    """2,500,000 is shown as 2,500 or as 2.5."""


class Veil(Enum):
    """The ways in which a cell is kept from view, whatever it holds."""

    STRUCK = auto()
    HIDDEN_ROW = auto()
    """It marks any one cell of the row."""
    HIDDEN_COLUMN = auto()
    """It marks any one cell of the column."""


Mark = Shown | Veil | str
"""A string is the error that the cell holds, such as `#REF!`."""
MarkedCell = tuple[int, int, Mark]
"""The row, from 1; the column, from 0; and the mark."""


MOST_COLUMNS = 16_384


class WorkbookMarks(NamedTuple):
    counts_from_1904: bool
    of_sheet: Callable[[str], Iterable[MarkedCell]]
    """Takes the name of a sheet."""


_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_BUILT_IN_PERCENTS = {9: "0%", 10: "0.00%", 67: "0%", 68: "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')


def error_named(code: int) -> str:
    """The error that a binary workbook stores as this number."""
    return _ERRORS.get(code, "#N/A")


def hidden_columns(first: int, last: int) -> Iterator[MarkedCell]:
    """The marks for a run of columns, counted from 0."""
    return ((1, at, Veil.HIDDEN_COLUMN) for at in range(first, min(last + 1, MOST_COLUMNS)))


def telling_styles(format_ids: Iterable[int], codes: Mapping[int, str]) -> dict[int, Shown]:
    """The cell styles that mark a number, by their position in the workbook's list of styles.

    `format_ids` holds each style's number format, and `codes` the workbook's own formats.
    """
    shown = {key: shown_by(code) for key, code in {**_BUILT_IN_PERCENTS, **codes}.items()}
    return {at: found for at, key in enumerate(format_ids) if (found := shown.get(key))}


def shown_by(code: str) -> Shown | None:
    """What a format code such as `0.0%` does. Text in quotes or after a backslash is only shown."""
    bare = _LITERAL.sub("", code)
    sections = [part for part in bare.split(";") if re.search("[0#?]", part)]
    if sections and "%" in sections[0]:
        return Shown.AS_PERCENT
    if re.search(r"[0#?],+(?![0#?,])", bare):  # each trailing comma divides by a thousand
        return Shown.SHORTENED
    return shown_with(re.sub(r"[_*].|\[[^\]]*\]", "", code)) if sections else None


def shown_with(text: str) -> Shown | None:
    """The mark of a number that is shown unchanged beside this text."""
    if "‰" in text:
        return Shown.WITH_PER_MILLE_SIGN
    return Shown.WITH_PERCENT_SIGN if "%" in text else None
