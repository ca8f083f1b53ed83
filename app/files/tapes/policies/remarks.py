"""Deaths and lapses that a tape mentions in passing: in a note, beside an id or in a remark."""

from collections.abc import Mapping, Sequence

import numpy as np

from app.files.grid.cells import quoted
from app.files.tapes.columns.column import Column
from app.files.tapes.columns.footnotes import is_marked, mark_of
from app.files.tapes.columns.unread import unread_column
from app.files.tapes.policies.entries import ENDED, Entries
from app.files.tapes.words.statuses import MENTIONS_AN_END, Status, status_of, unknown_status
from domain.arrays import Ints
from domain.portfolio.tape import Field


def read_notes(notes: Sequence[str], entries: Entries, stated: Mapping[str, str]) -> None:
    """A note such as "P-102 lapsed in May" or "* Matured" gives its policies a status."""
    endings = list(filter(MENTIONS_AN_END.search, dict.fromkeys(notes)))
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
        if remark and MENTIONS_AN_END.search(remark):
            status = status_of(remark, stated)
            if status is None or (status == Status.dead and remark not in stated):
                raise unknown_status(f"The id in row {entries.rows[index]}", [remark])
            entries.values[ENDED][index] = max(status, entries.values[ENDED][index])


def check_remarks(columns: Sequence[Column], ended_rows: set[int], rows: Ints) -> None:
    """Ask about an unread column that speaks of a death or a lapse of a policy in force."""
    for column in columns:
        for row, text in column.mentions.items():
            policy = max(0, int(rows.searchsorted(row, "right")) - 1)
            if int(rows[policy]) not in ended_rows:
                raise unread_column(column, [Field("status")], f"{quoted(text)} in row {row}")
