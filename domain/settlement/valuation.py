"""Value one policy: its fuzzy price, and the figures that explain it."""

import math
from dataclasses import dataclass

from domain.arrays import INSTANT, Floats
from domain.errors import Notice
from domain.fuzzy.extension import slopes_at_core
from domain.fuzzy.triangle import ALL_LEVELS, LEVELS
from domain.fuzzy.value import FuzzyValue, approximate
from domain.mortality.expectancy import mean_months, median_months
from domain.mortality.lives import month_times
from domain.settlement.book import Book, Flows, values_by_death
from domain.settlement.notices import (
    STILL_IN_FORCE,
    account_notices,
    price_notices,
    schedule_notices,
)
from domain.settlement.policy import PERIOD_MONTHS
from domain.settlement.settlement import Settlement
from domain.statistics import Distribution

__all__ = ["STILL_IN_FORCE", "Settlement", "Summary", "Valuation", "summarize", "value"]


@dataclass(frozen=True, eq=False)
class Summary:
    """The headline figures. All but `cuts` are taken at the likeliest value of every input."""

    settlement: Settlement
    book: Book
    cuts: Floats
    """The price, as `[(low, high), level]`."""
    slopes: Floats
    """Of the price, in each of the settlement's `inputs`."""
    by_death: Floats
    """The present value to the buyer if death falls in each slot of the book."""
    deterministic_price: float
    annual_premium: float
    life_expectancy_months: float
    median_life_expectancy_months: float
    duration: float | None
    mortality_duration: float | None
    notices: tuple[Notice, ...]

    @property
    def flows(self) -> Flows:
        """The expected cash flows, which are computed each time that they are asked for."""
        return Flows.under(self.book.terms, self.book.survival(self.settlement.modes)[:, :, 0])


@dataclass(frozen=True, eq=False)
class Valuation:
    """All but `price` are taken at the core: the likeliest multipliers, rate and factors."""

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

    @property
    def cuts(self) -> Floats:
        return self.price.cuts


def summarize(settlement: Settlement, levels: Floats = LEVELS) -> Summary:
    """The price's cuts at ascending `levels` that end at 1, and the other headline figures."""
    policy, horizon, rate = settlement.policy, settlement.horizon, settlement.discount_rate.mode
    payments = settlement.payments(horizon)
    stated = settlement.stated_book(payments)
    book = Book(stated.terms.scaled(*policy.factors.modes), stated.lives, stated.pays_on)
    cuts = settlement.cuts(stated, levels)
    slopes = slopes_at_core(stated.prices_at, settlement.inputs)

    monthly = book.survival(settlement.modes, month_times(horizon))[:, :, 0]
    expectancy = float(mean_months(monthly)[0])
    by_death = values_by_death(book.terms, rate)[0]
    period = PERIOD_MONTHS[settlement.timing]
    death = max(1, math.floor(expectancy / period + 0.5 + 1e-9)) * period / 12
    core = cuts.item(0, -1)
    priced = abs(core) > 1e-12 * max(policy.death_benefit)
    return Summary(
        settlement=settlement,
        book=book,
        cuts=cuts,
        slopes=slopes,
        by_death=by_death,
        deterministic_price=float(by_death[book.terms.times.searchsorted(death - INSTANT) - 1]),
        annual_premium=payments.first_year() * policy.factors.premium.mode,
        life_expectancy_months=expectancy,
        median_life_expectancy_months=float(median_months(monthly)[0]),
        duration=-(1 + rate) * slopes.item(len(book.lives)) / core if priced else None,
        mortality_duration=slopes.item(0) / core if priced else None,
        notices=(
            *schedule_notices(policy, payments, monthly[0]),
            *account_notices(settlement, monthly[0]),
            *price_notices(core, priced),
        ),
    )


def value(settlement: Settlement) -> Valuation:
    """The summary, with the price's approximations, its distribution and its cash flows."""
    summary = summarize(settlement, ALL_LEVELS)
    price, flows = approximate(settlement.inputs, summary.cuts, summary.slopes), summary.flows
    return Valuation(
        settlement=settlement,
        book=summary.book,
        price=price,
        deterministic_price=summary.deterministic_price,
        annual_premium=summary.annual_premium,
        life_expectancy_months=summary.life_expectancy_months,
        median_life_expectancy_months=summary.median_life_expectancy_months,
        duration=summary.duration,
        mortality_duration=summary.mortality_duration,
        distribution=Distribution(summary.by_death, flows.deaths[0]),
        flows=flows,
        notices=(*summary.notices, *price.notices),
    )
