"""The expected cash flows behind a price, gathered by year or by payment date."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import INSTANT, Floats, Ints
from domain.compiled import compiled
from domain.settlement.valuation import Valuation


@dataclass(frozen=True, eq=False)
class CashFlows:
    """`survival` is the chance that the death which pays has not happened by each of `times`."""

    times: Floats
    survival: Floats
    benefits: Floats
    premiums: Floats
    present_values: Floats


_YEAR_EDGES = np.array([[INSTANT], [-INSTANT]])


def by_year(valuation: Valuation) -> CashFlows:
    """A year holds the premium due at its start and the benefit paid at its end."""
    rows = (valuation.book.terms.dates + _YEAR_EDGES).astype(np.int64)
    return _gather(valuation, np.arange(1.0, rows.item(1, -1) + 3), rows)


def by_date(valuation: Valuation) -> CashFlows:
    """A row for each period, and for any premium or collected benefit that falls between."""
    months = (valuation.book.terms.dates * 12).round(8)
    distinct = np.unique(months)
    return _gather(valuation, distinct / 12, distinct.searchsorted(months))


def _gather(valuation: Valuation, times: Floats, rows: Ints) -> CashFlows:
    """`rows[(premium, benefit), slot]` places each flow among `times`."""
    flows, settlement = valuation.flows, valuation.settlement
    sums = np.zeros((3, len(times)))
    discounted = flows.discounted(settlement.discount_rate.mode)
    used = _add_up(rows, flows.amounts[0], discounted[0], sums)
    survival = valuation.book.survival(settlement.modes, times[:used])[0, :, 0]
    return CashFlows(times[:used], survival, sums[1, :used], sums[0, :used], sums[2, :used])


@compiled
def _add_up(rows: Ints, amounts: Floats, discounted: Floats, sums: Floats) -> int:
    """Fill `sums[(premiums, benefits, net present value), row]`; returns how many rows are used."""
    used = 1
    for side, sign in enumerate((-1.0, 1.0)):
        for slot, row in enumerate(rows[side]):
            if amounts[side, slot] != 0:
                sums[side, row] += amounts[side, slot]
                sums[2, row] += sign * discounted[side, slot]
                used = max(used, row + 1)
    return used
