"""Join the rows of a policy that takes one for each insured, or one for each report."""

from collections.abc import Iterator

import numpy as np

from app.files.tapes.policies.entries import DEAD, ENDED, WHOLE_ROW, Entries
from app.files.tapes.policies.standing import SAID_IN_FORCE
from app.files.tapes.words.meanings import (
    EXPECTANCY,
    LISTED,
    MEANINGS,
    MONEY,
    OF_LIFE,
    OF_REPORT,
    REPORT_DATE,
)
from app.files.tapes.words.statuses import Status
from app.settings import Settings
from domain.arrays import Ints
from domain.errors import Notice
from domain.portfolio.tape import Field

_ID, _ROLE = Field("policy_id"), Field("insured_role")
_AMOUNTS = ("death_benefit", "annual_premium", LISTED)
_PERSON = ("sex", "date_of_birth", "age")


def join_rows(entries: Entries, joins: bool, settings: Settings) -> tuple[Entries, list[Notice]]:
    """One entry for each policy. Without `joins` or a column of roles, no id may repeat."""
    _find_roles(entries)
    joiner = _Joiner(entries, joins or _ROLE in entries.values)
    for index, first in _later_rows(entries):
        joiner.add(index, first)
    alone = (entries.column(_ROLE.name) == 1) & ~np.isin(np.arange(len(entries)), joiner.members())
    entries.refuse(alone, _ROLE, "This is a second insured, but the policy has no row for a first.")
    moves = joiner.moves()
    for (insured, number), pairs in moves.items():
        settings.check("max_reports", number + 1, "Reports on a life", "file")
        sources, targets = np.array(pairs).T
        _move(entries, sources, targets, insured, number)
    joined = [source for pairs in moves.values() for source, _ in pairs]
    if not joined:
        return entries, []
    message = (
        f"{len(joined):,} rows, first row {entries.rows[min(joined)]}, are read as a second "
        "insured or a further report of the policy in an earlier row."
    )
    return entries.take(np.delete(np.arange(len(entries)), joined)), [
        Notice("rows_joined", message)
    ]


def blank_zero_amounts(entries: Entries) -> None:
    """A second insured's row may hold zeros for the amounts, so that the columns still add up."""
    ids = entries.column(_ID.name)
    follows = (ids == np.roll(ids, 1)) & (ids != "") & (entries.column("death_benefit") == 0)
    follows[:1] = False
    for at in (x for x in entries.values if x.name in MONEY):
        entries.clear(at, follows & (entries.values[at] == 0))


def _find_roles(entries: Entries) -> None:
    """An "Insured no." of 1 or 2 within each policy counts its insureds, and names no one."""
    ids, policies = entries.column("insured_id"), entries.column(_ID.name)
    if _ROLE in entries.values or set(ids.tolist()) != {"1", "2"}:
        return
    firsts, seconds = (set(policies[ids == x].tolist()) for x in "12")
    if _ID in entries.values and seconds <= firsts | {""}:
        entries.values[_ROLE] = (entries.values.pop(Field("insured_id")) == "2").astype(float)


def _later_rows(entries: Entries) -> Iterator[tuple[int, int]]:
    """Each entry that belongs to an earlier one's policy, with the index of that earlier one."""
    ids = entries.column(_ID.name).tolist()
    given = [entries.is_given(x.name, 0, x.number) for x in entries.values if x.name in _AMOUNTS]
    is_bare, is_second = ~np.any(given, axis=0), entries.column(_ROLE.name) == 1
    if len(set(ids)) == len(ids) and "" not in ids and not is_second.any():
        return
    first_of: dict[str, int] = {}
    owners = {x for x, second in zip(ids, is_second.tolist(), strict=True) if x and not second}
    previous = 0
    for index, own_id in enumerate(ids):
        goes_on = (is_second[index] and own_id not in owners) or (is_bare[index] and not own_id)
        first = (
            previous
            if goes_on and index
            else first_of.setdefault(own_id, index)
            if own_id
            else index
        )
        if first != index:
            yield index, first
        previous = first


