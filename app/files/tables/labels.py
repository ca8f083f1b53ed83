"""Tables stacked in one block, told apart by columns of sexes, years, functions or regions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from app.files.grid.cells import Row, is_error, text_of
from app.files.grid.numbers import is_number, lacks_figure
from app.files.grid.words import SEX_HEADING, Sex, normalised, sex_of, stated_scale
from app.files.tables.ages import Age
from app.files.tables.blocks import Block, figure
from app.files.tables.headings import Heading
from app.files.tables.vocabulary import YEAR_HEADING, function_of, period_in

_SAMPLE = 200
_MOST_LABELS = 30
_SEX_CODES: dict[str, Sex] = {"1": "male", "2": "female"}
_COUNTRY_CODES = {"MX", "PY", "LY"}  # Mexico, Paraguay and Libya, and not functions
_CODE = re.compile(
    r"\b(?:id|code|kode|coordinate|decimals|dur\w*|smoker|class|level|span|no|percentile)\b"
)


@dataclass(frozen=True)
class Group:
    rows: list[tuple[Age, Row]]
    heading: Heading
    """What the labels of these rows say."""
    label: str
    """The labels that are neither a sex, a year nor a function."""


@dataclass(frozen=True)
class _Labels:
    role: str
    values: list[str]
    among: frozenset[str]


def split_block(block: Block) -> tuple[list[int], list[Group]]:
    """The block's columns of figures, and its rows table by table."""
    figures, labels = list[int](), list[_Labels]()
    sample = [row for _, row in block.rows[:4] + block.rows[:: max(1, len(block.rows) // _SAMPLE)]]
    widest = max(len(row.cells) for _, row in block.rows)
    for index in range(block.columns.start, min(block.columns.stop, widest)):
        role = None if index == block.ages_in else _role(block, index, sample)
        if role == "figures":
            figures.append(index)
        elif role and len(labels) < _MOST_LABELS:
            values = _filled_down(block, index)
            labels.append(_Labels(role, values, frozenset(map(normalised, set(values)))))
    return figures, list(_groups(block, labels)) if figures else []


def _role(block: Block, index: int, sample: list[Row]) -> str | None:
    name = next((text_of(x.at(index)) for x in reversed(block.above) if x.at(index) != ""), "")
    words, function = normalised(name), function_of([name])
    cells = [cell for row in sample if not lacks_figure(cell := figure(row.at(index)))]
    # A label may stand only in the first row of its table, and a table may have few figures.
    cells = cells or [x for _, row in block.rows if not lacks_figure(x := figure(row.at(index)))]
    if not cells:
        # A column of errors is still a table, so that it is refused and not passed over.
        has_errors = any(is_error(row.at(index)) for row in sample)
        return "figures" if function or (name and has_errors) else None
    texts = {text_of(cell) for cell in cells}
    numeric = 2 * sum(map(is_number, cells)) >= len(cells)
    few = len(texts) <= max(2, len(cells) / 10)
    dated = YEAR_HEADING.search(words) or (max(map(len, texts)) < 12 and (few or not numeric))
    if dated and not function and all(map(period_in, texts)):
        return "year"
    if SEX_HEADING.fullmatch(words) and texts == set(_SEX_CODES):
        return "sex"
    if numeric:
        coded = (
            SEX_HEADING.fullmatch(words) or _CODE.fullmatch(words) or (few and _CODE.search(words))
        )
        return "label" if coded and not function else "figures"
    named = SEX_HEADING.search(words) or len(texts) > 1 or min(map(len, texts)) > 1
    if named and 2 * sum(sex_of(text) in ("male", "female") for text in texts) >= len(texts):
        return "sex"
    if SEX_HEADING.fullmatch(words) and all(map(sex_of, texts)):
        return "sex"
    if function in ("q", "rate", "p", "l") and len(name) < 25 and not few:
        return "figures"  # so that its cells are refused, and not passed over
    held = {function_of([text]) for text in texts - _COUNTRY_CODES}
    return "function" if held & {"q", "rate", "p", "l", "m"} or held == {"other"} else "label"


def _filled_down(block: Block, index: int) -> list[str]:
    values, last = [], ""
    for _, row in block.rows:
        last = text_of(row.at(index))[:200] or last
        values.append(last)
    return values


def _groups(block: Block, labels: list[_Labels]) -> Iterator[Group]:
    keys, splitting = _keys(block, labels)
    members: dict[int, list[int]] = {}
    for at, key in enumerate(keys):
        members.setdefault(key, []).append(at)
    for places in members.values():
        heading = Heading()
        for column in labels:
            if len({column.values[at] for at in places}) == 1:
                heading = heading.over(_said(column, column.values[places[0]]))
        texts = (column.values[places[0]] for column in splitting if column.role == "label")
        label = ", ".join(text for text in texts if text)
        for rows in _restarts([block.rows[at] for at in places]):
            yield Group(rows, heading, label)


def _keys(block: Block, labels: list[_Labels]) -> tuple[list[int], list[_Labels]]:
    """A column tells tables apart if it parts rows of one age, yet keeps runs of ages together."""
    ages = [age.years for age, _ in block.rows]
    keys, splitting = [0] * len(ages), []
    tables, cells = 1, len(set(ages))
    for column in sorted(labels, key=lambda each: each.role == "label"):
        numbers: dict[tuple[int, str], int] = {}
        finer = [numbers.setdefault(x, len(numbers)) for x in zip(keys, column.values, strict=True)]
        finer_cells = len(set(zip(finer, ages, strict=True)))
        parts_ages = finer_cells > cells * (1.02 if column.role == "label" else 1)
        if (
            parts_ages and len(numbers) / tables <= 3 * finer_cells / cells
        ) or column.role == "sex":
            keys, tables, cells = finer, len(numbers), finer_cells
            splitting.append(column)
    return keys, splitting


def _said(column: _Labels, text: str) -> Heading:
    match column.role:
        case "sex":
            sex = _SEX_CODES.get(text) or sex_of(text, column.among)
            return Heading(sex=sex, sex_is_coded=text in _SEX_CODES)
        case "year":
            return Heading(year=period_in(text))
        case "function":
            function = function_of([text]) or "other"
            return Heading(names=(text,), function=function, scale=stated_scale(text))
    return Heading(title_scale=stated_scale(text))


def _restarts(rows: list[tuple[Age, Row]]) -> list[list[tuple[Age, Row]]]:
    """Where the ages start again with no word between, another table starts."""
    starts, seen = [0], set[int]()
    ages = [age.years for age, _ in rows]
    for at, age in enumerate(ages):
        runs_on = at + 2 < len(ages) and abs(ages[at + 2] - age) in (2, 5, 10)
        if age in seen and abs(age - ages[at - 1]) > 1 and runs_on:
            starts.append(at)
            seen.clear()
        seen.add(age)
    return [rows[start:end] for start, end in pairwise([*starts, len(rows)])]
