"""How far to follow a life on a constant force of mortality, which has no last age.

Other lives are followed until nobody is left. Here that could take thousands of years, so the
policy is followed until what is left moves no figure. A figure that never settles is withheld.
"""

import math
from dataclasses import replace

import numpy as np

from domain.errors import InputError, Notice
from domain.interest.curves import Curve
from domain.mortality.ageless import never_ages
from domain.mortality.insured import Insured
from domain.mortality.lives import LAW_YEARS, LawLives
from domain.premium.far_years import FarYears, Principle
from domain.premium.policy import Policy

MOST_YEARS_FOLLOWED = 2400
# As many as daily premiums and benefits have on any other law. This bounds the memory.
_MOST_DATES = 2 * 365 * (LAW_YEARS + 1)
# The share of a reserve that may lie beyond the years followed.
_UNNOTICED = 1e-8
# A discount factor that can still be divided by.
_LEAST_VALUE = 1e-200

SPREAD_UNSETTLED = Notice(
    "spread_unsettled",
    "On this constant force, payments outgrow their discount so fast that a variance is infinite, "
    "or rests on years too far off to follow. That standard deviation is null, and no standard "
    "error of simulated lifetimes can be trusted. Raise the interest, or give a term.",
)


def followed_far_enough(
    policy: Policy, curve: Curve, lowest: Curve | None = None, principle: Principle | None = None
) -> Policy:
    """The same policy, with any life on a constant force followed for as long as it matters.

    For a fuzzy rate, `lowest` is the curve of its low end. A price or a risk load that does not
    settle is refused.
    """
    if not any(map(_never_ages, policy.status.insureds)):
        return policy
    end = policy.contract.product.end
    if not _outlives_any_age(policy):
        return _followed_for(policy, max(LAW_YEARS, (end or 0) + 1))
    if end is not None:
        return _followed_for(policy, end + 1, end)
    likeliest = _far_years(policy, curve)
    years = _years_for_price(policy, lowest or curve)
    if principle:
        years = max(years, _years_for_load(likeliest, principle))
    spreads = [
        int(each)
        for each in likeliest.for_variances()
        if each < math.inf and _rounded(int(each)) * _dates_a_year(policy) <= _MOST_DATES
    ]
    years = max([years, *spreads])
    length = min(_rounded(years), max(likeliest.most_years, LAW_YEARS, years + 1))
    policy = _followed_for(policy, length, years + 1)
    _check_dates(policy)
    return policy


def is_cut_off(policy: Policy) -> bool:
    """Whether the last year that is followed stands for all later ones."""
    return policy.contract.product.end is None and _outlives_any_age(policy)


def listed_years(policy: Policy) -> int:
    """How many years have cash flows worth showing. One that stands for all later ones has not."""
    if not is_cut_off(policy):
        return policy.years_with_payments
    return min(max(policy.years_with_payments, policy.status.least_years), policy.years - 1)


def settled_years(policy: Policy, curve: Curve) -> int:
    """How many years have a reserve that does not depend on where the lives are cut off."""
    if not is_cut_off(policy):
        return policy.years_in_force
    years, product = np.arange(float(policy.years)), policy.contract.product
    growth = (1 + max(product.benefit_growth, 0.0)) ** np.maximum(years - product.deferral, 0.0)
    factors = curve.factors(years)
    worth = policy.in_force[:-1] * factors * growth
    settled = (_UNNOTICED * worth > worth[-1]) & (factors > _LEAST_VALUE)
    return max(1, int(np.append(settled[: policy.years_in_force], False).argmin()))


def settled_spreads(policy: Policy, curve: Curve) -> tuple[bool, bool]:
    """Whether the years followed give the variance of what is paid out, and that of the loss."""
    if not is_cut_off(policy):
        return True, True
    benefits, loss = _far_years(policy, curve).for_variances()
    return benefits < policy.years, loss < policy.years


def _years_for_price(policy: Policy, curve: Curve) -> int:
    far = _far_years(policy, curve, lowest=True)
    years = far.for_price(dying=1 - float(far.survival[LAW_YEARS]))
    if years == math.inf:
        message = (
            "On this constant force of mortality, with this interest and growth, the value of the "
            "payments is infinite, or rests on years too far off to follow, so cover for life "
            "cannot be priced. Raise the interest or the force, or use a product with a term."
        )
        raise InputError(message, "interest")
    return int(years)


def _years_for_load(far: FarYears, principle: Principle) -> int:
    years = principle.years_needed(far)
    if years == math.inf:
        message = (
            "On this constant force of mortality and this interest, the principle gives long lives "
            "so much weight that its premium is infinite, or rests on years too far off to follow. "
            "Ease the principle, raise the interest, or use a product with a term."
        )
        raise InputError(message, "principle")
    return int(years)


def _far_years(policy: Policy, curve: Curve, lowest: bool = False) -> FarYears:
    status = _followed_for(policy, MOST_YEARS_FOLLOWED).status
    lows = np.array([[insured.multiplier.low for insured in status.insureds]])
    times = np.arange(float(MOST_YEARS_FOLLOWED))
    survival = status.survival(times, lows if lowest else status.likeliest)[:, 0]
    return FarYears(policy.contract, curve, survival)


def _rounded(years: int) -> int:
    """The next whole century after these years, and no less than any law is followed for."""
    return max(LAW_YEARS, 100 * (years // 100 + 1))


def _dates_a_year(policy: Policy) -> int:
    return policy.contract.premium_frequency + policy.contract.product.frequency


def _check_dates(policy: Policy) -> None:
    premiums, benefits = policy.contract.premium_frequency, policy.contract.product.frequency
    if policy.years * _dates_a_year(policy) > _MOST_DATES:
        message = (
            f"This constant force must be followed for {policy.years:,} years, which allows "
            f"{_MOST_DATES // policy.years} dates of premiums and benefits a year. Lower this."
        )
        path = ("premium_frequency",) if premiums >= benefits else ("product", "frequency")
        raise InputError(message, *path)


def _never_ages(insured: Insured) -> bool:
    return never_ages(insured.life)


def _outlives_any_age(policy: Policy) -> bool:
    lasts = all if policy.status.pays_on == "first_death" else any
    return lasts(map(_never_ages, policy.status.insureds))


def _followed_for(policy: Policy, years: int, least_years: int = 0) -> Policy:
    """Closed after `years`, and followed for `least_years` however few are left by then."""
    insureds = [
        replace(insured, life=insured.life.followed_for(years))
        if isinstance(insured.life, LawLives) and _never_ages(insured)
        else insured
        for insured in policy.status.insureds
    ]
    status = replace(policy.status, insureds=insureds, least_years=least_years)
    return replace(policy, status=status)
