"""The settlement price: expected present value of the benefit less that of the premiums.

A `Book` is any number of policies on one grid of times. One quote is a book with one row.
"""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled, inlined
from domain.interest.flat import discount_factors
from domain.mortality.lives import Lives, PaysOn, joint_survival
from domain.settlement.policy import Terms

_UNSCALED = np.empty((2, 0))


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
        first = self.lives[0].survival(at, multipliers[:, 0])
        if len(self.lives) == 1:
            return first
        return joint_survival(first, self.lives[1].survival(at, multipliers[:, 1]), self.pays_on)

    def prices(self, multipliers: Floats, rates: Floats, scales: Floats | None = None) -> Floats:
        """`[policy, scenario]`, where each scenario has one yearly rate for all policies."""
        discounts = Discounts.at(self.terms, rates)
        return present_values(self.terms, self.survival(multipliers), discounts, scales)[0]

    def prices_at(self, points: Floats) -> Floats:
        """The one policy's price at each of `points[scenario, (*multipliers, rate)]`.

        Two further columns, if given, are factors on the premiums and on the benefit.
        """
        inputs, rate = points.T, len(self.lives)
        scales = inputs[rate + 1 :].copy() if len(inputs) > rate + 1 else None
        prices: Floats = self.prices(inputs[None, :rate], inputs[rate], scales)[0]
        return prices


@dataclass(frozen=True, eq=False)
class Discounts:
    """Discount factors `[(premium, benefit), slot, scenario]` on the grid of some terms."""

    factors: Floats
    lowest: int
    highest: int
    """The scenarios with the lowest and the highest rate."""

    @classmethod
    def at(cls, terms: Terms, rates: Floats) -> "Discounts":
        return cls(discount_factors(terms.dates, rates), int(rates.argmin()), int(rates.argmax()))


def present_values(
    terms: Terms, survival: Floats, discounts: Discounts, scales: Floats | None = None
) -> tuple[Floats, Flags]:
    """Prices `[policy, scenario]`, and whether each is sure to fall as the discount rate rises.

    Where it is, the ends of the rate's range give the ends of the price's, and no search is needed.

    The price's slope in the rate is minus the sum of time x discounted cash flow. Take that sum
    from each slot onward, at the highest rate. If none of these sums is negative, the price falls
    at every lower rate too: a lower rate only gives more weight to the later flows (summation by
    parts).

    `discounts` may hold further rates after those of the scenarios, so that the test covers them.
    `scales[(premium, benefit), scenario]` multiplies the amounts of each scenario.
    """
    shape = (len(survival), survival.shape[2])
    prices, falls = np.empty(shape), np.empty(shape, bool)
    _accumulate(
        survival,
        terms.benefits,
        terms.premiums,
        terms.dates,
        _UNSCALED if scales is None else scales,
        discounts.factors,
        discounts.lowest,
        discounts.highest,
        prices,
        falls,
    )
    return prices, falls


@compiled
def _accumulate(
    survival: Floats,
    benefits: Floats,
    premiums: Floats,
    times: Floats,
    scales: Floats,
    factors: Floats,
    lowest: int,
    highest: int,
    prices: Floats,
    falls: Flags,
) -> None:
    """Fill in `prices` and `falls`, as `present_values` describes them.

    The loop runs forward in time, which lets the compiler work on several scenarios at once. A sum
    from a slot onward is then the whole sum less a running one. That subtraction loses late flows
    which the highest rate discounts to almost nothing. If the lowest rate gives such flows weight,
    the test cannot be trusted, and `falls` is left false.
    """
    _, slots, scenarios = survival.shape
    price, running, peak = np.empty(scenarios), np.empty(scenarios), np.empty(scenarios)
    scaled = scales.size > 0
    for policy in range(len(survival)):
        for s in range(scenarios):
            price[s] = running[s] = peak[s] = 0.0
        row, in_force = min(policy, len(benefits) - 1), _slots_in_force(survival, policy)
        for slot in range(in_force):
            benefit, premium = benefits[row, slot], premiums[row, slot]
            due_slope = times[0, slot] * factors[0, slot, highest]
            paid_slope = times[1, slot] * factors[1, slot, highest]
            later, stays = min(slot + 1, slots - 1), 1.0 if slot + 1 < slots else 0.0
            for s in range(scenarios):
                alive = survival[policy, slot, s]
                dying = alive - stays * survival[policy, later, s]
                claim = (scales[1, s] * benefit if scaled else benefit) * dying
                cost = (scales[0, s] * premium if scaled else premium) * alive
                price[s] += claim * factors[1, slot, s] - cost * factors[0, slot, s]
                peak[s] = max(peak[s], running[s])
                running[s] += claim * paid_slope - cost * due_slope
        last = max(in_force - 1, 0)
        visible = factors[1, last, highest] > 1e-7 * factors[1, last, lowest]
        for s in range(scenarios):
            prices[policy, s], falls[policy, s] = price[s], visible and running[s] >= peak[s]


