"""Universal life: the least premiums that keep the account alive."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import InputError
from domain.roots import solve_falling
from domain.schedules import in_years
from domain.settlement.premiums import Payments

_MOST_COST_PER_1000 = 1000.0


@dataclass(frozen=True)
class Account:
    """The account now, and the terms on which it rolls. `crediting_rate` is effective yearly."""

    value: float
    premium_load: float = 0.0
    monthly_fee: float = 0.0
    crediting_rate: float = 0.0
    benefit_discount: float = 1.0
    minimum_value: float = 0.0

    def month_end(self, funded: Floats, cost_per_1000: Floats, death_benefit: Floats) -> Floats:
        """From the value just after the premium: take the fee and the cost, then add interest."""
        at_risk = np.maximum(0.0, death_benefit / self.benefit_discount - funded)
        charged = funded - self.monthly_fee - cost_per_1000 / 1000 * at_risk
        credited: Floats = charged * (1 + self.crediting_rate) ** (1 / 12)
        return credited

    def least_funded(self, cost_per_1000: Floats, death_benefit: Floats) -> Floats:
        """The value after the premium that the month's charges bring down to the minimum."""
        cost, kept = cost_per_1000 / 1000, self.minimum_value + self.monthly_fee
        return np.maximum(kept, (kept + cost * death_benefit / self.benefit_discount) / (1 + cost))


@dataclass(frozen=True)
class UniversalLife:
    """Costs of insurance are monthly rates, listed by year from now."""

    account: Account
    cost_per_1000_by_year: Sequence[float]

    def roll(self, months: int, death_benefit: Sequence[float]) -> tuple[Floats, Floats]:
        """Each month's least premium, due at its start, and the account value at its end."""
        years = np.arange(months) // 12
        costs, benefits = (
            in_years(self.cost_per_1000_by_year, years),
            in_years(death_benefit, years),
        )
        needed = self.account.least_funded(costs, benefits)
        values = self.account.month_end(needed, costs, benefits)
        top_ups, value = np.zeros(months), self.account.value
        for month in range(months):
            if value > needed[month]:
                values[month] = self.account.month_end(
                    np.array(value), costs[month], benefits[month]
                )
            else:
                top_ups[month] = needed[month] - value
            value = values[month]
        return top_ups / (1 - self.account.premium_load), values

    def payments(self, months: int, death_benefit: Sequence[float]) -> Payments:
        return Payments(
            np.arange(float(months)),
            self.roll(months, death_benefit)[0],
            12 * len(self.cost_per_1000_by_year),
            "its last cost of insurance is repeated, though real costs keep rising",
        )


def costs_from_illustration(
    account: Account,
    premiums: Sequence[float],
    year_end_values: Sequence[float],
    death_benefit: Sequence[float],
) -> list[float]:
    """The monthly cost per 1,000 of each year, given premiums paid at the start of each year."""
    if len(premiums) != len(year_end_values):
        message = f"Give one account value for each of the {len(premiums)} yearly premiums."
        raise InputError(message, "account_values")
    ends = np.array(year_end_values, float)
    starts = np.array([account.value, *ends[:-1]]) + np.array(premiums) * (1 - account.premium_load)
    benefits = in_years(death_benefit, np.arange(len(ends)))

    def excess(costs: Floats, years: Ints) -> Floats:
        value = starts[years]
        for _ in range(12):
            value = account.month_end(value, costs, benefits[years])
        per_1000: Floats = 1000 * (value - ends[years]) / benefits[years]
        return per_1000

    years = np.arange(len(ends))
    free = excess(np.zeros(len(ends)), years)
    guess = np.clip(free / 12, 0, _MOST_COST_PER_1000)
    costs = solve_falling(excess, guess, 0.0, _MOST_COST_PER_1000, -12.0)
    for year in years:
        if ends[year] <= 0:
            reason = "An empty account does not show what was charged; end both lists before it."
        elif starts[year] >= benefits[year] / account.benefit_discount:
            reason = (
                "The account exceeds the benefit, which hides the cost; end both lists before it."
            )
        elif np.isnan(costs[year]):
            reason = (
                "No cost of insurance leads to this value from the year before. Check it, and "
                "check crediting_rate, premium_load and monthly_fee against the illustration."
            )
        else:
            continue
        raise InputError(reason, "account_values", int(year))
    rates: list[float] = costs.tolist()
    return rates
