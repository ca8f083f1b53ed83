"""From a settlement request's policy to the domain's, with the defaults that this took."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from app.settlements.premium_requests import (
    AnnualPremium,
    DatedPremiums,
    IssuePremium,
    PremiumByYear,
    UniversalLifePremium,
    UniversalLifeTerms,
)
from app.settlements.requests import PolicyRequest
from domain.errors import InputError, within
from domain.mortality.insured import Insured
from domain.settlement.issue_premium import net_premium_at_issue
from domain.settlement.policy import Maturity, Policy, Timing
from domain.settlement.premiums import Dated, Premiums, Regular
from domain.settlement.universal_life import Account, UniversalLife, costs_from_illustration


def to_policy(
    given: PolicyRequest, insureds: Sequence[Insured], timing: Timing, valuation_date: date
) -> Policy:
    with within("premium"):
        premiums = _premiums(given, insureds, timing, valuation_date)
    maturity = None
    if given.maturity_age is not None:
        age = min(insured.age for insured in insureds)
        months = round(12 * (given.maturity_age - age))
        if months < 1:
            message = f"The policy has matured: maturity_age must be above the age now, {age:g}."
            raise InputError(message, "maturity_age")
        maturity = Maturity(months, given.at_maturity or "lapse")
    return Policy(
        given.benefit_by_year, premiums, given.retained_benefit, given.loan, given.pays_on, maturity
    )


def spell_out(dumped: dict[str, Any], policy: Policy) -> None:
    """Add to the dump of a `PolicyRequest` the defaults that depend on other fields."""
    if isinstance(policy.premiums, Regular):
        dumped["premium"]["frequency"] = policy.premiums.frequency
        dumped["premium"]["first_due_months"] = policy.premiums.first_due_months
    if policy.maturity:
        dumped["at_maturity"] = policy.maturity.outcome


def _premiums(
    policy: PolicyRequest, insureds: Sequence[Insured], timing: Timing, valuation_date: date
) -> Premiums:
    given = policy.premium
    if isinstance(given, DatedPremiums):
        return Dated(valuation_date, [(each.date, each.amount) for each in given.dated])
    if isinstance(given, UniversalLifePremium):
        with within("universal_life"):
            return _universal_life(given.universal_life, policy.benefit_by_year)
    frequency, first_due = given.settled(timing)
    match given:
        case AnnualPremium():
            return Regular([given.annual], given.growth, frequency, first_due)
        case PremiumByYear():
            return Regular(given.by_year, 0.0, frequency, first_due, open_ended=False)
        case IssuePremium():
            unit = net_premium_at_issue(insureds, given.issue_age, given.issue_rate, policy.pays_on)
            return Regular([unit * policy.benefit_by_year[0]], 0.0, frequency, first_due)


def _universal_life(terms: UniversalLifeTerms, death_benefit: Sequence[float]) -> UniversalLife:
    account = Account(
        value=terms.account_value,
        premium_load=terms.premium_load,
        monthly_fee=terms.monthly_fee,
        crediting_rate=terms.crediting_rate,
        benefit_discount=terms.benefit_discount,
        minimum_value=terms.minimum_account_value,
    )
    costs = terms.cost_per_1000_by_year or []
    if shown := terms.illustration:
        with within("illustration"):
            costs = costs_from_illustration(
                account, shown.premiums, shown.account_values, death_benefit
            )
    return UniversalLife(account, costs)
