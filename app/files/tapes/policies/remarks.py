"""Deaths and lapses that a tape mentions in passing: in a note, beside an id or in a remark."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from app.files.grid.cells import quoted
from app.files.tapes.columns.column import Column
from app.files.tapes.columns.footnotes import is_marked, mark_of
from app.files.tapes.columns.unread import unread_column
from app.files.tapes.policies.entries import ENDED, Entries
from app.files.tapes.policies.standing import SAID_IN_FORCE, end_rows
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.endings import may_have_left, mentions_an_end
from app.files.tapes.words.statuses import STATED, Status, status_of, unknown_status
from domain.arrays import Ints
from domain.portfolio.tape import Field

_OF_REMARKS = re.compile(r"(?i)(?:policy |servic\w+ )?(?:notes?|remarks?|comments?|flags?|memo)")
_PLAIN_END = re.compile(
    r"(?i)(?:policy |insured )?(?:matured|lapsed|sold|surrendered|deceased|died|passed away)\b"
)


def read_notes(notes: Sequence[str], entries: Entries, stated: Mapping[str, str]) -> None:
    """A note such as "P-102 lapsed in May" or "* Matured" gives its policies a status."""
    endings = list(filter(mentions_an_end, dict.fromkeys(notes)))
    ids = set(entries.column("policy_id").tolist()) - {""} if endings else set()
    marked = {mark: {x for x in ids if is_marked(x, mark)} for mark in set(map(mark_of, endings))}
    for text in endings:
        about = {word.strip(".,;:()*") for word in text.split()} & ids | marked[mark_of(text)]
        if about and text not in stated:
            raise unknown_status(f"A note is about the policy {min(about)}", [text])
        if about and stated[text] != "in_force":
            is_meant = np.isin(entries.column("policy_id"), list(about))
            entries.values[ENDED][is_meant] = Status.exited


def read_ids(entries: Entries, stated: Mapping[str, str]) -> None:
    """An id such as "P-102 (lapsed)" carries its policy's status. Whose death it is, is asked."""
    ids = entries.column("policy_id").tolist()
    for index, own_id in enumerate(ids if " " in "".join(ids) else ()):
        remark = own_id.partition(" ")[2].strip("()[]-: ")
        if remark and mentions_an_end(remark):
            status = status_of(remark, stated)
            if status is None or (status == Status.dead and remark not in stated):
                raise unknown_status(f"The id in row {entries.rows[index]}", [remark])
            entries.values[ENDED][index] = max(status, entries.values[ENDED][index])


def read_remarks(columns: Sequence[Column], entries: Entries, stated: Mapping[str, str]) -> None:
    """Give a policy the status that the sender says a remark means, or that is all it says."""
    is_open = (entries.values[SAID_IN_FORCE] == 0) & ~entries.has_life(1)
    is_open &= ~entries.is_given("date_of_death")
    for column in (x for x in columns if x.mentions):
        rows_of: dict[tuple[Status | None, bool], list[int]] = {}
        said = {x: _said_in(x, column, stated) for x in set(column.mentions.values())}
        for row, text in column.mentions.items():
            rows_of.setdefault((said[text], text in stated), []).append(row)
        for (status, is_stated), rows in rows_of.items():
            if status:
                meant = np.isin(entries.rows, rows) & (is_open | is_stated)
                end_rows(entries, meant, status)


def _said_in(text: str, column: Column, stated: Mapping[str, str]) -> Status | None:
    """A date is not read, as it may be after the valuation date."""
    if text in stated:
        return STATED.get(stated[text])
    is_plain = _OF_REMARKS.fullmatch(column.heading) and _PLAIN_END.fullmatch(text.rstrip("."))
    return status_of(text, {}) if is_plain else None


def check_remarks(
    columns: Sequence[Column], ended_rows: set[int], rows: Ints, stated: Mapping[str, str]
) -> None:
    """Ask about an unread column that speaks of a death or a lapse of a policy in force.

    A mere hint says nothing if every policy has it, as with "Closed" or a year of maturity.
    """
    for column in columns:
        policies = rows[np.maximum(0, rows.searchsorted(list(column.mentions), "right") - 1)]
        pairs = zip(column.mentions.items(), policies.tolist(), strict=True)
        doubts = {row: x for (row, x), own in pairs if own not in ended_rows and x not in stated}
        hints = set(filter(may_have_left, set(column.mentions.values())))
        if len(hints) < 2 and len(np.unique(policies)) == len(rows):
            doubts = {row: x for row, x in doubts.items() if mentions_an_end(x)}
        if doubts:
            raise _about_remarks(column, doubts)


def _about_remarks(column: Column, doubts: dict[int, str]) -> Question:
    row, text = next(iter(doubts.items()))
    asked = unread_column(column, [Field("status")], f"{quoted(text)} in row {row}")
    own = [
        Answer("That policy is not in force", "statuses", {text: "not_in_force"}),
        Answer("That policy is in force", "statuses", {text: "in_force"}),
    ]
    return Question(asked.code, asked.message, [*asked.answers, *own], column.key)
