"""Run an experience study: actual and expected deaths by life, by period and by underwriter."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Floats, Ints
from domain.errors import Notice
from domain.fuzzy.triangle import Triangle
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.cautions import Caution, counted
from domain.portfolio.experience.enrolment import Refusals, RowFault, enrol
from domain.portfolio.experience.exposure import (
    DAYS_A_YEAR,
    Exposure,
    Survivors,
    expose,
    underwritten,
)
from domain.portfolio.experience.members import Members
from domain.portfolio.experience.ratios import credibility, mortality_factor
from domain.portfolio.tape import Days, Fault, Tape, Texts
from domain.portfolio.underwriting import select

# These speak of a price today, and say nothing about a study.
_OF_PRICES = Caution.mortality_taken_as_known | Caution.stale_report | Caution.reports_far_apart


class Cells(NamedTuple):
    """A row for each life in each group that it is part of. `lives` indexes `Study.members`."""

    lives: Ints
    groups: NDArray[Any]
    actual: Floats
    expected: Floats

    def of(self, lives: Ints) -> "Cells":
        kept = np.isin(self.lives, lives)
        return Cells(self.lives[kept], self.groups[kept], self.actual[kept], self.expected[kept])


@dataclass(frozen=True, eq=False)
class Study:
    members: Members
    by_age: Cells
    """Each life once, under its age at entry."""
    by_year_since_entry: Cells
    """The first year is 1."""
    by_calendar_year: Cells
    by_underwriter: Cells
    """Each on that underwriter's reports alone."""
    month_ends: Days
    """From the month of the first entry; the last is the study's end."""
    cumulative: Floats
    """`[(actual, expected), month]`."""
    credibility: float
    mortality_factor: Triangle
    life_expectancy_factor: Triangle | None
    """None if no life is left at the study's end."""
    notices: list[Notice]


def study(tapes: Sequence[Tape], assumed: Assumptions) -> tuple[Study | None, list[RowFault]]:
    """Up to `assumed.valuation_date`, on the rule `force`. None if no life can be studied."""
    forced = (replace(x, multiplier_rule="force", automatic_rule=False) for x in assumed.bases)
    assumed = replace(assumed, bases=tuple(forced), life_expectancy_factor=None)
    refusals, faults = Refusals(), list[Fault]()
    members, notices = enrol(tapes, assumed, refusals)
    with ThreadPoolExecutor(1) as beside:  # both mostly run in loops that release Python's lock
        by_underwriter = beside.submit(_by_underwriter, members, assumed)
        tally = _Tally(members, assumed, faults)
    refusals.without(members, faults)
    rejected = sorted(refusals.by_row.values())
    if not tally.by_age:
        return None, rejected
    by_age, error = _joined(tally.by_age), assumed.mortality_error or 0.0
    expected = float(by_age.expected.sum())
    factor = mortality_factor(float(by_age.actual.sum()), expected, error)
    return Study(
        members=members,
        by_age=by_age,
        by_year_since_entry=_joined(tally.by_year_since_entry),
        by_calendar_year=_joined(tally.by_calendar_year),
        by_underwriter=by_underwriter.result().of(by_age.lives),
        month_ends=tally.month_ends,
        cumulative=tally.cumulative,
        credibility=credibility(expected, error),
        mortality_factor=factor,
        life_expectancy_factor=_life_expectancy_factor(tally.survivors, factor),
        notices=notices + tally.notices(),
    ), rejected


