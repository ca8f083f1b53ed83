"""An offer, as the buyer sees it and as the seller does."""

from dataclasses import dataclass, replace

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.errors import Notice
from domain.fuzzy.triangle import LEVELS
from domain.interest.yields import internal_rate
from domain.roots import solve_falling
from domain.settlement.book import Flows, values_by_death
from domain.settlement.policy import Terms
from domain.settlement.valuation import Summary, Valuation


@dataclass(frozen=True)
class OfferReview:
    irr: float | None
    membership: float
    probability_of_loss: float
    break_even_month: int | None
    """The last month in which a death still repays the offer and the premiums, undiscounted."""
    notices: tuple[Notice, ...]


def review_offer(valuation: Valuation | Summary, offer: float) -> OfferReview:
    """The offer on the likeliest view of the lives and the amounts."""
    flows, terms = valuation.flows, valuation.book.terms
    ((irr, notices),) = yields_on(flows, offer, valuation.settlement.discount_rate.mode)
    loses = _losing_slots(terms, offer)
    # The last slot is for those who outlive the cover, and counts only if some do.
    loses[-1] &= flows.deaths[0, -1] > 0
    month = int(terms.times[loses.argmax()] * 12 + 1e-6) if loses.any() else None
    if month is None:
        message = "The benefit exceeds the offer plus premiums at any age, so no month breaks even."
        notices.append(Notice("no_break_even", message))
    loss = _chance_of(loses, flows).item()
    return OfferReview(irr, _membership(valuation, offer), loss, month, tuple(notices))


def yields_on(flows: Flows, offer: float, near: float) -> list[tuple[float | None, list[Notice]]]:
    """For each row of the flows, the yield on paying the offer now; of several, the nearest."""
    times, gains = flows.net()
    times = np.append(times, 0.0)
    return [internal_rate(times, np.append(row, -offer), near) for row in gains]


def chances_of_loss(flows: Flows, offer: float) -> Floats:
    """For each row of one policy's flows, the chance that the outlay exceeds the benefit."""
    return _chance_of(_losing_slots(flows.terms, offer), flows)


def _chance_of(slots: Flags, flows: Flows) -> Floats:
    chances: Floats = np.minimum(1.0, flows.deaths[:, slots].sum(axis=1))
    return chances


def _losing_slots(terms: Terms, offer: float) -> Flags:
    """The slots in which a death does not repay the offer and the premiums, undiscounted."""
    loses: Flags = values_by_death(terms, 0.0)[0] < offer - _rounding(terms)
    return loses


def _rounding(terms: Terms) -> float:
    return 1e-12 * float(terms.benefits.max())


def _membership(valuation: Valuation | Summary, offer: float) -> float:
    """How plausible the offer is as the price, from 0 to 1.

    This is the highest alpha whose cut holds the offer. It is solved for, and not rounded to one of
    the eleven levels.
    """
    core, settlement = valuation.cuts.item(0, -1), valuation.settlement
    if abs(offer - core) <= _rounding(valuation.book.terms):
        return 1.0
    end = int(offer > core)
    room = (valuation.cuts[end] - offer) / (offer - core)
    if room[0] < 0:
        return 0.0
    last = int(np.flatnonzero(room >= 0)[-1])
    stated = settlement.stated_book() if settlement.policy.factors.inputs else valuation.book

    def room_at(levels: Floats, rows: Ints) -> Floats:
        left: Floats = (settlement.cuts(stated, levels)[end] - offer) / (offer - core)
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


def sale_proceeds(face: float, price: float, offer: float | None, fees: Fees) -> Proceeds:
    """What a sale brings in before and after its fees, for one policy or a portfolio.

    The sale is at the offer or, without one, at the likeliest price. Nobody sells below zero.
    """
    gross = max(price, 0.0) if offer is None else offer
    charged = fees.on(face, gross)
    return Proceeds(gross, charged, gross - charged, ())


def seller_proceeds(
    valuation: Valuation | Summary, offer: float | None, fees: Fees, surrender_value: float | None
) -> Proceeds:
    """The `sale_proceeds` of one policy, with a warning if the seller does badly by the sale."""
    face, price = valuation.settlement.policy.death_benefit[0], valuation.cuts.item(0, -1)
    sale, notices = sale_proceeds(face, price, offer, fees), []
    if sale.net < 0:
        notices.append(Notice("fees_exceed_proceeds", "The fees are more than the sale brings in."))
    if surrender_value is not None and sale.net < surrender_value:
        message = "After fees, the seller would get less than by surrendering the policy."
        notices.append(Notice("below_surrender_value", message))
    return replace(sale, notices=tuple(notices))
