"""One column of figures by age."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple, Self

from app.files.grid.cells import Cell, Row, place_of
from app.files.grid.numbers import DecimalMark, is_missing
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
    """Refuses a repeated age, a missing age and a blank between two figures."""
    by_age: dict[int, Entry] = {}
    for entry in entries:
        if (first := by_age.setdefault(entry.age, entry)).cell != entry.cell:
            message = f"{entry.place}: age {entry.age} is also in {first.place.lower()}."
            raise InputError(f"{message} Keep one figure for each age.", "file")
    ordered = [by_age[age] for age in sorted(by_age)]
    given = [at for at, entry in enumerate(ordered) if not is_missing(entry.cell)]
    if not given:
        raise InputError("The column of rates is empty.", "file")
    kept = ordered[given[0] : given[-1] + 1]
    _check_steps(kept)
    if len(kept) == len(ordered):
        return kept, []
    blank = ordered[0] if given[0] else ordered[given[-1] + 1]
    message = (
        f"{blank.place}: age {blank.age} has no figure. The table runs from age {kept[0].age} to "
        f"{kept[-1].age}."
    )
    return kept, [Notice("ages_without_rates", message)]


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
