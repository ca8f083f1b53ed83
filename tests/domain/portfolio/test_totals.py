"""The portfolio's own figures: its range, cash flows, stresses and concentration."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.files.records import leaves
from tests.support.portfolios import POLICY, assert_same_figures, made_up, valued
from tests.support.replies import warning_codes

UNSTRESSED = {"stresses": {"life_expectancy": []}, "simulation": {"paths": 0}}


def test_the_totals_cut_takes_one_yield_for_all_policies():
    # The first loses value as the yield rises; the second is a liability, and gains.
    rows = [POLICY, POLICY | {"annual_premium": 500, "multiplier": 1}]
    outcome = valued(rows, discount_rate={"low": 0.02, "mode": 0.1, "high": 0.3})
    widest = outcome.result["alpha_cuts"][0]

    scan = [
        valued(rows, discount_rate=x, **UNSTRESSED).result["price"]
        for x in np.linspace(0.02, 0.3, 15).tolist()
    ]
    assert (widest["low"], widest["high"]) == pytest.approx((min(scan), max(scan)))
    lows, highs = outcome.column("cuts")[:, :, 0].sum(axis=0)
    assert lows < widest["low"] - 100
    assert highs > widest["high"] + 100


def test_the_totals_cut_finds_a_turning_point_between_the_yields():
    rows = [POLICY | {"annual_premium": 110}, POLICY | {"annual_premium": 130, "age": 82}]
    low = valued(rows, discount_rate={"low": 0, "mode": 0.05, "high": 1}).result["alpha_cuts"][0][
        "low"
    ]
    scan = [
        valued(rows, discount_rate=x, **UNSTRESSED).result["price"]
        for x in np.linspace(0, 1, 41).tolist()
    ]
    assert 0 < np.argmin(scan) < 40
    assert min(scan) - 1 < low <= min(scan)


def test_where_every_price_falls_with_the_yield_the_cuts_add_up():
    rows = [row | {"annual_premium": 1000} for row in made_up(20)]
    outcome = valued(rows)
    total = [[cut[end] for cut in outcome.result["alpha_cuts"]] for end in ("low", "high")]
    np.testing.assert_allclose(total, outcome.column("cuts").sum(axis=0), rtol=1e-12)


@pytest.mark.parametrize("assumed", [{}, {"timing": "annual"}, {"collection_lag_months": 2.5}])
def test_the_monthly_cash_flows_pay_every_benefit_and_are_worth_the_price(assumed):
    result = valued(made_up(20), **assumed).result
    months = result["cash_flows"]
    assert [row["month"] for row in months] == list(range(len(months)))
    assert sum(row["present_value"] for row in months) == pytest.approx(result["price"], rel=1e-12)
    assert sum(row["benefit"] for row in months) == pytest.approx(
        result["death_benefit"], rel=1e-12
    )


def test_each_stress_is_the_price_of_the_tape_so_changed():
    life = {"sex": "female", "age": 83, "death_benefit": 1000}

    def result(months=80, premium=40, rate=0.14):
        row = life | {"life_expectancy_months": months, "annual_premium": premium}
        changes = {"life_expectancy": ["25%"], "discount_rate": [0.03], "premiums": [-0.5]}
        return valued([row], discount_rate=rate, stresses=changes).result

    base = result()
    changed = [result(months=100), result(rate=0.17), result(premium=20)]
    assert [x["kind"] for x in base["stresses"]] == ["life_expectancy", "discount_rate", "premiums"]
    for stress, other in zip(base["stresses"], changed, strict=True):
        assert stress["price"] == pytest.approx(other["price"], rel=1e-9)
        assert stress["difference"] == pytest.approx(other["price"] - base["price"], rel=1e-8)


def test_a_stress_that_no_multiplier_reaches_stops_at_the_nearest_and_says_so():
    outcome = valued([POLICY | {"multiplier": 0.01}], stresses={"life_expectancy": [2]})
    assert "stress_out_of_reach" in warning_codes(outcome.findings)
    longest = valued([POLICY | {"multiplier": 1e-6}]).result["price"]
    assert outcome.result["stresses"][0]["price"] == pytest.approx(longest)


def test_concentration_gathers_a_lifes_policies_whichever_insured_it_is():
    second = {"sex_2": "male", "age_2": 80, "multiplier_2": 2, "insured_id_2": "A"}
    rows = [
        POLICY | {"insured_id": "A"},
        POLICY | {"insured_id": "B", "death_benefit": 2000} | second,
        POLICY | {"policy_id": "alone"},
    ]
    outcome = valued(rows)
    found, prices = outcome.result["concentration"], outcome.column("prices")
    assert found["lives"] == 3
    assert found["effective_lives"] == pytest.approx(6**2 / (3**2 + 2**2 + 1**2))
    listed = [(x["insured_id"], x["policies"], x["share"]) for x in found["largest"]]
    assert listed == [("A", 2, 0.75), ("B", 1, 0.5), (None, 1, 0.25)]
    assert found["largest"][0]["price"] == pytest.approx(prices[0] + prices[1])
    assert "insured_differs" not in warning_codes(outcome.findings)


def test_one_insured_described_in_two_ways_is_flagged():
    rows = [POLICY | {"insured_id": "A"}, POLICY | {"insured_id": "A", "age": 81}]
    assert "insured_differs" in warning_codes(valued(rows).findings)


def test_an_offer_of_the_price_yields_the_discount_rate_and_fees_come_off_it():
    price = valued(made_up(3)).result["price"]
    result = valued(made_up(3), offer=price, fees={"share_of_offer": 0.1, "fixed": 5}).result
    assert result["offer"]["irr"] == pytest.approx(0.14)
    assert result["proceeds"]["net"] == pytest.approx(0.9 * price - 5)


@pytest.mark.parametrize("size", [1, 4, 29])
def test_no_figure_depends_on_the_size_of_a_block(size):
    rows = made_up(30, seed=size)
    rows[7] |= {"death_benefit": "unknown"}
    rows[11] |= {"life_expectancy_months": 1500}
    whole, in_blocks = valued(rows), valued(rows, size)
    assert_same_figures(in_blocks.result, whole.result)
    assert in_blocks.findings["warnings"] == whole.findings["warnings"]


@settings(max_examples=40)
@given(
    age=st.sampled_from([18, 50, 95, 119, 120]),
    multiplier=st.sampled_from([1e-6, 1, 10_000]),
    face=st.sampled_from([1e-9, 1, 1e18]),
    premium=st.sampled_from([0, 1e-9, 1e18]),
    growth=st.sampled_from([-0.5, 0, 1]),
    rate=st.sampled_from([-0.5, 0, 1, {"low": -0.5, "mode": 0, "high": 1}]),
    options=st.sampled_from(
        [
            {},
            {"offer": 1e-9},
            {"offer": 1e18, "collection_lag_months": 120, "first_due_months": 1800},
            {"mortality": {"law": "gompertz", "b": 1e-30, "c": 1.0001}},
            {"mortality": {"law": "gompertz", "b": 10, "c": 10}, "timing": "annual"},
            {"stresses": {"life_expectancy": [-0.9, 2], "discount_rate": [-0.25, 0.25]}},
        ]
    ),
)
def test_extreme_input_gives_finite_figures(age, multiplier, face, premium, growth, rate, options):
    row = {"sex": "male", "age": age, "multiplier": multiplier, "death_benefit": face}
    row |= {"annual_premium": premium, "premium_growth": growth}
    options = options | {"discount_rate": rate, "simulation": {"paths": 4, "seed": 1}}
    units = {"death_benefit": ":ones", "annual_premium": ":ones"}  # or the reader would ask
    result = valued([row], columns=units, **options).result
    figures = [x for _, x in leaves(result, True) if isinstance(x, float)]
    assert np.isfinite(figures).all()
