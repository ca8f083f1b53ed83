"""How an offer fares if the likeliest view of the lives and of the amounts is wrong."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from domain.arrays import Floats
from domain.errors import Notice
from domain.fuzzy.extension import true_cuts
from domain.mortality.ageless import never_ages
from domain.mortality.expectancy import (
    MOST_SOLVED_MULTIPLIER,
    mean_months,
    open_expectancies,
    stretched_multipliers,
)
from domain.mortality.lives import month_times
from domain.settlement.book import Book, Flows
from domain.settlement.offer import OfferReview, chances_of_loss, yields_on
from domain.settlement.settlement import Settlement
from domain.settlement.valuation import Valuation

LONGER_BY = (1.2, 1.5, 2.0)
_WIDEST = np.zeros(1)
_NO_YIELD = -1.0  # flows with no yield are worth less than the offer at every rate


@dataclass(frozen=True)
class LongerLife:
    """With each insured's mean life expectancy `factor` times as long. None where out of reach."""

    factor: float
    life_expectancy_months: float | None = None
    irr: float | None = None
    probability_of_loss: float | None = None


@dataclass(frozen=True)
class OfferRisk:
    """The two ranges are the least and the greatest over the level-0 multipliers and factors."""

    irr: tuple[float | None, float | None]
    probability_of_loss: tuple[float, float]
    if_longer: tuple[LongerLife, ...]
    notices: tuple[Notice, ...]


class _Buyer:
    """Judges an offer on each row of some flows, and remembers if any had several yields."""

    def __init__(self, offer: float, wanted_yield: float) -> None:
        self.offer, self.wanted_yield = offer, wanted_yield
        self.met_several_yields = False

    def yields(self, flows: Flows) -> Floats:
        found = yields_on(flows, self.offer, self.wanted_yield)
        self.met_several_yields |= any(rate is not None and flags for rate, flags in found)
        return np.array([_NO_YIELD if rate is None else rate for rate, _ in found])

    def losses(self, flows: Flows) -> Floats:
        return chances_of_loss(flows, self.offer)


def offer_risk(
    valuation: Valuation,
    offer: float,
    review: OfferReview,
    most_multiplier: float = MOST_SOLVED_MULTIPLIER,
) -> OfferRisk:
    """`review` is that of the same offer on the likeliest view."""
    settlement = valuation.settlement
    buyer = _Buyer(offer, settlement.discount_rate.mode)
    yields, losses = _extremes(valuation, buyer)
    yields.append(_NO_YIELD if review.irr is None else review.irr)
    losses.append(review.probability_of_loss)
    irr = _existing(min(yields)), _existing(max(yields))
    longer = _if_longer(valuation, buyer, most_multiplier)
    notices = _notices(review, irr, longer, buyer.met_several_yields)
    return OfferRisk(irr, (min(losses), max(losses)), longer, tuple(notices))


def _extremes(valuation: Valuation, buyer: _Buyer) -> tuple[list[float], list[float]]:
    """Yields and chances of loss that, with the likeliest, include the least and the greatest.

    The factors are at the buyer's worst or best. So are the multipliers, if an earlier death is
    always worth more: that holds while the benefit never rises and the yield is not negative.
    Otherwise the multipliers are searched.
    """
    settlement = valuation.settlement
    factors, lives = settlement.policy.factors, [x.multiplier for x in settlement.insureds]
    if all(each.is_crisp for each in (*lives, *factors.inputs)):
        return [], []
    books = _worst_and_best(valuation)
    ends = settlement.multipliers[0, :, ::2].T
    corners = [_flows(books[0], ends)] if len(books) == 1 else map(_flows, books, ends[:, None])
    judged = np.hstack([[buyer.yields(flows), buyer.losses(flows)] for flows in corners])
    yields, losses = judged.tolist()
    if all(each.is_crisp for each in lives):
        return yields, losses
    rises = (np.diff(books[-1].terms.benefits) > 0).any()
    for book in books:
        if rises or buyer.met_several_yields or judged[0].min() < 0:
            yields += _searched(settlement, book, buyer.yields)
        if rises:
            losses += _searched(settlement, book, buyer.losses)
    return yields, losses


