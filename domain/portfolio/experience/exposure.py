"""The deaths expected of lives while they are in a study, and the deaths that came."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.mortality.expectancy import mean_months
from domain.mortality.lives import LAW_YEARS, Lives, month_times
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.batches import alike
from domain.portfolio.experience.members import Members
from domain.portfolio.tape import Days, Fault, blank_rows
from domain.portfolio.underwriting import Cohort, select, underwrite

DAYS_A_YEAR = 365.25
_DAYS_A_MONTH = DAYS_A_YEAR / 12
_REPORTS_A_BATCH = 2048


def underwritten(
    members: Members, assumed: Assumptions, faults: list[Fault]
) -> Iterator[tuple[Ints, Cohort]]:
    """Batches of members, each as a quote on its entry day sees it. `faults` gains the others."""
    life = members.life
    kinds = np.array([life.risk_classes, blank_rows(life.report_months)])
    most = max(1, _REPORTS_A_BATCH // life.report_months.shape[1])
    for indexes in alike(kinds, members.entry_days.astype(np.int64), most):
        some = life.take(indexes)
        selection = select(some, assumed, members.entry_days[indexes])
        cohort, found = underwrite(some, selection, assumed, 0)
        faults += [
            members.fault(int(indexes[x.index]), x.field.name, x.reason, x.field.number)
            for x in found
        ]
        sound = np.delete(np.arange(len(indexes)), [fault.index for fault in found])
        if len(sound):
            yield indexes[sound], cohort.take(sound)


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


def expose(members: Members, cohort: Cohort, study_end: np.datetime64) -> Exposure:
    """For members that `cohort` describes as of their entry."""
    entries, deaths = members.entry_days, members.life.death_days
    leaves = np.fmin(np.fmin(deaths, members.exit_days), study_end)
    stays = (leaves - entries).astype(np.int64)
    years = min(int(stays.max() / DAYS_A_YEAR) + 1, LAW_YEARS)
    curves = cohort.lives.survival(month_times(years), cohort.multipliers[:, 1:2])[:, :, 0]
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


@dataclass(frozen=True, eq=False)
class Survivors:
    """A batch of lives as of the study's end, with their likeliest multipliers."""

    lives: Lives
    multipliers: Floats

    @classmethod
    def of(cls, cohort: Cohort, exposure: Exposure) -> "Survivors":
        rows = np.flatnonzero(exposure.survived)
        lives = cohort.lives.take(rows).later(exposure.stays[rows] / DAYS_A_YEAR)
        return cls(lives, cohort.multipliers[rows, 1])

    def summed_months(self, factors: Floats) -> Floats:
        """For each factor `f`, the sum of their mean life expectancies under `S^f`."""
        years = self.lives.horizon(float(self.multipliers.min() * factors.min()))
        curves = self.lives.survival(month_times(years), self.multipliers[:, None])[:, :, 0]
        with np.errstate(divide="ignore"):
            logs = np.log(curves).astype(np.float32)  # seven digits, at a fifth of the cost
        means = (mean_months(np.exp(factor * logs)) for factor in factors.tolist())
        return np.array([months.sum(dtype=float) for months in means])
