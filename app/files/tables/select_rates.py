"""Find select tables that have a column for each year since selection."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise, takewhile
from statistics import median

from app.files.grid.cells import Row, column_letters, is_error, text_of
from app.files.grid.headings import stack_headings
from app.files.grid.numbers import is_number, lacks_figure, read_number
from app.files.grid.words import stated_scale
from app.files.tables.ages import read_age
from app.files.tables.blocks import Block
from app.files.tables.candidate import Candidate, Reading, headed
from app.files.tables.curve import Entry
from app.files.tables.form import SelectAges, TableForm
from app.files.tables.headings import Heading, of_titles
from app.files.tables.inference import are_death_rates
from app.files.tables.labels import split_block
from app.files.tables.select_headings import SelectLayout, heads_ages, select_layouts
from app.files.tables.select_reading import SelectCells, read_select
from domain.errors import InputError
from domain.mortality.table import OLDEST_AGE

_TITLE_ROWS = 6


@dataclass(frozen=True)
class SelectTable:
    layout: SelectLayout
    rows: list[Row]
    heading: Heading
    first_row: int
    label: str = ""
    unread: int | None = None
    """A column that seems to be a select year, but whose heading does not say which."""

    def candidate(self, sheet: str) -> Candidate:
        letter = column_letters(self.layout.durations[0]) if self.heading.names else ""
        return headed(partial(_read, self), sheet, self.heading, letter, self.label, self.first_row)

    @property
    def select_ages(self) -> SelectAges | None:
        return self.layout.select_ages

    @property
    def area(self) -> tuple[range, range]:
        """The numbers of its rows, and its columns."""
        last, columns = self.rows[-1].number if self.rows else 0, self.layout.columns
        return range(self.first_row, last + 1), range(min(columns), max(columns) + 1)

    def entries(self, index: int, ages_in: int | None) -> list[Entry]:
        """The cells of a column, by the ages in another: by default, the table's first."""
        ages_in = self.layout.ages_in if ages_in is None else ages_in
        return [
            Entry(age.years, row.at(index), f"Row {row.number}")
            for row in self.rows
            if (age := read_age(row.at(ages_in)))
        ]


def find_select_tables(rows: list[Row], wider: Heading) -> Iterator[SelectTable]:
    """`wider` is what the sheet's name says."""
    headers = _headers(rows)
    # A heading that is repeated on a new page starts no new table.
    starts = [at for n, (at, x) in enumerate(headers.items()) if not (n and _goes_on(rows, at, x))]
    for start, end in pairwise([*starts, len(rows)]):
        layouts = headers[start]
        above = rows[max(0, start - _TITLE_ROWS) : start]
        above = [row for row in above if not read_age(row.at(layouts[0].ages_in))]
        for layout, heading in zip(layouts, _headings(above, rows[start], layouts), strict=True):
            body = [rows[at] for at in range(start + 1, end) if at not in headers]
            if layout.lacks_ultimate:  # they may follow as a table of their own
                body = _before_other_headings(body, layout.ages_in)
            body = [row for row in body if _has_rates(row, layout)]
            table = SelectTable(layout, body, heading.over(wider), rows[start].number + 1)
            unread = _unread_year(table, rows[start], layouts)
            yield from _unstacked(replace(table, unread=unread), rows[start])


def _before_other_headings(body: list[Row], ages_in: int) -> list[Row]:
    def is_heading(row: Row) -> bool:
        is_note = row.cells.count("") == len(row.cells) - 1
        return heads_ages(row) and not is_note and not read_age(row.at(ages_in))

    return list(takewhile(lambda row: not is_heading(row), body))


def _unread_year(table: SelectTable, header: Row, layouts: list[SelectLayout]) -> int | None:
    """A column among the select years whose heading is garbled, or spans several years.

    Without it the others would still count up, and make a select period that is too short.
    """
    layout = table.layout
    used = {at for each in layouts for at in (*each.columns, each.ages_in, each.ultimate_ages_in)}
    for at in range(max(layout.durations[0] - 1, 0), layout.ultimate):
        name = text_of(header.at(at)).lower()
        if layout.ultimate_offset is not None:  # symbols, among which other functions may stand
            is_year = name.startswith(layout.holds[0]) and "[" in name
        else:
            is_year = lacks_figure(header.at(at)) or any(map(str.isdigit, name))
        if at not in used and is_year and any(is_number(row.at(at)) for row in table.rows):
            return at
    return None


