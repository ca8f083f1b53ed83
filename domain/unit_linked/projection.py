"""Run a policy through its years on every path.

The years are the outer loop and blocks of paths the inner one. Only the current year is held, so
memory does not grow with the term, and yet each year's percentiles are those of all the paths.
"""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError
from domain.interest.flat import discount_factors
from domain.unit_linked.contract import Policy
from domain.unit_linked.paths import growth_factors
from domain.unit_linked.returns import Fixed, ReturnModel
from domain.unit_linked.samples import Band, band_of

# A path holds about 100 bytes, however long the term.
MOST_PATHS = 2_000_000
# Beyond this, the square of a discounted profit could overflow.
_MOST_FUND = 1e90


@dataclass(frozen=True)
class Simulation:
    """`block` is the number of paths worked on at once. It changes no figure."""

    paths: int
    seed: int
    block: int = 16_384


@dataclass(frozen=True, eq=False)
class Projection:
    """Amounts for a policy in force at a year's start, by year; means over the paths."""

    fund: list[Band]
    profit: list[Band]
    charge: Floats
    at_risk: Floats
    shortfall: Floats
    npvs: Floats
    """One for each path."""


def project(
    policy: Policy, model: ReturnModel, simulation: Simulation, bands: bool = True
) -> Projection:
    """Without `bands`, `fund` and `profit` are left empty, which saves their percentiles."""
    contract = policy.contract
    paths, size = 1 if isinstance(model, Fixed) else simulation.paths, simulation.block
    blocks = [slice(start, min(start + size, paths)) for start in range(0, paths, size)]
    growth = growth_factors(model, paths, simulation.seed)
    year_ends = np.arange(1.0, contract.term + 1)
    weights = policy.in_force * discount_factors(year_ends, policy.risk_discount_rate)

    fund, charge, at_risk, shortfall, profit = np.zeros((5, paths))
    npvs = np.full(paths, -policy.expenses.initial, float)
    funds, profits, means = [], [], np.zeros((3, contract.term))
    for year in range(contract.term):
        matures = year == contract.term - 1
        for block in blocks:
            fund[block], charge[block] = contract.grow(year, fund[block], growth(block))
            _require_countable(max(fund[block].max(), charge[block].max()), year)
            at_risk[block] = contract.death_benefit.at_risk(fund[block])
            if matures:
                shortfall[block] = contract.shortfall(fund[block])
            owed = shortfall[block] if matures else 0.0
            profit[block] = policy.profit(year, charge[block], at_risk[block], owed)
            npvs[block] += weights[year] * profit[block]
        if bands:
            funds.append(band_of(fund))
            profits.append(band_of(profit))
        means[:2, year] = charge.sum(), at_risk.sum()
    means[2, -1] = shortfall.sum()
    means /= paths
    return Projection(funds, profits, means[0], means[1], means[2], npvs)


def _require_countable(largest: float, year: int) -> None:
    if largest > _MOST_FUND:
        raise InputError(
            f"These returns take the fund beyond {_MOST_FUND:g} by year {year + 1}. mu and sigma "
            "are decimals for one period, not for a year: check them and periods_per_year."
        )
