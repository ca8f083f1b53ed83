"""How much of a portfolio hangs on single lives."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.portfolio.tape import Keys

LARGEST = 10


@dataclass(frozen=True, eq=False)
class Concentration:
    """A policy on two lives counts in full for each. The arrays hold the largest lives."""

    lives: int
    effective_lives: float
    """How many equal lives would be as concentrated: one over Herfindahl's index."""
    first_policies: Ints
    insureds: Ints
    """Whether the life is the first or the second insured, from 0, of its first policy."""
    policies: Ints
    death_benefits: Floats
    prices: Floats


def concentration(life_keys: Keys, death_benefits: Floats, prices: Floats) -> Concentration:
    """Add up the death benefits and prices by life, and find the largest lives.

    `life_keys[policy, insured]` tells the lives apart, and is 0 where there is no second insured.
    """
    policies, insureds = life_keys.nonzero()
    _, firsts, lives = np.unique(
        life_keys[policies, insureds], return_index=True, return_inverse=True
    )
    benefits = np.bincount(lives, death_benefits[policies]).astype(float)
    largest = np.lexsort((firsts, -benefits))[:LARGEST]
    shares = np.sort(benefits) / death_benefits[policies].sum()
    return Concentration(
        lives=len(firsts),
        effective_lives=1 / float(shares @ shares),
        first_policies=policies[firsts[largest]],
        insureds=insureds[firsts[largest]],
        policies=np.bincount(lives)[largest],
        death_benefits=benefits[largest],
        prices=np.bincount(lives, prices[policies])[largest].astype(float),
    )


def unlike_rows(life_keys: Keys, ages: Floats, multipliers: Floats) -> Ints:
    """The policies that give their insured another age or multiplier than its first policy does."""
    _, firsts, lives = np.unique(life_keys, return_index=True, return_inverse=True)
    first = firsts[lives]
    return np.flatnonzero((ages != ages[first]) | ~np.isclose(multipliers, multipliers[first]))