def _unstacked(table: SelectTable, header: Row) -> list[SelectTable]:
    """Where the ages repeat, a column of sexes or other labels tells several tables apart."""
    ages_in = table.layout.ages_in
    aged = [(age, row) for row in table.rows if (age := read_age(row.at(ages_in)))]
    if len(aged) < len(table.rows) or len({age for age, _ in aged}) == len(aged):
        return [table]
    _, groups = split_block(Block(ages_in, range(len(header.cells)), True, [header], aged))
    return [
        replace(
            table,
            rows=[row for _, row in group.rows],
            heading=group.heading.over(table.heading),
            first_row=group.rows[0][1].number,
            label=group.label,
        )
        for group in groups
    ] or [table]


def _headers(rows: list[Row]) -> dict[int, list[SelectLayout]]:
    """By position. Where words and symbols stand over each other, the symbols say more."""
    headers: dict[int, list[SelectLayout]] = {}
    for at, (above, row) in enumerate(pairwise([Row(0, []), *rows])):
        layouts = select_layouts(row, above) if len(row.cells) > 1 else []
        if layouts := [x for x in layouts if _figures_agree(x, rows, at)]:
            if at - 1 in headers and headers[at - 1][0].ultimate_offset is not None:
                layouts = headers[at - 1]
            headers.pop(at - 1, None)
            headers[at] = layouts
    return headers


def _figures_agree(layout: SelectLayout, rows: list[Row], at: int) -> bool:
    """Headings such as `0, 1, 2+` may count anything, so the figures must be mortality.

    A plain `1, 2, 3` may number tables too, so mortality must also rise from each to the next.
    """

    def by_age(index: int) -> dict[int, float]:
        figures: dict[int, float] = {}
        for row in rows[at + 1 : at + 2 + OLDEST_AGE]:
            if (age := read_age(row.at(layout.ages_in))) and is_number(cell := row.at(index)):
                figures.setdefault(age.years, read_number(cell, "point"))
        return figures

    if not layout.lacks_ultimate:
        return not layout.is_bare or are_death_rates(by_age(layout.ultimate))
    if not are_death_rates(by_age(layout.durations[0])):
        return False
    return not layout.is_bare or all(
        median([later[age] - year[age] for age in year.keys() & later.keys()] or [0]) >= 0
        for year, later in pairwise(map(by_age, layout.columns))
    )


def _goes_on(rows: list[Row], at: int, layouts: list[SelectLayout]) -> bool:
    def ages(part: list[Row]) -> list[int]:
        return [age.years for row in part if (age := read_age(row.at(layouts[0].ages_in)))]

    before, after = ages(rows[max(0, at - 8) : at]), ages(rows[at + 1 : at + 4])
    return bool(before and after) and after[0] > before[-1]


def _has_rates(row: Row, layout: SelectLayout) -> bool:
    return any(is_number(row.at(at)) or is_error(row.at(at)) for at in layout.columns)


def _headings(above: list[Row], header: Row, layouts: list[SelectLayout]) -> Iterator[Heading]:
    """Tables that stand side by side each have the texts over their own columns too."""
    titles = [" ".join(text_of(x) for x in row.cells if x != "")[:300] for row in reversed(above)]
    columns = sorted({at for layout in layouts for at in layout.columns})
    stack = stack_headings([*above, header], columns, key_column=layouts[0].ages_in)
    for layout in layouts:
        names = stack.names[layout.durations[0]][1:] if len(layouts) > 1 else []
        own = replace(of_titles(names), names=tuple(names), titles=())
        scale = stated_scale(text_of(header.at(layout.ultimate)))
        yield Heading(scale=scale).over(own).over(of_titles(titles))


def _read(table: SelectTable, form: TableForm) -> Reading:
    if table.unread is not None:
        message = (
            f"Column {column_letters(table.unread)} stands among the select years, but its heading "
            "is not one duration. Give each year a column with its own number, or delete this one."
        )
        raise InputError(message, "file")
    layout = table.layout
    cells = SelectCells(
        [table.entries(index, layout.ages_in) for index in layout.durations],
        table.entries(layout.ultimate, layout.ultimate_ages_in),
        replace(table.heading, function="l" if layout.holds == "lx" else "q"),
        layout.holds,
        layout.select_ages,
        layout.ultimate_offset if layout.ultimate_ages_in is None else 0,
        layout.ends_open,
        layout.is_bare,
        layout.lacks_ultimate,
    )
    return read_select(cells, form)
