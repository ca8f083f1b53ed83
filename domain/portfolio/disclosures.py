"""The two tables that a fund publishes: holdings by life expectancy, and premiums to come."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.settlement.policy import Terms

YEARS_DISCLOSED = 5


@dataclass(frozen=True)
class Band:
    """The policies with a mean life expectancy of over `from_years`, and up to `to_years`."""

    from_years: int
    to_years: int | None
    policies: int
    death_benefit: float
    price: float


def by_life_expectancy(months: Floats, death_benefits: Floats, prices: Floats) -> list[Band]:
    """A band for each of the next five years, and one for all that is expected after them."""
    # A report of 24 months, once solved for, may come back a hair above 24.
    bands = (12.0 * np.arange(1, YEARS_DISCLOSED + 1)).searchsorted(months.round(6))
    return [
        Band(
            from_years=year,
            to_years=year + 1 if year < YEARS_DISCLOSED else None,
            policies=int(np.count_nonzero(bands == year)),
            death_benefit=float(death_benefits[bands == year].sum()),
            price=float(prices[bands == year].sum()),
        )
        for year in range(YEARS_DISCLOSED + 1)
    ]


def premiums_if_no_deaths(terms: Terms) -> Floats:
    """What all these policies cost in each of the next five years, if they all stay in force.

    A premium that is due on an anniversary of today counts in the year that starts then.
    """
    years = (terms.times + 1e-10).astype(np.int64)
    slots = years.searchsorted(YEARS_DISCLOSED)
    due = terms.premiums[:, :slots].sum(axis=0)
    return np.bincount(years[:slots], due, YEARS_DISCLOSED).astype(float)
