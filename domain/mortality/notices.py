"""What a careful actuary would flag about one life: its reports, its multiplier and its curve."""

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.errors import Notice
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.lives import CUT_OFF_SHARE, Lives
from domain.mortality.reports import Assessment
from domain.mortality.suspect_rates import suspect_rate_met

STALE_AFTER_MONTHS = 24
FAR_APART_RATIO = 1.3
OUTLIVED_SHARE = 0.01
"""A report is discredited once the insured has lived longer than all but this share would."""
PERCENT_LIKE = 50
"""A multiplier this large is more often a percentage."""

TAKEN_AS_KNOWN = Notice(
    "mortality_taken_as_known",
    "The reports give one life expectancy, so the range and the chance of a loss assume that it "
    "is right. Reports have often been too short: give life_expectancy_factor, such as "
    '{"low": 0.9, "mode": 1, "high": 1.25}, or a second report.',
)


def is_stale(elapsed_months: Ints | int) -> Flags | bool:
    """Like the next two, this decides for one quote's report or for a tape's array of them."""
    return elapsed_months > STALE_AFTER_MONTHS


def is_outlived(survival_since: Floats | float) -> Flags | bool:
    return survival_since < OUTLIVED_SHARE


def are_far_apart(shortest: Floats | float, longest: Floats | float) -> Flags | bool:
    return longest > FAR_APART_RATIO * shortest


def report_notices(elapsed_months: list[int], assessment: Assessment) -> list[Notice]:
    notices = [
        Notice(
            "stale_report",
            f"Report {number} is {months} months old. Buyers usually want one under two years old.",
        )
        for number, months in enumerate(elapsed_months, 1)
        if is_stale(months)
    ]
    notices += [
        Notice(
            "report_outlived",
            f"Report {number} gave the insured under a {OUTLIVED_SHARE:.0%} chance of living until "
            "now. It was probably far too short, and so is what it leaves. Get a new report.",
        )
        for number, chance in enumerate(assessment.survival_since.tolist(), 1)
        if is_outlived(chance)
    ]
    aged_months = assessment.aged_months.tolist()
    shortest, longest = min(aged_months), max(aged_months)
    if are_far_apart(shortest, longest):
        message = (
            f"Aged to the valuation date, the reports run from {shortest:.0f} to {longest:.0f} "
            "months. Another report would narrow the range."
        )
        notices.append(Notice("reports_far_apart", message))
    return notices


def percent_like(multiplier: Triangle) -> list[Notice]:
    if (times := multiplier.mode) < PERCENT_LIKE:
        return []
    message = f"The multiplier is {times:g} times the table. For {times:g}%, write {times / 100:g}."
    return [Notice("large_multiplier", message)]


def curve_notices(basis: Basis, life: Lives, multiplier: Triangle) -> dict[Notice, float]:
    """Each notice, with the years from now at which the curve comes to what it describes."""
    return {
        **_closed(life, multiplier.low),
        **_capped(life, multiplier.mode),
        **_suspect(basis, life, multiplier.low),
    }


def _closed(life: Lives, multiplier: float) -> dict[Notice, float]:
    times = life.closing_times()
    share = life.survival_until(times, np.array([multiplier])).item()
    if share <= CUT_OFF_SHARE:
        return {}
    message = (
        f"{share:.1%} of such lives reach the last age of the mortality basis, where all are taken "
        "to die. A basis that runs to older ages would be safer."
    )
    return {Notice("table_closed", message): float(times[0])}


def _capped(life: Lives, multiplier: float) -> dict[Notice, float]:
    times = life.capped_times(np.array([multiplier]))
    if times.item() == np.inf:
        return {}
    message = (
        f"Under the rule `linear`, a multiplier of {multiplier:.4g} takes the rate of death to 1 "
        f"after {12 * times[0]:.0f} months. {life.curve(times, multiplier)[0]:.1%} of such lives "
        "get that far, and none is taken to outlive that year. To keep those who would, set "
        "mortality.multiplier_rule to `force`."
    )
    return {Notice("mortality_capped", message): float(times[0])}


def _suspect(basis: Basis, life: Lives, multiplier: float) -> dict[Notice, float]:
    if not (basis.suspect_rates or basis.suspect_select_rates):
        return {}
    times, [reason] = suspect_rate_met(basis, life, np.array([multiplier]))
    if not reason:
        return {}
    message = f"This quote uses a suspect rate of its table. {reason}"
    return {Notice("implausible_curve", message): float(times[0])}
