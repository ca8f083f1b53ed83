"""The domain's settlement figures, in the shapes of the reply."""

from collections.abc import Iterator
from typing import cast

from app.settlements.replies import (
    AccountMonth,
    Headline,
    OfferFigures,
    OfferResult,
    PeriodFlow,
    ProceedsResult,
    SensitivityResult,
    SettlementResult,
    SettlementSummary,
    TaxResult,
    UniversalLifeResult,
    YearFlow,
)
from app.shapes.context import Context
from app.shapes.fuzzy import approximations_reply, cuts_reply, triangle_reply
from app.shapes.replies import percentiles_reply
from domain.dates import after_months
from domain.interest.flat import discount_factors
from domain.settlement.cash_flows import CashFlows, by_date, by_year
from domain.settlement.offer import OfferReview, Proceeds
from domain.settlement.offer_risk import OfferRisk
from domain.settlement.tax import LIMITS, Tax
from domain.settlement.universal_life import UniversalLife
from domain.settlement.valuation import Summary, Valuation
from domain.settlement.what_if import Sensitivity, report_prices


def _headline(priced: Valuation | Summary) -> Headline:
    settlement = priced.settlement
    first, *others = settlement.insureds
    result: Headline = {
        "price": priced.cuts.item(0, -1),
        "annual_premium": priced.annual_premium,
        "life_expectancy_months": priced.life_expectancy_months,
        "multiplier": triangle_reply(first.multiplier),
        "discount_rate": triangle_reply(settlement.discount_rate),
        "alpha_cuts": cuts_reply(priced.cuts),
    }
    if others:
        result["second_multiplier"] = triangle_reply(others[0].multiplier)
    return result


def of_summary(summary: Summary) -> SettlementSummary:
    return cast(SettlementSummary, _headline(summary))


def of_valuation(valuation: Valuation, context: Context) -> SettlementResult:
    settlement, distribution = valuation.settlement, valuation.distribution
    result: SettlementResult = {
        **_headline(valuation),  # type: ignore[typeddict-item]
        "deterministic_price": valuation.deterministic_price,
        "median_life_expectancy_months": valuation.median_life_expectancy_months,
        "duration": valuation.duration,
        "mortality_duration": valuation.mortality_duration,
        "approximations": approximations_reply(valuation.price, "errors" in context.include),
        "distribution": {
            "mean": distribution.mean,
            "standard_deviation": distribution.standard_deviation,
            "percentiles": percentiles_reply(distribution.quantiles()),
        },
        "cash_flows": _years(by_year(valuation)),
    }
    if factors := settlement.policy.factors.inputs:
        result["premium_factor"], result["benefit_factor"] = map(triangle_reply, factors)
    if "periods" in context.include:
        result["cash_flows_by_period"] = _periods(valuation, context)
    if reports := report_prices(settlement):
        columns = (reports.multipliers, reports.aged_months, reports.prices)
        result["reports"] = [
            {"multiplier": multiplier, "aged_life_expectancy_months": months, "price": price}
            for multiplier, months, price in zip(*(x.tolist() for x in columns), strict=True)
        ]
        result["curve_blend_price"] = reports.curve_blend_price
    if accounts := _accounts(valuation):
        result["universal_life"] = accounts
    return result


def of_review(offer: float, review: OfferReview) -> OfferFigures:
    return {
        "amount": offer,
        "irr": review.irr,
        "membership": review.membership,
        "probability_of_loss": review.probability_of_loss,
        "break_even_month": review.break_even_month,
    }


def of_offer(offer: float, review: OfferReview, risk: OfferRisk) -> OfferResult:
    yields, losses = risk.irr, risk.probability_of_loss
    return {
        **of_review(offer, review),
        "range": {
            "irr": {"low": yields[0], "high": yields[1]},
            "probability_of_loss": {"low": losses[0], "high": losses[1]},
        },
        "if_longer": [
            {
                "factor": row.factor,
                "life_expectancy_months": row.life_expectancy_months,
                "irr": row.irr,
                "probability_of_loss": row.probability_of_loss,
            }
            for row in risk.if_longer
        ],
    }


def of_tax(tax: Tax) -> TaxResult:
    return {
        "ordinary_income": tax.ordinary_income,
        "capital_gain": tax.capital_gain,
        "amount": tax.amount,
        "net_after_tax": tax.net_after_tax,
        "surrender_after_tax": tax.surrender_after_tax,
        "note": LIMITS,
    }


def of_proceeds(
    proceeds: Proceeds, offer: float | None, surrender_value: float | None
) -> ProceedsResult:
    result: ProceedsResult = {
        "basis": "price" if offer is None else "offer",
        "gross": proceeds.gross,
        "fees": proceeds.fees,
        "net": proceeds.net,
    }
    if surrender_value is not None:
        result["surrender_value"] = surrender_value
        result["gain_over_surrender"] = proceeds.net - surrender_value
    return result


def of_sensitivity(grid: Sensitivity) -> SensitivityResult:
    return {
        "life_expectancy_months": grid.months.tolist(),
        "multipliers": grid.multipliers.tolist(),
        "discount_rates": grid.rates.tolist(),
        "prices": grid.prices.tolist(),
    }


def _rows(flows: CashFlows) -> Iterator[tuple[float, ...]]:
    columns = (flows.times, flows.survival, flows.benefits, flows.premiums, flows.present_values)
    return zip(*[column.tolist() for column in columns], strict=True)


def _years(flows: CashFlows) -> list[YearFlow]:
    return [
        {
            "year": int(year),
            "survival": survival,
            "benefit": benefit,
            "premium": premium,
            "net": benefit - premium,
            "present_value": present_value,
        }
        for year, survival, benefit, premium, present_value in _rows(flows)
    ]


def _periods(valuation: Valuation, context: Context) -> list[PeriodFlow]:
    flows = by_date(valuation)
    factors = discount_factors(flows.times, valuation.settlement.discount_rate.mode).tolist()
    return [
        {
            "month": round(12 * time, 6),
            "date": after_months(context.valuation_date, 12 * time),
            "survival": survival,
            "benefit": benefit,
            "premium": premium,
            "net": benefit - premium,
            "discount_factor": factor,
            "present_value": present_value,
        }
        for (time, survival, benefit, premium, present_value), factor in zip(
            _rows(flows), factors, strict=True
        )
    ]


def _accounts(valuation: Valuation) -> UniversalLifeResult | None:
    """The accounts for as long as premiums may be due; None for any other kind of policy."""
    settlement = valuation.settlement
    policy = settlement.policy.premiums
    if not isinstance(policy, UniversalLife) or (funding := settlement.funding) is None:
        return None
    months = settlement.policy.paying_months(settlement.horizon)
    columns = (
        each[:months].tolist() for each in (funding.premiums, funding.values, funding.benefits)
    )
    schedule: list[AccountMonth] = [
        {"month": month, "premium": premium, "account_value": value, "death_benefit": benefit}
        for month, (premium, value, benefit) in enumerate(zip(*columns, strict=True))
    ]
    result: UniversalLifeResult = {
        "cost_per_1000_by_year": list(policy.cost_per_1000_by_year),
        "schedule": schedule,
    }
    if policy.guarantee and (use := funding.guarantee):
        balances = iter(use.values.tolist())
        for row in schedule:
            row["guarantee_account_value"] = next(balances, None)
        result["price_without_guarantee"] = valuation.price.core - use.gain
        result["switch_month"] = min(use.switch_month, months)
        result["catch_up_payment"] = use.catch_up if use.switch_month < months else 0.0
        result["guarantee_account_value"] = policy.guarantee.account.value
    return result
