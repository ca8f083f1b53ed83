"""From a tape's columns to lives with fuzzy multipliers: `mortality.insured`, for many at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from types import SimpleNamespace
from typing import cast

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.dates import age_on, whole_months
from domain.mortality.basis import Basis
from domain.mortality.expectancy import expectancy_months
from domain.mortality.insured import FAR_APART_RATIO, STALE_AFTER_MONTHS
from domain.mortality.lives import Lives
from domain.mortality.reports import Reports, assess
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

    def take(self, rows: Ints) -> "Cohort":
        lives, multipliers = self.lives.take(rows), self.multipliers[rows]
        return Cohort(lives, multipliers, self.expectancies[rows], self.cautions[rows])


def select(life: LifeColumns, assumed: Assumptions) -> Selection:
    today, basis = assumed.valuation_date, assumed.age_basis
    no_birth = np.isnat(life.born)[:, None]
    born = _as_date(life.born[:, None], today)
    days = _as_date(life.report_days, today)
    ages_now, ages = (
        np.where(no_birth, life.ages[:, None], age_on(day, born, basis)) for day in (today, days)
    )
    return Selection(
        ages_now[:, 0], ages, np.asarray(days.year), np.asarray(whole_months(days, today))
    )


def _as_date(days: Days, blank: date) -> date:
    """Arrays of years, months and days, on which the arithmetic of `domain.dates` works too."""
    days = np.where(np.isnat(days), np.datetime64(blank), days)
    months = days.astype("datetime64[M]")
    year, month = np.divmod(months.astype(np.int64), 12)
    day = (days - months).astype(np.int64)
    return cast(date, SimpleNamespace(year=1970 + year, month=month + 1, day=day + 1))


def faults_in_ages(
    life: LifeColumns, selection: Selection, assumed: Assumptions, insured: int
) -> Iterator[Fault]:
    """Dates out of order, and ages that the mortality basis does not cover."""
    today, born = np.datetime64(assumed.valuation_date), life.born[:, None]
    day = "life_expectancy_date"
    checks = [
        (born > today, "date_of_birth", f"This is after the valuation date, {today}."),
        (life.report_days > today, day, f"This is after the valuation date, {today}."),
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
    """For lives of one risk class with sound ages, who either all have reports or have none."""
    basis, faults = assumed.bases[life.risk_classes[0]], []
    used = _used(life)
    owners, numbers = used.nonzero()
    selected = basis.lives(selection.ages[used], selection.years[used])
    cautions = _age_cautions(basis, selection, used)
    if np.isnan(life.report_months[0]).all():
        lives, multipliers = selected, life.multipliers
        expectancies = expectancy_months(lives, multipliers[:, 1])
    else:
        months, medians = life.report_months[used], life.report_medians[used]
        weights = life.report_weights[used]
        reports = Reports(
            selected, selection.elapsed_months[used], months, medians, weights, owners
        )
        found = assess(reports, assumed.most_multiplier)
        faults = [
            Fault(
                int(owners[row]), Field("life_expectancy_months", insured, int(numbers[row])), why
            )
            for row, why in sorted(found.faults.items())
        ]
        lives, multipliers = found.aged.take(found.newest), np.nan_to_num(found.triangles, nan=1.0)
        expectancies = found.expectancies
        aged = np.full(used.shape, np.nan)
        aged[used] = found.aged_months
        far_apart = np.nanmax(aged, axis=1) > FAR_APART_RATIO * np.nanmin(aged, axis=1)
        cautions[far_apart] |= Caution.reports_far_apart
    return Cohort(lives, multipliers, expectancies, cautions), faults


def _age_cautions(basis: Basis, selection: Selection, used: Flags) -> Ints:
    unselect = [age for age in np.unique(selection.ages[used]).tolist() if basis.notices(age)]
    ultimate = (np.isin(selection.ages, unselect) & used).any(axis=1)
    stale = (selection.elapsed_months > STALE_AFTER_MONTHS).any(axis=1)
    cautions = np.where(ultimate, Caution.ultimate_rates_used, 0)
    cautions[stale] |= Caution.stale_report
    return cautions
