"""When a policy matures, in whole months from the valuation date, for one policy or a tape.

The months are counted to the day of maturity itself. Counting them from a rounded age would move
maturity by a year, and the price with it, on each birthday or half-birthday.
"""

import math
from collections.abc import Sequence
from datetime import date

import numpy as np
from numpy.typing import NDArray

from domain.arrays import INSTANT, Flags, Floats
from domain.dates import add_months, exact_months
from domain.errors import InputError
from domain.interest.flat import discount_factors
from domain.settlement.policy import AtMaturity, Maturity, Terms

MATURED = (
    "The policy has matured, or does so within half a month. Check its maturity; or, if the cover "
    'goes on without premiums, set at_maturity to "extend".'
)
_MATERIAL = 1e-3  # as a share of the benefit


def months_to_date(valuation_date: date, day: date) -> int:
    """The nearest whole number of months until that day, or 0 if it has passed."""
    return math.floor(exact_months(valuation_date, day) + 0.5) if day > valuation_date else 0


def months_to_age(valuation_date: date, maturity_age: float, lives: Sequence[date | float]) -> int:
    """Whole months until the youngest of these lives reaches that age, or 0 if all have.

    Each life is given by its date of birth or, where that is not known, by its age now in years.
    """
    return max(
        months_to_date(valuation_date, add_months(life, round(12 * maturity_age)))
        if isinstance(life, date)
        else max(0, round(12 * (maturity_age - life)))
        for life in lives
    )


def has_ended(months: Floats | int, outcome: AtMaturity) -> Flags:
    """Whether nothing is left to buy. Extended cover past maturity is a policy with no premiums."""
    return np.asarray((np.asarray(months) == 0) & (outcome != "extend"))


def maturity_in(months: int, outcome: AtMaturity, field: str) -> Maturity:
    """The maturity of a policy that is still in force. A refusal names `field`."""
    if has_ended(months, outcome):
        raise InputError(MATURED, field)
    return Maturity(months, outcome)


def paid_past_maturity(
    terms: Terms, survival: Floats, months: Floats, frequency: int, rate: float
) -> Floats:
    """By policy: the value of the part of its last premium that pays for time after maturity.

    A premium counts in full if it is due before maturity, `months` from now. It is taken to pay
    for as long as the one before it did, or else for one of `frequency` parts of a year. The
    result is 0 for less than a month, to which maturity is rounded, and for a trifling amount.
    """
    rows, slots = np.arange(len(survival)), np.arange(len(terms.times))
    due = np.where(terms.premiums > 0, slots, 0)
    last = due.max(axis=1)
    before = (terms.premiums > 0) & (slots < last[:, None])
    since = 12 * (terms.times[last] - terms.times[(due * before).max(axis=1)])
    covers = np.where(before.any(axis=1), np.minimum(since, 12), 12 / frequency)
    beyond = 12 * terms.times[last] + covers - months
    expected = terms.premiums[rows, last] * survival[rows, last]
    values = expected * discount_factors(terms.times[last], rate) * np.maximum(beyond, 0) / covers
    matters = (beyond > 1 - INSTANT) & (values > _MATERIAL * terms.benefits.max(axis=1))
    return np.where(matters, values, 0.0)


def months_by_policy(
    valuation_date: date,
    maturity_dates: NDArray[np.datetime64],
    maturity_ages: Floats,
    born: Sequence[NDArray[np.datetime64]],
    ages: Sequence[Floats],
) -> Floats:
    """The months to maturity of each policy of a tape, or NaN for one that never matures.

    `born` and `ages` hold a column for each insured, with NaT and NaN where a row gives nothing.
    A maturity date counts before a maturity age, and a date of birth before an age.
    """
    months = np.full(len(maturity_ages), np.nan)
    dated = ~np.isnat(maturity_dates)
    days = maturity_dates[dated].astype("datetime64[D]").tolist()
    months[dated] = [months_to_date(valuation_date, day) for day in days]
    rows = np.flatnonzero(~dated & ~np.isnan(maturity_ages))
    births = zip(*(column[rows].astype("datetime64[D]").tolist() for column in born), strict=True)
    stated = zip(*(column[rows].tolist() for column in ages), strict=True)
    for row, days, years in zip(rows.tolist(), births, stated, strict=True):
        lives = [day or age for day, age in zip(days, years, strict=True) if day or age >= 0]
        if lives:
            months[row] = months_to_age(valuation_date, maturity_ages.item(row), lives)
    return months
