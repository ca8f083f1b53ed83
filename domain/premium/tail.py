"""How far to follow a life on a constant force of mortality, which has no last age.

Other lives are followed until nobody is left. Here that could take thousands of years, so the
policy is followed until what is left is worth nothing, which depends on the interest.
"""

from dataclasses import replace

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, Notice
from domain.interest.curves import Curve
from domain.mortality.insured import Insured
from domain.mortality.lives import LAW_YEARS, LawLives
from domain.premium.policy import Policy

MOST_YEARS_FOLLOWED = 2400
_LENGTHS = np.arange(LAW_YEARS, MOST_YEARS_FOLLOWED + 1, 100)
# As many as daily premiums and benefits have on any other law. This bounds the memory.
_MOST_DATES = 2 * 365 * (LAW_YEARS + 1)
# Shares of the present value of a payment at the start: of a price, a reserve and a variance.
_WORTHLESS, _UNNOTICED, _UNNOTICED_IN_VARIANCE = 1e-10, 1e-8, 1e-6
# A multiplier that was solved from a life expectancy is off by about the share of lives left out.
_UNNOTICED_IN_EXPECTANCY = 1e-4
# Values within these bounds can be divided by, and squared, without leaving a float's range.
_LEAST_VALUE, _MOST_FACTOR = 1e-200, 1e91


def followed_far_enough(policy: Policy, curve: Curve) -> Policy:
    """The same policy, with any life on a constant force followed for as long as it matters.

    For a fuzzy rate, give the curve of the lowest one.
    """
    if not any(map(_never_ages, policy.status.insureds)):
        return policy
    product = policy.contract.product
    if product.end is not None:
        return _followed_for(policy, product.end + 1)
    lengths = _LENGTHS[product.certain_end < _LENGTHS]
    times = np.append(product.deferral, lengths - 1.0)
    status = _followed_for(policy, MOST_YEARS_FOLLOWED).status
    lowest = np.array([[insured.multiplier.low for insured in status.insureds]])
    with np.errstate(over="ignore", invalid="ignore"):
        worth = status.survival(times, lowest)[:, 0] * _payment_values(policy, curve, times)
        enough = (worth[1:] <= _WORTHLESS * worth[0]) & (curve.factors(times[1:]) < _MOST_FACTOR)
    if not enough.any():
        message = (
            "On this constant force of mortality, with this interest and growth, payments "
            f"{MOST_YEARS_FOLLOWED:,} years away still have a value, so cover for life cannot be "
            "priced. Raise the interest or the force, or use a product with a term."
        )
        raise InputError(message, "interest")
    policy = _followed_for(policy, int(lengths[enough.argmax()]))
    _check_dates(policy)
    return policy


def settled_years(policy: Policy, curve: Curve) -> int:
    """How many years have a reserve that does not depend on where the lives are cut off."""
    if not _is_cut_off(policy):
        return policy.years_in_force
    years = np.arange(float(policy.years))
    worth = policy.in_force[:-1] * _payment_values(policy, curve, years)
    settled = (_UNNOTICED * worth > worth[-1]) & (curve.factors(years) > _LEAST_VALUE)
    return max(1, int(np.append(settled[: policy.years_in_force], False).argmin()))


def tail_notices(policy: Policy, curve: Curve) -> list[Notice]:
    """Flag a variance that is still growing where the lives are cut off, though the mean is not."""
    if not _is_cut_off(policy):
        return []
    [value] = _payment_values(policy, curve, np.array([policy.years - 1.0]))
    if policy.in_force[-2] * value**2 <= _UNNOTICED_IN_VARIANCE:
        return []
    message = (
        "Payments outgrow their discount so fast that the spread of their value may have no "
        f"bound. Standard deviations and risk loads here cover the first {policy.years} years."
    )
    return [Notice("spread_unsettled", message)]


def load_notices(policy: Policy, curve: Curve) -> list[Notice]:
    """Flag a risk load on a value that has no upper bound, as it can rest on the years cut off."""
    product = policy.contract.product
    if not _is_cut_off(policy):
        return []
    times = np.array([product.deferral, policy.years - 1.0])
    first, last = _payment_values(policy, curve, times)
    adds_up = product.type == "annuity" or product.benefit_increase > 0
    if last < first or (last == first and not adds_up):
        return []
    message = (
        "On this constant force and interest the value of the benefits has no upper bound. The "
        f"risk load covers the first {policy.years} years, and the true one may be far higher. "
        "Raise the interest, or give a term."
    )
    return [Notice("load_unsettled", message)]


def solved_force_notices(insured: Insured) -> list[Notice]:
    """For an insured whose multiplier was solved from a life expectancy.

    That is done on a law's usual span of years, although the policy is then followed further.
    """
    if not _never_ages(insured):
        return []
    left = float(insured.life.curve(insured.life.closing_times(), insured.multiplier.low)[0])
    if left <= _UNNOTICED_IN_EXPECTANCY:
        return []
    message = (
        f"The multiplier was solved from a life expectancy over {LAW_YEARS} years, which "
        f"{left:.2%} of such lives outlast, so this life is priced as living longer than stated. "
        "On a constant force, set a to 1 over the mean life expectancy in years instead."
    )
    return [Notice("expectancy_cut_short", message)]


def _check_dates(policy: Policy) -> None:
    premiums, benefits = policy.contract.premium_frequency, policy.contract.product.frequency
    if policy.years * (premiums + benefits) > _MOST_DATES:
        message = (
            f"This constant force must be followed for {policy.years:,} years, which allows "
            f"{_MOST_DATES // policy.years} dates of premiums and benefits a year. Lower this."
        )
        path = ("premium_frequency",) if premiums >= benefits else ("product", "frequency")
        raise InputError(message, *path)


def _never_ages(insured: Insured) -> bool:
    return isinstance(insured.life, LawLives) and insured.life.law.b == 0


def _is_cut_off(policy: Policy) -> bool:
    return policy.years != policy.contract.product.end and any(
        _never_ages(insured) and insured.life.closing_times()[0] < policy.years
        for insured in policy.status.insureds
    )


def _followed_for(policy: Policy, years: int) -> Policy:
    insureds = [
        replace(insured, life=insured.life.followed_for(years))
        if isinstance(insured.life, LawLives) and _never_ages(insured)
        else insured
        for insured in policy.status.insureds
    ]
    return replace(policy, status=replace(policy.status, insureds=insureds))


def _payment_values(policy: Policy, curve: Curve, times: Floats) -> Floats:
    """The present value of 1 that grows as the benefit does, or stays level as a premium does."""
    product = policy.contract.product
    growth = (1 + max(product.benefit_growth, 0.0)) ** np.maximum(times - product.deferral, 0.0)
    values: Floats = curve.factors(times) * growth
    return values
