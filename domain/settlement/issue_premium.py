"""The premium of a policy of which only the age and the rate at issue are known."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from domain.errors import InputError
from domain.mortality.insured import Insured
from domain.mortality.lives import PaysOn
from domain.settlement.book import Book
from domain.settlement.policy import Terms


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
        lives = [replace(x.basis, improvement=0.0).lives(x.age - years_ago) for x in insureds]
    except InputError as error:
        error.path = ("issue_age",)
        raise
    times = np.arange(max(life.horizon(1.0) for life in lives) + 1.0)
    # Two policies on the same lives: one is the cover alone, the other a premium of 1 alone.
    cover = np.zeros((2, len(times)))
    cover[0] = 1.0
    twice = tuple(life.take(np.zeros(2, np.int64)) for life in lives)
    book = Book(Terms(times, times + 1, cover, 1 - cover), twice, pays_on)
    insurance, annuity = book.prices(np.ones((2, len(lives), 1)), np.array([issue_rate]))[:, 0]
    return float(insurance / -annuity)
