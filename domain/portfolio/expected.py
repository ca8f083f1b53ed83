"""A book's expected cash flows, added to the portfolio's, and the alpha-cuts of its policies."""

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled
from domain.fuzzy.extension import nested
from domain.interest.extremes import value_range
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.totals import CORNERS, Totals
from domain.settlement.book import Book
from domain.settlement.cuts import price_cuts


def add_expected(
    book: Book, survival: Floats, multipliers: Floats, assumed: Assumptions, totals: Totals
) -> Floats:
    """`survival[policy, slot]` is at the modes. Returns cuts `[policy, (low, high), level]`."""
    terms = book.terms
    due, paid = assumed.places(terms.times), assumed.places(terms.paid_at)
    moments = paid[-1] + 1
    times, factors = assumed.months[:moments] / 12, assumed.corner_factors[:moments]
    net, falls = np.zeros((len(book), moments)), np.empty(len(book), bool)
    sums = np.zeros((2, moments))
    slopes = times * factors[:, 0]
    _spread(survival, terms.premiums, terms.benefits, due, paid, slopes, net, sums, falls)
    totals.premiums[:moments] += sums[0]
    totals.benefits[:moments] += sums[1]
    if (multipliers[:, :, 0] < multipliers[:, :, 2]).any():
        return _with_fuzzy_lives(book, multipliers, due, paid, assumed, totals)

    # With crisp lives one curve serves every level, and the cuts are a product of two matrices.
    totals.corners[:, :moments] += sums[1] - sums[0]
    cuts = (net @ factors).reshape(len(book), 2, -1)
    if not (assumed.discount_rate.is_crisp or falls.all()):
        cuts[~falls] = value_range(times, net[~falls], assumed.rate_cuts)
    return nested(cuts)


def _with_fuzzy_lives(
    book: Book, multipliers: Floats, due: Ints, paid: Ints, assumed: Assumptions, totals: Totals
) -> Floats:
    by_slot = np.zeros((2, len(due), CORNERS))
    cuts = price_cuts(book, multipliers, assumed.discount_rate, totals=by_slot)
    np.subtract.at(totals.corners.T, due, by_slot[0])
    np.add.at(totals.corners.T, paid, by_slot[1])
    return cuts


@compiled
def _spread(
    survival: Floats,
    premiums: Floats,
    benefits: Floats,
    due: Ints,
    paid: Ints,
    slopes: Floats,
    net: Floats,
    sums: Floats,
    falls: Flags,
) -> None:
    """Put `Flows` on the calendar, by policy and summed, with the proof of `present_values`."""
    for policy in range(len(survival)):
        later, tail, least = 0.0, 0.0, 0.0
        for slot in range(len(due) - 1, -1, -1):
            alive = survival[policy, slot]
            cost, claim = premiums[policy, slot] * alive, benefits[policy, slot] * (alive - later)
            cost_at, claim_at = np.uint64(due[slot]), np.uint64(paid[slot])
            net[policy, cost_at] -= cost
            net[policy, claim_at] += claim
            sums[0, cost_at] += cost
            sums[1, claim_at] += claim
            tail += claim * slopes[claim_at] - cost * slopes[cost_at]
            later, least = alive, min(least, tail)
        falls[policy] = least >= 0
