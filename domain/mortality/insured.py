"""One insured person: from an age and an underwriter's view to a life with a fuzzy multiplier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

import numpy as np

from domain.arrays import INSTANT, Floats
from domain.dates import AgeBasis, age_on, months_elapsed
from domain.errors import InputError, Notice
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.expectancy import (
    MOST_SOLVED_MULTIPLIER,
    doubted_triangles,
    factor_out_of_reach,
)
from domain.mortality.lives import CUT_OFF_SHARE, Lives
from domain.mortality.notices import (
    FAR_APART_RATIO,
    PERCENT_LIKE,
    STALE_AFTER_MONTHS,
    TAKEN_AS_KNOWN,
    curve_notices,
    percent_like,
    report_notices,
)
from domain.mortality.reports import Assessment, Reports, assess

__all__ = [
    "CUT_OFF_SHARE",
    "FAR_APART_RATIO",
    "PERCENT_LIKE",
    "STALE_AFTER_MONTHS",
    "Birth",
    "Insured",
    "Report",
    "with_multiplier",
    "with_reports",
]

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
    onsets: Mapping[Notice, float] = field(default_factory=dict)
    """For the notices about some part of the curve: the years from now at which it starts."""

    def notices_over(self, years: float | None) -> list[Notice]:
        """For cover of this many years, or for life. What lies beyond the cover is left out."""
        if years is None:
            return list(self.notices)
        return [each for each in self.notices if self.onsets.get(each, -1.0) < years - INSTANT]


def with_multiplier(
    basis: Basis,
    age: float | Birth,
    multiplier: Triangle,
    valuation_date: date | None = None,
    selected_years_ago: int = 0,
    life_expectancy_factor: Triangle | None = None,
    most_multiplier: float = MOST_SOLVED_MULTIPLIER,
) -> Insured:
    """A life with a stated multiplier. A `Birth` or an improvement scale needs the date.

    A table selects the life at the whole age below its own, and `selected_years_ago` before that.
    """
    if not multiplier.low > 0:
        raise InputError("A multiplier must be above 0; 1 is standard mortality.", "multiplier")
    age_now = _age(age, valuation_date)
    years = [valuation_date.year] if valuation_date else None
    life, [selected_at] = _select(basis, age, [age_now], years, selected_years_ago)
    notices = [*basis.notices(selected_at), *percent_like(multiplier)]
    multiplier = _doubted(life, multiplier, life_expectancy_factor, most_multiplier)
    onsets = curve_notices(basis, life, multiplier)
    return Insured(basis, age_now, life, multiplier, (*notices, *onsets), onsets=onsets)


def with_reports(
    basis: Basis,
    age: float | Birth,
    reports: Sequence[Report],
    valuation_date: date,
    most_multiplier: float = MOST_SOLVED_MULTIPLIER,
    life_expectancy_factor: Triangle | None = None,
) -> Insured:
    """A life whose multiplier is solved from life expectancy reports.

    Under an automatic rule, the basis of the result holds the rule that was chosen.
    """
    age_now = _age(age, valuation_date)
    days = [_report_day(each, index, age, valuation_date) for index, each in enumerate(reports)]
    selected, ages = _select(basis, age, [_age(age, x) for x in days], [x.year for x in days])
    elapsed = [months_elapsed(day, valuation_date) for day in days]
    rows = _rows(reports, selected, elapsed)
    found = assess(rows, most_multiplier, basis.automatic_rule)
    if found.faults:
        row = min(found.faults)
        raise InputError(found.faults[row], _REPORTS, row, "months")
    if found.forced[0]:
        basis = replace(basis, multiplier_rule="force")
    life, stated = found.aged.take(found.newest), Triangle(*found.triangles[0].tolist())
    multiplier = _doubted(life, stated, life_expectancy_factor, most_multiplier)
    onsets = curve_notices(basis, life, multiplier)
    notices = (
        *(notice for each in sorted(set(ages)) for notice in basis.notices(each)),
        *report_notices(elapsed, found),
        *([TAKEN_AS_KNOWN] if life_expectancy_factor is None and multiplier.is_crisp else []),
        *onsets,
    )
    weights = rows.weights / rows.weights.sum()
    return Insured(basis, age_now, life, multiplier, notices, found, weights, onsets)


def _rows(reports: Sequence[Report], selected: Lives, elapsed_months: list[int]) -> Reports:
    return Reports(
        selected=selected,
        elapsed_months=np.array(elapsed_months),
        months=np.array([report.months for report in reports], float),
        median=np.array([report.statistic == "median" for report in reports]),
        weights=np.array([report.weight for report in reports], float),
        owners=np.zeros(len(reports), np.int64),
    )


def _doubted(life: Lives, multiplier: Triangle, factor: Triangle | None, most: float) -> Triangle:
    if factor is None:
        return multiplier
    stated = np.array([multiplier.corners], float)
    corners = doubted_triangles(life, stated, factor, most)[0]
    if np.isnan(corners).any():
        message = factor_out_of_reach(life, stated[0], factor, most)
        raise InputError(message, "life_expectancy_factor")
    return Triangle(*corners.tolist())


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
    basis: Basis,
    given: float | Birth,
    ages: list[float],
    years: list[int] | None,
    years_ago: int = 0,
) -> tuple[Lives, list[float]]:
    """Lives who are alive at these ages and calendar years, and the ages of their selection."""
    selected = [basis.selection_age(age) for age in ages]
    try:
        lives = basis.lives(selected, years)
    except InputError as error:
        if isinstance(given, Birth):
            error.path = ("date_of_birth",)
        raise
    if years_ago:
        selected = [age - years_ago for age in selected]
        lives = _selected_earlier(basis, selected, years and [x - years_ago for x in years])
    return (lives if selected == ages else lives.later(np.subtract(ages, selected))), selected


def _selected_earlier(basis: Basis, ages: list[float], years: list[int] | None) -> Lives:
    try:
        return basis.lives(ages, years)
    except InputError:
        message = (
            f"The life would have been selected at age {ages[0]:g}, which this mortality basis "
            "does not cover. Give fewer years."
        )
        raise InputError(message, "selected_years_ago") from None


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
