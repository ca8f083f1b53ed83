"""The same policy under other views of the first insured's life: each report's, and a grid."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError
from domain.mortality.expectancy import MOST_SOLVED_MULTIPLIER, expectancy_months, solve_multipliers
from domain.mortality.lives import Lives
from domain.settlement.book import Book
from domain.settlement.settlement import Settlement

_EXPECTANCY_FACTORS = np.array([0.8, 0.9, 1.0, 1.1, 1.2])
_RATE_SHIFTS = np.array([-0.04, -0.02, 0.0, 0.02, 0.04])


def prices_if(settlement: Settlement, first: Lives, multipliers: Floats, rates: Floats) -> Floats:
    """The policy's prices `[row, rate]` if the first insured were another life.

    Each row of `first` takes that place in turn, under its own entry of `multipliers`.
    """
    everyone = np.zeros(len(first), np.int64)
    others = [insured.life.take(everyone) for insured in settlement.insureds[1:]]
    horizon = max(settlement.horizon, first.horizon(float(multipliers.min())))
    book = Book(settlement.terms(horizon), (first, *others), settlement.policy.pays_on)
    scenarios = np.empty((len(first), len(settlement.insureds), len(rates)))
    scenarios[:] = settlement.modes
    scenarios[:, 0] = multipliers[:, None]
    return book.prices(scenarios, rates)


@dataclass(frozen=True, eq=False)
class ReportPrices:
    multipliers: Floats
    aged_months: Floats
    prices: Floats
    curve_blend_price: float


def report_prices(settlement: Settlement) -> ReportPrices | None:
    """Each of the first insured's reports taken alone, at the likeliest rate."""
    insured = settlement.insureds[0]
    if insured.assessment is None or insured.report_weights is None:
        return None
    found, rate = insured.assessment, np.array([settlement.discount_rate.mode])
    prices = prices_if(settlement, found.aged, found.multipliers, rate)[:, 0]
    blend = float(prices @ insured.report_weights)
    return ReportPrices(found.multipliers, found.aged_months, prices, blend)


@dataclass(frozen=True, eq=False)
class Sensitivity:
    months: Floats
    multipliers: Floats
    rates: Floats
    prices: Floats
    """`[life expectancy, rate]`."""


def sensitivity(
    settlement: Settlement,
    months: Sequence[float] | None = None,
    rates: Sequence[float] | None = None,
    most_multiplier: float = MOST_SOLVED_MULTIPLIER,
) -> Sensitivity:
    """Prices by the first insured's own mean life expectancy and by yield.

    By default: 80% to 120% of that expectancy, as far as a multiplier reaches, and the likeliest
    rate with two and four points either way.
    """
    insured = settlement.insureds[0]
    own = expectancy_months(insured.life, np.array([insured.multiplier.mode]))
    targets = own * _EXPECTANCY_FACTORS if months is None else np.array(months, float)
    lives = insured.life.take(np.zeros(len(targets), np.int64))
    multipliers = solve_multipliers(lives, targets, most=most_multiplier)
    multipliers[targets == own] = insured.multiplier.mode
    met = ~np.isnan(multipliers)
    if months is not None and not met.all():
        message = f"No multiplier gives this life expectancy; try one nearer {own[0]:.0f} months."
        raise InputError(message, "life_expectancy_months", int(met.argmin()))
    yields = (
        settlement.discount_rate.mode + _RATE_SHIFTS if rates is None else np.array(rates, float)
    )
    prices = prices_if(settlement, lives.take(np.flatnonzero(met)), multipliers[met], yields)
    return Sensitivity(targets[met], multipliers[met], yields, prices)
