"""The expected cash flows behind a price, gathered by year or by payment date."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import INSTANT, Floats, Ints
from domain.interest.flat import discount_factors
from domain.settlement.book import Flows
from domain.settlement.valuation import Valuation


@dataclass(frozen=True, eq=False)
class CashFlows:
    """`survival` is the chance that the death which pays has not happened by each of `times`."""

    times: Floats
    survival: Floats
    benefits: Floats
    premiums: Floats
    present_values: Floats


def by_year(valuation: Valuation) -> CashFlows:
    """A year holds the premium due at its start and the benefit paid at its end."""
    terms = valuation.book.terms
    due = (terms.times + INSTANT).astype(np.int64)
    paid = (terms.paid_at - INSTANT).astype(np.int64)
    return _gather(valuation, np.arange(1.0, max(due[-1], paid[-1]) + 2), due, paid)


def by_date(valuation: Valuation) -> CashFlows:
    """A row for each period, and for any premium or collected benefit that falls between."""
    terms = valuation.book.terms
    months = (np.array([terms.times, terms.paid_at]) * 12).round(8)
    distinct = np.unique(months)
    due, paid = distinct.searchsorted(months)
    return _gather(valuation, distinct / 12, due, paid)


def _gather(valuation: Valuation, times: Floats, due: Ints, paid: Ints) -> CashFlows:
    flows: Flows = valuation.flows
    rate, rows = valuation.settlement.discount_rate.mode, len(times)

    def totals(slots: Ints, amounts: Floats) -> Floats:
        return np.bincount(slots, amounts, rows).astype(float, copy=False)

    benefits, premiums = totals(paid, flows.benefits[0]), totals(due, flows.premiums[0])
    income = totals(paid, flows.benefits[0] * discount_factors(flows.terms.paid_at, rate))
    outgo = totals(due, flows.premiums[0] * discount_factors(flows.terms.times, rate))
    used = slice(1 + (benefits + premiums).nonzero()[0].max(initial=0))
    survival = valuation.book.survival(valuation.settlement.multipliers[:, :, 1:2], times[used])
    return CashFlows(
        times[used], survival[0, :, 0], benefits[used], premiums[used], (income - outgo)[used]
    )
