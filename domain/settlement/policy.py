"""A policy, and its terms laid out on a grid of times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import InputError
from domain.mortality.lives import PaysOn
from domain.schedules import in_years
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

    def __post_init__(self) -> None:
        if self.retained_benefit + self.loan >= max(self.death_benefit):
            message = "The retained benefit and the loan leave nothing of the death benefit to buy."
            raise InputError(message, "loan" if self.loan else "retained_benefit")

    def paying_months(self, horizon_years: int) -> int:
        return (
            min(12 * horizon_years, self.maturity.months) if self.maturity else 12 * horizon_years
        )

    def payments(self, horizon_years: int) -> Payments:
        return self.premiums.payments(self.paying_months(horizon_years), self.death_benefit)


@dataclass(frozen=True, eq=False)
class Terms:
    """What policies cost and pay, by slot. A slot runs from one of `times` to the next.

    `premiums[policy, slot]` is due at the start of the slot if the policy is in force.
    `benefits[policy, slot]` is paid at `paid_at[slot]` for a death within it. The last slot has
    no end: it holds whoever outlives the cover. A single row stands for every policy.
    """

    times: Floats
    paid_at: Floats
    benefits: Floats
    premiums: Floats

    def take(self, rows: Ints | slice) -> "Terms":
        benefits, premiums = (
            each if len(each) == 1 else each[rows] for each in (self.benefits, self.premiums)
        )
        return Terms(self.times, self.paid_at, benefits, premiums)


def lay_out(
    policy: Policy, payments: Payments, timing: Timing, horizon_years: int, lag_months: float = 0.0
) -> Terms:
    """Slots begin at each period and at each premium, so survival is exact at every due date."""
    period, end = PERIOD_MONTHS[timing], 12 * horizon_years
    maturity = policy.maturity
    if maturity and maturity.outcome != "extend":
        end = min(end, maturity.months)
    months = np.minimum(np.arange(0.0, end + period, period), end)
    if (payments.months % period).any():
        months = np.union1d(months, payments.months)
    premiums = np.bincount(months.searchsorted(payments.months), payments.amounts, len(months))
    years = (np.minimum(months, end - 1) // 12).astype(np.int64)
    withheld = policy.retained_benefit + policy.loan
    benefits = np.maximum(in_years(policy.death_benefit, years) - withheld, 0.0)
    if not (maturity and maturity.outcome == "endow"):
        benefits[-1] = 0.0
    paid_at = np.minimum((months // period + 1) * period, end) + lag_months
    return Terms(months / 12, paid_at / 12, benefits[None], premiums.astype(float)[None])
