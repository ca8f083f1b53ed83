"""Value one policy: its fuzzy price, and the figures that explain it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import INSTANT, Floats
from domain.errors import Notice
from domain.fuzzy.extension import slopes_at_core
from domain.fuzzy.triangle import ALL_LEVELS, Triangle
from domain.fuzzy.value import FuzzyValue, approximate
from domain.mortality.expectancy import mean_months, median_months
from domain.mortality.insured import Insured
from domain.mortality.lives import month_times
from domain.settlement.book import Book, Flows, values_by_death
from domain.settlement.cuts import price_cuts
from domain.settlement.policy import PERIOD_MONTHS, Policy, Terms, Timing, lay_out
from domain.settlement.premiums import Payments
from domain.statistics import Distribution

STILL_IN_FORCE = 1e-6
"""A schedule ends early if the policy outlasts it with more than this probability."""


@dataclass(frozen=True)
class Settlement:
    """A policy on one or two living insureds, and the effective yearly yield a buyer wants."""

    insureds: Sequence[Insured]
    policy: Policy
    discount_rate: Triangle
    timing: Timing = "annual"
    collection_lag_months: float = 0.0

    @cached_property
    def multipliers(self) -> Floats:
        """`[policy, insured, (low, mode, high)]`, for the one policy."""
        return np.array([[insured.multiplier.corners for insured in self.insureds]], float)

    @property
    def modes(self) -> Floats:
        """The likeliest multipliers, as one scenario."""
        return self.multipliers[:, :, 1:2]

    @cached_property
    def horizon(self) -> int:
        return max(insured.life.horizon(insured.multiplier.low) for insured in self.insureds)

    def terms(self, horizon: int, payments: Payments | None = None) -> Terms:
        due = payments or self.policy.payments(horizon)
        return lay_out(self.policy, due, self.timing, horizon, self.collection_lag_months)

    def book(self, payments: Payments | None = None) -> Book:
        terms = self.terms(self.horizon, payments)
        return Book(terms, tuple(insured.life for insured in self.insureds), self.policy.pays_on)


@dataclass(frozen=True, eq=False)
class Valuation:
    """All but `price` are taken at the core: the likeliest multipliers and rate."""

    settlement: Settlement
    book: Book
    price: FuzzyValue
    deterministic_price: float
    annual_premium: float
    life_expectancy_months: float
    median_life_expectancy_months: float
    duration: float | None
    mortality_duration: float | None
    distribution: Distribution
    flows: Flows
    notices: tuple[Notice, ...]


def value(settlement: Settlement) -> Valuation:
    horizon, rate = settlement.horizon, settlement.discount_rate
    payments = settlement.policy.payments(horizon)
    book, multipliers = settlement.book(payments), settlement.multipliers
    inputs = [*(insured.multiplier for insured in settlement.insureds), rate]
    cuts = price_cuts(book, multipliers, rate, ALL_LEVELS)[0]
    price = approximate(inputs, cuts, slopes_at_core(book.prices_at, inputs))

    modes = settlement.modes
    monthly = book.survival(modes, month_times(horizon))[:, :, 0]
    expectancy = float(mean_months(monthly)[0])
    flows = Flows.under(book.terms, book.survival(modes)[:, :, 0])
    by_death = values_by_death(book.terms, rate.mode)[0]
    period = PERIOD_MONTHS[settlement.timing]
    death = max(1, math.floor(expectancy / period + 0.5 + 1e-9)) * period / 12
    core, slopes = price.core, price.slopes.tolist()
    priced = abs(core) > 1e-12 * max(settlement.policy.death_benefit)
    return Valuation(
        settlement=settlement,
        book=book,
        price=price,
        deterministic_price=float(by_death[book.terms.times.searchsorted(death - INSTANT) - 1]),
        annual_premium=payments.first_year(),
        life_expectancy_months=expectancy,
        median_life_expectancy_months=float(median_months(monthly)[0]),
        duration=-(1 + rate.mode) * slopes[-1] / core if priced else None,
        mortality_duration=slopes[0] / core if priced else None,
        distribution=Distribution(by_death, flows.deaths[0]),
        flows=flows,
        notices=(
            *_schedule_notices(settlement.policy, payments, monthly[0]),
            *_price_notices(core, priced),
            *price.notices,
        ),
    )


def _schedule_notices(policy: Policy, payments: Payments, monthly: Floats) -> list[Notice]:
    """Flag lists that end while the policy may well be in force."""
    maturity = policy.maturity
    premiums_end = maturity.months if maturity else math.inf
    cover_ends = math.inf if maturity and maturity.outcome == "extend" else premiums_end
    lists = [("premium", payments.stated_months, premiums_end, payments.afterwards)]
    if len(policy.death_benefit) > 1:
        stated = 12 * len(policy.death_benefit)
        lists.append(("benefit", stated, cover_ends, "its last entry is repeated"))
    return [
        Notice(
            f"{name}_schedule_ends_early",
            f"The {name} schedule ends after {months:.0f} months, when the policy is still in "
            f"force with probability {monthly[int(months)]:.2%}; from there {afterwards}.",
        )
        for name, months, end, afterwards in lists
        if months < min(end, len(monthly)) and monthly[int(months)] > STILL_IN_FORCE
    ]


def _price_notices(price: float, priced: bool) -> list[Notice]:
    if not priced:
        return [
            Notice("zero_price", "The price is zero, so durations, which divide by it, are null.")
        ]
    if price < 0:
        message = (
            "The price is negative: at this yield the premiums are worth more than the benefit."
        )
        return [Notice("negative_price", message)]
    return []
