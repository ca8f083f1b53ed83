"""The single quote that a row of a tape must agree with."""

import numpy as np
import pytest

from app.quotes.pricing import new_context
from app.settings import Settings
from app.settlements.pricing import price_settlement
from app.settlements.requests import SettlementRequest
from tests.support.portfolios import ASSUMED, library_table

OF_INSURED = ("mortality", "age_basis", "life_expectancy_factor")
OF_POLICY = (
    *("pays_on", "maturity_age", "maturity_date", "at_maturity", "loan", "retained_benefit"),
    *("premium_factor", "benefit_factor"),
)
OF_PREMIUM = ("frequency", "first_due_months")


def picked(source, names, suffix=""):
    return {name: source[name + suffix] for name in names if name + suffix in source}


def single_quote(row, premium=None, **assumed):
    assumed = {"timing": "monthly", **ASSUMED, **assumed}
    own = ("sex", "smoker", "age", "date_of_birth", "multiplier")
    insured = picked(row, own) | picked(assumed, OF_INSURED)
    for suffix in ("", "_2"):
        if report := picked(
            row,
            [
                "life_expectancy_months",
                "life_expectancy_date",
                "life_expectancy_statistic",
                "life_expectancy_weight",
            ],
            suffix,
        ):
            report = {name.removeprefix("life_expectancy_"): x for name, x in report.items()}
            insured.setdefault("life_expectancy_reports", []).append(report)
    regular = {"annual": row.get("annual_premium"), "growth": row.get("premium_growth", 0)}
    document = {
        **picked(assumed, ("valuation_date", "discount_rate", "timing", "collection_lag_months")),
        "insured": insured,
        "policy": {
            "death_benefit": row["death_benefit"],
            "premium": premium or regular | picked(assumed, OF_PREMIUM),
            **picked(assumed | row, OF_POLICY),
        },
    }
    if second := picked(row, own, "_2"):
        document["second_insured"] = second | picked(assumed, OF_INSURED)
    request = SettlementRequest.model_validate(document)
    tables = {table_id: library_table(table_id) for _, table_id in request.table_ids()}
    return price_settlement(request, new_context(request, tables, Settings(), frozenset()))


def assert_as_quoted(outcome, quotes):
    results = [quote.result for quote in quotes]
    cuts = [[[cut[end] for cut in x["alpha_cuts"]] for end in ("low", "high")] for x in results]
    faces = outcome.column("death_benefits")[:, None, None]
    np.testing.assert_allclose(outcome.column("cuts") / faces, cuts / faces, rtol=1e-9, atol=1e-9)
    for ours, theirs in [
        ("expectancies", "life_expectancy_months"),
        ("annual_premiums", "annual_premium"),
    ]:
        assert outcome.column(ours) == pytest.approx([x[theirs] for x in results], rel=1e-9)
    assert outcome.result["price"] == pytest.approx(sum(x["price"] for x in results), rel=1e-9)
