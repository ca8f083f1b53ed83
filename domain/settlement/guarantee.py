"""A no-lapse guarantee: a second account, which keeps the policy in force while it is not negative.

A cumulative-premium test is such an account with no cost of insurance. Its monthly fee is the
required premium, and its value is what has been paid beyond the requirement.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, Self

import numpy as np

from domain.arrays import Floats
from domain.dates import exact_months
from domain.errors import InputError
from domain.schedules import ByYear, in_years
from domain.settlement.account import Account
from domain.settlement.monthly_step import roll_months

UnpaidCharges = Literal["owed", "forgiven"]


@dataclass(frozen=True)
class Guarantee:
    """It lasts `months` from now, or for life if that is None. Costs are monthly, by policy year.

    Charges that the real account cannot meet meanwhile are either `owed`, and must be made up on
    leaving the guarantee, or `forgiven`.
    """

    account: Account
    cost_per_1000_by_year: Sequence[float] = (0.0,)
    months: int | None = None
    unpaid_charges: UnpaidCharges = "owed"
    past_shortfall: float = 0.0
    """The most by which the account has been negative since issue, where its history is known."""

    @property
    def lowest_real_value(self) -> float:
        """How far the real account can fall while the guarantee keeps the policy in force."""
        return 0.0 if self.unpaid_charges == "forgiven" else -math.inf

    def roll(self, faces: Floats, paid: Floats) -> Floats:
        """`[(premium, account at the month's end), month]` for the months of `faces`.

        The first months take the premiums `paid`, and the others the guarantee's least premiums.
        """
        years = self.account.policy_years(len(faces))
        terms = self.account.terms(in_years(self.cost_per_1000_by_year, years), faces, years)
        return roll_months(terms, float(self.account.value), paid, -math.inf)[:2]

    def rebuilt(
        self, issue_date: date, paid: Sequence[tuple[date, float]], today: date, face: float
    ) -> Self:
        """The guarantee as of today, when its lists run from issue and its account began at zero.

        Each payment counts in the policy month in which it fell. One that fell in the current
        month is in today's balance, less its load.
        """
        _check_history(issue_date, [day for day, _ in paid], today)
        elapsed = int(exact_months(issue_date, today))
        by_month = np.zeros(elapsed + 1)
        for day, amount in paid:
            by_month[int(exact_months(issue_date, day))] += amount
        at_issue = replace(self.account, value=0.0, months_to_anniversary=12)
        values = replace(self, account=at_issue).roll(np.full(elapsed, face), by_month[:-1])[1]
        years, months = divmod(elapsed, 12)
        loads = _from_year(at_issue.premium_load, years)
        now = replace(
            at_issue,
            value=float((values[-1] if elapsed else 0.0) + by_month[-1] * (1 - loads[0])),
            premium_load=loads,
            monthly_fee=_from_year(at_issue.monthly_fee, years),
            crediting_rate=_from_year(at_issue.crediting_rate, years),
            months_to_anniversary=12 - months,
        )
        costs = _from_year(self.cost_per_1000_by_year, years)
        shortfall = -float(values.min(initial=0.0))
        return replace(self, account=now, cost_per_1000_by_year=costs, past_shortfall=shortfall)


def _from_year(schedule: ByYear, year: int) -> list[float]:
    entries: list[float] = np.array(schedule, float, ndmin=1).tolist()
    return entries[year:] or entries[-1:]


def _check_history(issue_date: date, days: Sequence[date], today: date) -> None:
    if issue_date > today:
        message = f"The issue date must be on or before the valuation date, {today}."
        raise InputError(message, "issue_date")
    for index, day in enumerate(days):
        if not issue_date <= day <= today:
            message = (
                f"List only payments made from the issue date, {issue_date}, up to the valuation "
                f"date, {today}."
            )
            raise InputError(message, "paid", index, "date")