class _Joiner:
    def __init__(self, entries: Entries, joins: bool) -> None:
        self._entries = entries
        self._joins = joins
        self._lives: dict[int, list[list[int]]] = {}
        """By a policy's first entry: for each insured, the entries that each hold a report."""
        shared = (LISTED, *(x for x, about in MEANINGS.items() if about.owner == "policy"))
        self._terms = [
            x for at, x in entries.values.items() if at.name in shared and at not in (_ID, _ROLE)
        ]
        self._has_second = entries.has_life(1)
        self._has_report = entries.is_given(EXPECTANCY)
        self._one_report = not any(at.number for at in entries.values if at.name in OF_REPORT)
        self._shifted = entries.is_faulty(WHOLE_ROW)
        self._roles = entries.column(_ROLE.name)
        self._persons = np.column_stack([entries.column(name) for name in _PERSON])
        self._reports = np.column_stack([entries.column(x) for x in (EXPECTANCY, REPORT_DATE)])

    def add(self, index: int, first: int) -> None:
        lives = self._lives.setdefault(first, [[first]])
        same = next((life for life in lives if self._is_same_person(life[0], index)), None)
        if same is not None and np.isnan(self._persons[index]).all():
            same = lives[-1]
        fits = (
            self._joins and self._agree(first, index) and not self._has_second[[first, index]].any()
        )
        if fits and same is None and len(lives) == 1:
            lives.append([index])
        elif fits and same is not None and self._is_further_report(index, same):
            same.append(index)
        else:
            self._refuse(
                index, first, is_other_life=same is None and (fits or self._roles[index] == 1)
            )

    def members(self) -> list[int]:
        return [life[0] for lives in self._lives.values() if len(lives) > 1 for life in lives]

    def moves(self) -> dict[tuple[int, int], list[tuple[int, int]]]:
        """For each insured and report: the entries that give it, each with its policy's first."""
        moves: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for first, lives in self._lives.items():
            for insured, life in enumerate(lives):
                for number, index in enumerate(life):
                    if index != first:
                        moves.setdefault((insured, number), []).append((index, first))
        return moves

    def _agree(self, first: int, index: int) -> bool:
        """Whether the policy's own terms are the same in both rows, or blank in one."""
        differ = any(abs(column[first] - column[index]) > 0 for column in self._terms)
        return not differ and not self._shifted[index]

    def _is_same_person(self, one: int, other: int) -> bool:
        if abs(self._roles[one] - self._roles[other]) > 0:
            return False
        return not (np.abs(self._persons[one] - self._persons[other]) > 0).any()

    def _is_further_report(self, index: int, life: list[int]) -> bool:
        is_new = not any(
            np.array_equal(self._reports[x], self._reports[index], equal_nan=True)
            for x in life[:25]
        )
        return bool(self._one_report and self._has_report[index] and is_new)

    def _refuse(self, index: int, first: int, is_other_life: bool) -> None:
        entries = self._entries
        rows = entries.rows
        if is_other_life:
            reason = (
                f"Rows {rows[first]} and {rows[index]} are insureds of one policy, but it has more "
                "than two, or its amounts differ between the rows."
            )
            entries.refuse(np.array([first, index]), _ID, reason)
        elif _ID in entries.values and entries.values[_ID][index]:
            reason = f"Row {rows[first]} has this id too; a policy counts once."
            entries.refuse(np.array([index]), _ID, reason)


def _move(entries: Entries, sources: Ints, targets: Ints, insured: int, number: int) -> None:
    """Copy what later rows say into their policy's first row."""
    for at in [x for x in {**entries.values, **entries.faults} if not x.insured]:
        if at.name in OF_REPORT and not (number and at.number):
            entries.copy_cells(at, sources, Field(at.name, insured, at.number + number), targets)
        elif at.name in (*OF_LIFE, DEAD) and not number:
            entries.copy_cells(at, sources, Field(at.name, insured), targets)
        elif at.name not in (*OF_REPORT, *OF_LIFE, DEAD) and at not in (
            _ID,
            _ROLE,
            ENDED,
            SAID_IN_FORCE,
        ):
            fills = (
                ~entries.is_given(at.name, 0, at.number)[targets] | entries.is_faulty(at)[sources]
            )
            entries.copy_cells(at, sources[fills], at, targets[fills])
    ended, in_force = entries.values[ENDED], entries.values[SAID_IN_FORCE]
    ended[targets] = np.maximum(ended[targets], ended[sources])
    in_force[targets] = np.maximum(in_force[targets], in_force[sources])
    clash = targets[(ended[targets] > Status.dead) & (in_force[targets] == 1)]
    reason = "One row of this policy says that it is in force, and another that it is not."
    entries.refuse(clash, Field("status"), reason)
    ended[clash] = Status.in_force
