"""The deaths expected of lives while they are in a study, and the deaths that came."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.mortality.lives import LAW_YEARS, Lives, month_times
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.batches import alike
from domain.portfolio.experience.members import Members
from domain.portfolio.tape import Days, Fault, blank_rows
from domain.portfolio.underwriting import Cohort, select, underwrite

DAYS_A_YEAR = 365.25
_DAYS_A_MONTH = DAYS_A_YEAR / 12
_REPORTS_A_BATCH = 2048


def batches(members: Members) -> Iterator[Ints]:
    """The indexes of members that can be underwritten together."""
    life = members.life
    kinds = np.array([life.risk_classes, blank_rows(life.report_months)])
    most = max(1, _REPORTS_A_BATCH // life.report_months.shape[1])
    return alike(kinds, members.entry_days.astype(np.int64), most)


class Underwritten(NamedTuple):
    cohort: Cohort
    ages: Floats
    sound: Ints
    """The members that have no fault."""
    faults: list[Fault]


def underwrite_on_entry(batch: Members, assumed: Assumptions) -> Underwritten:
    """Each member as a quote on its entry day sees it."""
    selection = select(batch.life, assumed, batch.entry_days)
    cohort, found = underwrite(batch.life, selection, assumed, 0)
    sound = np.delete(np.arange(len(batch)), [fault.index for fault in found])
    faults = [batch.fault(x.index, x.field.name, x.reason, x.field.number) for x in found]
    return Underwritten(cohort, selection.ages_now, sound, faults)


@dataclass(frozen=True, eq=False)
class Exposure:
    """A batch of lives, each from its entry until it leaves the study."""

    entry_days: Days
    stays: Ints
    """The days that each life spends in the study."""
    died: Flags
    """Whether its stay ends with its death."""
    survived: Flags
    """Whether it is alive, and still in the study, at the study's end."""
    outlived_basis: Flags
    """Whether it leaves early, on reaching the age at which the basis takes everyone to die."""
    hazards: Floats
    """`[life, month since entry]`: `-ln S`."""

    def expected_by(self, days: Floats | Ints) -> Floats:
        """`[life, k]`: the expected deaths within `days[life, k]` of entry, or until leaving."""
        months = np.clip(days, 0, self.stays[:, None]) / _DAYS_A_MONTH
        whole = months.astype(np.int64)
        places = whole + self.hazards.shape[1] * np.arange(len(whole))[:, None]
        before, after = self.hazards.take(places), self.hazards.take(places + 1)
        expected: Floats = before + (months - whole) * (after - before)
        return expected

    def actual_by(self, days: Floats | Ints) -> Flags:
        """`[life, k]`: whether the life died in the study within `days[life, k]` of entry."""
        return self.died[:, None] & (days >= self.stays[:, None])

    def days_until(self, days: Days) -> Ints:
        """`[life, k]`: from each life's entry to each of these days."""
        return (days - self.entry_days[:, None]).astype(np.int64)


def expose(
    members: Members, at: Ints, lives: Lives, multipliers: Floats, study_end: np.datetime64
) -> Exposure:
    """For the members `at` these indexes, whose `lives` and `multipliers` are as of their entry."""
    entries, deaths = members.entry_days[at], members.life.death_days[at]
    leaves = np.fmin(np.fmin(deaths, members.exit_days[at]), study_end)
    stays = (leaves - entries).astype(np.int64)
    years = min(int(stays.max() / DAYS_A_YEAR) + 1, LAW_YEARS)
    curves = lives.survival(month_times(years), multipliers[:, None])[:, :, 0]
    reach = np.ceil((np.count_nonzero(curves, axis=1) - 1) * _DAYS_A_MONTH).astype(np.int64)
    reach = np.maximum(reach - 1, 0)  # the last day before the last month that anyone begins
    followed = stays <= reach
    died = followed & (deaths == leaves)
    return Exposure(
        entry_days=entries,
        stays=np.minimum(stays, reach),
        died=died,
        survived=followed & ~died & (leaves == study_end),
        outlived_basis=~followed,
        hazards=0.0 - np.log(np.maximum(curves, np.finfo(float).smallest_subnormal)),
    )
