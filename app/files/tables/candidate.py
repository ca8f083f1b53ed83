"""A table that a file holds: how a caller may name it, and how to read it."""

from collections.abc import Callable
from dataclasses import dataclass

from app.files.grid.words import Sex
from app.files.tables.form import SelectAges, TableForm
from app.files.tables.headings import Heading
from app.files.tables.vocabulary import Function
from app.shapes.tables import Content
from domain.errors import InputError, Notice

_MOST_CANDIDATES = 20_000


@dataclass(frozen=True)
class Reading:
    content: Content
    holds: str
    """The function that the file gave, such as `qx` or `lx`."""
    per: int = 1
    warnings: tuple[Notice, ...] = ()
    name: str = ""
    source: str = ""
    select_ages: SelectAges | None = None


@dataclass(frozen=True, eq=False)
class Candidate:
    read: Callable[[TableForm], Reading]
    sheet: str = ""
    sex: Sex | None = None
    year: str | None = None
    names: tuple[str, ...] = ()
    """The column's headings, the most telling first."""
    letter: str = ""
    label: str = ""
    first_row: int = 0
    offered: bool = True
    """False for a column that is read only when it is asked for by name."""
    function: Function | None = None
    titles: tuple[str, ...] = ()
    """The other texts that describe the table, the nearest first."""
    is_scale: bool = False
    """It is a scale of mortality improvement, and not mortality."""


def headed(
    read: Callable[[TableForm], Reading],
    sheet: str,
    heading: Heading,
    letter: str,
    label: str,
    first_row: int,
) -> Candidate:
    """A table in a grid. Without a label of its own, it goes by its nearest title."""
    label = label or next(iter(heading.titles), "")
    said = heading.sex, heading.year, heading.names
    return Candidate(read, sheet, *said, letter, label, first_row, titles=heading.titles)


def check_count(columns: int) -> None:
    if columns > _MOST_CANDIDATES:
        message = (
            f"The file holds more than {_MOST_CANDIDATES:,} columns of figures by age. Send a part "
            "of it, such as one region or one year."
        )
        raise InputError(message, "file", code="limit_exceeded")
