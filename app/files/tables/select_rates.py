"""Read select tables: a column for each year since selection, and one of ultimate rates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from app.files.grid.cells import Row, column_letters, is_error, text_of
from app.files.grid.headings import stack_headings
from app.files.grid.numbers import DecimalMark, decimal_mark, is_number, lacks_figure, read_number
from app.files.grid.words import stated_scale
from app.files.tables.ages import read_age
from app.files.tables.blocks import Block
from app.files.tables.building import SelectRates, from_survivors, mortality_table, share_dying
from app.files.tables.candidate import Candidate, Reading
from app.files.tables.curve import Entry, filled, without_blank_ends
from app.files.tables.form import SelectAges, TableForm
from app.files.tables.headings import Heading, of_titles
from app.files.tables.inference import are_death_rates
from app.files.tables.labels import split_block
from app.files.tables.rates import numbers, probabilities, read_survivors
from app.files.tables.select_headings import SelectLayout, select_layouts
from app.files.tables.vocabulary import states_attained_ages
from domain.errors import InputError, Notice, within
from domain.mortality.table import OLDEST_AGE

_TITLE_ROWS = 6
_MEANINGS = (
    "Set `select_ages` to `attained` if a row holds the rates at one attained age, q[x-t]+t, or to "
    "`selection` if it follows one life from its age at selection, q[x]+t."
)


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
        heading = self.heading
        return Candidate(
            partial(_read, self),
            sheet,
            heading.sex,
            heading.year,
            heading.names,
            column_letters(self.layout.durations[0]) if heading.names else "",
            self.label or next(iter(heading.titles), ""),
            self.first_row,
            titles=heading.titles,
        )

    def entries(self, index: int, offset: int = 0, ages_in: int | None = None) -> list[Entry]:
        """The cells of a column, each at `offset` years from the age of its row."""
        ages_in = self.layout.ages_in if ages_in is None else ages_in
        return [
            Entry(age.years + offset, row.at(index), f"Row {row.number}")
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
            body = [row for row in body if _has_rates(row, layout)]
            table = SelectTable(layout, body, heading.over(wider), rows[start].number + 1)
            unread = _unread_year(table, rows[start], layouts)
            yield from _unstacked(replace(table, unread=unread), rows[start])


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
        if layouts := [x for x in layouts if not x.is_bare or _heads_mortality(x, rows, at)]:
            if at - 1 in headers and headers[at - 1][0].ultimate_offset is not None:
                layouts = headers[at - 1]
            headers.pop(at - 1, None)
            headers[at] = layouts
    return headers


def _heads_mortality(layout: SelectLayout, rows: list[Row], at: int) -> bool:
    """Headings such as `0, 1, 2+` may count anything, so the figures under them must agree."""
    by_age: dict[int, float] = {}
    for row in rows[at + 1 : at + 2 + OLDEST_AGE]:
        if (age := read_age(row.at(layout.ages_in))) and is_number(cell := row.at(layout.ultimate)):
            by_age.setdefault(age.years, read_number(cell, "point"))
    return are_death_rates(by_age)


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
    holds = table.layout.holds
    if form.holds not in (None, holds):
        raise InputError(f"This select table holds {holds}, so leave this out.", "holds")
    if table.unread is not None:
        message = (
            f"Column {column_letters(table.unread)} stands among the select years, but its heading "
            "is not one duration. Give each year a column with its own number, or delete this one."
        )
        raise InputError(message, "file")
    select_ages, assumed = _select_ages(table, form.select_ages)
    ultimate, at_ends = without_blank_ends(_ultimate_entries(table, select_ages))
    years, left_out = _select_years(table, select_ages)
    mark = form.decimal or decimal_mark(x for row in table.rows[:OLDEST_AGE] for x in row.cells)
    by_year: Sequence[Sequence[float | None]]
    if holds == "lx":
        survivors = read_survivors(ultimate, form, mark)
        closed, notices = from_survivors(ultimate[0].age, survivors)
        rates, per = list(closed.rates), 1
        alive = dict(enumerate(survivors, ultimate[0].age))
        by_year = _deaths_among(years, alive, mark)
    else:
        rates, per, notices = probabilities(ultimate, "qx", table.heading, form, mark)
        scaled = form.model_copy(update={"scale": str(per)})  # the ultimate rates settle the scale
        by_year = [
            probabilities(x, "qx", table.heading, scaled, mark)[0] if x else [] for x in years
        ]
    select = _by_age_at_selection(years, by_year)
    errors = [notice for notice in (*at_ends, *left_out) if notice.code == "error_cells"]
    with within("file"):
        content = mortality_table(ultimate[0].age, rates, select)
    warnings = (*assumed, *notices, *errors[:1], *_about_holes(select))
    return Reading(content, holds, per, warnings, select_ages=select_ages)


def _about_holes(select: SelectRates) -> list[Notice]:
    """A select year may start late or end early, but a blank between two ages is likely a slip."""
    for year, column in enumerate(zip(*select.values(), strict=True), 1):
        ages = sorted(age for age, rate in zip(select, column, strict=True) if rate is not None)
        if holes := [age + 1 for age, later in pairwise(ages) if later > age + 1]:
            message = (
                f"There is no select rate for year {year} from age {holes[0]}, though younger and "
                "older ages have one. The ultimate rate stands in for it."
            )
            return [Notice("blank_select_rate", message)]
    return []


def _select_ages(table: SelectTable, given: SelectAges | None) -> tuple[SelectAges, list[Notice]]:
    """Which age a row is for: by the headings, the caller, the titles, or the table's shape."""
    if said := table.layout.select_ages:
        if given not in (None, said):
            message = f"The headings say that this is `{said}`. Leave it out, or change them."
            raise InputError(message, "select_ages")
        return said, []
    if given:
        return given, []
    if any(map(states_attained_ages, table.heading.titles)) or _steps_down(table):
        return "attained", []
    if any("q[x]+" in title.replace(" ", "") for title in table.heading.titles):
        return "selection", []
    message = "The file does not say which age a row of select rates is for."
    if not table.layout.ends_open:
        raise InputError(f"{message} {_MEANINGS}", "select_ages", code="ambiguous_select_ages")
    reading = "It was taken as the attained age, as is usual under these headings."
    if table.layout.is_bare:
        message = f"The numbered columns were read as years since selection. {message}"
    return "attained", [Notice("select_ages_assumed", f"{message} {reading} {_MEANINGS}")]


