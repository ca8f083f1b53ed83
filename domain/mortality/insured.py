"""One insured person: from an age and an underwriter's view to a life with a fuzzy multiplier."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from domain.arrays import Floats
from domain.dates import AgeBasis, age_on, whole_months
from domain.errors import InputError, Notice
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.expectancy import MOST_MULTIPLIER
from domain.mortality.lives import Lives
from domain.mortality.reports import Assessment, Reports, assess

STALE_AFTER_MONTHS = 24
FAR_APART_RATIO = 1.3
CUT_OFF_SHARE = 0.01
PERCENT_LIKE = 50
"""A multiplier this large is more often a percentage."""
_REPORTS = "life_expectancy_reports"


@dataclass(frozen=True)
class Birth:
    day: date
    age_basis: AgeBasis = "nearest"


@dataclass(frozen=True)
class Report:
    """A life expectancy as of `day`; None is the valuation date."""

    months: float
    statistic: Literal["mean", "median"] = "mean"
    day: date | None = None
    weight: float = 1.0


@dataclass(frozen=True, eq=False)
class Insured:
    """A life as of the valuation date, when it is aged `age`. `life` has one row."""

    basis: Basis
    age: float
    life: Lives
    multiplier: Triangle
    notices: tuple[Notice, ...] = ()
    assessment: Assessment | None = None
    report_weights: Floats | None = None

    def notices_over(self, years: float | None) -> list[Notice]:
        """For cover of this many years, or for life: a table's end matters only if it is met."""
        closes = years is None or years > self.life.closing_times()[0]
        return [each for each in self.notices if closes or each.code != "table_closed"]


def with_multiplier(
    basis: Basis, age: float | Birth, multiplier: Triangle, valuation_date: date | None = None
) -> Insured:
    """A life selected today. The date is needed for a `Birth`, and for an improvement scale."""
    if not multiplier.low > 0:
        raise InputError("A multiplier must be above 0; 1 is standard mortality.", "multiplier")
    age_now = _age(age, valuation_date)
    life = _select(basis, age, [age_now], [valuation_date.year] if valuation_date else None)
    notices = (*basis.notices(age_now), *_percent_like(multiplier), *_cut_off(life, multiplier))
    return Insured(basis, age_now, life, multiplier, notices)


def with_reports(
    basis: Basis,
    age: float | Birth,
    reports: Sequence[Report],
    valuation_date: date,
    most_multiplier: float = MOST_MULTIPLIER,
) -> Insured:
    """A life whose multiplier is solved from life expectancy reports."""
    age_now = _age(age, valuation_date)
    days = [_report_day(each, index, age, valuation_date) for index, each in enumerate(reports)]
    ages = [_age(age, day) for day in days]
    elapsed = [whole_months(day, valuation_date) for day in days]
    weights = np.array([report.weight for report in reports], float)
    rows = Reports(
        selected=_select(basis, age, ages, [day.year for day in days]),
        elapsed_months=np.array(elapsed),
        months=np.array([report.months for report in reports], float),
        median=np.array([report.statistic == "median" for report in reports]),
        weights=weights,
        owners=np.zeros(len(reports), np.int64),
    )
    assessment = assess(rows, most_multiplier)
    if assessment.faults:
        row = min(assessment.faults)
        raise InputError(assessment.faults[row], _REPORTS, row, "months")
    life = assessment.aged.take(assessment.newest)
    multiplier = Triangle(*assessment.triangles[0].tolist())
    notices = (
        *(notice for each in sorted(set(ages)) for notice in basis.notices(each)),
        *_report_notices(elapsed, assessment.aged_months.tolist()),
        *_cut_off(life, multiplier),
    )
    return Insured(basis, age_now, life, multiplier, notices, assessment, weights / weights.sum())


def _age(age: float | Birth, day: date | None) -> float:
    if not isinstance(age, Birth):
        return age
    if day is None:
        raise InputError("A date of birth needs a valuation date.", "date_of_birth")
    if age.day > day:
        message = f"The date of birth must be on or before the valuation date, {day}."
        raise InputError(message, "date_of_birth")
    return age_on(day, age.day, age.age_basis)


def _select(
    basis: Basis, given: float | Birth, ages: list[float], years: list[int] | None
) -> Lives:
    try:
        return basis.lives(ages, years)
    except InputError as error:
        if isinstance(given, Birth):
            error.path = ("date_of_birth",)
        raise


def _report_day(report: Report, index: int, age: float | Birth, valuation_date: date) -> date:
    if report.day is None:
        return valuation_date
    if report.day > valuation_date:
        message = f"A report must be dated on or before the valuation date, {valuation_date}."
        raise InputError(message, _REPORTS, index, "date")
    if not isinstance(age, Birth):
        message = "A dated report needs date_of_birth in place of age, to find the age on its date."
        raise InputError(message, _REPORTS, index, "date")
    if report.day < age.day:
        message = "A report must be dated after the date of birth; check both dates."
        raise InputError(message, _REPORTS, index, "date")
    return report.day


def _report_notices(elapsed_months: list[int], aged_months: list[float]) -> list[Notice]:
    notices = [
        Notice(
            "stale_report",
            f"Report {number} is {months} months old. Buyers usually want one under two years old.",
        )
        for number, months in enumerate(elapsed_months, 1)
        if months > STALE_AFTER_MONTHS
    ]
    shortest, longest = min(aged_months), max(aged_months)
    if longest > FAR_APART_RATIO * shortest:
        message = (
            f"Aged to the valuation date, the reports run from {shortest:.0f} to {longest:.0f} "
            "months. Another report would narrow the range."
        )
        notices.append(Notice("reports_far_apart", message))
    return notices


def _percent_like(multiplier: Triangle) -> list[Notice]:
    if (times := multiplier.mode) < PERCENT_LIKE:
        return []
    message = f"The multiplier is {times:g} times the table. For {times:g}%, write {times / 100:g}."
    return [Notice("large_multiplier", message)]


def _cut_off(life: Lives, multiplier: Triangle) -> list[Notice]:
    share = float(life.curve(life.closing_times(), multiplier.low)[0])
    if share <= CUT_OFF_SHARE:
        return []
    message = (
        f"{share:.1%} of such lives reach the last age of the mortality basis, where all are taken "
        "to die. A basis that runs to older ages would be safer."
    )
    return [Notice("table_closed", message)]
