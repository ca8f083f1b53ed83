"""The portfolio's expected cash flows, month by month."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.interest.flat import discount_factors
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.totals import Totals

_NEGLIGIBLE = 1e-15


@dataclass(frozen=True, eq=False)
class MonthlyFlows:
    """Month 0 is the valuation date; month k runs up to and including the day k months later."""

    benefits: Floats
    premiums: Floats
    present_values: Floats


def by_month(totals: Totals, assumed: Assumptions) -> MonthlyFlows:
    times = totals.times(assumed)
    months = np.ceil(assumed.months[: len(times)]).astype(np.int64)
    factors = discount_factors(times, assumed.discount_rate.mode)
    columns = (totals.benefits, totals.premiums, (totals.benefits - totals.premiums) * factors)
    flows = np.array([np.bincount(months, column) for column in columns])
    sizes = np.abs(flows)
    matters = (sizes > _NEGLIGIBLE * sizes.max(axis=1, keepdims=True)).any(axis=0)
    return MonthlyFlows(*flows[:, : 1 + matters.nonzero()[0].max(initial=0)])
