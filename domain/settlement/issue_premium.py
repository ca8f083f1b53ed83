"""The premium of a policy of which only the age and the rate at issue are known."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from domain.errors import InputError
from domain.interest.flat import discount_factors
from domain.mortality.basis import Basis
from domain.mortality.insured import Insured
from domain.mortality.lives import PaysOn
from domain.settlement.book import Book, total_flows
from domain.settlement.policy import Terms

_UNADJUSTED = np.ones((1, 2, 1))
"""A multiplier of 1 for each of up to two insureds."""


def net_premium_at_issue(
    insureds: Sequence[Insured], issue_age: float, issue_rate: float, pays_on: PaysOn
) -> float:
    """The level yearly net premium for whole-life cover of 1, on the unadjusted mortality.

    `issue_age` is the first insured's; a second insured was as many years younger than now.
    """
    years_ago = insureds[0].age - issue_age
    if years_ago < 0:
        message = f"The age at issue cannot be above the insured's age now, {insureds[0].age:g}."
        raise InputError(message, "issue_age")
    try:
        lives = [_unimproved(each.basis).lives(each.age - years_ago) for each in insureds]
    except InputError as error:
        error.path = ("issue_age",)
        raise
    terms = _unit_terms(max([life.horizon(1.0) for life in lives]))
    survival = Book(terms, tuple(lives), pays_on).survival(_UNADJUSTED)
    values = total_flows(terms, survival)[:, :, 0] * discount_factors(terms.dates, issue_rate)
    annuity, insurance = values.sum(axis=1).tolist()
    return float(insurance / annuity)


@cache
def _unit_terms(horizon: int) -> Terms:
    """A premium of 1 at the start of each year, and a benefit of 1 at its end."""
    years, ones = np.arange(horizon + 2.0), np.ones((1, horizon + 1))
    return Terms(np.array([years[:-1], years[1:]]), benefits=ones, premiums=ones)


def _unimproved(basis: Basis) -> Basis:
    return replace(basis, improvement=0.0) if basis.improvement else basis
