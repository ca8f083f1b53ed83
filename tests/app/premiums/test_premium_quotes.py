"""Premium quotes through the service: published values, and what a quote shows."""

import csv
import io
import itertools

import pytest

from app.examples import example
from tests.support.premiums import aged, post_premium, premium_request, premium_result
from tests.support.replies import checked, warning_codes

ILLUSTRATIVE = {"law": "makeham", "a": 0.0007, "b": 5e-05, "c": 10**0.04}
CIR = {"kappa": 0.5, "theta": 0.05, "sigma": 0.08, "r0": 0.035}
FUZZY = {"low": 0.03, "mode": 0.05, "high": 0.06}


def product(kind="whole_life", benefit=1000, **more):
    return {"type": kind, "benefit": benefit, **more}


@pytest.mark.parametrize(
    ("age", "changes", "expected", "tolerance"),
    [
        (55, {}, 305.1431, 1e-4),
        (110, {}, 925.1507, 1e-4),
        (50, {"product": product(benefit=1, benefit_increase=1)}, 4.99676, 1e-5),
        (60, {"second_insured": aged(70, ILLUSTRATIVE)}, 311.80, 1e-2),
    ],
)
def test_single_premiums_of_bowers_illustrative_life_table(
    client, age, changes, expected, tolerance
):
    result = premium_result(client, insured=aged(age, ILLUSTRATIVE), interest="6%", **changes)
    assert result["single_premium"] == pytest.approx(expected, abs=tolerance)


def test_the_society_of_actuaries_fam_l_sample_questions(client):
    """Questions 4.8, 6.54, 6.43 and 7.20, as quoted by actuarialmath; extra digits recomputed."""
    result = premium_result(client, insured=aged(50), interest={"by_year": [0.04, 0.05]})
    assert result["single_premium"] == pytest.approx(191.128, abs=1e-3)
    result = premium_result(client, product=product(benefit=200_000))
    assert result["loss_standard_deviation"] == pytest.approx(25441.69, abs=0.02)
    names = ("initial_share", "initial_fixed", "renewal_share", "renewal_fixed")
    result = premium_result(
        client,
        insured=aged(30),
        product=product("term", 200_000, term=10),
        premium_term=5,
        expenses=dict(zip(names, (0.35, 8, 0.15, 4), strict=True)),
    )
    assert result["gross_annual_premium"] == pytest.approx(171.224, abs=2e-3)
    expenses = dict(zip(names, (0.3, 300, 0.04, 30), strict=True))
    result = premium_result(client, insured=aged(35), expenses=expenses)
    assert result["reserves"][1]["gross"] == pytest.approx(-277.193, abs=2e-3)


def test_the_quarterly_annuity_of_dickson_hardy_and_waters_table_5_1(client):
    result = premium_result(client, insured=aged(80), product=product("annuity", 1, frequency=4))
    assert result["single_premium"] == pytest.approx(8.167, abs=1e-3)


def test_each_row_of_by_method_is_that_methods_own_quote(client):
    side_by_side = premium_result(client, premium_frequency=3)["by_method"]
    for method, row in side_by_side.items():
        own = premium_result(client, premium_frequency=3, method=method)
        assert row == {name: own[name] for name in row}
        assert row["instalment"] == pytest.approx(row["annual_premium"] / 3)
    assert len({row["annual_premium"] for row in side_by_side.values()}) == 4


def test_any_product_prices_under_any_interest_with_any_principle(client):
    products = [
        product(),
        product("term", term=10, deferral=2),
        product("endowment", term=10),
        product("pure_endowment", term=10),
        product("annuity", deferral=5),
    ]
    interests = [FUZZY, {"by_year": [0.02, 0.04]}] + [
        {"cir": {**CIR, "discounting": way, "paths": 20}}
        for way in ("bond", "simulation", "mean_rate")
    ]
    principles = [
        {"type": "percentile", "loss_probability": 0.01},
        {"type": "exponential", "risk_aversion": 0.001},
        {"type": "distortion", "distortion": {"type": "wang", "shift": 0.2}},
    ]
    others = itertools.cycle(
        itertools.product(
            ["discrete", "continuous"], [aged(70), aged(70, {"table": "tmpi-2023-female"})]
        )
    )
    for cover, interest, principle in itertools.product(products, interests, principles):
        method, insured = next(others)
        changes = {"product": cover, "interest": interest, "principle": principle}
        result = post_premium(client, insured=insured, method=method, **changes).json()["result"]
        assert result["loaded_single_premium"] > result["single_premium"] > 0
        assert result["loaded_annual_premium"] > result["annual_premium"] > 0


