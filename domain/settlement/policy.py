"""A policy, and its terms laid out on a grid of times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats, Ints
from domain.compiled import compiled
from domain.errors import InputError
from domain.mortality.lives import PaysOn
from domain.settlement.factors import AS_STATED, Factors
from domain.settlement.premiums import Payments, Premiums

Timing = Literal["annual", "monthly"]
AtMaturity = Literal["lapse", "extend", "endow"]

PERIOD_MONTHS: dict[Timing, int] = {"annual": 12, "monthly": 1}


@dataclass(frozen=True)
class Maturity:
    """Premiums stop `months` from now; the cover then ends, goes on, or pays a survivor."""

    months: int
    outcome: AtMaturity


@dataclass(frozen=True)
class Policy:
    """`death_benefit` is listed by year from now, and its last entry goes on."""

    death_benefit: Sequence[float]
    premiums: Premiums
    retained_benefit: float = 0.0
    loan: float = 0.0
    pays_on: PaysOn = "second_death"
    maturity: Maturity | None = None
    factors: Factors = AS_STATED

    def __post_init__(self) -> None:
        if self.retained_benefit + self.loan >= max(self.death_benefit):
            message = "The retained benefit and the loan leave nothing of the death benefit to buy."
            raise InputError(message, "loan" if self.loan else "retained_benefit")

    def paying_months(self, horizon_years: int) -> int:
        return (
            min(12 * horizon_years, self.maturity.months) if self.maturity else 12 * horizon_years
        )

    def covered_months(self, horizon_years: int) -> int:
        extended = self.maturity and self.maturity.outcome == "extend"
        return 12 * horizon_years if extended else self.paying_months(horizon_years)

    def payments(self, horizon_years: int) -> Payments:
        return self.premiums.payments(self.paying_months(horizon_years), self.death_benefit)


@dataclass(frozen=True, eq=False)
class Terms:
    """What policies cost and pay, by slot. A slot runs from one of `times` to the next.

    `premiums[policy, slot]` is due at the start of the slot if the policy is in force.
    `benefits[policy, slot]` is paid at `paid_at[slot]` for a death within it. The last slot has
    no end: it holds whoever outlives the cover. A single row of both stands for every policy.
    """

    dates: Floats
    """`times` and `paid_at` as two rows, in years from now."""
    benefits: Floats
    premiums: Floats

    @property
    def times(self) -> Floats:
        times: Floats = self.dates[0]
        return times

    @property
    def paid_at(self) -> Floats:
        paid_at: Floats = self.dates[1]
        return paid_at

    def take(self, rows: Ints | slice) -> "Terms":
        if len(self.benefits) == 1:
            return self
        return Terms(self.dates, self.benefits[rows], self.premiums[rows])

    def scaled(self, premium_factor: float, benefit_factor: float) -> "Terms":
        if premium_factor == benefit_factor == 1:
            return self
        return Terms(self.dates, self.benefits * benefit_factor, self.premiums * premium_factor)


def lay_out(
    policy: Policy, payments: Payments, timing: Timing, horizon_years: int, lag_months: float = 0.0
) -> Terms:
    """The policy's amounts as stated, before its `factors`.

    Slots begin at each period and at each premium, so survival is exact at every due date.
    A death is paid at the end of its period, even if the cover has lapsed by then. Only an
    endowment brings that forward to maturity, so that a death is never paid later than a survivor.
    """
    end, maturity = policy.covered_months(horizon_years), policy.maturity
    withheld = policy.retained_benefit + policy.loan
    if payments.benefits is None:
        bought = np.array([max(amount - withheld, 0.0) for amount in policy.death_benefit], float)
        months_each = 12
    else:
        bought, months_each = np.maximum(payments.benefits - withheld, 0.0), 1
    period, lag = PERIOD_MONTHS[timing], float(lag_months)
    endows = maturity is not None and maturity.outcome == "endow"
    latest = end if endows else end + -end % period
    slots = _slots(period, end, latest, lag, payments.months, payments.amounts, bought, months_each)
    if not endows:
        slots[2, -1] = 0.0
    return Terms(slots[:2], slots[2:3], slots[3:])


@compiled
def _slots(
    period: int,
    end: int,
    latest: int,
    lag: float,
    due: Floats,
    amounts: Floats,
    bought: Floats,
    months_each: int,
) -> Floats:
    """`[(time, paid at, benefit, premium), slot]` from times in months.

    Each of the benefits `bought` holds for `months_each` months, and the last one goes on. The
    cover ends after `end` months, and no benefit falls due after `latest`.
    """
    marks = np.empty(end // period + 2 + len(due))
    premiums = np.zeros(len(marks))
    taken, count, boundary = 0, 0, 0
    while count == 0 or marks[count - 1] < end:
        month = float(min(boundary, end))
        if taken < len(due):
            month = min(month, due[taken])
        while taken < len(due) and due[taken] == month:
            premiums[count] += amounts[taken]
            taken += 1
        marks[count], count = month, count + 1
        boundary = (int(month) // period + 1) * period
    slots = np.empty((4, count))
    for slot in range(count):
        month = marks[slot]
        slots[0, slot] = month / 12
        slots[1, slot] = (min((int(month) // period + 1) * period, latest) + lag) / 12
        slots[2, slot] = bought[min(min(int(month), end - 1) // months_each, len(bought) - 1)]
        slots[3, slot] = premiums[slot]
    return slots
