"""Every column of figures by age in a sheet, and which of them are worth offering."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from app.files.grid.cells import Row, column_letters, text_of, turned
from app.files.grid.numbers import decimal_mark
from app.files.grid.words import normalised, sexes_in
from app.files.tables.ages import read_age
from app.files.tables.blocks import Block, find_blocks
from app.files.tables.candidate import Candidate, Reading, check_count, headed
from app.files.tables.curve import Curve
from app.files.tables.form import TableForm
from app.files.tables.headings import Heading, read_headings
from app.files.tables.improvement import find_scales, other_names, read_scale
from app.files.tables.inference import figures_of, function_of_curve, is_central
from app.files.tables.labels import split_block
from app.files.tables.rates import read_curve
from app.files.tables.vocabulary import Function, names_a_factor

# Of the columns that describe one table, the first of these is read.
_PREFERENCE: list[Function] = ["q", "rate", "p", "l", "L", "m"]
_UNUSABLE = len(_PREFERENCE)
_FEWEST_BESIDE = 15
_FEWEST_ACROSS, _MOST_ACROSS, _MOST_ROWS_ACROSS = 10, 500, 2000


def column_candidates(
    sheet: str, rows: list[Row], wider: Heading, as_scale: bool
) -> Iterator[Candidate]:
    """`wider` is what the sheet's name says. `as_scale` asks for improvement rates."""
    rows = _composite_keys_split(rows)
    found = False
    for candidate in _candidates(sheet, _curves(rows, wider, across=False), as_scale):
        found |= candidate.offered
        yield candidate
    if not found and len(rows) < _MOST_ROWS_ACROSS and any(map(_has_ages_across, rows[:50])):
        start = next(at for at, row in enumerate(rows) if _has_ages_across(row))
        titles = [Row(0, [cell]) for row in rows[:start] for cell in row.cells[:1]]
        body = turned([Row(row.number, row.cells[:_MOST_ACROSS]) for row in rows[start:]])
        yield from _candidates(sheet, _curves(titles + body, wider, across=True), as_scale)


def _has_ages_across(row: Row) -> bool:
    return len(set(map(read_age, row.cells))) > _FEWEST_ACROSS


def _composite_keys_split(rows: list[Row]) -> list[Row]:
    """SDMX tables pack their labels into the first cell: `sex,age,geo\\time`."""
    if not rows or not re.fullmatch(r"\w+(,\w+)+\\\w+", text_of(rows[0].at(0))):
        return rows
    return [Row(row.number, [*text_of(row.at(0)).split(","), *row.cells[1:]]) for row in rows]


