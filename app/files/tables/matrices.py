"""Tables with a second axis across the page: select rates by duration, and improvement scales."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from app.files.grid.cells import Row, text_of
from app.files.grid.numbers import decimal_mark, divided, is_number
from app.files.grid.words import normalised, stated_scale
from app.files.tables.ages import read_age
from app.files.tables.building import improvement_scale, mortality_table
from app.files.tables.candidate import Candidate, Reading
from app.files.tables.curve import Entry, filled, without_blank_ends
from app.files.tables.form import TableForm
from app.files.tables.headings import Heading, of_titles
from app.files.tables.rates import numbers, probabilities
from app.files.tables.vocabulary import function_of, names_ages
from domain.errors import InputError, within
from domain.mortality.table import OLDEST_AGE

_SECOND_AXIS = re.compile(r"select|ult|improv|(?:1,?000 ?)?q.{0,2}\[", re.IGNORECASE)
_SELECT_SYMBOL = re.compile(r"(?:1,?000)?q_?\{?\[x(?:-(\d\d?))?\](?:\+(\d\d?))?\}?")
_ULTIMATE_SYMBOL = re.compile(r"(?:1,?000)?q_?[({]?x(?:\+(\d\d?))?[)}]?")
_ULTIMATE_AGE = re.compile(r"att\w* age|ult\w* age|x \d\d?")


@dataclass(frozen=True)
class _Layout:
    ages_in: int
    durations: list[int]
    """The columns of the first, second, ... year after selection."""
    ultimate: int
    ultimate_ages_in: int
    ultimate_offset: int = 0
    by_attained_age: bool = False
    """A row holds q[x-t]+t rather than q[x]+t."""


def matrix_candidates(sheet: str, rows: list[Row], wider: Heading) -> Iterator[Candidate]:
    headers = [(at, x) for at, row in enumerate(rows) if len(row.cells) > 1 and (x := _header(row))]
    # A heading that is repeated on a new page starts no new table.
    starts = [
        x
        for before, x in pairwise([None, *headers])
        if x and not (before and _goes_on(rows, x[0], x[1]))
    ]
    for (start, layout), end in zip(
        starts, [*(at for at, _ in starts[1:]), len(rows)], strict=False
    ):
        above = [
            row for row in rows[max(0, start - 6) : start] if not read_age(row.at(layout.ages_in))
        ]
        titles = [
            " ".join(text_of(x) for x in row.cells if x != "")[:300] for row in reversed(above)
        ]
        scale = stated_scale(text_of(rows[start].at(layout.ultimate)))
        heading = Heading(scale=scale).over(of_titles(titles)).over(wider)
        body = [row for row in rows[start + 1 : end] if sum(map(is_number, row.cells)) > 1]
        if layout.durations[0] == layout.ultimate:
            read = partial(_read_scale, rows[start], body, layout)
        else:
            read = partial(_read_select, body, layout, heading)
        label = next(iter(titles), "")
        yield Candidate(
            read, sheet, heading.sex, heading.year, label=label, first_row=rows[start].number + 1
        )


def _goes_on(rows: list[Row], at: int, layout: _Layout) -> bool:
    def ages(part: list[Row]) -> list[int]:
        return [age.years for row in part if (age := read_age(row.at(layout.ages_in)))]

    before, after = ages(rows[max(0, at - 8) : at]), ages(rows[at + 1 : at + 4])
    return bool(before and after) and after[0] > before[-1]


def _header(row: Row) -> _Layout | None:
    if not any(_SECOND_AXIS.match(cell) for cell in row.cells if isinstance(cell, str)):
        return None
    texts = [text_of(cell) for cell in row.cells[: 4 * OLDEST_AGE]]
    words = [normalised(text) for text in texts]
    ultimate_ages = [at for at, each in enumerate(words) if _ULTIMATE_AGE.fullmatch(each)]
    ages = [at for at, text in enumerate(texts) if names_ages(text) and at not in ultimate_ages]
    if not ages:
        return None
    scale = [at for at, each in enumerate(words) if re.fullmatch(r"improvement(?: \d{4})?", each)]
    if scale and not any(function_of([x]) for at, x in enumerate(texts) if at not in scale):
        return _Layout(ages[0], scale, scale[0], ages[0])
    return (
        _as_downloaded(words, ages[0])
        or _in_symbols([text.replace(" ", "").lower() for text in texts], ages[0], ultimate_ages)
        or _by_policy_year(words, ages[0], ultimate_ages)
    )


def _counted(found: dict[int, int], first: int) -> list[int]:
    """The columns in the order of their numbers, if those run from `first` with no gap."""
    in_order = sorted(found, key=found.__getitem__)
    return in_order if sorted(found.values()) == list(range(first, first + len(found))) else []


def _as_downloaded(words: list[str], ages_in: int) -> _Layout | None:
    """`age, qx, select_1, select_2, ...`"""
    found = {at: int(x[7:]) for at, x in enumerate(words) if re.fullmatch(r"select \d{1,3}", x)}
    durations = _counted(found, 1)
    return (
        _Layout(ages_in, durations, words.index("qx"), ages_in)
        if durations and "qx" in words
        else None
    )


def _in_symbols(texts: list[str], ages_in: int, ultimate_ages: list[int]) -> _Layout | None:
    """`x, q[x], q[x]+1, qx+2`, or by attained age `x, q[x], q[x-1]+1, qx`."""
    select = {at: x for at, text in enumerate(texts) if (x := _SELECT_SYMBOL.fullmatch(text))}
    ultimate = {at: x for at, text in enumerate(texts) if (x := _ULTIMATE_SYMBOL.fullmatch(text))}
    durations = _counted({at: int(found[2] or 0) for at, found in select.items()}, 0)
    if not durations or len(ultimate) != 1:
        return None
    [(at, found)] = ultimate.items()
    attained = any(each[1] for each in select.values())
    if ultimate_ages:
        return _Layout(ages_in, durations, at, ultimate_ages[0], 0, attained)
    return _Layout(ages_in, durations, at, ages_in, int(found[1] or 0), attained)


def _by_policy_year(words: list[str], ages_in: int, ultimate_ages: list[int]) -> _Layout | None:
    """`Issue age, 1, 2, ..., 25, Ultimate, Attained age`"""
    numbered = (re.fullmatch(r"(?:dur\w* ?|year )?(\d{1,3})", each) for each in words)
    found = {at: int(each[1]) for at, each in enumerate(numbered) if each}
    durations = _counted(found, 1) or _counted(found, 0)
    ultimate = [at for at, x in enumerate(words) if x.startswith("ult") and at not in ultimate_ages]
    if not durations or len(ultimate) != 1:
        return None
    if ultimate_ages:
        return _Layout(ages_in, durations, ultimate[0], ultimate_ages[0])
    if words[ages_in].startswith("iss"):
        return _Layout(ages_in, durations, ultimate[0], ages_in, len(durations))
    return None  # nothing says which age the ultimate rate is for


def _entries(rows: list[Row], ages_in: int, index: int, offset: int = 0) -> list[Entry]:
    return [
        Entry(age.years + offset, row.at(index), f"Row {row.number}")
        for row in rows
        if (age := read_age(row.at(ages_in)))
    ]


def _read_select(rows: list[Row], layout: _Layout, heading: Heading, form: TableForm) -> Reading:
    if form.holds not in (None, "qx"):
        raise InputError("A select table holds qx, so leave this out.", "holds")
    given = _entries(rows, layout.ultimate_ages_in, layout.ultimate, layout.ultimate_offset)
    ultimate, at_ends = without_blank_ends(given)
    mark = form.decimal or decimal_mark(cell for row in rows[:OLDEST_AGE] for cell in row.cells)
    rates, per, notices = probabilities(ultimate, "qx", heading, form, mark)
    notices += [notice for notice in at_ends if notice.code == "error_cells"]
    scaled = form.model_copy(update={"scale": str(per)})
    select: dict[int, list[float | None]] = {}
    for year, index in enumerate(layout.durations):
        cells = _entries(rows, layout.ages_in, index, -year * layout.by_attained_age)
        cells, left_out = filled(cells)
        notices += left_out
        if cells:
            for entry, rate in zip(
                cells, probabilities(cells, "qx", heading, scaled, mark)[0], strict=True
            ):
                row = select.setdefault(entry.age, [None] * len(layout.durations))
                if row[year] not in (None, rate):
                    raise InputError(f"{entry.place}: age {entry.age} is given twice.", "file")
                row[year] = rate
    if gap := next((age for age, later in pairwise(sorted(select)) if later - age == 5), None):
        message = f"The select rates jump from age {gap} to {gap + 5}. Give a row for every age."
        raise InputError(message, "file", code="abridged_table")
    with within("file"):
        return Reading(mortality_table(ultimate[0].age, rates, select), "qx", per, tuple(notices))


def _read_scale(header: Row, rows: list[Row], layout: _Layout, form: TableForm) -> Reading:
    """`age, improvement`, or `age, improvement_2020, improvement_2021, ...`"""
    if form.holds:
        raise InputError("This file holds an improvement scale, so leave this out.", "holds")
    years = {at: int(normalised(header.at(at))[12:] or 0) for at in layout.durations}
    in_order = _counted(years, min(years.values()))
    columns = [without_blank_ends(_entries(rows, layout.ages_in, at))[0] for at in in_order]
    if len({(column[0].age, len(column)) for column in columns}) != 1:
        raise InputError("Give a column for every year, each with the same ages.", "file")
    per = form.per or stated_scale(text_of(header.at(in_order[0]))) or 1
    by_year = [[divided(x, per) for x in numbers(column, form.decimal)] for column in columns]
    with within("file"):
        scale = improvement_scale(
            columns[0][0].age, list(zip(*by_year, strict=True)), min(years.values())
        )
    return Reading(scale, "improvement", per)
