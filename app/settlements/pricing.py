"""Price a settlement request: into the domain's values, and back into a result."""

from typing import Any

from app.quotes.kind import Priced, QuoteKind
from app.settlements import presenters
from app.settlements.replies import ProceedsResult, SettlementResult, SettlementSummary
from app.settlements.requests import SensitivityRequest, SettlementRequest
from app.settlements.small import SMALL
from app.settlements.terms import spell_out, to_policy
from app.shapes.base import with_defaults
from app.shapes.context import Context
from app.shapes.estimate import rate_triangle
from app.shapes.insured import underwrite
from domain.errors import Notice, within
from domain.mortality.expectancy import solving_limit
from domain.settlement.offer import Fees, Proceeds, review_offer, seller_proceeds
from domain.settlement.offer_risk import offer_risk
from domain.settlement.settlement import Settlement
from domain.settlement.tax import Seller, seller_tax
from domain.settlement.valuation import Summary, Valuation, summarize, value
from domain.settlement.what_if import sensitivity

_ANNUAL_TIMING = Notice(
    "annual_timing",
    "The life expectancy is in months, but timing was left at its default, which pays the benefit "
    'at the end of the year of death. The market uses "timing": "monthly"; give "annual" to keep '
    "this price without the warning.",
)


def to_settlement(request: SettlementRequest, context: Context) -> tuple[Settlement, list[Notice]]:
    lives = request.lives()
    insureds, notices = underwrite(lives, context, "constant_force", whole_ages=True)
    with within("discount_rate"):
        rate, rate_notices = rate_triangle(request.discount_rate, context.settings)
    with within("policy"):
        policy, policy_notices = to_policy(request, insureds, context)
    notices += rate_notices + policy_notices
    if "timing" not in request.model_fields_set and any(
        life.life_expectancy_reports for life in lives.values()
    ):
        notices.append(_ANNUAL_TIMING)
    settlement = Settlement(insureds, policy, rate, request.timing, request.collection_lag_months)
    return settlement, notices


def price_settlement(request: SettlementRequest, context: Context) -> Priced:
    settlement, notices = to_settlement(request, context)
    result: SettlementResult | SettlementSummary
    if context.view == "summary":
        result, found = _summary(request, settlement)
    else:
        result, found = _whole(request, settlement, context)
    return Priced(result, _assumptions(request, settlement, context), notices + found)


def _summary(
    request: SettlementRequest, settlement: Settlement
) -> tuple[SettlementSummary, list[Notice]]:
    """The headline figures, with every warning that bears on them or on the sale."""
    summary = summarize(settlement)
    result, notices = presenters.of_summary(summary), list[Notice]()
    if request.offer is not None:
        review = review_offer(summary, request.offer)
        result["offer"] = presenters.of_review(request.offer, review)
        notices += review.notices
    if proceeds := _proceeds(request, summary):
        notices += proceeds.notices
    return result, [*notices, *summary.notices]


def _whole(
    request: SettlementRequest, settlement: Settlement, context: Context
) -> tuple[SettlementResult, list[Notice]]:
    valuation, most = value(settlement), solving_limit(context.settings.max_multiplier)
    result, notices = presenters.of_valuation(valuation, context), list[Notice]()
    if request.offer is not None:
        review = review_offer(valuation, request.offer)
        risk = offer_risk(valuation, request.offer, review, most)
        result["offer"] = presenters.of_offer(request.offer, review, risk)
        notices += (*review.notices, *risk.notices)
    if proceeds := _proceeds(request, valuation):
        result["proceeds"], tax_notices = _after_tax(request, proceeds)
        notices += (*proceeds.notices, *tax_notices)
    if request.sensitivity or "sensitivity" in context.include:
        asked = request.sensitivity or SensitivityRequest()
        with within("sensitivity"):
            grid = sensitivity(settlement, asked.life_expectancy_months, asked.discount_rates, most)
        result["sensitivity"] = presenters.of_sensitivity(grid)
    return result, [*notices, *valuation.notices]


def _proceeds(request: SettlementRequest, priced: Valuation | Summary) -> Proceeds | None:
    """What the seller keeps, if the request says anything about the seller's side."""
    surrender_value = request.policy.surrender_value
    if not (request.fees or request.seller or surrender_value is not None):
        return None
    fees = Fees(**request.fees.model_dump()) if request.fees else Fees()
    return seller_proceeds(priced, request.offer, fees, surrender_value)


def _after_tax(
    request: SettlementRequest, proceeds: Proceeds
) -> tuple[ProceedsResult, list[Notice]]:
    policy = request.policy
    result = presenters.of_proceeds(proceeds, request.offer, policy.surrender_value)
    if request.seller is None:
        return result, []
    seller = Seller(**request.seller.model_dump())
    tax = seller_tax(seller, proceeds.net, policy.surrender_value, policy.loan)
    result["tax"], notices = presenters.of_tax(tax), list(tax.notices)
    if request.currency not in (None, "USD"):
        message = f"The money is in {request.currency}, but the tax follows US federal rules."
        notices.append(Notice("tax_is_us_federal", message))
    return result, notices


def _assumptions(
    request: SettlementRequest, settlement: Settlement, context: Context
) -> dict[str, Any]:
    lives = request.lives()
    assumptions = with_defaults(request, leave_out=lives)
    spell_out(assumptions["policy"], settlement.policy)
    for (name, given), insured in zip(lives.items(), settlement.insureds, strict=True):
        assumptions[name] = given.assumptions(insured, context)
    return assumptions


KIND = QuoteKind(
    "settlement",
    SettlementRequest,
    price_settlement,
    ("cash_flows_by_period", "cash_flows"),
    small=SMALL,
)