def _curves(rows: list[Row], wider: Heading, across: bool) -> Iterator[Curve]:
    """A block with only a title above it goes on with the headings of the block before."""
    before: dict[int, Heading] = {}
    for block in find_blocks(rows):
        columns, groups = split_block(block)
        if not columns:
            continue
        sample = block.rows[:: max(1, len(block.rows) // 20)]
        mark = decimal_mark(row.at(index) for _, row in sample for index in columns)
        for index, said in read_headings(block, columns).items():
            earlier = before.get(index, wider)
            if said.names and said.names != earlier.names:  # headings of its own
                earlier = replace(earlier, function=None, scale=None)
            before[index] = said.over(earlier)
        for group in groups:
            for index in columns:
                heading = group.heading.over(before[index])
                if group.heading.names:
                    heading = replace(heading, names=(*before[index].names, *heading.names))
                yield Curve(group.rows, index, heading, group.label, mark, block, across)


def _candidates(sheet: str, found: Iterator[Curve], as_scale: bool) -> Iterator[Candidate]:
    curves = _continued(found)
    scales = find_scales(curves, sheet, as_scale)
    in_scales = {id(curve) for group in scales for curve in group}
    blocks: dict[Block, list[Curve]] = {}
    for curve in curves:
        if id(curve) not in in_scales:
            blocks.setdefault(curve.block, []).append(curve)
    for in_block in blocks.values():
        functions = _functions(in_block, is_leftmost=in_block[0].block.columns.start == 0)
        offered = _offered(in_block, functions)
        for curve, function, is_offered in zip(in_block, functions, offered, strict=True):
            candidate = _candidate(sheet, curve, partial(read_curve, curve, function))
            yield replace(
                candidate, offered=is_offered and not _is_jotting(curve), function=function
            )
    for group in scales:
        candidate = _candidate(sheet, group[0], partial(read_scale, group, sheet))
        if len(group) > 1:  # it is for no single year
            candidate = replace(candidate, year=None, names=other_names(group[0]))
        yield replace(candidate, is_scale=True)


def _candidate(sheet: str, curve: Curve, read: Callable[[TableForm], Reading]) -> Candidate:
    letter = f"#{curve.index + 1}" if curve.across else column_letters(curve.index)
    return headed(read, sheet, curve.heading, letter, curve.label, curve.rows[0][1].number)


def _continued(curves: Iterator[Curve]) -> list[Curve]:
    """A table that goes on further right or on another page, under the same headings, is one."""
    joined: list[Curve] = []
    latest: dict[object, int] = {}
    for curve in curves:
        heading = curve.heading
        key = (
            heading.names[:1],
            heading.function,
            heading.sex,
            heading.year,
            curve.label,
            curve.index - curve.block.ages_in,
        )
        at = latest.get(key)
        if at is not None and joined[at].block is not curve.block and joined[at].leads_to(curve):
            joined[at] = joined[at].followed_by(curve)
        else:
            latest[key] = len(joined)
            joined.append(curve)
        check_count(len(joined))
    return joined


def _functions(curves: list[Curve], is_leftmost: bool) -> list[Function | None]:
    """By heading, or else by shape. One of several sexes or years is like its fellows."""
    functions = list(map(function_of_curve, curves))
    survivors = {_kind(curve): curve for curve in curves if curve.heading.function == "l"}
    for at, curve in enumerate(curves):
        alive = survivors.get(_kind(curve))
        if functions[at] == "rate" and alive and is_central(curve, alive):
            functions[at] = "m"
    unnamed = [x for curve, x in zip(curves, functions, strict=True) if not curve.heading.function]
    usual = next((function for function in unnamed if function in _PREFERENCE), None)
    if len({curve.index for curve in curves}) == 1 and curves[0].block.named_ages and is_leftmost:
        usual = usual or curves[0].heading.title_function or "q"
        if len(curves) == 1 and functions == ["other"] and not _is_ruled_out(curves[0]):
            return [usual]  # the caller has sent nothing else, and is warned of its figures
    kinds = {_kind(curve) for curve, x in zip(curves, functions, strict=True) if x in _PREFERENCE}
    return [
        function or (usual if _kind(curve) not in kinds else None)
        for curve, function in zip(curves, functions, strict=True)
    ]


def _is_jotting(curve: Curve) -> bool:
    """Whether these are a few unexplained figures that someone has left beside a table."""
    is_beside = curve.block.columns.start > 0 and not curve.heading.function
    return is_beside and len(figures_of(curve)) < _FEWEST_BESIDE


def _is_ruled_out(curve: Curve) -> bool:
    """Whether the words over a column say that it is not mortality."""
    heading = curve.heading
    is_other = "other" in (heading.function, heading.title_function)
    return is_other or any(map(names_a_factor, (*heading.names, *heading.titles)))


def _kind(curve: Curve) -> tuple[object, ...]:
    return curve.heading.sex, curve.heading.year, curve.label


def _offered(curves: list[Curve], functions: list[Function | None]) -> list[bool]:
    ranks = [_rank(curve, function) for curve, function in zip(curves, functions, strict=True)]
    best: dict[object, float] = {}
    for curve, rank in zip(curves, ranks, strict=True):
        best[_kind(curve)] = min(rank, best.get(_kind(curve), rank))
    for curve in curves:  # an mx or lx that names no sex is no rival to a qx that does
        if curve.heading.function and not curve.heading.sex:
            rivals = [(sex, *_kind(curve)[1:]) for sex in (None, "male", "female")]
            best[_kind(curve)] = min(best.get(kind, _UNUSABLE) for kind in rivals)
    return [
        rank == best[_kind(curve)] < _UNUSABLE or (function == "q" and _is_named_apart(curve))
        for curve, function, rank in zip(curves, functions, ranks, strict=True)
    ]


def _is_named_apart(curve: Curve) -> bool:
    """`Male` under a heading such as `Basic table` is a table of its own, even beside a `qx`."""
    names = curve.heading.names
    return len(names) > 1 and " " not in names[0] and bool(sexes_in(normalised(names[0])))


def _rank(curve: Curve, function: Function | None) -> float:
    """A column known only by its shape comes after those named q, p and l."""
    if function not in _PREFERENCE or function is None:
        return _UNUSABLE
    rank = _PREFERENCE.index(function)
    return rank if curve.heading.function else _PREFERENCE.index("l") + (rank + 1) / _UNUSABLE / 2