def _steps_down(table: SelectTable) -> bool:
    """Whether each select year starts, or ends, one age later than the year before it.

    That is the shape of a table by attained age. With a single select year, the same step leads
    to the first ultimate rate.
    """
    layout = table.layout
    columns = layout.durations if len(layout.durations) > 1 else layout.columns
    ages = [[x.age for x in table.entries(at) if is_number(x.cell)] for at in columns]
    return all(ages) and any(
        all(end(later) == end(year) + 1 for year, later in pairwise(ages)) for end in (min, max)
    )


def _ultimate_entries(table: SelectTable, select_ages: SelectAges) -> list[Entry]:
    layout = table.layout
    if layout.ultimate_ages_in is not None:
        return table.entries(layout.ultimate, ages_in=layout.ultimate_ages_in)
    if layout.ultimate_offset is not None:
        return table.entries(layout.ultimate, layout.ultimate_offset)
    return table.entries(layout.ultimate, 0 if select_ages == "attained" else len(layout.durations))


def _select_years(
    table: SelectTable, select_ages: SelectAges
) -> tuple[list[list[Entry]], list[Notice]]:
    """The filled cells of the first, second, ... year, each under its age at selection."""
    years, notices = [], []
    for year, index in enumerate(table.layout.durations):
        entries, left_out = filled(table.entries(index, -year if select_ages == "attained" else 0))
        years.append([entry for entry in entries if entry.age >= 0])
        notices += left_out
    return years, notices


def _deaths_among(
    years: list[list[Entry]], ultimate: dict[int, float], mark: DecimalMark | None
) -> list[list[float | None]]:
    """The rates that select survivors imply. The last select year leads to the `ultimate` ones."""
    alive = [dict(zip((x.age for x in year), numbers(year, mark), strict=True)) for year in years]
    alive.append({age - len(years): count for age, count in ultimate.items()})

    def rate(entry: Entry, year: int) -> float | None:
        count, later = alive[year][entry.age], alive[year + 1].get(entry.age)
        if later is None or count == later == 0:
            return None
        if not 0 <= later <= count:
            message = (
                f"{entry.place}: of the lives selected at age {entry.age}, {count:g} become "
                f"{later:g} a year later. Survivors can only fall, and never below 0."
            )
            raise InputError(message, "file")
        return share_dying(count, later)

    return [[rate(entry, year) for entry in entries] for year, entries in enumerate(years)]


def _by_age_at_selection(
    years: list[list[Entry]], by_year: Sequence[Sequence[float | None]]
) -> SelectRates:
    select: dict[int, list[float | None]] = {}
    for year, (entries, rates) in enumerate(zip(years, by_year, strict=True)):
        for entry, rate in zip(entries, rates, strict=True):
            row = select.setdefault(entry.age, [None] * len(years))
            if row[year] not in (None, rate):
                raise InputError(f"{entry.place}: age {entry.age} is given twice.", "file")
            row[year] = rate
    if gap := next((age for age, later in pairwise(sorted(select)) if later - age == 5), None):
        message = f"The select rates jump from age {gap} to {gap + 5}. Give a row for every age."
        raise InputError(message, "file", code="abridged_table")
    return select
