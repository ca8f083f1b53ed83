"""The tables that funds publish, and stresses as their filings state them."""

import pytest

from tests.support.portfolios import POLICY, valued
from tests.support.replies import warning_codes

LIFE = {"sex": "female", "age": 83, "death_benefit": 1000, "annual_premium": 40}


def test_policies_are_banded_by_life_expectancy_with_each_anniversary_in_the_year_it_ends():
    outcome = valued([LIFE | {"life_expectancy_months": x} for x in (12, 13, 24, 60, 61, 100)])
    bands, prices = outcome.result["by_life_expectancy"], outcome.column("prices")
    assert [(x["from_years"], x["to_years"], x["policies"], x["death_benefit"]) for x in bands] == [
        (0, 1, 1, 1000),
        (1, 2, 2, 2000),
        (2, 3, 0, 0),
        (3, 4, 0, 0),
        (4, 5, 1, 1000),
        (5, None, 2, 2000),
    ]
    assert bands[1]["price"] == pytest.approx(prices[1] + prices[2])
    assert sum(x["price"] for x in bands) == pytest.approx(outcome.result["price"])


@pytest.mark.parametrize(
    ("row", "assumed", "premiums"),
    [
        ({"premium_growth": 0.1}, {}, [30, 33, 36.3, 39.93, 43.923]),
        ({"multiplier": 10_000}, {}, [30] * 5),
        ({"maturity_age": 82.5}, {}, [30, 30, 15, 0, 0]),
        ({}, {"timing": "annual"}, [0, 30, 30, 30, 30]),
        ({f"premium_{n}": 1 for n in range(1, 19)}, {}, [12, 6 + 15, 30, 30, 30]),
    ],
)
def test_five_years_premiums_are_due_however_soon_the_insured_would_die(row, assumed, premiums):
    years = valued([POLICY | row], **assumed).result["premiums_if_no_deaths"]
    assert [x["year"] for x in years] == [1, 2, 3, 4, 5]
    assert [x["premium"] for x in years] == pytest.approx(premiums)


def test_a_stress_in_months_is_the_price_with_each_report_that_much_longer():
    def outcome(more, stresses=()):
        rows = [LIFE | {"life_expectancy_months": months + more} for months in (60, 100)]
        given = {"life_expectancy": [], "life_expectancy_months": list(stresses)}
        return valued(rows, stresses=given)

    longer, shorter, *_ = outcome(0, [12, -6]).result["stresses"]
    assert (longer["months"], longer["change"]) == pytest.approx((12, 12 / 80))
    assert longer["price"] == pytest.approx(outcome(12).result["price"], rel=1e-9)
    assert shorter["price"] == pytest.approx(outcome(-6).result["price"], rel=1e-9)
    assert "stress_out_of_reach" in warning_codes(outcome(0, [-70]).findings)