@inlined
def _slots_in_force(survival: Floats, policy: int) -> int:
    """By bisection, how many slots begin with the policy in force in some scenario."""
    low, high = 0, survival.shape[1]
    while low < high:
        middle, in_force = (low + high) // 2, False
        for s in range(survival.shape[2]):
            in_force |= survival[policy, middle, s] > 0
        low, high = (middle + 1, high) if in_force else (low, middle)
    return low


@dataclass(frozen=True, eq=False)
class Flows:
    """By `[row, slot]`, under one survival curve for each row."""

    terms: Terms
    deaths: Floats
    amounts: Floats
    """`[row, (premiums, benefits), slot]`: expected, on `terms.dates`."""

    @classmethod
    def under(cls, terms: Terms, survival: Floats) -> "Flows":
        deaths = survival.copy()
        deaths[:, :-1] -= survival[:, 1:]
        amounts = np.empty((len(survival), *terms.dates.shape))
        np.multiply(survival, terms.premiums, out=amounts[:, 0])
        np.multiply(deaths, terms.benefits, out=amounts[:, 1])
        return cls(terms, deaths, amounts)

    def scaled(self, scales: Floats) -> "Flows":
        """With the amounts of each row multiplied by `scales[(premium, benefit), row]`."""
        return Flows(self.terms, self.deaths, self.amounts * scales.T[:, :, None])

    def discounted(self, rate: float) -> Floats:
        """The present value of each of `amounts`."""
        return self.amounts * discount_factors(self.terms.dates, rate)

    def net(self) -> tuple[Floats, Floats]:
        """Times, which may repeat, and what the buyer gains at each as `[row, time]`."""
        gains = self.amounts * [[-1.0], [1.0]]
        return self.terms.dates.ravel(), gains.reshape(len(gains), -1)


def total_flows(terms: Terms, survival: Floats, so_far: Floats | None = None) -> Floats:
    """`[(premiums, benefits), slot, scenario]`: the `Flows` of all policies, summed.

    They are added to `so_far`, in place, if that is given.
    """
    totals = np.zeros((2, *survival.shape[1:])) if so_far is None else so_far
    _sum_flows(survival, terms.benefits, terms.premiums, totals[0], totals[1])
    return totals


@compiled
def _sum_flows(
    survival: Floats, benefits: Floats, premiums: Floats, costs: Floats, claims: Floats
) -> None:
    _, slots, scenarios = survival.shape
    for policy in range(len(survival)):
        row = min(policy, len(benefits) - 1)
        for slot in range(_slots_in_force(survival, policy)):
            benefit, premium = benefits[row, slot], premiums[row, slot]
            later, stays = min(slot + 1, slots - 1), 1.0 if slot + 1 < slots else 0.0
            for s in range(scenarios):
                costs[slot, s] += premium * survival[policy, slot, s]
            for s in range(scenarios):
                dying = survival[policy, slot, s] - stays * survival[policy, later, s]
                claims[slot, s] += benefit * dying


def values_by_death(terms: Terms, rate: float) -> Floats:
    """`[policy, slot]`: the present value to the buyer if death falls in that slot."""
    values = np.empty(terms.benefits.shape)
    _net_at_death(terms.benefits, terms.premiums, discount_factors(terms.dates, rate), values)
    return values


@compiled
def _net_at_death(benefits: Floats, premiums: Floats, factors: Floats, values: Floats) -> None:
    for policy in range(len(values)):
        outlay = 0.0
        for slot in range(values.shape[1]):
            outlay += premiums[policy, slot] * factors[0, slot]
            values[policy, slot] = benefits[policy, slot] * factors[1, slot] - outlay
