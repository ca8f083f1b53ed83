"""One column of a sheet, and all that is known about it."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

from app.files.grid.cells import Cell, Row, column_letters, is_error, quoted, text_of
from app.files.grid.numbers import is_missing, is_number, read_number
from app.files.grid.words import normalised
from app.files.tapes.questions import Answer
from app.files.tapes.words.headings import Meaning, is_documented
from app.files.tapes.words.meanings import AMOUNT, LISTED, name_of
from app.files.tapes.words.periods import Period
from app.files.tapes.words.units import NAMED_UNITS, NO_UNIT, Unit, unit_name
from domain.errors import InputError

_A_DATE = re.compile(
    r"\d{1,4}([-/. ])(?:\d\d?|[^\W\d]{3,9})\1\d{1,4}\b|[^\W\d]{3,9}\.? \d\d?,? \d\d"
)
_WITH_A_UNIT = re.compile(r"(?i)[$€£]?\d[\d.,]* ?(?:k|mm?|x|mos?|months|yrs?|years)")


@dataclass(eq=False)
class Column:
    """The steps that settle a tape's layout each fill in or correct some of these fields."""

    index: int
    key: str
    """How `columns` picks it: its letter, after its sheet's name if that is not the tape's."""
    texts: list[str]
    """The texts that stand in the column's own heading cells, from the top."""
    groups: list[str]
    """The texts of other columns that reach over this one."""
    top: Sequence[Cell]
    """Its cells in the first rows below the headings."""
    sheet: str = ""
    main_text: str = ""
    """Its text in the row that names most columns."""
    meaning: Meaning | None = None
    period: Period | None = None
    """Of a listed premium; or of a column that could be one, if there is no meaning."""
    unit: Unit = NO_UNIT
    stated_name: str = ""
    stated_unit: Unit = NO_UNIT
    is_left_out: bool = False
    """The column is known not to count, so that it is not asked about."""
    is_superseded: bool = False
    """It is left out because another column gives the same figure."""
    also_for: list[Meaning] = field(default_factory=list)
    """Further reports that this one date or statistic belongs to."""
    mentions: dict[int, str] = field(default_factory=dict)
    """In an unread column, the cells that speak of a death or a lapse, by their row."""
    part: Callable[[Cell], Cell] | None = None
    """Picks what it holds out of a cell that says more, such as the age out of "85M"."""
    joint_rows: list[int] = field(default_factory=list)
    """The rows in which it says that the policy has two insureds."""
    footnote: str = ""
    """The note that a mark such as * or (1) on its heading refers to, with that mark."""
    scale_title: str = ""
    """The title or note that gave it a scale, if its headings state none."""

    @property
    def heading(self) -> str:
        return " ".join(self.texts)[:200]

    @property
    def all_texts(self) -> list[str]:
        return [*self.groups, *self.texts]

    @property
    def name(self) -> str:
        """The name of its meaning, without any number; empty if it is not read."""
        return self.meaning.name if self.meaning else ""

    @property
    def full_name(self) -> str:
        """The documented name of what it holds; empty if it is not read."""
        if self.meaning is None:
            return ""
        if self.name == LISTED:
            return self.period.name if self.period else AMOUNT
        return name_of(self.meaning.field)

    @property
    def is_documented(self) -> bool:
        """Whether the tape itself heads it with the documentation's own name."""
        return not self.stated_name and is_documented(self.heading)

    @property
    def is_named_exactly(self) -> bool:
        """Whether the sender used the documentation's own name, in the tape or in `columns`."""
        return bool(self.stated_name) or is_documented(self.heading)

    @property
    def place(self) -> str:
        """For messages."""
        heading = quoted(self.heading) if self.heading else "no heading"
        return f"{self.key.replace('$', '')} ({heading})"

    @property
    def letter(self) -> str:
        return column_letters(self.index)

    @cached_property
    def filled(self) -> list[Cell]:
        """The different things that its first rows hold."""
        return [cell for cell in dict.fromkeys(self.top) if not is_missing(cell)]

    @cached_property
    def sound(self) -> list[Cell]:
        """Those of them that are no errors, such as #REF!, which do not show what it holds."""
        return [cell for cell in self.filled if not is_error(cell)]

    @property
    def has_errors(self) -> bool:
        return len(self.sound) < len(self.filled)

    @property
    def holds_numbers(self) -> bool:
        return _mostly([is_number(x) or bool(_WITH_A_UNIT.fullmatch(str(x))) for x in self.sound])

    @property
    def holds_dates(self) -> bool:
        return _mostly([is_date(x) or _is_serial(x) for x in self.sound])

    @cached_property
    def figures(self) -> list[float]:
        """The number in each of its first rows, or NaN. It is only a guide to their size."""
        return [_size(cell) for cell in self.top]

    def cell_in(self, row: Row) -> Cell:
        return self.part(row.at(self.index)) if self.part else row.at(self.index)

    def holds(self, words: re.Pattern[str], every: bool = False) -> bool:
        """Whether most of its cells, or every one, match once normalised."""
        matches = [bool(words.fullmatch(normalised(x))) for x in self.filled]
        return all(matches) if every else _mostly(matches)

    @property
    def known(self) -> Meaning:
        """The meaning of a column that has one."""
        assert self.meaning is not None
        return self.meaning

    def change(self, **parts: Any) -> None:
        """Correct some parts of its meaning."""
        self.meaning = replace(self.known, **parts)

    def leave_out(self, superseded: bool = False) -> None:
        self.meaning, self.is_left_out, self.is_superseded = None, True, superseded


def is_date(cell: Cell) -> bool:
    return isinstance(cell, date) or (isinstance(cell, str) and bool(_A_DATE.match(cell)))


def is_figure(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell) or bool(_WITH_A_UNIT.fullmatch(str(cell)))


def named(columns: Iterable[Column], *names: str) -> list[Column]:
    return [column for column in columns if column.name in names]


def naming(label: str, columns: Iterable[Column], name: str) -> Answer:
    """The answer that gives these columns a meaning, or leaves them out if `name` is empty."""
    return Answer(label, "columns", {column.key: name for column in columns})


def measuring(label: str, *units: tuple[Iterable[Column], str]) -> Answer:
    """The answer that gives each group of columns a unit, and keeps what was said of them."""
    entries = {
        column.key: f"{column.stated_name}:{unit_name(NAMED_UNITS[unit].over(column.stated_unit))}"
        for columns, unit in units
        for column in columns
    }
    return Answer(label, "columns", entries)


def _size(cell: Cell) -> float:
    try:
        return read_number(cell, "point") if is_number(cell) else math.nan
    except InputError:
        return math.nan


def _is_serial(cell: Cell) -> bool:
    is_whole = is_number(cell) and text_of(cell).isdigit()
    return is_whole and read_number(cell) > 2500 and len(text_of(cell)) in (4, 5, 8)


def _mostly(flags: Sequence[bool]) -> bool:
    """At least half, as a column's cells include its totals and the odd note."""
    return any(flags) and 2 * sum(flags) >= len(flags)
