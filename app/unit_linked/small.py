"""The profit tests that are run at once. Any other waits in the queue for heavy work."""

from app.quotes.small import CRISP_LIFE, LABELS, SCALAR, Between, Items, Outline, Shape, scalars

_BY_YEAR: Shape = (SCALAR, Items(150, SCALAR))

SMALL: Outline = {
    **LABELS,
    **scalars("insurer_rate", "risk_discount_rate", "cte_level"),
    "insured": CRISP_LIFE,
    "contract": {
        **scalars("premium_term", "premium", "top_up", "management_charge", "maturity_guarantee"),
        "term": Between(most=80),
        "allocation": _BY_YEAR,
        "top_up_allocation": _BY_YEAR,
        "death_benefit": scalars("type", "sum_assured", "fund_multiple"),
    },
    "returns": {"model": frozenset(["fixed"]), "rate": SCALAR},
    "lapse": _BY_YEAR,
    "expenses": {"initial": SCALAR, "fixed": _BY_YEAR, "premium_share": _BY_YEAR},
}
