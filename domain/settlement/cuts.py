"""Alpha-cuts of settlement prices, by the quickest way that is proven for each policy."""

import numpy as np

from domain.arrays import Flags, Floats
from domain.fuzzy.extension import nested, true_cuts
from domain.fuzzy.triangle import LEVELS, Triangle, cut
from domain.interest.extremes import value_range
from domain.settlement.book import Book, Discounts, Flows, present_values, total_flows
from domain.settlement.factors import AS_STATED, Factors

_CURVE_POINTS_A_BLOCK = 150_000  # so that a block's curves stay in the processor's cache


def price_cuts(
    book: Book,
    multipliers: Floats,
    rate: Triangle,
    levels: Floats = LEVELS,
    totals: Floats | None = None,
    factors: Factors = AS_STATED,
) -> Floats:
    """The alpha-cuts of each policy's price, as `[policy, (low, high), level]`.

    `multipliers[policy, insured, (low, mode, high)]` are triangles, and `factors` multiply the
    book's amounts.

    While the benefit never rises and the rate is not negative, an earlier death is always worth
    more. The price's extremes then lie at the ends of the multipliers' cuts. If the price is also
    sure to fall with the rate, they lie at the ends of the rate's cut; if not, the rates at which
    the price turns are tried too. For any other policy, all combinations of the inputs are
    searched.

    If `totals` is given, the `total_flows` at the ends of the multipliers' and the factors' cuts
    are added to it.
    """
    count, rate_cuts = len(book), cut(np.array(rate.corners), levels)
    discounts = Discounts.at(book.terms, rate_cuts[::-1].ravel())
    corners = cut(multipliers, levels).reshape(count, len(book.lives), -1)
    scales = factors.at_ends(levels) if factors.inputs else None
    cuts = np.empty((count, 2, len(levels)))
    stated = None if totals is None else np.zeros_like(totals)
    size = max(1, _CURVE_POINTS_A_BLOCK // discounts.factors[0].size)
    for start in range(0, count, size):
        rows = slice(start, start + size)
        block = book if size >= count else book.take(rows)
        survival = block.survival(corners[rows])
        prices, falls = present_values(block.terms, survival, discounts, scales)
        if stated is not None:
            total_flows(block.terms, survival, stated)
        if not rate.is_crisp and np.count_nonzero(falls) < falls.size:
            policies, scenarios = np.nonzero(~falls)
            flows = Flows.under(block.terms.take(policies), survival[policies, :, scenarios])
            if scales is not None:
                flows = flows.scaled(scales[:, scenarios])
            ranges = value_range(*flows.net(), rate_cuts).reshape(len(policies), -1)
            prices[policies, scenarios] = ranges[np.arange(len(policies)), scenarios]
        cuts[rows] = prices.reshape(len(prices), 2, -1)
    if totals is not None and stated is not None:
        totals += stated if scales is None else stated * scales[:, None]
    for row in needing_a_search(book, multipliers, rate):
        inputs = [*(Triangle(*each) for each in multipliers[row].tolist()), rate]
        prices_at = book.take(slice(row, row + 1)).prices_at
        cuts[row] = true_cuts(prices_at, inputs + factors.inputs, levels, len(factors.inputs))
    return nested(cuts)


def needing_a_search(book: Book, multipliers: Floats, rate: Triangle) -> list[int]:
    """Policies with a fuzzy multiplier on which a later death might be worth more."""
    benefits = book.terms.benefits
    rises = benefits[:, 1:] > benefits[:, :-1]
    if rate.low >= 0 and not np.count_nonzero(rises):
        return []
    fuzzy = has_fuzzy_life(multipliers)
    rows: list[int] = np.flatnonzero(fuzzy & (rises.any(axis=1) | (rate.low < 0))).tolist()
    return rows


def has_fuzzy_life(multipliers: Floats) -> Flags:
    """By policy: whether any of `multipliers[policy, insured, (low, mode, high)]` is a range."""
    return np.asarray((multipliers[:, :, 0] < multipliers[:, :, 2]).any(axis=1))
