"""An offer, as the buyer sees it and as the seller does."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import Notice
from domain.fuzzy.triangle import LEVELS
from domain.interest.yields import internal_rate
from domain.roots import solve_falling
from domain.settlement.book import values_by_death
from domain.settlement.cuts import price_cuts
from domain.settlement.valuation import Valuation


@dataclass(frozen=True)
class OfferReview:
    irr: float | None
    membership: float
    probability_of_loss: float
    break_even_month: int | None
    """The last month in which a death still repays the offer and the premiums, undiscounted."""
    notices: tuple[Notice, ...]


def review_offer(valuation: Valuation, offer: float) -> OfferReview:
    times, flows = valuation.flows.net()
    rate = valuation.settlement.discount_rate.mode
    irr, notices = internal_rate(np.append(times, 0.0), np.append(flows[0], -offer), rate)
    terms = valuation.book.terms
    rounding = 1e-12 * terms.benefits.max()
    loses = values_by_death(terms, 0.0)[0] < offer - rounding
    # The last slot is for those who outlive the cover, and counts only if some do.
    loses[-1] &= valuation.flows.deaths[0, -1] > 0
    month = int(terms.times[loses.argmax()] * 12 + 1e-6) if loses.any() else None
    if month is None:
        message = "The benefit exceeds the offer plus premiums at any age, so no month breaks even."
        notices.append(Notice("no_break_even", message))
    loss = min(1.0, float(valuation.flows.deaths[0, loses].sum()))
    return OfferReview(irr, _membership(valuation, offer, rounding), loss, month, tuple(notices))


def _membership(valuation: Valuation, offer: float, rounding: float) -> float:
    """The highest alpha whose cut holds the offer, solved between the eleven levels."""
    core, settlement = valuation.price.core, valuation.settlement
    if abs(offer - core) <= rounding:
        return 1.0
    end = int(offer > core)
    room = (valuation.price.cuts[end] - offer) / (offer - core)
    if room[0] < 0:
        return 0.0
    last = int(np.flatnonzero(room >= 0)[-1])

    def room_at(levels: Floats, rows: Ints) -> Floats:
        cuts = price_cuts(valuation.book, settlement.multipliers, settlement.discount_rate, levels)
        left: Floats = (cuts[0, end] - offer) / (offer - core)
        return left

    low, high = LEVELS[last : last + 2]
    slope = (room[last + 1] - room[last]) / (high - low)
    guess = np.array([low - room[last] / slope])
    alpha = solve_falling(room_at, guess, low, high, slope, 1e-8 * abs(slope))
    return float(np.where(np.isnan(alpha), guess, alpha)[0])


@dataclass(frozen=True)
class Fees:
    """The lesser of the shares that are given, plus a fixed amount."""

    share_of_face: float | None = None
    share_of_offer: float | None = None
    fixed: float = 0.0

    def on(self, face: float, offer: float) -> float:
        shares = [(self.share_of_face, face), (self.share_of_offer, offer)]
        return self.fixed + min((x * base for x, base in shares if x is not None), default=0.0)


@dataclass(frozen=True)
class Proceeds:
    gross: float
    fees: float
    net: float
    notices: tuple[Notice, ...]


def seller_proceeds(
    valuation: Valuation, offer: float | None, fees: Fees, surrender_value: float | None
) -> Proceeds:
    """From the offer or, without one, from the likeliest price; nobody sells below zero."""
    gross = max(valuation.price.core, 0.0) if offer is None else offer
    charged = fees.on(valuation.settlement.policy.death_benefit[0], gross)
    net, notices = gross - charged, []
    if net < 0:
        notices.append(Notice("fees_exceed_proceeds", "The fees are more than the sale brings in."))
    if surrender_value is not None and net < surrender_value:
        message = "After fees, the seller would get less than by surrendering the policy."
        notices.append(Notice("below_surrender_value", message))
    return Proceeds(gross, charged, net, tuple(notices))
