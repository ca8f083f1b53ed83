"""The premium quotes that are priced at once. Any other waits in the queue for heavy work."""

from app.quotes.small import CRISP_LIFE, LABELS, SCALAR, Between, Items, Outline, scalars

_BY_YEAR = Items(150, SCALAR)
_UP_TO_MONTHLY = Between(most=12)

SMALL: Outline = {
    **LABELS,
    **scalars("interest", "premium_term"),
    "insured": CRISP_LIFE,
    "product": {
        **scalars("type", "benefit", "term", "deferral", "benefit_increase", "in_arrears"),
        **scalars("pays_on", "benefit_growth", "certain_years"),
        "benefit_by_year": _BY_YEAR,
        "frequency": _UP_TO_MONTHLY,
    },
    "method": frozenset(["discrete"]),
    "premium_frequency": _UP_TO_MONTHLY,
    "premium_pattern": _BY_YEAR,
    "expenses": {
        **scalars("initial_fixed", "initial_share"),
        "renewal_fixed": (SCALAR, _BY_YEAR),
        "renewal_share": (SCALAR, _BY_YEAR),
    },
}