class _Tally:
    """Follows the members through the study, a batch at a time. `faults` gains those it cannot."""

    def __init__(self, members: Members, assumed: Assumptions, faults: list[Fault]) -> None:
        end = np.datetime64(assumed.valuation_date)
        self.month_ends = _period_ends(np.append(members.entry_days, end).min(), end, "M")
        self.cumulative = np.zeros((2, len(self.month_ends)))
        self.by_age: list[Cells] = []
        self.by_year_since_entry: list[Cells] = []
        self.by_calendar_year: list[Cells] = []
        self.survivors: list[Survivors] = []
        self._cautions: list[Ints] = []
        self._outlived_basis = 0
        for indexes, cohort in underwritten(members, assumed, faults):
            some = members.take(indexes)
            exposure = expose(some, cohort, end)
            ages = select(some.life, assumed, some.entry_days).ages_now
            self.by_age.append(_whole_stays(indexes, ages, exposure))
            self._add_periods(indexes, exposure, end)
            if exposure.survived.any():
                self.survivors.append(Survivors.of(cohort, exposure))
            self._cautions.append(cohort.cautions & ~_OF_PRICES)
            self._outlived_basis += int(exposure.outlived_basis.sum())

    def _add_periods(self, indexes: Ints, exposure: Exposure, end: np.datetime64) -> None:
        years = np.arange(1, exposure.stays.max() // DAYS_A_YEAR + 2).astype(np.int64)
        anniversaries = DAYS_A_YEAR * years[None].astype(float)
        self.by_year_since_entry.append(_by_period(indexes, years, anniversaries, exposure))
        first_entry = exposure.entry_days.min()
        year_ends = _period_ends(first_entry, end, "Y")
        years = 1970 + year_ends.astype("datetime64[Y]").astype(np.int64)
        days = exposure.days_until(year_ends)
        self.by_calendar_year.append(_by_period(indexes, years, days, exposure))
        first = self.month_ends.searchsorted(first_entry)
        days = exposure.days_until(self.month_ends[first:])
        self.cumulative[0, first:] += exposure.actual_by(days).sum(axis=0)
        self.cumulative[1, first:] += exposure.expected_by(days).sum(axis=0)

    def notices(self) -> list[Notice]:
        message = (
            "Lives that reach the last age of the mortality basis leave the study there, as no "
            f"rate is known beyond it: {self._outlived_basis:,} did. Check their dates of birth, "
            "or choose a basis that runs to older ages."
        )
        closed = [Notice("table_closed", message)] if self._outlived_basis else []
        return counted(np.concatenate(self._cautions), "lives") + closed


def _period_ends(first: np.datetime64, last: np.datetime64, unit: str) -> Days:
    """The last day of each month ("M") or year ("Y") from `first`, but none after `last`."""
    start, stop = (day.astype(f"datetime64[{unit}]") for day in (first, last))
    following = start + np.arange(1, (stop - start).astype(np.int64) + 2)
    ends: Days = np.minimum(following.astype("datetime64[D]") - 1, last)
    return ends


def _whole_stays(lives: Ints, groups: NDArray[Any], exposure: Exposure) -> Cells:
    expected = exposure.expected_by(exposure.stays[:, None])[:, 0]
    return Cells(lives, groups, exposure.died.astype(float), expected)


def _by_period(lives: Ints, periods: Ints, ends: Floats | Ints, exposure: Exposure) -> Cells:
    """For consecutive periods that end `ends[life, period]` days after entry."""
    actual = np.diff(exposure.actual_by(ends), prepend=0.0)
    expected = np.diff(exposure.expected_by(ends), prepend=0.0)
    rows, columns = np.nonzero((actual > 0) | (expected > 0))
    return Cells(lives[rows], periods[columns], actual[rows, columns], expected[rows, columns])


def _joined(parts: Sequence[Cells]) -> Cells:
    none = Cells(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0), np.zeros(0))
    return Cells(*map(np.concatenate, zip(none, *parts, strict=True)))


def _by_underwriter(members: Members, assumed: Assumptions) -> Cells:
    """Study each life again for each underwriter who reported on it, from the same entry."""
    life = members.life
    names = _one_spelling(np.where(np.isnan(life.report_months), "", life.report_providers))
    firsts = names != ""
    for number in range(1, names.shape[1]):
        firsts[:, number] &= (names[:, :number] != names[:, number, None]).all(axis=1)
    (lives, numbers), end = firsts.nonzero(), np.datetime64(assumed.valuation_date)
    underwriters = names[lives, numbers]
    pairs = members.take(lives).with_reports(names[lives] == underwriters[:, None])
    return _joined(
        [
            _whole_stays(lives[at], underwriters[at], expose(pairs.take(at), cohort, end))
            for at, cohort in underwritten(pairs, assumed, [])
        ]
    )


def _one_spelling(names: Texts) -> Texts:
    """Names that differ only in case, spaces or stops get the spelling that sorts first."""
    spellings: dict[str, str] = {}
    usual = {
        name: spellings.setdefault("".join(filter(str.isalnum, name.casefold())), name)
        for name in sorted(map(str, set(names.flat)))
    }
    return np.array([usual[name] for name in names.ravel().tolist()], object).reshape(names.shape)


def _life_expectancy_factor(survivors: list[Survivors], mortality: Triangle) -> Triangle | None:
    """How many times as long the survivors live under each corner of the factor on mortality."""
    if not survivors:
        return None
    factors = np.array([1.0, *mortality.corners])
    with ThreadPoolExecutor(2) as pool:
        months = np.sum(list(pool.map(lambda x: x.summed_months(factors), survivors)), axis=0)
    return Triangle(*np.sort(months[1:] / months[0]).tolist())
