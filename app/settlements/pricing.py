"""Price a settlement request: into the domain's values, and back into a result."""

from app.quotes.kind import Priced, QuoteKind
from app.settlements import presenters
from app.settlements.requests import SensitivityRequest, SettlementRequest
from app.settlements.terms import spell_out, to_policy
from app.shapes.context import Context
from app.shapes.estimate import rate_triangle
from app.shapes.insured import underwrite
from domain.errors import Notice, within
from domain.settlement.offer import Fees, review_offer, seller_proceeds
from domain.settlement.valuation import Settlement, value
from domain.settlement.what_if import sensitivity


def to_settlement(request: SettlementRequest, context: Context) -> tuple[Settlement, list[Notice]]:
    insureds, notices = underwrite(request.lives(), context, "constant_force")
    with within("discount_rate"):
        rate, rate_notices = rate_triangle(request.discount_rate, context.settings)
    with within("policy"):
        policy = to_policy(request.policy, insureds, request.timing, context.valuation_date)
    settlement = Settlement(insureds, policy, rate, request.timing, request.collection_lag_months)
    return settlement, notices + rate_notices


def price_settlement(request: SettlementRequest, context: Context) -> Priced:
    settlement, notices = to_settlement(request, context)
    valuation = value(settlement)
    result = presenters.of_valuation(valuation, context)
    if request.offer is not None:
        review = review_offer(valuation, request.offer)
        result["offer"] = presenters.of_offer(request.offer, review)
        notices += review.notices
    surrender_value = request.policy.surrender_value
    if request.fees or surrender_value is not None:
        fees = Fees(**request.fees.model_dump()) if request.fees else Fees()
        proceeds = seller_proceeds(valuation, request.offer, fees, surrender_value)
        result["proceeds"] = presenters.of_proceeds(proceeds, request.offer, surrender_value)
        notices += proceeds.notices
    if request.sensitivity or "sensitivity" in context.include:
        asked, most = request.sensitivity or SensitivityRequest(), context.settings.max_multiplier
        with within("sensitivity"):
            grid = sensitivity(settlement, asked.life_expectancy_months, asked.discount_rates, most)
        result["sensitivity"] = presenters.of_sensitivity(grid)

    lives = request.lives()
    assumptions = request.model_dump(exclude_none=True, exclude=set(lives))
    spell_out(assumptions["policy"], settlement.policy)
    for (name, given), insured in zip(lives.items(), settlement.insureds, strict=True):
        assumptions[name] = given.assumptions(insured, context)
    return Priced(result, assumptions, [*notices, *valuation.notices])


KIND = QuoteKind(
    "settlement", SettlementRequest, price_settlement, ("cash_flows_by_period", "cash_flows")
)
