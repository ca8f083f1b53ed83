"""Universal life: the least premiums that keep the policy in force, and the costs behind them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import InputError
from domain.roots import solve_falling
from domain.schedules import in_years
from domain.settlement import monthly_step as step
from domain.settlement.account import Account
from domain.settlement.funding import Funding, Worth, fund
from domain.settlement.guarantee import Guarantee
from domain.settlement.premiums import Payments

__all__ = ["Account", "UniversalLife", "costs_from_illustration"]

_MOST_COST_PER_1000 = 1000.0


@dataclass(frozen=True)
class UniversalLife:
    """Costs of insurance are monthly rates per 1,000 at risk, listed by policy year from now.

    Where a method takes `death_benefit`, that is the face, also listed by policy year.
    """

    account: Account
    cost_per_1000_by_year: Sequence[float]
    guarantee: Guarantee | None = None

    def __post_init__(self) -> None:
        if self.account.corridor is None:
            return
        years = np.arange(max(len(self.cost_per_1000_by_year), np.size(self.account.corridor)))
        left = self.account.left_in_corridor(in_years(self.cost_per_1000_by_year, years), years)
        if left.min() <= 0:
            message = (
                f"In year {left.argmin() + 1} the corridor makes each further premium cost more "
                "than it adds to the account. Check that its factors are multiples, such as 1.05, "
                "and that the costs are monthly rates per 1,000."
            )
            raise InputError(message, "corridor")

    def fund(
        self, paying: int, covered: int, death_benefit: Sequence[float], worth: Worth | None = None
    ) -> Funding:
        """Roll the accounts through `covered` months. Charges and premiums stop after `paying`."""
        years = self.account.policy_years(covered)
        costs, faces = in_years(self.cost_per_1000_by_year, years), in_years(death_benefit, years)
        terms = self.account.terms(costs, faces, years)
        terms[paying:, [step.COST, step.FEE, step.NEEDED]] = 0.0, 0.0, -math.inf
        return fund(self.account, terms, paying, self.guarantee, worth)

    def roll(self, months: int, death_benefit: Sequence[float]) -> tuple[Floats, Floats]:
        """Each month's least premium, due at its start, and the account value at its end."""
        funding = self.fund(months, months, death_benefit)
        return funding.premiums, funding.values

    def payments(self, months: int, death_benefit: Sequence[float]) -> Payments:
        return self.paid_under(self.fund(months, months, death_benefit), months, months)

    def paid_under(self, funding: Funding, paying: int, covered: int) -> Payments:
        """The first months of a roll, with their death benefits where those are not the face."""
        by_month = covered > 0 and not (
            self.account.pays_the_face
            and (self.account.months_to_anniversary == 12 or np.ptp(funding.benefits) == 0)
        )
        months = covered if by_month else paying
        return Payments(
            np.arange(float(months)),
            funding.premiums[:months],
            self._stated_months(funding),
            "its last cost of insurance is repeated, though real costs keep rising",
            funding.benefits[:months] if by_month else None,
        )

    def _stated_months(self, funding: Funding) -> float:
        """How far the lists of costs reach, for the prices with and without a guarantee."""
        real: float = self.account.months_in(len(self.cost_per_1000_by_year))
        if not (self.guarantee and funding.guarantee):
            return real
        switch, costs = funding.guarantee.switch_month, self.guarantee.cost_per_1000_by_year
        shadow = self.guarantee.account.months_in(len(costs))
        return min(real, shadow) if costs[-1] > 0 and shadow < switch else real


def costs_from_illustration(
    account: Account,
    premiums: Sequence[float],
    year_end_values: Sequence[float],
    death_benefit: Sequence[float],
) -> list[float]:
    """The monthly cost per 1,000 of each policy year, given the account at that year's end.

    The first of `premiums` is paid now, and the others on the policy's anniversaries.
    """
    if len(premiums) != len(year_end_values):
        message = f"Give one account value for each of the {len(premiums)} yearly premiums."
        raise InputError(message, "account_values")
    ends, years = np.array(year_end_values, float), np.arange(len(premiums))
    terms = account.terms(np.zeros(len(years)), in_years(death_benefit, years), years)
    starts = np.append(account.value, ends)[:-1] + np.array(premiums) * (1 - terms[:, step.LOAD])
    months = np.where(years == 0, account.months_to_anniversary, 12)

    def excess(costs: Floats, rows: Ints) -> Floats:
        trial = terms[rows]
        trial[:, step.COST] = costs / 1000
        values = step.run_unpaid(trial, starts[rows], months[rows])
        per_1000: Floats = 1000 * (values - ends[rows]) / max(death_benefit)
        return per_1000

    guess = np.clip(excess(np.zeros(len(years)), years) / months, 0, _MOST_COST_PER_1000)
    costs: list[float] = solve_falling(excess, guess, 0.0, _MOST_COST_PER_1000, -12.0).tolist()
    for year, cost in enumerate(costs):
        at_risk = step.benefit_and_risk(terms[year], starts[year])[1]
        if reason := _why_unsolved(year, ends[year], at_risk, cost):
            raise InputError(reason, "account_values", year)
    return costs


def _why_unsolved(year: int, year_end: float, at_risk: float, cost: float) -> str | None:
    cure = "end both lists before it" if year else "give cost_per_1000_by_year instead"
    if year_end <= 0:
        better = "An illustration on premiums that keep the account above 0 shows every year's cost"
        return f"An empty account does not show what was charged; {cure}. {better}."
    if at_risk <= 0:
        return f"The account exceeds the benefit, which hides the cost; {cure}."
    if math.isnan(cost):
        return (
            "No cost of insurance leads to this value from the year before. Check it, and "
            "check crediting_rate, premium_load and monthly_fee against the illustration."
        )
    return None
