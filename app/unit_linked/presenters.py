"""Put a profit test into the words of the reply."""

from itertools import pairwise
from typing import cast

import numpy as np

from app.shapes.fuzzy import triangle_reply
from app.shapes.replies import percentiles_reply
from app.unit_linked.replies import (
    MoneyBand,
    Npv,
    NpvSummary,
    ProfitHeadlines,
    ProfitMeasures,
    ProfitYear,
    UnitLinkedResult,
    UnitLinkedSummary,
)
from domain.fuzzy.triangle import Triangle
from domain.unit_linked.profit_test import ProfitTest
from domain.unit_linked.samples import Band, Risk, band_of


def of_summary(test: ProfitTest) -> UnitLinkedSummary:
    """With no alpha-cuts yet."""
    npv: NpvSummary = {
        "mean": test.npv.band.mean,
        "standard_error": test.npv.band.standard_error,
        "probability_of_loss": test.npv.probability_of_loss.mean,
    }
    return cast(UnitLinkedSummary, {"npv": npv, **_headlines(test)})


def of_measures(test: ProfitTest) -> ProfitMeasures:
    return {
        "npv": _npv(test.npv),
        **_headlines(test),
        "maturity_fund": _band(test.projection.fund[-1]),
    }


def of_test(test: ProfitTest, multiplier: Triangle) -> UnitLinkedResult:
    """With no comparison yet."""
    years = (_year(test, year) for year in range(test.policy.contract.term))
    return {
        **cast(UnitLinkedResult, of_measures(test)),
        "premiums_present_value": test.premiums_present_value,
        "multiplier": triangle_reply(multiplier),
        "years": [_at_issue(test), *years],
        "comparison": [],
    }


def _headlines(test: ProfitTest) -> ProfitHeadlines:
    return {"irr": test.irr, "payback_year": test.payback_year, "margin": test.margin}


def _band(band: Band) -> MoneyBand:
    percentiles = percentiles_reply(band.percentiles)
    return {"mean": band.mean, "standard_error": band.standard_error, "percentiles": percentiles}


def _npv(risk: Risk) -> Npv:
    bins = zip(pairwise(risk.bin_edges.tolist()), risk.bin_shares.tolist(), strict=True)
    return {
        **_band(risk.band),
        "standard_deviation": risk.standard_deviation,
        "cte": risk.tail_expectation.mean,
        "cte_standard_error": risk.tail_expectation.standard_error,
        "probability_of_loss": risk.probability_of_loss.mean,
        "probability_of_loss_standard_error": risk.probability_of_loss.standard_error,
        "histogram": [
            {"low": low, "high": high, "probability": share} for (low, high), share in bins
        ],
    }


def _at_issue(test: ProfitTest) -> ProfitYear:
    profit = band_of(test.signature[:1])
    return {
        "year": 0,
        "premium": 0.0,
        "invested": 0.0,
        "expenses": test.policy.expenses.initial,
        "interest": 0.0,
        "charge": 0.0,
        "death_cost": 0.0,
        "guarantee_cost": 0.0,
        "profit": profit.mean,
        "mortality_rate": 0.0,
        "in_force": 1.0,
        "signature": profit.mean,
        "present_value": profit.mean,
        "fund": 0.0,
        "fund_standard_error": 0.0,
        "profit_standard_error": 0.0,
        "fund_percentiles": percentiles_reply(np.zeros_like(profit.percentiles)),
        "profit_percentiles": percentiles_reply(profit.percentiles),
    }


def _year(test: ProfitTest, year: int) -> ProfitYear:
    policy, means = test.policy, test.projection
    fund, profit = means.fund[year], means.profit[year]
    return {
        "year": year + 1,
        "premium": float(policy.contract.premiums[year]),
        "invested": float(policy.contract.invested[year]),
        "expenses": float(policy.outgo[year]),
        "interest": float(policy.interest[year]),
        "charge": float(means.charge[year]),
        "death_cost": float(policy.death_cost(year, means.at_risk[year])),
        "guarantee_cost": float(policy.guarantee_cost(year, means.shortfall[year])),
        "profit": profit.mean,
        "mortality_rate": float(policy.mortality[year]),
        "in_force": float(policy.in_force[year]),
        "signature": float(test.signature[year + 1]),
        "present_value": float(test.present_values[year + 1]),
        "fund": fund.mean,
        "fund_standard_error": fund.standard_error,
        "profit_standard_error": profit.standard_error,
        "fund_percentiles": percentiles_reply(fund.percentiles),
        "profit_percentiles": percentiles_reply(profit.percentiles),
    }
