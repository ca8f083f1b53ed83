"""From a request's universal life terms to the domain's accounts."""

from collections.abc import Sequence
from datetime import date

from app.settlements.universal_life_requests import GuaranteeTerms, UniversalLifeTerms
from domain.errors import InputError, Notice, within
from domain.settlement.account import Account
from domain.settlement.guarantee import Guarantee
from domain.settlement.universal_life import UniversalLife, costs_from_illustration


def to_universal_life(
    terms: UniversalLifeTerms, face: Sequence[float], corridor: list[float] | None, today: date
) -> UniversalLife:
    """`face` and `corridor` are listed by policy year."""
    account = Account(
        value=terms.account_value,
        premium_load=terms.premium_load,
        monthly_fee=terms.monthly_fee,
        crediting_rate=terms.crediting_rate,
        benefit_discount=terms.benefit_discount,
        minimum_value=terms.minimum_account_value,
        surrender_charge=terms.surrender_charge_by_year or 0.0,
        benefit_option=terms.benefit_option,
        corridor=corridor,
        months_to_anniversary=terms.months_to_anniversary,
    )
    costs, guarantee = terms.cost_per_1000_by_year or [], None
    if shown := terms.illustration:
        with within("illustration"):
            costs = costs_from_illustration(account, shown.premiums, shown.account_values, face)
    if terms.guarantee:
        with within("guarantee"):
            guarantee = _guarantee(terms.guarantee, terms.months_to_anniversary, face[0], today)
    return UniversalLife(account, costs, guarantee)


def _guarantee(terms: GuaranteeTerms, anniversary: int, face: float, today: date) -> Guarantee:
    account = Account(
        value=terms.account_value,
        premium_load=terms.premium_load,
        monthly_fee=terms.monthly_fee,
        crediting_rate=terms.crediting_rate,
        benefit_discount=terms.benefit_discount,
        months_to_anniversary=anniversary,
    )
    guarantee = Guarantee(account, terms.cost_per_1000_by_year, terms.months, terms.unpaid_charges)
    if terms.issue_date and terms.paid:
        paid = [(each.date, each.amount) for each in terms.paid]
        return guarantee.rebuilt(terms.issue_date, paid, today, face)
    return guarantee


def check_anniversary(terms: UniversalLifeTerms, policy: UniversalLife) -> list[Notice]:
    """Hold `months_to_anniversary` against the anniversary that a guarantee's issue date implies.

    They may differ by a month, as a part of a month can be counted either way. Within days of an
    anniversary, that makes 1 and 12 agree.
    """
    if policy.guarantee is None:
        return []
    implied = policy.guarantee.account.months_to_anniversary
    apart, given = abs(implied - terms.months_to_anniversary), terms.model_fields_set
    if apart <= 1 or (apart == 11 and "months_to_anniversary" in given):
        return []
    away = "1 month" if implied == 1 else f"{implied} months"
    found = f"The guarantee's issue date puts the next anniversary {away} away"
    if "months_to_anniversary" in given:
        raise InputError(f"{found}. Give that, or check the date.", "months_to_anniversary")
    message = (
        f"{found}, but the real account's lists were taken to step in 12 months. If they step on "
        f"the anniversary, set months_to_anniversary to {implied}."
    )
    return [Notice("anniversary_assumed", message)]
