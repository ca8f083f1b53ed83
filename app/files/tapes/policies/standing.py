"""Which policies are in force and which insureds are alive, from statuses and dates."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from app.files.tapes.columns.column import Column
from app.files.tapes.columns.layout import fields_of
from app.files.tapes.policies.cells import DECEASED
from app.files.tapes.policies.entries import DEAD, ENDED, WHOLE_ROW, Entries
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.meanings import OF_LIFE, OF_REPORT
from app.files.tapes.words.statuses import (
    Status,
    status_of,
    ticked_status,
    unknown_status,
    who_has_died,
)
from domain.arrays import Flags, Floats
from domain.portfolio.tape import Field, Texts

SAID_IN_FORCE = Field("said_in_force")
"""1 where a column says in so many words that the policy is in force."""
LATER_DEATHS = "died after the valuation date"
"""The key in `statuses` for the policies that have such a date of death."""
BLANKS = "blank below an ended policy"
"""The key in `statuses` for a column that may give each status once, at the top of its group."""

_DEATH, _EXIT = "date_of_death", "exit_date"
WHOSE_DEATH = (
    "This policy has two insureds, and it is not clear which has died. Give each a status or a "
    "date of death, or mark the policy as matured."
)


def read_statuses(
    entries: Entries, columns: Sequence[Column], stated: Mapping[str, str], asks: bool
) -> None:
    """Sum up each row's statuses in `ENDED`, `DEAD` and `SAID_IN_FORCE`, before rows are joined."""
    fields, sections = fields_of(columns), entries.values[ENDED]
    skipped = (sections > 0) | entries.is_faulty(WHOLE_ROW)
    ended = np.where(sections == Status.dead, Status.matured, sections)
    dead = np.zeros((2, len(entries)), bool)
    for at, reasons in entries.faults.items() if asks else ():
        if at.name in (*OF_LIFE, *OF_REPORT):  # "Deceased" in place of an age or a report
            dead[at.insured] |= reasons == DECEASED
    someone_dead, in_force, first_lives = np.zeros((3, len(entries)), bool)
    own, seconds = Field("insured_status"), Field("insured_status", 1)
    if own in entries.values and seconds in fields:  # it may have moved with a woman who is alone
        fields.setdefault(own, fields[seconds])
    for at in (x for x in fields if x.name in ("status", "insured_status")):
        if at.name == "status":
            dead |= _take_named_deaths(entries, at, stated)
        codes = _codes(entries, at, fields[at], stated, skipped, asks)
        codes = _carried_down(codes, entries, fields[at], stated) if asks else codes
        ended = np.fmax(ended, np.where(codes > Status.dead, codes, 0))
        in_force |= (codes == Status.in_force) & (at.name == "status")
        first_lives |= (codes == Status.in_force) & (at.insured == 0)
        if _names_the_insured(fields[at]):
            dead[at.insured] |= codes == Status.dead
        else:
            someone_dead |= codes == Status.dead
    joint = entries.has_life(1)
    _check_whose_death(entries, fields, someone_dead, joint & ~dead.any(axis=0) & (ended == 0))
    _date_second_deaths(entries, fields, joint & dead[1] & ~dead[0] & (ended == 0), first_lives)
    entries.values[ENDED], entries.values[SAID_IN_FORCE] = ended, in_force.astype(float)
    entries.values[Field(DEAD)] = (dead[0] | (someone_dead & ~joint)).astype(float)
    if any(at.insured for at in fields):
        entries.values[Field(DEAD, 1)] = dead[1].astype(float)
    for at in (x for x in fields if x.name == _EXIT and x.number):
        entries.values[Field(_EXIT)] = np.fmin(entries.values[Field(_EXIT)], entries.values.pop(at))


def seat_lone_lives(entries: Entries, columns: Sequence[Column]) -> None:
    """With columns for a man and for a woman, a policy on a woman alone leaves the first blank.

    A column that is headed for neither, such as a plain "LE", is then hers.
    """
    if any(x.name == "sex" and x.known.insured and x.part for x in columns):
        alone = ~entries.has_life(0) & entries.has_life(1)
        shared = {
            at
            for at, column in fields_of(columns).items()
            if column.known.insured is None and replace(at, insured=1) not in entries.values
        }
        _keep_survivors(entries, np.array([alone, np.zeros_like(alone)]), shared)


