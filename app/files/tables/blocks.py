"""Cut a sheet into blocks: a column of ages, the columns that go with it, and the text above."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from app.files.grid.cells import Cell, Percentage, Row, text_of
from app.files.grid.numbers import is_missing, is_number
from app.files.grid.words import normalised
from app.files.tables.ages import Age, read_age, without_footnote
from app.files.tables.vocabulary import NOT_AGES, function_of, names_ages, period_in

_MOST_COLUMNS = 2000
_SAMPLE_ROWS = 1000
_MOST_HEADING_ROWS = 30
_FLAG = re.compile(r"(?<=[\d:]) [bdeprs]{1,3}$")


@dataclass(eq=False)
class Block:
    ages_in: int
    columns: range
    named_ages: bool
    above: list[Row]
    rows: list[tuple[Age, Row]] = field(default_factory=list)
    strays: list[int] = field(default_factory=list)
    """The numbers of rows that have figures but no readable age."""


def figure(cell: Cell) -> Cell:
    """A cell without the footnote mark or the flag ("0.003 e") that follows its number."""
    if isinstance(cell, Percentage):
        return cell
    if isinstance(cell, str) and cell and (not cell[-1].isdecimal() or "^" in cell):
        return _FLAG.sub("", without_footnote(cell))
    return cell


def find_blocks(rows: list[Row]) -> Iterator[Block]:
    """From left to right, and then from top to bottom."""
    width = min(max((len(row.cells) for row in rows), default=0), _MOST_COLUMNS)
    found = _age_columns(rows[: max(200, _SAMPLE_ROWS * 20 // max(width, 20))], rows, width)
    starts = _span_starts(rows, list(found))
    for (index, named), span in zip(found.items(), pairwise([*starts, width]), strict=False):
        yield from _stacked(rows, index, range(*span), named)


def _age_columns(top: list[Row], rows: list[Row], width: int) -> dict[int, bool]:
    """The columns of ages, each with whether its heading or its cells say so."""
    sample = top + rows[len(top) :: max(1, len(rows) // len(top or [0]))]
    named, counting = [], []
    for index in range(width):
        cells = [cell for row in sample if (cell := row.at(index)) != ""]
        ages = [age.years for cell in cells if (age := read_age(cell))]
        if not ages or len(ages) < 0.7 * sum(map(is_number, cells)):
            continue
        first = next(at for at, cell in enumerate(cells) if read_age(cell))
        heading = [text_of(cell) for cell in cells[:first][-3:]]
        steps = [abs(later - age) for age, later in pairwise(ages) if later != age]
        counts = len(steps) > 1 and sum(step in (1, 5) for step in steps) > 0.7 * len(steps)
        worded = 2 * sum(not is_number(cell) for cell in cells if read_age(cell)) > len(ages)
        names_figures = function_of(heading[-1:]) and len(heading[-1]) < 25 and not worded
        if names_figures and not _is_title(cells[first - 1], index, sample):
            continue
        if any(map(names_ages, heading[-1:])) or (
            counts and (worded or any(map(names_ages, heading)))
        ):
            named.append(index)
        elif counts and not (heading and NOT_AGES.fullmatch(normalised(heading[-1]))):
            counting.append(index)
    # Of "from" and "to" the first is the age; of an unnamed row number and an age, the last.
    if named:
        return {index: True for index in named if index - 1 not in named}
    return {index: False for index in counting if index + 1 not in counting}


def _is_title(cell: Cell, index: int, rows: list[Row]) -> bool:
    """Whether a text stands alone in its row, and so heads the table rather than this column."""
    row = next(row for row in rows if row.at(index) == cell)
    return index == 0 and row.cells.count("") == len(row.cells) - 1


def _span_starts(rows: list[Row], age_columns: list[int]) -> list[int]:
    """A table starts at its ages, or before them if it repeats the first table's labels there."""
    starts = [0]
    for index in age_columns[1:]:
        first, lead = age_columns[0], 0
        header = next((row for row in rows if row.at(first) == row.at(index) != ""), Row(0, []))
        while lead < first and header.at(first - lead - 1) == header.at(index - lead - 1) != "":
            lead += 1
        starts.append(index - lead)
    return starts


def _stacked(rows: list[Row], ages_in: int, columns: range, named: bool) -> Iterator[Block]:
    """Text ends a block only where the ages start again; otherwise it is a note in the middle."""
    block, text = None, list[Row]()
    for row, age in zip(rows, _ages(rows, ages_in, columns), strict=True):
        if age is None:
            if block and not text and _lacks_only_an_age(row, block.rows[-1][1], block):
                block.strays.append(row.number)
            else:
                text.append(row)
            continue
        if block is None or (_within(text, columns) and not _goes_on(block, age)):
            if block:
                yield block
            block = Block(ages_in, columns, named, text[-_MOST_HEADING_ROWS:])
            if text and _lacks_only_an_age(text[-1], row, block):
                block.strays.append(block.above.pop().number)
        block.rows.append((age, row))
        text = []
    if block:
        yield block


def _lacks_only_an_age(row: Row, beside: Row, block: Block) -> bool:
    """Whether a row has figures wherever its neighbour has, and is no heading of years."""
    places = range(block.columns.start, min(block.columns.stop, len(beside.cells)))
    cells = [row.at(x) for x in places if x != block.ages_in and is_number(beside.cells[x])]
    first = text_of(row.at(block.ages_in))
    if not cells or not all(map(is_number, cells)) or names_ages(first) or read_age(first):
        return False
    return not all(period_in(text_of(cell)) for cell in cells)


def _within(text: list[Row], columns: range) -> bool:
    return any(cell != "" for row in text for cell in row.cells[: columns.stop])


def _goes_on(block: Block, age: Age) -> bool:
    first, last = block.rows[0][0].years, block.rows[-1][0].years
    return age.years < last if last < first else age.years > last


def _ages(rows: list[Row], ages_in: int, columns: range) -> list[Age | None]:
    """The age of each row of figures. A numbered footnote has none, but a row of errors has."""
    ages = [read_age(row.at(ages_in)) for row in rows]
    kept: list[Age | None] = []
    for at, (row, age) in enumerate(zip(rows, ages, strict=True)):
        if age is not None:
            others = row.cells[columns.start : ages_in] + row.cells[ages_in + 1 : columns.stop]
            beside = {each.years for each in ages[max(at - 1, 0) : at + 2] if each}
            if any(is_number(figure(cell)) for cell in others):
                is_alone = age.years + 1 not in beside
                age = None if is_alone and _numbers_columns(row, columns) else age
            elif not beside & {age.years - 1, age.years + 1} or _is_note(row.at(ages_in), others):
                age = None
        kept.append(age)
    return kept


def _is_note(first: Cell, others: list[Cell]) -> bool:
    lengths = [len(text_of(cell)) for cell in others if not is_missing(cell)]
    return max(lengths) > 25 if lengths else len(text_of(first)) > 12


def _numbers_columns(row: Row, columns: range) -> bool:
    """Whether this is a heading of the kind (1) (2) (3)."""
    cells = [text_of(x).strip("()[]-") for x in row.cells[columns.start : columns.stop] if x != ""]
    if not cells[0].isdecimal() or not 0 < int(cells[0][:4]) <= columns.start + 1:
        return False
    return all(text == str(at) for at, text in enumerate(cells, int(cells[0][:4])))
