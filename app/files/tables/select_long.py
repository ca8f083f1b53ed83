"""Find select tables that have a row for each age and duration: `issue_age, duration, qx`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from statistics import median

from app.files.grid.cells import Cell, Row, column_letters, quoted, text_of
from app.files.grid.numbers import is_number, lacks_figure, read_number
from app.files.grid.words import normalised
from app.files.tables.ages import Age, read_age
from app.files.tables.blocks import Block, figure
from app.files.tables.candidate import Candidate, Reading, headed
from app.files.tables.curve import Entry
from app.files.tables.form import SelectAges, TableForm
from app.files.tables.headings import Heading, read_headings
from app.files.tables.inference import are_death_rates
from app.files.tables.labels import split_block
from app.files.tables.rates import HOLDS
from app.files.tables.select_headings import (
    Duration,
    heads_ages,
    names_durations,
    read_duration,
    said_ages,
)
from app.files.tables.select_reading import SelectCells, read_select
from app.files.tables.vocabulary import names_a_factor, names_ages
from domain.errors import InputError, Notice

_TITLE_ROWS, _MOST_COLUMNS = 6, 60
# pandas and R give these names to a column that was melted from headings.
_MAY_BE_DURATIONS = re.compile(r"variable|name|key|var2|years?|t|k|d")
# Of the columns that describe one table, the first of these is read.
_PREFERENCE = ("q", "rate", "p", "l", None, "m")
_UNNUMBERED = Duration(None, False)


@dataclass(frozen=True)
class _Keys:
    """The columns that say what a row's rate is for."""

    span: range
    ages_in: int
    durations_in: int
    select_ages: SelectAges | None
    attained_in: int | None
    """A column of attained ages beside the ages at selection."""

    def duration(self, row: Row) -> Duration | None:
        cell = row.at(self.durations_in)
        return _UNNUMBERED if cell in ("", "NA") else read_duration(cell)

    def attained(self, row: Row) -> Age | None:
        return None if self.attained_in is None else read_age(row.at(self.attained_in))

    def age(self, row: Row) -> Age | None:
        """An ultimate rate may have only an attained age."""
        return read_age(row.at(self.ages_in)) or self.attained(row)


@dataclass(frozen=True)
class LongTable:
    keys: _Keys
    rows: list[Row]
    index: int
    heading: Heading
    label: str
    area: tuple[range, range]
    """The numbers of the rows under the headings, and the columns. Other tables may share them."""

    @property
    def select_ages(self) -> SelectAges | None:
        return self.keys.select_ages

    def candidate(self, sheet: str) -> Candidate:
        read, letter = partial(_read, self), column_letters(self.index)
        candidate = headed(read, sheet, self.heading, letter, self.label, self.rows[0].number)
        return replace(candidate, function=self.heading.function)


def find_long_tables(rows: list[Row], wider: Heading) -> Iterator[LongTable]:
    """`wider` is what the sheet's name says."""
    start = 0
    while start < len(rows):
        header, end = rows[start], start + 1
        if heads_ages(header) and (keys := _keys(header)):
            while end < len(rows) and not _ends(keys, header, rows, end):
                end += 1
            body = [row for row in rows[start + 1 : end] if row.cells != header.cells]
            body = list(_ages_filled_down(keys, body))
            if _is_by_duration(keys, header, body):
                above = [x for x in rows[max(0, start - _TITLE_ROWS) : start] if not keys.age(x)]
                yield from _tables(keys, [*above, header], body, wider)
        start = end


def _ends(keys: _Keys, header: Row, rows: list[Row], at: int) -> bool:
    """Whether a row heads another table, and is neither a note nor the top of a new page."""
    row = rows[at]
    if keys.age(row) or not heads_ages(row):
        return False
    if row.cells == header.cells:
        return not keys.age(rows[at - 1])  # it has a title of its own
    goes_on = any(keys.age(x) and keys.duration(x) for x in rows[at + 1 : at + 2])
    return _keys(row) is not None or not goes_on


def _ages_filled_down(keys: _Keys, body: list[Row]) -> Iterator[Row]:
    """pandas merges an age's cells in a workbook, so only its first duration shows it."""
    age: Cell | None = None
    number: int | None = None
    for row in body:
        before, number = number, (keys.duration(row) or _UNNUMBERED).number
        if row.at(keys.ages_in) != "":
            age = row.at(keys.ages_in)
        elif age is not None and before is not None and number == before + 1:
            cells = [row.at(at) for at in range(max(len(row.cells), keys.ages_in + 1))]
            cells[keys.ages_in] = age
            yield Row(row.number, cells)
            continue
        yield row


