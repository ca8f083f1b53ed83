"""From a settlement request's policy to the domain's, with the defaults that this took."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from app.settings import Settings
from app.settlements.premium_requests import (
    AnnualPremium,
    DatedPremiums,
    IssuePremium,
    PremiumByYear,
    UniversalLifePremium,
)
from app.settlements.requests import PolicyRequest, SettlementRequest
from app.settlements.universal_life import check_anniversary, to_universal_life
from app.shapes.context import Context
from app.shapes.estimate import factor_triangle
from domain.errors import Notice, within
from domain.mortality.insured import Insured
from domain.settlement.corridor import us_7702
from domain.settlement.factors import AS_STATED, Factors
from domain.settlement.issue_premium import net_premium_at_issue
from domain.settlement.maturity import maturity_in, months_to_age, months_to_date
from domain.settlement.policy import Maturity, Policy
from domain.settlement.premiums import Dated, Premiums, Regular


def to_policy(
    request: SettlementRequest, insureds: Sequence[Insured], context: Context
) -> tuple[Policy, list[Notice]]:
    given, today = request.policy, context.valuation_date
    with within("premium"):
        premiums, notices = _premiums(request, insureds, today)
    factors, factor_notices = _factors(given, context.settings)
    policy = Policy(
        death_benefit=given.benefit_by_year,
        premiums=premiums,
        retained_benefit=given.retained_benefit,
        loan=given.loan,
        pays_on=given.pays_on,
        maturity=_maturity(request, today),
        factors=factors,
    )
    return policy, notices + factor_notices


def spell_out(dumped: dict[str, Any], policy: Policy) -> None:
    """Add to the dump of a `PolicyRequest` the defaults that depend on other fields."""
    if isinstance(policy.premiums, Regular):
        dumped["premium"]["frequency"] = policy.premiums.frequency
        dumped["premium"]["first_due_months"] = policy.premiums.first_due_months
    if policy.maturity:
        dumped["at_maturity"] = policy.maturity.outcome
        dumped["months_to_maturity"] = policy.maturity.months


def _maturity(request: SettlementRequest, today: date) -> Maturity | None:
    given, outcome = request.policy, request.policy.at_maturity or "lapse"
    if given.maturity_date:
        return maturity_in(months_to_date(today, given.maturity_date), outcome, "maturity_date")
    if given.maturity_age is None:
        return None
    lives = [life.date_of_birth or life.age or 0.0 for life in request.lives().values()]
    return maturity_in(months_to_age(today, given.maturity_age, lives), outcome, "maturity_age")


def _factors(given: PolicyRequest, settings: Settings) -> tuple[Factors, list[Notice]]:
    if given.premium_factor == 1 and given.benefit_factor == 1:
        return AS_STATED, []
    with within("premium_factor"):
        premium, on_premium = factor_triangle(given.premium_factor, settings)
    with within("benefit_factor"):
        benefit, on_benefit = factor_triangle(given.benefit_factor, settings)
    factors = Factors(premium, benefit)
    return factors, [
        *(notice.about("Premium factor") for notice in on_premium),
        *(notice.about("Benefit factor") for notice in on_benefit),
        *factors.notices(),
    ]


def _premiums(
    request: SettlementRequest, insureds: Sequence[Insured], today: date
) -> tuple[Premiums, list[Notice]]:
    policy, given = request.policy, request.policy.premium
    if isinstance(given, DatedPremiums):
        return Dated(today, [(each.date, each.amount) for each in given.dated]), []
    if isinstance(given, UniversalLifePremium):
        terms = given.universal_life
        corridor = (
            us_7702(insureds, policy.pays_on) if terms.corridor == "us_7702" else terms.corridor
        )
        with within("universal_life"):
            account = to_universal_life(terms, policy.benefit_by_year, corridor, today)
            return account, check_anniversary(terms, account)
    frequency, first_due = given.settled(request.timing)
    match given:
        case AnnualPremium():
            return Regular([given.annual], given.growth, frequency, first_due), []
        case PremiumByYear():
            return Regular(given.by_year, 0.0, frequency, first_due, open_ended=False), []
        case IssuePremium():
            unit = net_premium_at_issue(insureds, given.issue_age, given.issue_rate, policy.pays_on)
            return Regular([unit * policy.benefit_by_year[0]], 0.0, frequency, first_due), []