def end_rows(entries: Entries, rows: Flags, status: Status) -> None:
    """What the sender says of some rows, after `read_statuses`."""
    if status == Status.dead:
        unclear = rows & entries.has_life(1)
        entries.refuse(unclear, Field("status"), WHOSE_DEATH)
        entries.values[Field(DEAD)][rows & ~unclear] = 1
    else:
        entries.values[ENDED][rows] = status
        entries.values[SAID_IN_FORCE][rows] = 0


def _date_second_deaths(
    entries: Entries, fields: Mapping[Field, Column], second_died: Flags, first_lives: Flags
) -> None:
    """A tape's only date of death is the second insured's, where a status says that they died."""
    dates = [column for at, column in fields.items() if at.name == _DEATH]
    if len(dates) == 1 and not _names_the_insured(dates[0]):
        dated = second_died & entries.is_given(_DEATH)
        entries.refuse(dated & ~first_lives, Field("status"), WHOSE_DEATH)
        rows = np.flatnonzero(dated)
        if len(rows):
            entries.copy_cells(Field(_DEATH), rows, Field(_DEATH, 1), rows)
            entries.clear(Field(_DEATH), rows)


def _check_whose_death(
    entries: Entries, fields: Mapping[Field, Column], someone_dead: Flags, among: Flags
) -> None:
    """One status or one date of death for two insureds does not say which of them has died."""
    dates = [column for at, column in fields.items() if at.name == _DEATH]
    is_dated = entries.is_given(_DEATH) | entries.is_given(_DEATH, 1)
    unclear = np.where(is_dated, not any(map(_names_the_insured, dates)), someone_dead)
    if dates:
        entries.headings.setdefault(Field("status"), dates[0].heading)
    entries.refuse(among & unclear, Field("status"), WHOSE_DEATH)


def reasons_ended(
    entries: Entries, today: date, first_death: Flags, extends: bool, stated: Mapping[str, str]
) -> Texts:
    """Why each policy is not in force; "" for one that is, which is left with its survivor."""
    now, ended = today.toordinal(), entries.values[ENDED]
    deaths = np.array([entries.column(_DEATH, insured) for insured in (0, 1)])
    dead = np.array([entries.column(DEAD, insured) == 1 for insured in (0, 1)]) | (deaths > 0)
    later = deaths > now
    if (later.any(axis=0) & (ended != Status.exited)).any() and _were_alive(entries, later, stated):
        dead &= ~later
        ended = np.where(later.any(axis=0) & (ended == Status.matured), 0, ended)
    joint, said_in_force = entries.has_life(1), entries.values[SAID_IN_FORCE] == 1
    exited, due = entries.column(_EXIT) <= now, entries.column("maturity_date") <= now
    reason = "This date has passed, but the status says that the policy is in force."
    entries.refuse(exited & said_in_force, Field(_EXIT), reason)
    reasons = np.full(len(entries), "", object)
    reasons[due & ~said_in_force & (not extends)] = "Its maturity date has passed."
    reasons[exited & ~said_in_force] = "It has a date of lapse, sale or surrender."
    paid = np.where(joint, np.where(first_death, dead.any(axis=0), dead.all(axis=0)), dead[0])
    reasons[paid] = "The death on which it pays has happened."
    reasons[ended == Status.exited] = "It is listed as lapsed, sold or otherwise not in force."
    reasons[ended == Status.matured] = "It is listed as matured."
    reasons[entries.is_faulty(WHOLE_ROW)] = ""
    _keep_survivors(entries, dead & joint & (reasons == ""))
    return reasons


def require_dates(entries: Entries, today: date) -> None:
    """A study of deaths keeps the policies that have ended, and needs to know when each did."""
    ended, deaths = entries.values[ENDED], [entries.is_given(_DEATH, x) for x in (0, 1)]
    reason = "This insured has died or the policy has matured, but the date of death is missing."
    for insured in (0, 1):
        undated = (entries.column(DEAD, insured) == 1) & ~deaths[insured]
        entries.refuse(undated, Field(_DEATH, insured), reason)
    is_open = ~deaths[0] & ~deaths[1] & ~entries.is_given(_EXIT)
    due = (entries.column("maturity_date") <= today.toordinal()) & (
        entries.values[SAID_IN_FORCE] == 0
    )
    entries.refuse(((ended == Status.matured) | due) & is_open, Field(_DEATH), reason)
    reason = "This policy is no longer in force, but the date on which it left is missing."
    entries.refuse((ended == Status.exited) & is_open, Field(_EXIT), reason)


