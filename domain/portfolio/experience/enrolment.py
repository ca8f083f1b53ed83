"""From the blocks of a tape to the lives of a study, and the rows that cannot be used."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from domain.errors import Notice
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.experience.exposure import batches, underwrite_on_entry
from domain.portfolio.experience.members import (
    Members,
    entangled,
    faults_in_dates,
    known_at_entry,
    members_of,
    merged,
)
from domain.portfolio.tape import Fault, Field, Tape
from domain.portfolio.underwriting import faults_in_ages, select


class RowFault(NamedTuple):
    """Why a row of the file is left out of the study."""

    row: int
    policy_id: str
    field: Field
    reason: str


@dataclass
class Refusals:
    """The first fault of each row."""

    by_row: dict[int, RowFault] = field(default_factory=dict)

    def record(self, members: Members, faults: Iterable[Fault]) -> None:
        for fault in faults:
            row, policy_id = int(members.rows[fault.index]), members.policy_ids[fault.index]
            self.by_row.setdefault(row, RowFault(row, policy_id, fault.field, fault.reason))

    def without(self, members: Members, faults: Iterable[Fault] = ()) -> Members:
        """Record these faults, and give the members whose rows have had none."""
        self.record(members, faults)
        refused = np.isin(members.rows, list(self.by_row))
        return members.take(~refused) if refused.any() else members


def enrol(
    tapes: Sequence[Tape], assumed: Assumptions, refusals: Refusals
) -> tuple[Members, list[Notice]]:
    """Each life that has entered by the study's end, with the reports known on its entry."""
    members = members_of(tapes)
    members = refusals.without(members, faults_in_dates(members))
    late = members.entry_days > np.datetime64(assumed.valuation_date)
    members = members.take(~late)
    notices = _notices(members, int(late.sum()))
    members = members.with_reports(known_at_entry(members))
    members = refusals.without(members, _faults_in_ages(members, assumed))

    # A fault that shows only in underwriting would change the face or the dates of other members
    # of that row or life. So these are underwritten once beforehand.
    shared = members.take(entangled(members))
    for batch in map(shared.take, batches(shared)):
        refusals.record(batch, underwrite_on_entry(batch, assumed).faults)
    return merged(refusals.without(members)), notices


def _faults_in_ages(members: Members, assumed: Assumptions) -> list[Fault]:
    life, days = members.life, members.entry_days
    faults = faults_in_ages(life, select(life, assumed, days), assumed, 0, days)
    return [members.fault(x.index, x.field.name, x.reason, x.field.number) for x in faults]


def _notices(members: Members, late: int) -> list[Notice]:
    life, known = members.life, known_at_entry(members)
    reported = ~np.isnan(life.report_months)
    remarks = {
        "entered_after_study_end": (late, "Entering after the study's end, and so not in it"),
        "later_reports_left_out": (
            (reported & ~known).any(axis=1).sum(),
            "With a report dated after entry, which is left out as it had hindsight",
        ),
        "undated_reports": (
            (reported & np.isnat(life.report_days)).any(axis=1).sum(),
            "With a report that has no date, which is taken as written on the entry date",
        ),
        "age_taken_at_entry": (
            np.isnat(life.born).sum(),
            "With no date of birth, so that the age given is taken as the age on the entry date",
        ),
    }
    return [
        Notice(code, f"{who}: {count:,} of the tape's insureds.")
        for code, (count, who) in remarks.items()
        if count
    ]
