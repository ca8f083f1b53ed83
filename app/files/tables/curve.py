"""One column of figures by age."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, Self

from app.files.grid.cells import Cell, Row, at_place, is_error, place_of, refuse_error
from app.files.grid.numbers import (
    DecimalMark,
    errors_left_out,
    is_missing,
    is_number,
    is_unavailable,
    lacks_figure,
    read_number,
)
from app.files.tables.ages import Age
from app.files.tables.blocks import Block, figure
from app.files.tables.headings import Heading
from domain.errors import InputError, Notice

_ABRIDGED = (
    "This is an abridged table, with ages in groups; a rate for every single age is needed. "
    "Send the publisher's complete table."
)


class Entry(NamedTuple):
    age: int
    cell: Cell
    place: str


@dataclass(frozen=True)
class Curve:
    rows: list[tuple[Age, Row]]
    index: int
    heading: Heading
    label: str
    mark: DecimalMark | None
    """The decimal mark that the columns around it show."""
    block: Block
    across: bool
    """The ages run along a row, so a `Row` here is a column of the file."""
    sequels: tuple["Curve", ...] = ()

    def leads_to(self, other: Self) -> bool:
        last = self.sequels[-1] if self.sequels else self
        return max(age for age, _ in last.rows).years < min(age for age, _ in other.rows).years

    def followed_by(self, other: Self) -> Self:
        return replace(self, sequels=(*self.sequels, other))

    def cells(self) -> list[tuple[Age, Cell, int]]:
        """Each with its age and its row, in the file's order."""
        parts = (self, *self.sequels)
        return [(age, figure(row.at(x.index)), row.number) for x in parts for age, row in x.rows]

    def entries(self) -> tuple[list[Entry], list[Notice]]:
        """One for every age from the first figure to the last, youngest first."""
        cells = self.cells()
        oldest = max((age.years for age, _, _ in cells if not age.is_open), default=-1)
        entries = []
        for age, cell, number in cells:
            place = place_of(number, self.across)
            if age.is_band and not (age.years == oldest and len(cells) > 30):
                raise InputError(f"{place}: {_ABRIDGED}", "file", code="abridged_table")
            # "85 and over" beside single ages from 85 up is a subtotal.
            if not age.is_open or age.years > oldest:
                entries.append(Entry(age.years, cell, place))
        kept, notices = without_blank_ends(entries)
        for number in self.block.strays[:1]:
            message = f"{place_of(number, self.across)} has figures but no age, and was left out."
            notices.append(Notice("row_without_age", message))
        return kept, notices


def without_blank_ends(entries: list[Entry]) -> tuple[list[Entry], list[Notice]]:
    """Refuse a repeated age, a missing age, an error, and a blank between two figures."""
    by_age: dict[int, Entry] = {}
    for entry in entries:
        if (first := by_age.setdefault(entry.age, entry)).cell != entry.cell:
            message = f"{entry.place}: age {entry.age} is also in {first.place.lower()}."
            raise InputError(f"{message} Keep one figure for each age.", "file")
    ordered = [by_age[age] for age in sorted(by_age)]
    given = [at for at, entry in enumerate(ordered) if not lacks_figure(entry.cell)]
    if not given:
        _refuse_errors(ordered)
        raise InputError("The column of rates is empty.", "file")
    kept = ordered[given[0] : given[-1] + 1]
    notices = _check_left_out(ordered[: given[0]], kept[-1], ordered[given[-1] + 1 :])
    _refuse_errors(kept)
    _check_steps(kept)
    if len(kept) == len(ordered):
        return kept, []
    blank = ordered[0] if given[0] else ordered[given[-1] + 1]
    message = (
        f"{blank.place}: age {blank.age} has no figure. The table runs from age {kept[0].age} to "
        f"{kept[-1].age}."
    )
    return kept, [Notice("ages_without_rates", message), *notices]


def _check_left_out(before: list[Entry], last: Entry, after: list[Entry]) -> list[Notice]:
    """Refuse or report the errors before a column's first figure and after its `last`.

    `#N/A` and `NaN` may mark the ages that a table does not cover. After a closing 1 or 0, any
    error is only the division by no survivors. Every other error hides a rate.
    """
    is_closed = is_number(last.cell) and read_number(last.cell, "point") in (0, 1)
    open_ends = before if is_closed else before + after
    _refuse_errors([entry for entry in open_ends if not is_unavailable(entry.cell)])
    return errors_left_out((entry.place, entry.cell) for entry in before + after)


def filled(entries: list[Entry]) -> tuple[list[Entry], list[Notice]]:
    """The entries that have a figure, for a column such as a select year's that may have blanks."""
    given = [at for at, entry in enumerate(entries) if not lacks_figure(entry.cell)]
    if not given:
        _refuse_errors(entries)
        return [], []
    inner = entries[given[0] : given[-1] + 1]
    _refuse_errors(inner)
    notices = _check_left_out(entries[: given[0]], inner[-1], entries[given[-1] + 1 :])
    return [entries[at] for at in given], notices


def _refuse_errors(entries: list[Entry]) -> None:
    for entry in entries:
        if is_error(entry.cell):
            with at_place(entry.place):
                refuse_error(entry.cell)


def _check_steps(entries: list[Entry]) -> None:
    jumps = [(before, entry) for before, entry in pairwise(entries) if entry.age > before.age + 1]
    if jumps:
        before, entry = jumps[0]
        jump = f"{entry.place}: age {entry.age} follows age {before.age}."
        if sum(later.age - each.age in (5, 10) for each, later in jumps) > 1:
            raise InputError(f"{jump} {_ABRIDGED}", "file", code="abridged_table")
        raise InputError(f"{jump} Give a figure for every age between them.", "file")
    for entry in entries:
        if is_missing(entry.cell):
            raise InputError(f"{entry.place}: age {entry.age} has no figure. Fill it in.", "file")