def _take_named_deaths(entries: Entries, at: Field, stated: Mapping[str, str]) -> Flags:
    """`[insured, entry]`. On a row of two lives, a status may say which of them has died."""
    texts, dead = entries.values[at], np.zeros((2, len(entries)), bool)
    for text in set(texts.tolist()) - set(stated):
        if (insured := who_has_died(text)) is not None:
            dead[insured] |= (texts == text) & entries.has_life(1)
    texts[dead.any(axis=0)] = "in force"
    return dead


def _names_the_insured(column: Column) -> bool:
    is_said = column.meaning is not None and column.meaning.insured is not None
    return is_said or (column.is_named_exactly and column.name != "status")


def _codes(
    entries: Entries,
    at: Field,
    column: Column,
    stated: Mapping[str, str],
    skipped: Flags,
    asks: bool,
) -> Floats:
    texts = np.where(skipped, "", entries.values.pop(at)).tolist()
    codes: dict[str, float] = {"": np.nan}
    unknown = []
    for text in dict.fromkeys(filter(None, texts)):
        status = status_of(text, stated)
        status = (
            ticked_status(text, column.texts[-1] if column.texts else "")
            if status is None
            else status
        )
        if at.name == "status" and text not in stated and who_has_died(text) is not None:
            status = None  # on a row of one life, it may speak of another row's
        codes[text] = np.nan if status is None else status
        unknown += [text] if status is None else []
    if unknown and asks:
        place = f"Row {entries.rows[texts.index(unknown[0])]}, column {column.place}"
        raise unknown_status(place, unknown, column.key)
    is_unknown = set(unknown).__contains__
    reason = "This status is not understood. Write in force, matured, lapsed, sold or deceased."
    entries.refuse(np.fromiter(map(is_unknown, texts), bool, len(texts)), at, reason)
    return np.fromiter(map(codes.__getitem__, texts), float, len(texts))


def _carried_down(
    codes: Floats, entries: Entries, column: Column, stated: Mapping[str, str]
) -> Floats:
    """A column that says "Active" once and "Matured" once may label groups of policies."""
    given = ~np.isnan(codes)
    labels = codes[given]
    if not given[:1].any() or np.count_nonzero(labels == Status.in_force) != 1:
        return codes
    above: Floats = labels[given.cumsum() - 1]
    ids = entries.column("policy_id")
    is_own_policy = entries.is_given("death_benefit") & ((ids != np.roll(ids, 1)) | (ids == ""))
    unclear = ~given & (above > 0) & is_own_policy & entries.has_life(column.known.field.insured)
    if not unclear.any() or stated.get(BLANKS) == "in_force":
        return codes
    if BLANKS in stated:
        return above
    message = (
        f"Column {column.place} says only once that a policy is in force, and is blank in row "
        f"{entries.rows[unclear][0]}, below a policy that has ended."
    )
    answers = [
        Answer("A blank repeats the status above it", "statuses", {BLANKS: "not_in_force"}),
        Answer("A blank means in force", "statuses", {BLANKS: "in_force"}),
    ]
    raise Question("unknown_status", message, answers, column.key)


def _were_alive(entries: Entries, later: Flags, stated: Mapping[str, str]) -> bool:
    if LATER_DEATHS in stated:
        return stated[LATER_DEATHS] == "in_force"
    row = entries.rows[later.any(axis=0)][0]
    message = f"Row {row} has a date of death after the valuation date."
    answers = [
        Answer(
            "Value such lives as alive, as they were then", "statuses", {LATER_DEATHS: "in_force"}
        ),
        Answer("Count them as dead", "statuses", {LATER_DEATHS: "dead"}),
    ]
    raise Question("unknown_status", message, answers)


def _keep_survivors(entries: Entries, dead: Flags, shared: Collection[Field] = ()) -> None:
    """`dead[insured, entry]`. The survivor becomes the policy's first insured, and its only one."""
    if not dead.any():
        return
    widowed, either = np.flatnonzero(dead[0]), np.flatnonzero(dead.any(axis=0))
    own = {x for x in (*entries.values, *entries.faults) if x.name in (*OF_LIFE, *OF_REPORT)}
    for name, number in {(x.name, x.number) for x in own.difference(shared)}:
        entries.copy_cells(Field(name, 1, number), widowed, Field(name, 0, number), widowed)
        entries.clear(Field(name, 1, number), either)
