"""From a tape's columns to lives with fuzzy multipliers: `mortality.insured`, for many at once."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from types import SimpleNamespace
from typing import cast

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.dates import age_on, months_elapsed, whole_age
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.expectancy import doubted_triangles, expectancy_months, factor_out_of_reach
from domain.mortality.laws import Makeham
from domain.mortality.lives import Lives
from domain.mortality.notices import are_far_apart, is_outlived, is_stale
from domain.mortality.reports import Assessment, Reports, assess
from domain.mortality.suspect_rates import suspect_rate_met
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.cautions import Caution
from domain.portfolio.tape import Columns, Days, Fault, Field, LifeColumns


@dataclass(frozen=True, eq=False)
class Selection(Columns):
    """By `[policy, report]`: the life on each report's date. With no report, today comes first."""

    ages_now: Floats
    ages: Floats
    years: Ints
    elapsed_months: Ints


@dataclass(frozen=True, eq=False)
class Cohort:
    """Lives on one basis, as of the valuation date."""

    lives: Lives
    multipliers: Floats
    """`[life, (low, mode, high)]`."""
    expectancies: Floats
    """The mean in months, at the mode."""
    cautions: Ints
    reports: Assessment | None = None
    """What each report implies by itself, for a cohort as it was solved. `take` drops it."""

    def take(self, rows: Ints) -> "Cohort":
        lives, multipliers = self.lives.take(rows), self.multipliers[rows]
        return Cohort(lives, multipliers, self.expectancies[rows], self.cautions[rows])


def select(life: LifeColumns, assumed: Assumptions, days: Days | None = None) -> Selection:
    """Each life's age today and on the date of each report, and the months since each.

    `days` gives each row a valuation date of its own.
    """
    todays = _valuation_days(assumed, days)
    today, basis = as_date(todays, todays), assumed.age_basis
    no_birth, stated = np.isnat(life.born)[:, None], _stated_ages(life, assumed)[:, None]
    born, dated = as_date(life.born[:, None], todays), as_date(life.report_days, todays)
    ages_now, ages = (np.where(no_birth, stated, age_on(x, born, basis)) for x in (today, dated))
    elapsed_months = np.asarray(months_elapsed(dated, today))
    return Selection(ages_now[:, 0], ages, np.asarray(dated.year), elapsed_months)


def _valuation_days(assumed: Assumptions, days: Days | None) -> Days:
    """A column with one day for each row, or one for all."""
    return np.array([[np.datetime64(assumed.valuation_date)]]) if days is None else days[:, None]


def _stated_ages(life: LifeColumns, assumed: Assumptions) -> Floats:
    """A table takes a fractional age as it does a date of birth. A law takes it as it is."""
    on_law = np.array([isinstance(basis.source, Makeham) for basis in assumed.bases])
    with np.errstate(invalid="ignore"):  # an age that is not given is NaN
        rounded = whole_age(cast(float, life.ages), assumed.age_basis)
    return np.where(on_law[life.risk_classes], life.ages, rounded)


def as_date(days: Days, blank: date | Days) -> date:
    """Arrays of years, months and days, on which the arithmetic of `domain.dates` works too."""
    days = np.where(np.isnat(days), np.asarray(blank, "datetime64[D]"), days)
    months = days.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    day = (days - months).astype(np.int64)
    return cast(date, SimpleNamespace(year=1970 + year, month=month + 1, day=day + 1))


def faults_in_ages(
    life: LifeColumns,
    selection: Selection,
    assumed: Assumptions,
    insured: int,
    days: Days | None = None,
) -> Iterator[Fault]:
    """Dates out of order, and ages that the mortality basis does not cover."""
    today, born = _valuation_days(assumed, days), life.born[:, None]
    day = "life_expectancy_date"
    too_late = (
        f"This is after the valuation date, {assumed.valuation_date}."
        if days is None
        else "This is after the day on which the life is underwritten."
    )
    checks = [
        (born > today, "date_of_birth", too_late),
        (life.report_days > today, day, too_late),
        (life.report_days < born, day, "This is before the date of birth; check both dates."),
        (
            ~np.isnat(life.report_days) & np.isnat(born),
            day,
            "A dated report needs the date of birth, to find the age on its date.",
        ),
    ]
    for wrong, name, reason in checks:
        for index, number in np.argwhere(wrong).tolist():
            yield Fault(index, Field(name, insured, number), reason)
    used = _used(life)
    for risk_class, basis in enumerate(assumed.bases):
        indexes, numbers = np.nonzero(used & (life.risk_classes == risk_class)[:, None])
        ages = selection.ages[indexes, numbers]
        outside = ~basis.covers(ages)
        for index, age in zip(indexes[outside].tolist(), ages[outside].tolist(), strict=True):
            name = "age" if np.isnat(life.born[index]) else "date_of_birth"
            yield Fault(index, Field(name, insured), basis.why_not(age))


def _used(life: LifeColumns) -> Flags:
    """`[policy, report]`: the selections that count."""
    used = ~np.isnan(life.report_months)
    used[:, 0] |= ~used.any(axis=1)
    return used


