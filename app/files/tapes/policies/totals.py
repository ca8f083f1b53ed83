"""Rows of totals: find those that have no label, and check all against the policies read."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.files.grid.cells import Cell, Row
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, is_figure, named
from app.files.tapes.policies.amounts import in_unit
from app.files.tapes.policies.cells import CellReader
from app.files.tapes.policies.entries import ENDED, Entries
from app.files.tapes.policies.row_kinds import OtherRow
from app.files.tapes.questions import Question
from app.files.tapes.words.statuses import status_of
from app.files.tapes.words.units import Unit
from domain.arrays import Flags, Floats
from domain.errors import Notice
from domain.portfolio.tape import Field

_NO_SUM = re.compile(
    r"\b(?:averages?|avg|mean|median|min\w*|max\w*|count|w ?a|number"
    r"|\w*dev\w*|per|check|difference)\b"
)
_OF_A_SEX = re.compile(r"\b(?:(?:fe)?males?|(?:wo)?men)\b")
_MOST_ROUNDING = 0.005  # as a share of the total
_LEAST_ABOVE_A_WHOLE_ROW = 4
_MOST_NOTICES = 5


class StatedTotal(NamedTuple):
    row: int
    column: Column
    amount: float
    label: str


def unlabelled_totals(entries: Entries) -> list[int]:
    """The indexes of entries that name no one policy, and whose face is the sum of others."""
    faces = np.nan_to_num(entries.column("death_benefit"))
    running = np.concatenate([[0.0], faces.cumsum()])
    found, start, counted_twice = list[int](), 0, 0.0
    for index in np.flatnonzero(_may_be_totals(entries) & (faces > 0)).tolist():
        sums = [running[index] - counted_twice] if index - len(found) > 1 else []
        sums += [running[index] - running[start]] if index - start > 1 else []
        sums += [running[-1] - faces[0]] if index == 0 and len(faces) > 2 else []
        if any(abs(faces[index] - each) <= 1e-4 * each for each in sums):
            found.append(index)
            start, counted_twice = index + 1, counted_twice + faces[index]
    return found


def stated_totals(
    others: Sequence[OtherRow], columns: Sequence[Column], reader: CellReader
) -> Iterator[StatedTotal]:
    """The sums of face and premium that rows of totals state, each in its column's unit."""
    for other in others:
        words = normalised(other.text)
        is_sum = "total" in words or not _NO_SUM.search(words)
        if other.kind == "total" and is_sum and not _OF_A_SEX.search(words):
            for column in named(columns, "death_benefit", "annual_premium"):
                amount = _amount(other.row, column, reader)
                if amount > 0:
                    yield StatedTotal(other.row.number, column, amount, words)


def end_totalled(entries: Entries, totals: Sequence[StatedTotal]) -> None:
    """A row such as "Total matured" gives the status of the rows above it that it adds up."""
    faces, start = np.nan_to_num(entries.column("death_benefit")), 0
    for total in (x for x in totals if x.column.name == "death_benefit"):
        end = int(entries.rows.searchsorted(total.row))
        status = status_of(re.sub(r"\b(?:sub ?)?totals?\b", "", total.label), {})
        is_sum = end > start and _agrees(total, faces[start:end].sum(keepdims=True), end - start)
        if status and is_sum and end - start < len(entries):
            entries.values[ENDED][start:end] = np.maximum(entries.values[ENDED][start:end], status)
        start = end


def check_totals(entries: Entries, totals: Sequence[StatedTotal], in_force: Flags) -> list[Notice]:
    """A total may be of its section, of all above it or of the whole tape; or of those in force."""
    notices = []
    for column in dict.fromkeys(total.column for total in totals):
        amounts = np.nan_to_num(entries.column(column.name))
        running = np.pad(np.cumsum([amounts, amounts * in_force], axis=1), ((0, 0), (1, 0)))
        own = [total for total in totals if total.column is column]
        ends = entries.rows.searchsorted([total.row for total in own]).tolist()
        bounds = [0, *ends, len(entries)]
        for at, total in enumerate(own):
            before, here, after = bounds[at : at + 3]
            spans = [(before, here), (0, here), (here, after), (0, len(entries))]
            sums = [(running[:, b] - running[:, a], b - a) for a, b in spans if b > a]
            if sums and not any(_agrees(total, each, count) for each, count in sums):
                notices.append(
                    _differs(
                        total, min((x[0] for x, _ in sums), key=lambda x: abs(x - total.amount))
                    )
                )
    return notices[:_MOST_NOTICES]


def _may_be_totals(entries: Entries) -> Flags:
    has_sexes, has_ids = (Field(name) in entries.values for name in ("sex", "policy_id"))
    sexless = np.isnan(entries.column("sex"))
    ageless = np.isnan(entries.column("date_of_birth")) & np.isnan(entries.column("age"))
    if has_sexes:
        unnamed = _lacks_an_id(entries, sexless | (_sums_premiums(entries) & has_ids))
        return np.asarray(unnamed | (sexless & (ageless | (not has_ids))))
    if has_ids:
        return np.asarray(ageless | _lacks_an_id(entries, sexless))
    # With neither, only a last row whose premium is a sum as well is taken for a total.
    if len(entries) > _LEAST_ABOVE_A_WHOLE_ROW:
        ageless[-1] |= _sums_premiums(entries)[-1]
    return np.asarray(ageless)


def _sums_premiums(entries: Entries) -> Flags:
    """Whether each premium is the sum of all the others."""
    premiums = np.nan_to_num(entries.column("annual_premium"))
    return np.asarray(np.isclose(premiums.sum() - premiums, premiums, rtol=1e-4) & (premiums > 0))


def _lacks_an_id(entries: Entries, among: Flags) -> Flags:
    """An id is lacking if it is blank, or has no digit although most have one."""
    ids, lacking = entries.column("policy_id"), np.zeros(len(entries), bool)
    digit = re.compile(r"\d")
    are_numbered = 2 * sum(bool(digit.search(x)) for x in ids[:100]) > len(ids[:100])
    lacking[among] = [not (digit.search(x) if are_numbered else x) for x in ids[among].tolist()]
    return lacking


def _amount(row: Row, column: Column, reader: CellReader) -> float:
    cell: Cell = row.at(column.index)
    try:
        parsed = reader.read(column, [cell if is_figure(cell) else ""], [row.number])
    except Question:
        return np.nan
    unit = Unit(scale=column.unit.scale if parsed.own_units is None else 1)
    return float(in_unit(parsed.values, unit)[0])


def _agrees(total: StatedTotal, sums: Floats, count: int) -> bool:
    """Each figure may have been rounded to a whole unit after the total was taken."""
    rounding = min((total.column.unit.scale or 1) * (count + 1) / 2, _MOST_ROUNDING * total.amount)
    return bool((np.abs(sums - total.amount) <= rounding).any())


def _differs(total: StatedTotal, read: float) -> Notice:
    message = (
        f"Row {total.row} gives {total.amount:,.0f} as the total of {total.column.heading!r}, but "
        f"the rows that were read add up to {read:,.0f}. Look for a missing or rejected row."
    )
    return Notice("total_differs", message)
