"""The settlement price: expected present value of the benefit less that of the premiums.

A `Book` is any number of policies on one grid of times. One quote is a book with one row.
"""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled
from domain.interest.flat import discount_factors
from domain.mortality.lives import Lives, PaysOn, joint_survival
from domain.settlement.policy import Terms

_NO_TOTALS = np.empty((0, 0, 0))


@dataclass(frozen=True, eq=False)
class Book:
    """`lives` holds the first insureds and, for policies on two lives, the second insureds."""

    terms: Terms
    lives: tuple[Lives, ...]
    pays_on: PaysOn = "second_death"

    def __len__(self) -> int:
        return len(self.lives[0])

    def take(self, rows: Ints | slice) -> "Book":
        return Book(self.terms.take(rows), tuple(x.take(rows) for x in self.lives), self.pays_on)

    def survival(self, multipliers: Floats, times: Floats | None = None) -> Floats:
        """`[policy, time, scenario]` from `multipliers[policy, insured, scenario]`."""
        at = self.terms.times if times is None else times
        curves = [life.survival(at, multipliers[:, index]) for index, life in enumerate(self.lives)]
        return curves[0] if len(curves) == 1 else joint_survival(curves[0], curves[1], self.pays_on)

    def prices(self, multipliers: Floats, rates: Floats) -> Floats:
        """`[policy, scenario]`, where each scenario has one yearly rate for all policies."""
        return present_values(
            self.terms, self.survival(multipliers), Discounts.at(self.terms, rates)
        )[0]

    def prices_at(self, points: Floats) -> Floats:
        """The one policy's price at each of `points[scenario, (*multipliers, rate)]`."""
        prices: Floats = self.prices(points.T[None, :-1], points[:, -1])[0]
        return prices


@dataclass(frozen=True, eq=False)
class Discounts:
    """Discount factors `[(premium, benefit), slot, scenario]` on the grid of some terms."""

    factors: Floats
    slopes: Floats
    """`[(premium, benefit), slot]`: time x factor at the highest of the rates."""

    @classmethod
    def at(cls, terms: Terms, rates: Floats) -> "Discounts":
        times = np.array([terms.times, terms.paid_at])
        factors = discount_factors(times, rates)
        return cls(factors, times * factors[:, :, rates.argmax()])


def present_values(
    terms: Terms, survival: Floats, discounts: Discounts, totals: Floats | None = None
) -> tuple[Floats, Flags]:
    """Prices `[policy, scenario]`, and whether each is proven to fall as the rate rises.

    The proof: the slope in the rate is minus the sum of time x discounted flow. At any rate under
    the highest, later terms gain more weight than earlier ones. So if, at the highest rate, the sum
    from every slot onward is not negative, then by summation by parts the whole sum never is.

    The expected flows of all policies are added to `totals[(premium, benefit), slot, scenario]`.
    """
    prices, least = np.zeros((2, len(survival), survival.shape[2]))
    amounts, weights = (terms.benefits, terms.premiums), (discounts.factors, discounts.slopes)
    _accumulate(
        survival, *amounts, *weights, prices, least, _NO_TOTALS if totals is None else totals
    )
    return prices, least >= 0


@compiled
def _accumulate(
    survival: Floats,
    benefits: Floats,
    premiums: Floats,
    factors: Floats,
    slopes: Floats,
    prices: Floats,
    least: Floats,
    totals: Floats,
) -> None:
    policies, slots, scenarios = survival.shape
    later, tail = np.empty(scenarios), np.empty(scenarios)
    for policy in range(policies):
        later[:] = 0.0
        tail[:] = 0.0
        for slot in range(slots - 1, -1, -1):
            benefit = benefits[min(policy, len(benefits) - 1), slot]
            premium = premiums[min(policy, len(premiums) - 1), slot]
            due_slope, paid_slope = slopes[0, slot], slopes[1, slot]
            if totals.size:
                for s in range(scenarios):
                    totals[0, slot, s] += premium * survival[policy, slot, s]
                    totals[1, slot, s] += benefit * (survival[policy, slot, s] - later[s])
            for s in range(scenarios):
                alive = survival[policy, slot, s]
                claim, cost = benefit * (alive - later[s]), premium * alive
                later[s] = alive
                prices[policy, s] += claim * factors[1, slot, s] - cost * factors[0, slot, s]
                tail[s] += claim * paid_slope - cost * due_slope
                least[policy, s] = min(least[policy, s], tail[s])


@dataclass(frozen=True, eq=False)
class Flows:
    """By `[row, slot]`, under one survival curve for each row."""

    terms: Terms
    survival: Floats
    deaths: Floats
    benefits: Floats
    """Expected, paid at `terms.paid_at`."""
    premiums: Floats
    """Expected, due at `terms.times`."""

    @classmethod
    def under(cls, terms: Terms, survival: Floats) -> "Flows":
        deaths = survival.copy()
        deaths[:, :-1] -= survival[:, 1:]
        return cls(terms, survival, deaths, deaths * terms.benefits, survival * terms.premiums)

    def net(self) -> tuple[Floats, Floats]:
        """Times, which may repeat, and what the buyer gains at each as `[row, time]`."""
        times = np.concatenate([self.terms.times, self.terms.paid_at])
        return times, np.concatenate([-self.premiums, self.benefits], axis=1)


def values_by_death(terms: Terms, rate: float) -> Floats:
    """`[policy, slot]`: the present value to the buyer if death falls in that slot."""
    paid: Floats = (terms.premiums * discount_factors(terms.times, rate)).cumsum(axis=1)
    return terms.benefits * discount_factors(terms.paid_at, rate) - paid