def _worst_and_best(valuation: Valuation) -> list[Book]:
    """The policy under the buyer's worst factors and best, or alone if they are known."""
    settlement, factors = valuation.settlement, valuation.settlement.policy.factors
    if factors.premium.is_crisp and factors.benefit.is_crisp:
        return [valuation.book]
    stated = settlement.stated_book().terms
    return [settlement.book_on(stated.scaled(*ends)) for ends in factors.at_ends(_WIDEST).T]


def _flows(book: Book, points: Floats) -> Flows:
    """A row of flows for each scenario of the multipliers, `points[scenario, insured]`."""
    return Flows.under(book.terms, book.survival(points.T[None])[0].T)


def _searched(settlement: Settlement, book: Book, judge: Callable[[Flows], Floats]) -> list[float]:
    flows_at, lives = partial(_flows, book), [x.multiplier for x in settlement.insureds]
    extremes: list[float] = true_cuts(lambda x: judge(flows_at(x)), lives, _WIDEST)[:, 0].tolist()
    return extremes


def _if_longer(valuation: Valuation, buyer: _Buyer, most: float) -> tuple[LongerLife, ...]:
    settlement, book, factors = valuation.settlement, valuation.book, np.array(LONGER_BY)
    points = np.vstack(
        [
            stretched_multipliers(life, mode, factors, most)
            for life, mode in zip(book.lives, settlement.modes[0], strict=True)
        ]
    ).T
    met = ~np.isnan(points).any(axis=1)
    rows = {}
    if met.any():
        points = points[met]
        horizon = max(life.horizon(m) for life, m in zip(book.lives, points.min(0), strict=True))
        if horizon > settlement.horizon:
            book = settlement.book_on(settlement.terms(horizon))
        months = mean_months(book.survival(points.T[None], month_times(horizon))[0].T)
        if any(map(never_ages, book.lives)):
            lives = [life.take(np.zeros(len(points), np.int64)) for life in book.lives]
            months, _ = open_expectancies(lives, points, book.pays_on)
        flows = _flows(book, points)
        columns = np.array([factors[met], months, buyer.yields(flows), buyer.losses(flows)])
        rows = {f: LongerLife(f, m, _existing(y), loss) for f, m, y, loss in columns.T.tolist()}
    return tuple(rows.get(factor) or LongerLife(factor) for factor in LONGER_BY)


def _existing(rate: float) -> float | None:
    return None if rate <= _NO_YIELD else rate


def _notices(
    review: OfferReview,
    irr: tuple[float | None, float | None],
    longer: tuple[LongerLife, ...],
    several_yields: bool,
) -> list[Notice]:
    notices = []
    reached = [row for row in longer if row.life_expectancy_months is not None]
    if review.irr is not None and None in (*irr, *(row.irr for row in reached)):
        message = (
            "On some of the other views in the offer's range or with a longer life, no rate makes "
            "the policy worth the offer. Those yields are null."
        )
        notices.append(Notice("no_irr_in_range", message))
    if several_yields:
        message = (
            "On some of the other views in the offer's range or with a longer life, the cash "
            "flows have several yields. The closest to the discount rate is used, so a negative "
            "one may stand for a view on which the policy is worth more than the offer."
        )
        notices.append(Notice("several_irr_in_range", message))
    if missed := [f"{row.factor:g}" for row in longer if row.life_expectancy_months is None]:
        message = (
            f"No multiplier makes the life expectancy {' or '.join(missed)} times as long on this "
            "mortality basis, so the offer's figures for that are null."
        )
        notices.append(Notice("longer_life_out_of_reach", message))
    return notices
