"""A book's expected cash flows, added to the portfolio's, and the alpha-cuts of its policies."""

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Floats, Ints
from domain.compiled import compiled
from domain.fuzzy.extension import nested
from domain.fuzzy.triangle import LEVELS
from domain.interest.extremes import value_range
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.totals import CORNERS, Totals
from domain.settlement.book import Book, Discounts, Flows, present_values
from domain.settlement.cuts import has_fuzzy_life, price_cuts

_PADDED_LEVELS = np.append(LEVELS, LEVELS[-1])
"""The processor works on four or eight scenarios at once, so it takes 24 corners faster than 22."""


def add_expected(
    book: Book, survival: Floats, multipliers: Floats, assumed: Assumptions, totals: Totals
) -> Floats:
    """Add the book to the totals, and return its cuts as `[policy, (low, high), level]`.

    The book holds its amounts as stated, before the assumptions' factors. `survival[policy, slot]`
    is at the likeliest multipliers.
    """
    due, paid = assumed.places(book.terms.times), assumed.places(book.terms.paid_at)
    inputs = assumed.factors.inputs
    if has_fuzzy_life(multipliers).any() or not all(x.is_crisp for x in inputs):
        return _level_by_level(book, multipliers, due, paid, assumed, totals)

    # If only the rate is fuzzy, one stream of flows serves every level.
    terms = book.terms.scaled(*assumed.factors.modes)
    moments = paid[-1] + 1
    times, factors = assumed.months[:moments] / 12, assumed.corner_factors[:moments]
    net, sums = np.zeros((len(book), moments)), np.zeros((2, moments))
    _spread(Flows.under(terms, survival).amounts, np.array([due, paid], np.uint64), net, sums)
    totals.premiums[:moments] += sums[0]
    totals.benefits[:moments] += sums[1]
    totals.corners[:, :moments] += sums[1] - sums[0]
    cuts = (net @ factors).reshape(len(book), 2, -1)
    if not assumed.discount_rate.is_crisp:
        extremes = Discounts.at(terms, np.array(assumed.discount_rate.corners[::2]))
        falls = present_values(terms, survival[:, :, None], extremes)[1][:, 0]
        if not falls.all():
            cuts[~falls] = value_range(times, net[~falls], assumed.rate_cuts)
    return nested(cuts)


def _level_by_level(
    book: Book, multipliers: Floats, due: Ints, paid: Ints, assumed: Assumptions, totals: Totals
) -> Floats:
    padded = np.zeros((2, len(due), 2, len(_PADDED_LEVELS)))
    rate, flat = assumed.discount_rate, padded.reshape(2, len(due), -1)
    cuts = price_cuts(book, multipliers, rate, _PADDED_LEVELS, flat, assumed.factors)[:, :, :-1]
    by_slot = padded[..., :-1].reshape(2, len(due), CORNERS)
    np.subtract.at(totals.corners.T, due, by_slot[0])
    np.add.at(totals.corners.T, paid, by_slot[1])
    # The last corner is at level 1, where every input is at its likeliest.
    np.add.at(totals.premiums, due, by_slot[0, :, -1])
    np.add.at(totals.benefits, paid, by_slot[1, :, -1])
    return cuts


@compiled
def _spread(amounts: Floats, places: NDArray[np.uint64], net: Floats, sums: Floats) -> None:
    """Put `Flows.amounts` on the calendar: net by policy, and premiums and benefits summed."""
    for policy in range(len(amounts)):
        for slot in range(places.shape[1]):
            cost, claim = amounts[policy, 0, slot], amounts[policy, 1, slot]
            net[policy, places[0, slot]] -= cost
            net[policy, places[1, slot]] += claim
            sums[0, places[0, slot]] += cost
            sums[1, places[1, slot]] += claim