def _keys(header: Row) -> _Keys | None:
    texts = [text_of(cell) for cell in header.cells[:_MOST_COLUMNS]]
    words = list(map(normalised, texts))
    named = [at for at, text in enumerate(texts) if names_durations(text)]
    named = named or [at for at, each in enumerate(words) if _MAY_BE_DURATIONS.fullmatch(each)]
    if not named:
        return None
    span = range(next((at for at in range(named[0], len(texts)) if not texts[at]), len(texts)))
    ages = [at for at in span if names_ages(texts[at])]
    ages = [at for at in ages if words[at] != "x"] or ages  # R heads its row numbers X
    if not ages:
        return None
    ages_in = next((at for at in ages if said_ages(words[at]) == "selection"), ages[0])
    attained_in = next((at for at in ages if at != ages_in), None)
    select_ages = said_ages(words[ages_in]) if attained_in is None else "selection"
    return _Keys(span, ages_in, named[0], select_ages, attained_in)


def _is_by_duration(keys: _Keys, header: Row, body: list[Row]) -> bool:
    """One life's path has durations too, but only one at each age, or only one age at each."""
    pairs = {(age, row.at(keys.durations_in)) for row in body if (age := keys.age(row))}
    cells = {cell for _, cell in pairs}
    if len(pairs) in (len(cells), len({age for age, _ in pairs})):
        return False
    if names_durations(text_of(header.at(keys.durations_in))):
        return True
    durations = [duration for cell in cells if (duration := read_duration(cell))]
    is_select = keys.select_ages == "selection" or any(each.is_open for each in durations)
    return is_select and any(each.number == 1 for each in durations)


def _tables(keys: _Keys, above: list[Row], body: list[Row], wider: Heading) -> Iterator[LongTable]:
    """One for each column of rates, and for each sex or other label beside them."""
    periods = (at for at in keys.span if _tells_periods(at, body))
    hidden = (keys.durations_in, keys.attained_in, *periods)

    def unkeyed(row: Row) -> Row:
        return Row(row.number, ["" if at in hidden else x for at, x in enumerate(row.cells)])

    aged = [(age, unkeyed(row)) for row in body if (age := keys.age(row))]
    block = Block(keys.ages_in, keys.span, True, [*above[:-1], unkeyed(above[-1])], aged)
    columns, groups = split_block(block)
    if not columns:
        return
    by_number = {row.number: row for row in body}
    # The ages may start again with each duration, which does not start another table.
    parts: dict[tuple[Heading, str], list[Row]] = {}
    for group in groups:
        part = parts.setdefault((group.heading, group.label), [])
        part += (by_number[row.number] for _, row in group.rows)
    ageless = [row for row in body if not keys.age(row) and keys.duration(row)]
    area = range(body[0].number, body[-1].number + 1), keys.span
    headings = read_headings(block, columns)
    for (said, label), part in parts.items():
        rows = part + ageless[:1]
        found = (
            LongTable(keys, rows, index, said.over(heading).over(wider), label, area)
            for index, heading in headings.items()
        )
        tables = list(filter(_holds_mortality, found))
        best = next((x for x in _PREFERENCE if any(y.heading.function == x for y in tables)), None)
        yield from (table for table in tables if table.heading.function == best)


def _tells_periods(index: int, body: list[Row]) -> bool:
    """A column that says `select` or `ultimate` parts one table, and does not tell two apart."""
    words = {text_of(row.at(index))[:3].lower() for row in body}
    return words - {""} == {"sel", "ult"}


def _holds_mortality(table: LongTable) -> bool:
    """By its heading, or else by the figures of its first duration."""
    heading, keys = table.heading, table.keys
    if heading.function not in _PREFERENCE or any(map(names_a_factor, heading.names)):
        return False
    first = table.rows[0].at(keys.durations_in)
    by_age = {
        age.years: read_number(cell, "point")
        for row in table.rows
        if row.at(keys.durations_in) == first
        and (age := keys.age(row))
        and is_number(cell := row.at(table.index))
    }
    return heading.function is not None or are_death_rates(by_age)


