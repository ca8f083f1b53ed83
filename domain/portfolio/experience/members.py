"""Who is in an experience study, and from which day to which."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.portfolio.tape import (
    NO_DAY,
    NO_LIFE,
    Columns,
    Days,
    Fault,
    Field,
    LifeColumns,
    Tape,
    Texts,
    blank_rows,
)

C = TypeVar("C", bound=Columns)

_BLANKS = {"f": np.nan, "M": NO_DAY, "b": False, "O": ""}


@dataclass(frozen=True, eq=False)
class Members(Columns):
    """A row for each insured of each policy or, once `merged`, for each life."""

    rows: Ints
    """Where the policy stands in its file."""
    policy_ids: Texts
    insureds: Ints
    """0 for a policy's first insured, and 1 for its second."""
    death_benefits: Floats
    entry_days: Days
    exit_days: Days
    """NaT for a policy that is still held."""
    lives: tuple[LifeColumns]

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def life(self) -> LifeColumns:
        return self.lives[0]

    def with_reports(self, kept: Flags) -> "Members":
        """The same members, with only the reports that are flagged in `kept[member, report]`."""
        months = np.where(kept, self.life.report_months, np.nan)
        days = np.where(kept, self.life.report_days, NO_DAY)
        return replace(self, lives=(replace(self.life, report_months=months, report_days=days),))

    def fault(self, index: int, name: str, reason: str, number: int = 0) -> Fault:
        of_policy = name in ("entry_date", "exit_date")
        insured = 0 if of_policy else int(self.insureds[index])
        return Fault(index, Field(name, insured, number), reason)


def members_of(tapes: Sequence[Tape]) -> Members:
    """The insureds in these blocks of one tape. A death on one row holds on all that life's."""
    members = _stacked([each for tape in tapes for each in _insureds(tape)])
    members = members.take(members.rows.argsort(kind="stable"))
    keys, owners = np.unique(members.life.keys, return_inverse=True)
    first_deaths = np.full(len(keys), NO_DAY)
    np.fmin.at(first_deaths, owners, members.life.death_days)
    return replace(members, lives=(replace(members.life, death_days=first_deaths[owners]),))


def _insureds(tape: Tape) -> Iterator[Members]:
    newest = np.array([np.fmax.reduce(life.report_days, axis=1) for life in tape.lives])
    entries = _or(tape.entry_days, _or(newest, np.fmax.reduce(newest)))
    deaths = np.array([life.death_days for life in tape.lives])
    there = np.array([life.risk_classes != NO_LIFE for life in tape.lives])
    # A survivorship policy may be bought after its first death. Only the survivor then enters.
    widowed = ~tape.first_death & (there & ~(deaths < entries)).any(axis=0)
    there &= ~(widowed & (deaths < entries))
    # Nobody follows the other insured of a policy that has paid on the first death.
    paid = np.where(tape.first_death, np.fmin.reduce(deaths), NO_DAY)
    exits = np.fmin(tape.exit_days, paid)
    for insured, life in enumerate(tape.lives):
        labels = (tape.rows, tape.policy_ids, np.full(len(tape), insured))
        members = Members(*labels, tape.death_benefits, entries[insured], exits, (life,))
        yield members.take(there[insured])


def _or(days: Days, otherwise: Days) -> Days:
    return np.where(np.isnat(days), otherwise, days)


def _stacked(parts: Sequence[C]) -> C:
    """One part's rows after another's. A part with fewer reports on a life gets blank ones."""

    def stack(columns: Sequence[Any]) -> Any:
        if isinstance(columns[0], tuple):
            return tuple(map(_stacked, zip(*columns, strict=True)))
        if columns[0].ndim == 1:
            return np.concatenate(columns)
        width, blank = max(x.shape[1] for x in columns), _BLANKS[columns[0].dtype.kind]
        pads = (np.full((len(x), width - x.shape[1]), blank, x.dtype) for x in columns)
        return np.vstack([np.hstack(pair) for pair in zip(columns, pads, strict=True)])

    return type(parts[0])(*map(stack, zip(*(vars(x).values() for x in parts), strict=True)))


def known_at_entry(members: Members) -> Flags:
    """`[member, report]`: the reports that count. A later one was written with hindsight."""
    life = members.life
    return ~np.isnan(life.report_months) & ~(life.report_days > members.entry_days[:, None])


def faults_in_dates(members: Members) -> Iterator[Fault]:
    entries, life = members.entry_days, members.life
    checks = [
        (
            np.isnat(entries),
            "entry_date",
            "Give the day on which this life entered: an entry date, or a report's date.",
        ),
        (
            life.death_days < entries,
            "date_of_death",
            "The insured died before entering the study, which is on the entry date or, without "
            "one, on the newest report's date. Check the dates on each of this insured's rows.",
        ),
        (
            members.exit_days < entries,
            "exit_date",
            "The policy left before this life entered the study. Check both dates.",
        ),
        (
            ~blank_rows(life.report_months) & ~known_at_entry(members).any(axis=1),
            "entry_date",
            "Every report is dated after this, so nothing says what was expected on entry. Add "
            "the report on which the policy was bought, or clear the entry date.",
        ),
    ]
    for wrong, name, reason in checks:
        for index in np.flatnonzero(wrong).tolist():
            yield members.fault(index, name, reason)


def entangled(members: Members) -> Flags:
    """The members that share their policy or their life with another member."""

    def repeated(labels: Any) -> Flags:
        _, places, counts = np.unique(labels, return_inverse=True, return_counts=True)
        return counts[places] > 1

    return repeated(members.rows) | repeated(members.life.keys)


def merged(members: Members) -> Members:
    """Each life once, with the face of all its policies, from its first entry to its last exit.

    Its age and reports are those on the row of its first entry.
    """
    ordered = members.take(np.lexsort((members.entry_days, members.life.keys)))
    _, firsts = np.unique(ordered.life.keys, return_index=True)
    return replace(
        ordered.take(firsts),
        death_benefits=np.add.reduceat(ordered.death_benefits, firsts),
        exit_days=np.maximum.reduceat(ordered.exit_days, firsts),  # NaT if any is still held
    )
