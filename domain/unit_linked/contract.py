"""A unit-linked contract, the basis on which it is tested, and what happens in one policy year.

`year` counts policy years from 0. Premiums and expenses fall at a year's start; the charge, deaths
and lapses at its end.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError
from domain.schedules import ByYear, in_years

BenefitType = Literal["greater_of", "plus_fund"]


@dataclass(frozen=True)
class DeathBenefit:
    type: BenefitType = "greater_of"
    sum_assured: float = 0.0
    fund_multiple: float = 1.0

    def at_risk(self, fund: Floats) -> Floats:
        """What a death costs the insurer beyond the fund; never a gain, however large the fund."""
        if self.type == "plus_fund":
            return np.full_like(fund, self.sum_assured)
        return np.maximum(self.sum_assured - fund, max(self.fund_multiple - 1, 0.0) * fund)


@dataclass(frozen=True)
class Contract:
    term: int
    premium_term: int
    premium: float
    top_up: float = 0.0
    allocation: ByYear = 1.0
    top_up_allocation: ByYear = 1.0
    management_charge: float = 0.0
    maturity_guarantee: float = 0.0
    death_benefit: DeathBenefit = DeathBenefit()

    def __post_init__(self) -> None:
        if self.premium_term > self.term:
            message = f"Premiums cannot outlast the contract: give at most {self.term} years."
            raise InputError(message, "premium_term")

    def by_year(self, schedule: ByYear) -> Floats:
        return in_years(schedule, np.arange(self.term))

    @cached_property
    def premiums(self) -> Floats:
        """By year, regular and top-up together."""
        return self._while_due(self.premium + self.top_up)

    @cached_property
    def invested(self) -> Floats:
        """By year, the part of the premiums that buys units."""
        regular = self.premium * self.by_year(self.allocation)
        return self._while_due(regular + self.top_up * self.by_year(self.top_up_allocation))

    def grow(self, year: int, fund: Floats, growth: Floats) -> tuple[Floats, Floats]:
        """The fund at the year's end, and the management charge that has been taken from it."""
        grown = (fund + self.invested[year]) * growth
        charge = grown * self.management_charge
        return grown - charge, charge

    def shortfall(self, fund: Floats) -> Floats:
        """What the guarantee adds to this fund at maturity."""
        guaranteed = self.maturity_guarantee * float(self.premiums.sum())
        return np.maximum(guaranteed - fund, 0.0)

    def _while_due(self, amounts: Floats | float) -> Floats:
        return np.where(np.arange(self.term) < self.premium_term, amounts, 0.0)


@dataclass(frozen=True)
class Expenses:
    initial: float = 0.0
    fixed: ByYear = 0.0
    premium_share: ByYear = 0.0


@dataclass(frozen=True, eq=False)
class Policy:
    """A contract on a basis. `survival` is at times 0, 1, ..., term; rates are effective yearly."""

    contract: Contract
    survival: Floats
    insurer_rate: float
    risk_discount_rate: float
    expenses: Expenses = Expenses()
    lapse: ByYear = 0.0

    @cached_property
    def mortality(self) -> Floats:
        """By year, the chance of dying in it; 1 once nobody is left."""
        before, after = self.survival[:-1], self.survival[1:]
        return 1 - np.divide(after, before, out=np.zeros_like(after), where=before > 0)

    @cached_property
    def in_force(self) -> Floats:
        """By year, the chance of being in force at its start."""
        staying: Floats = np.append(1.0, 1 - self.contract.by_year(self.lapse)[:-1]).cumprod()
        return self.survival[:-1] * staying

    @cached_property
    def outgo(self) -> Floats:
        """By year, the expenses at its start."""
        by_year, expenses = self.contract.by_year, self.expenses
        return by_year(expenses.fixed) + by_year(expenses.premium_share) * self.contract.premiums

    @cached_property
    def retained(self) -> Floats:
        """By year, what is left of the premiums after units bought and expenses."""
        left: Floats = self.contract.premiums - self.contract.invested - self.outgo
        return left

    @cached_property
    def interest(self) -> Floats:
        """By year, what the insurer earns on that until the year's end."""
        return self.retained * self.insurer_rate

    def death_cost(self, year: int | slice, at_risk: Floats) -> Floats:
        cost: Floats = self.mortality[year] * at_risk
        return cost

    def guarantee_cost(self, year: int | slice, shortfall: Floats | float) -> Floats:
        cost: Floats = (1 - self.mortality[year]) * shortfall
        return cost

    def profit(
        self, year: int | slice, charge: Floats, at_risk: Floats, shortfall: Floats | float
    ) -> Floats:
        """The profit at a year's end, for a policy that was in force at its start.

        It is linear in the three amounts. So they may be those of one year on many paths, or the
        means over the paths in every year.
        """
        certain = self.retained[year] + self.interest[year] - self.guarantee_cost(year, shortfall)
        profit: Floats = certain + charge - self.death_cost(year, at_risk)
        return profit