def _read(table: LongTable, form: TableForm) -> Reading:
    keys, by_duration = table.keys, _by_duration(table)
    numbered = sorted((x.number, x) for x in by_duration if x.number is not None and not x.is_open)
    ends = [x for x in by_duration if x.number is None or x.is_open]
    _check_durations([number for number, _ in numbered], ends)
    years = [by_duration[duration] for _, duration in numbered]
    for year, rows in enumerate(years):
        _check_attained(keys, rows, year)
    last = by_duration[ends[0]] if ends else years.pop()
    holds = HOLDS[table.heading.function or "q"]
    if form.holds and form.holds != "improvement":
        holds = form.holds
    cells = SelectCells(
        [_entries(table, rows) for rows in years],
        _entries(table, last),
        table.heading,
        holds,
        keys.select_ages,
        ends_open=bool(ends and ends[0].number is not None),
        lacks_ultimate=not ends,
    )
    notices = []
    if ends and all(map(keys.attained, last)):
        cells = replace(cells, ultimate=_entries(table, last, attained=True), ultimate_offset=0)
    elif ends and ends[0].number is None and "selection" in (keys.select_ages, form.select_ages):
        cells, notice = _with_ultimate_ages(cells, ends[0])
        notices.append(notice)
    reading = read_select(cells, form)
    return replace(reading, warnings=(*notices, *reading.warnings))


def _by_duration(table: LongTable) -> dict[Duration, list[Row]]:
    keys, found = table.keys, dict[Duration, list[Row]]()
    for row in table.rows:
        if lacks_figure(row.at(table.index)) and not (keys.age(row) and row.at(keys.durations_in)):
            continue
        if not keys.age(row):
            age = quoted(row.at(keys.ages_in))
            raise InputError(f"Row {row.number}: {age} is not an age. Correct it.", "file")
        if not (duration := keys.duration(row)):
            message = (
                f"Row {row.number}: {quoted(row.at(keys.durations_in))} is not one duration. Give "
                "each year since selection its own number, and the later years `Ultimate`."
            )
            raise InputError(message, "file")
        found.setdefault(duration, []).append(row)
    return found


def _check_durations(numbers: list[int], ends: list[Duration]) -> None:
    first = 0 if 0 in numbers else 1
    wanted = range(first, max([first, *numbers, *((end.number or 0) - 1 for end in ends)]) + 1)
    if missing := [number for number in wanted if number not in numbers]:
        message = f"No row has duration {missing[0]}. Give rates for every year since selection."
        raise InputError(message, "file")
    if len(ends) > 1 or any(end.number is not None and end.number < wanted[-1] for end in ends):
        message = (
            "The rows after the select period do not have one duration. Number each select year, "
            "and give the others the duration `Ultimate`."
        )
        raise InputError(message, "file")


def _check_attained(keys: _Keys, rows: list[Row], year: int) -> None:
    for row in rows:
        selected, attained = read_age(row.at(keys.ages_in)), keys.attained(row)
        if attained and (not selected or attained.years != selected.years + year):
            message = (
                f"Row {row.number}: a life selected at {quoted(row.at(keys.ages_in))} does not "
                f"start its year {year + 1} at age {attained.years}. Correct the row, or delete "
                "the column of attained ages."
            )
            raise InputError(message, "file")


def _entries(table: LongTable, rows: list[Row], attained: bool = False) -> list[Entry]:
    """Youngest first."""
    age_of = table.keys.attained if attained else table.keys.age
    entries = (
        Entry(age.years, figure(row.at(table.index)), f"Row {row.number}")
        for row in rows
        if (age := age_of(row))
    )
    return sorted(entries, key=lambda entry: entry.age)


def _with_ultimate_ages(cells: SelectCells, duration: Duration) -> tuple[SelectCells, Notice]:
    """Rows of ultimate rates were either melted from a last column, or put below the others.

    The first kind keep their age at selection, and the second have an attained age. A blank
    duration shows the second kind, and so do rates that would fall as the select period ends.
    """
    before, after = (
        {x.age: read_number(x.cell, "point") for x in column if is_number(x.cell)}
        for column in (cells.years[-1], cells.ultimate)
    )
    rise = median([after[age] - before[age] for age in before.keys() & after.keys()] or [0])
    falls = rise > 0 if cells.holds in ("px", "lx") else rise < 0
    offset = 0 if duration == _UNNUMBERED or falls else len(cells.years)
    taken = f"the age of its row plus {offset}" if offset else "the age of its row"
    message = (
        f"Each ultimate rate was taken to be for {taken}. To say otherwise, add a column "
        "`attained_age`."
    )
    return replace(cells, ultimate_offset=offset), Notice("select_ages_assumed", message)