def underwrite(
    life: LifeColumns, selection: Selection, assumed: Assumptions, insured: int
) -> tuple[Cohort, list[Fault]]:
    """Find each life's multipliers and life expectancy, and the faults that rule any out.

    The lives must be of one risk class and have passed `faults_in_ages`. Either all have reports or
    none has.
    """
    basis, used = assumed.bases[life.risk_classes[0]], _used(life)
    selected = basis.lives(selection.ages[used], selection.years[used])
    if np.isnan(life.report_months[0]).all():
        expectancies = expectancy_months(selected, life.multipliers[:, 1])
        cautions = np.zeros(len(selected), np.int64)
        cohort, faults = Cohort(selected, life.multipliers, expectancies, cautions), list[Fault]()
    else:
        cohort, faults = _from_reports(life, selection, selected, assumed, insured)
    if assumed.life_expectancy_factor is not None:
        cohort, reasons = _doubted(cohort, assumed.life_expectancy_factor, assumed.most_multiplier)
        field = Field("life_expectancy_factor", insured)
        faults += [Fault(index, field, reason) for index, reason in reasons.items()]
    cautions = cohort.cautions | _age_cautions(basis, selection, used)
    cautions |= _curve_cautions(basis, cohort) | _mismatch_cautions(life, assumed)
    return replace(cohort, cautions=cautions), faults


def _from_reports(
    life: LifeColumns, selection: Selection, selected: Lives, assumed: Assumptions, insured: int
) -> tuple[Cohort, list[Fault]]:
    used = _used(life)
    owners, numbers = used.nonzero()
    months, medians = life.report_months[used], life.report_medians[used]
    weights = life.report_weights[used]
    reports = Reports(selected, selection.elapsed_months[used], months, medians, weights, owners)
    automatic_rule = assumed.bases[life.risk_classes[0]].automatic_rule
    found = assess(reports, assumed.most_multiplier, automatic_rule)
    faults = [
        Fault(int(owners[row]), Field("life_expectancy_months", insured, int(numbers[row])), why)
        for row, why in sorted(found.faults.items())
    ]
    cautions = _report_cautions(found, owners)
    if assumed.life_expectancy_factor is None:
        cautions[found.triangles[:, 0] == found.triangles[:, 2]] |= Caution.mortality_taken_as_known
    lives, multipliers = found.aged.take(found.newest), np.nan_to_num(found.triangles, nan=1.0)
    return Cohort(lives, multipliers, found.expectancies, cautions, found), faults


def _doubted(cohort: Cohort, factor: Triangle, most: float) -> tuple[Cohort, dict[int, str]]:
    """With life expectancies multiplied by the factor; and why not, for lives out of its reach."""
    lives, stated = cohort.lives, cohort.multipliers
    solved = doubted_triangles(lives, stated, factor, most)
    missed = np.isnan(solved).any(axis=1)
    reasons = {
        index: factor_out_of_reach(lives.take(slice(index, index + 1)), stated[index], factor, most)
        for index in np.flatnonzero(missed).tolist()
    }
    solved[missed] = stated[missed]
    return Cohort(lives, solved, cohort.expectancies * factor.mode, cohort.cautions), reasons


def _report_cautions(found: Assessment, owners: Ints) -> Ints:
    firsts = owners.searchsorted(np.arange(len(found.newest)))
    longest, shortest = (x.reduceat(found.aged_months, firsts) for x in (np.maximum, np.minimum))
    cautions = np.where(found.forced, Caution.force_rule_used, 0)
    cautions[are_far_apart(shortest, longest)] |= Caution.reports_far_apart
    cautions[owners[is_outlived(found.survival_since)]] |= Caution.report_outlived
    return cautions


def _curve_cautions(basis: Basis, cohort: Cohort) -> Ints:
    lows, modes = cohort.multipliers[:, 0], cohort.multipliers[:, 1]
    cautions = np.where(cohort.lives.capped_times(modes) < np.inf, Caution.mortality_capped, 0)
    cautions[suspect_rate_met(basis, cohort.lives, lows)[0] < np.inf] |= Caution.implausible_curve
    return cautions


def _mismatch_cautions(life: LifeColumns, assumed: Assumptions) -> Ints:
    """Those of the risk class. A whole age that is given as such suits a table of any age basis."""
    of_class = assumed.class_cautions[life.risk_classes[0]] if assumed.class_cautions else 0
    is_rounded = ~np.isnat(life.born) | (life.ages > np.floor(life.ages))
    has_basis = is_rounded | assumed.age_basis_is_stated
    return np.where(has_basis, of_class, of_class & ~Caution.table_of_other_age_basis)


def _age_cautions(basis: Basis, selection: Selection, used: Flags) -> Ints:
    unselect = [age for age in np.unique(selection.ages[used]).tolist() if basis.notices(age)]
    ultimate = (np.isin(selection.ages, unselect) & used).any(axis=1)
    stale = np.any(is_stale(selection.elapsed_months), axis=1)
    cautions = np.where(ultimate, Caution.ultimate_rates_used, 0)
    cautions[stale] |= Caution.stale_report
    return cautions