@pytest.mark.parametrize(
    "distortion",
    [
        {"type": "polynomial", "coefficients": [0.7, 0, 0.9]},
        {"type": "cte", "level": 0.9},
        {"type": "cte_mixture", "levels": [0, 0.9], "weights": [0.5, 0.5]},
        {"type": "wang", "shift": 0.25},
        {"type": "proportional_hazard", "power": 0.8},
    ],
)
def test_the_distortion_table_adds_up_to_both_forms(client, distortion):
    principle = {"type": "distortion", "distortion": distortion}
    result = premium_result(client, product=product("endowment", term=30), principle=principle)
    rows, loaded = result["distortion"]["years"], pytest.approx(result["loaded_single_premium"])
    assert [row["year"] for row in rows] == [*range(1, 31), None]
    assert sum(row["loss"] * row["distorted_probability"] for row in rows) == loaded
    assert sum(row["distorted_loss"] * row["probability"] for row in rows) == loaded
    assert result["loaded_annual_premium"] * result["annuity_factor"] == loaded


def test_a_distortion_in_order_of_lifetime_has_no_form_by_outcomes(client):
    distortion = {"type": "polynomial", "coefficients": [1.2, 0, 0.9]}
    options = {"order": "lifetime", "allow_unnormalized": True}
    principle = {"type": "distortion", "distortion": distortion, **options}
    quote = checked(post_premium(client, principle=principle))
    assert quote["result"]["distortion"]["by_outcomes"] is None
    assert warning_codes(quote) == {"lifetime_order", "distortion_unnormalized"}


def test_a_fuzzy_input_gives_nested_cuts_around_the_annual_premium(client):
    result = premium_result(client, interest=FUZZY)
    cuts = result["alpha_cuts"]
    ends = [premium_result(client, interest=rate)["annual_premium"] for rate in (0.06, 0.03)]
    assert [cuts[0]["low"], cuts[0]["high"]] == pytest.approx(ends)
    assert cuts[-1]["low"] == pytest.approx(result["annual_premium"])
    assert result["approximations"]["secant"]["high"] == cuts[0]["high"]
    assert "alpha_cuts" not in premium_result(client)


def test_a_list_of_benefits_counts_the_years_of_cover(client):
    rising = product("term", 100, term=3, deferral=2, benefit_increase=50)
    listed = {"type": "term", "term": 3, "deferral": 2, "benefit_by_year": [100, 150, 200]}
    result = premium_result(client, product=listed)
    assert result == premium_result(client, product=rising)
    rows = result["cash_flows"]
    assert rows[1]["benefit"] == 0
    assert rows[2]["benefit"] == pytest.approx(100 * (rows[1]["survival"] - rows[2]["survival"]))


@pytest.mark.parametrize("seeds", [(None, None), (5, None), (None, 5), (5, 6)])
def test_a_simulated_quote_spells_out_its_seeds_and_replays(client, seeds):
    request = premium_request(
        product=product("endowment", term=5),
        interest={"cir": {**CIR, "discounting": "simulation", "paths": 50, "seed": seeds[0]}},
        simulation={"draws": 1000, "seed": seeds[1]},
    )
    quote = checked(client.post("/v1/quotes/premium", json=request), 201)
    assert checked(client.post(f"/v1/quotes/{quote['id']}/replay"))["matches"]
    assumed = {name: quote["assumptions"][name] for name in ("interest", "simulation")}
    assert premium_result(client, **request | assumed) == quote["result"]


def test_a_cir_quote_shows_the_fan_of_rates_and_has_no_apportionable_row(client):
    quote = checked(post_premium(client, product=product("term", term=5), interest={"cir": CIR}))
    fan = quote["result"]["short_rate"]
    assert (len(fan), fan[0]["percentiles"]["p99"]) == (6, pytest.approx(0.035))
    assert fan[5]["percentiles"]["p5"] < fan[5]["mean"] < fan[5]["percentiles"]["p95"]
    assert quote["result"]["by_method"]["apportionable"] is None
    assert (warning_codes(quote), quote["assumptions"]["seed"]) == ({"method_undefined"}, None)


def test_the_downloaded_cash_flows_add_up_to_the_premium(client):
    quote = checked(client.post("/v1/quotes/premium", json=example("premium")), 201)
    text = client.get(f"/v1/quotes/{quote['id']}/cash-flows.csv").content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    benefits, annuity = (
        sum(float(row[f"{name}_present_value"]) for row in rows) for name in ("benefit", "annuity")
    )
    assert benefits / annuity == pytest.approx(quote["result"]["annual_premium"])


def test_at_no_interest_gross_premiums_just_pay_for_benefits_and_expenses(client):
    rows = premium_result(client, **example("premium") | {"interest": 0})["cash_flows"]
    outgo = sum(row["benefit"] + row["expenses"] for row in rows)
    assert sum(row["gross_premium"] for row in rows) == pytest.approx(outgo)
