"""The premium quotes that are priced at once. Any other waits in the queue for heavy work."""

from app.quotes.small import CRISP_LIFE, LABELS, SCALAR, Between, Items, Outline, scalars

_UP_TO_MONTHLY = Between(most=12)

SMALL: Outline = {
    **LABELS,
    **scalars("interest", "premium_term"),
    "insured": CRISP_LIFE,
    "product": {
        **scalars("type", "benefit", "term", "deferral", "benefit_increase", "in_arrears"),
        "pays_on": SCALAR,
        "benefit_by_year": Items(150, SCALAR),
        "frequency": _UP_TO_MONTHLY,
    },
    "method": frozenset(["discrete"]),
    "premium_frequency": _UP_TO_MONTHLY,
    "expenses": scalars("initial_fixed", "initial_share", "renewal_fixed", "renewal_share"),
}
