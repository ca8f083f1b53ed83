"""Value one policy: its fuzzy price, and the figures that explain it."""

import math
from dataclasses import dataclass

from domain.arrays import INSTANT, Floats
from domain.errors import Notice
from domain.fuzzy.extension import slopes_at_core
from domain.fuzzy.triangle import ALL_LEVELS, LEVELS
from domain.fuzzy.value import FuzzyValue, approximate
from domain.mortality.ageless import never_ages
from domain.mortality.expectancy import mean_months, median_months, open_expectancies
from domain.mortality.lives import month_times
from domain.mortality.near_cap import slope_near_cap
from domain.settlement.book import Book, Flows, values_by_death
from domain.settlement.notices import (
    STILL_IN_FORCE,
    account_notices,
    maturity_notices,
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
    stated_book: Book
    """The policy before its factors."""
    book: Book
    cuts: Floats
    """The price, as `[(low, high), level]`."""
    monthly_survival: Floats
    """`[1, month]`: the chance that the death which pays has not happened."""
    annual_premium: float
    life_expectancy_months: float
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
    policy, horizon = settlement.policy, settlement.horizon
    payments = settlement.payments(horizon)
    stated = book = settlement.stated_book(payments)
    if policy.factors.inputs:
        book = settlement.book_on(stated.terms.scaled(*policy.factors.modes))
    cuts = settlement.cuts(stated, levels)
    monthly = book.survival(settlement.modes, month_times(horizon))[:, :, 0]
    price = cuts.item(0, -1)
    return Summary(
        settlement=settlement,
        stated_book=stated,
        book=book,
        cuts=cuts,
        monthly_survival=monthly,
        annual_premium=payments.first_year() * policy.factors.premium.mode,
        life_expectancy_months=_expectancy(settlement, book, monthly),
        notices=(
            *schedule_notices(policy, payments, monthly[0]),
            *maturity_notices(settlement, book),
            *account_notices(settlement, monthly[0]),
            *price_notices(price, _is_zero(price, settlement)),
        ),
    )


def value(settlement: Settlement) -> Valuation:
    """The summary, with the price's approximations, durations, distribution and cash flows."""
    summary, inputs = summarize(settlement, ALL_LEVELS), settlement.inputs
    book, flows, rate = summary.book, summary.flows, settlement.discount_rate.mode
    price = approximate(inputs, summary.cuts, _slopes(settlement, summary))
    by_death = values_by_death(book.terms, rate)[0]
    period = PERIOD_MONTHS[settlement.timing]
    death = max(1, math.floor(summary.life_expectancy_months / period + 0.5 + 1e-9)) * period / 12
    core, slopes = price.core, price.slopes.tolist()
    zero = _is_zero(core, settlement)
    return Valuation(
        settlement=settlement,
        book=book,
        price=price,
        deterministic_price=float(by_death[book.terms.times.searchsorted(death - INSTANT) - 1]),
        annual_premium=summary.annual_premium,
        life_expectancy_months=summary.life_expectancy_months,
        median_life_expectancy_months=_expectancy(
            settlement, book, summary.monthly_survival, median=True
        ),
        duration=None if zero else -(1 + rate) * slopes[len(book.lives)] / core,
        mortality_duration=None if zero else slopes[0] / core,
        distribution=Distribution(by_death, flows.deaths[0]),
        flows=flows,
        notices=(*summary.notices, *price.notices),
    )


def _slopes(settlement: Settlement, summary: Summary) -> Floats:
    """The price's slope in each input: by differences, but exactly where a rate is near its cap."""
    slopes = slopes_at_core(summary.stated_book.prices_at, settlement.inputs)
    book, modes = summary.book, settlement.modes[0, :, 0].tolist()
    for at, life in enumerate(book.lives):
        if (slope := slope_near_cap(life, modes[at], book.terms.times)) is None:
            continue
        # The price is linear in each life's curve, so the curve's slope is valued like a curve.
        if len(modes) == 2:
            other = book.lives[1 - at].curve(book.terms.times, modes[1 - at])
            slope = slope * (other if book.pays_on == "first_death" else 1 - other)
        flows = Flows.under(book.terms, slope[None]).discounted(settlement.discount_rate.mode)
        premiums, benefits = flows[0].sum(axis=1)
        slopes[at] = benefits - premiums
    return slopes


def _expectancy(settlement: Settlement, book: Book, monthly: Floats, median: bool = False) -> float:
    """In months. The `monthly` curve of a constant force is cut off, so it is not used."""
    if any(map(never_ages, book.lives)):
        means, medians = open_expectancies(book.lives, settlement.modes[:, :, 0], book.pays_on)
        return (medians if median else means).item()
    return (median_months if median else mean_months)(monthly).item()


def _is_zero(price: float, settlement: Settlement) -> bool:
    return abs(price) <= 1e-12 * max(settlement.policy.death_benefit)
