"""The settlements that are priced at once. Any other waits in the queue for heavy work."""

from app.quotes.small import (
    CRISP_LIFE,
    LABELS,
    SCALAR,
    Between,
    Items,
    Outline,
    Shape,
    estimate,
    scalars,
)

_BY_YEAR = Items(150, SCALAR)

_LIFE: Outline = {
    **CRISP_LIFE,
    "multiplier": estimate(SCALAR),
    "life_expectancy_reports": Items(
        4, scalars("months", "statistic", "date", "weight", "provider")
    ),
}

_PREMIUM: Outline = {
    **scalars("annual", "growth", "issue_age", "issue_rate", "frequency", "first_due_months"),
    "by_year": _BY_YEAR,
    "universal_life": {
        **scalars("account_value", "premium_load", "monthly_fee", "crediting_rate"),
        **scalars("benefit_discount", "minimum_account_value"),
        "cost_per_1000_by_year": _BY_YEAR,
    },
}

_ANY_SALE: Outline = {
    **LABELS,
    **scalars("timing", "collection_lag_months"),
    # A rate below zero, like a benefit that rises, calls for a search of the whole range.
    "discount_rate": estimate(Between(least=0.001)),
    "policy": {
        **scalars("death_benefit", "retained_benefit", "loan", "surrender_value"),
        **scalars("pays_on", "maturity_age", "maturity_date"),
        "at_maturity": frozenset(["lapse", "extend"]),
        "premium": _PREMIUM,
    },
    "seller": scalars("premiums_paid", "ordinary_rate", "capital_gains_rate", "terminally_ill"),
    "fees": scalars("share_of_face", "share_of_offer", "fixed"),
}

# An offer on a life whose mortality is a range may call for a search too.
SMALL: Shape = (
    {**_ANY_SALE, "insured": _LIFE},
    {**_ANY_SALE, "insured": CRISP_LIFE, "offer": SCALAR},
)
