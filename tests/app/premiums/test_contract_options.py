"""Refunds, years certain, uneven premiums and the like, through the service."""

import pytest

from app.examples import example
from tests.support.premiums import aged, constant_force, post_premium, premium_result
from tests.support.replies import checked, refusals, warning_codes

TERM = {"type": "term", "benefit": 1000, "term": 10}
ANNUITY = {"type": "annuity", "benefit": 1000}
CIR = {"kappa": 0.5, "theta": 0.05, "sigma": 0.08, "r0": 0.035}
RETURNED = TERM | {"return_of_premium": "both"}
PERCENTILE = {"type": "percentile", "loss_probability": 0.001}


def shared(**product):
    annuity = ANNUITY | {"survivor_share": 0.5} | product
    return {"product": annuity, "second_insured": aged(50), "premium_term": 1}


def test_the_society_of_actuaries_fam_l_sample_questions(client):
    """Questions 6.1, 6.18, 6.14 and 6.28; extra digits recomputed."""
    product = TERM | {"term": 2, "return_of_premium": "death"}
    result = premium_result(client, insured=aged(80), interest=0.03, product=product)
    assert result["annual_premium"] == pytest.approx(35.35922, abs=1e-5)
    product = ANNUITY | {"benefit": 30_000, "deferral": 20, "return_of_premium": "death"}
    result = premium_result(client, insured=aged(40), product=product, premium_term=1)
    assert result["single_premium"] == pytest.approx(166_362.84, abs=0.01)
    pattern = [1] * 10 + ["50%"]
    result = premium_result(client, insured=aged(40), premium_term=20, premium_pattern=pattern)
    assert result["annual_premium"] == pytest.approx(11.48580, abs=1e-5)
    expenses = {"initial_fixed": 10, "initial_share": 0.2, "renewal_share": 0.05}
    expenses["renewal_fixed"] = [5, 5, 5, 5, 0]
    result = premium_result(client, insured=aged(40), premium_term=5, expenses=expenses)
    assert result["gross_annual_premium"] == pytest.approx(35.72634, abs=1e-5)


@pytest.mark.parametrize("frequency", [1, 12])
def test_a_death_brings_back_an_apportionable_instalment_only_once(client, frequency):
    """With the whole instalment coming back at death anyway, apportioning it changes nothing."""
    changes = {
        "insured": aged(80),
        "product": TERM | {"return_of_premium": "death"},
        "premium_frequency": frequency,
        "interest": {"low": 0.06, "mode": 0.08, "high": 0.1},
    }
    whole, apportioned = (
        premium_result(client, **changes, method=each)
        for each in ("semi_continuous", "apportionable")
    )
    for name in ("annual_premium", "loss_standard_deviation"):
        assert apportioned[name] == pytest.approx(whole[name], rel=1e-9)
    assert apportioned["alpha_cuts"][0] == pytest.approx(whole["alpha_cuts"][0], rel=1e-9)


def test_a_pure_endowment_can_return_premiums_at_the_end_of_the_month_of_death(client):
    """An endowment is a term insurance and a pure endowment, with one refund between them."""
    product = TERM | {"frequency": 12, "return_of_premium": "death"}
    term, pure, endowment = (
        premium_result(client, product=product | {"type": each})["annual_premium"]
        for each in ("term", "pure_endowment", "endowment")
    )
    assert term + pure == pytest.approx(endowment, rel=1e-12)


@pytest.mark.parametrize(
    "changes",
    [
        example("premium-refund"),
        example("premium-pension"),
        example("premium-refund") | {"method": "apportionable"},
        {
            "insured": aged(108, {"table": "tmpi-2023-male"}),
            "product": ANNUITY | {"certain_years": 20},
        },
        {"insured": constant_force(0.01), "interest": 0.02, "premium_pattern": [2, 1]},
    ],
    ids=["refund", "pension", "apportionable", "certain beyond the table", "constant force"],
)
def test_cash_flows_add_up_to_the_figures(client, changes):
    result = premium_result(client, **changes)
    single, annuity, annual = (
        result[name] for name in ("single_premium", "annuity_factor", "annual_premium")
    )
    assert sum(row["benefit_present_value"] for row in result["cash_flows"]) == pytest.approx(
        single
    )
    assert sum(row["annuity_present_value"] for row in result["cash_flows"]) == pytest.approx(
        annuity
    )
    assert annual * annuity == pytest.approx(single)


def test_the_profit_at_a_charged_premium_can_be_traced_through_the_cash_flows(client):
    expenses = {"initial_fixed": 20, "renewal_share": [0.2, 0.1]}
    terms = {"product": RETURNED, "premium_pattern": [1, 2], "expenses": expenses}
    result = premium_result(client, charged_premium=9, **terms)
    profit = refunds = 0
    for row in result["cash_flows"]:
        claims = row["benefit"] - row["net_refund"] + row["gross_refund"]
        profit += ((row["gross_premium"] - row["expenses"]) * 1.05 - claims) * row[
            "discount_factor"
        ]
        refunds += row["net_refund"] * row["discount_factor"]
    assert result["expected_profit"] == pytest.approx(profit)
    assert result["reserves"][0]["gross"] == -result["expected_profit"]
    assert result["refund_present_value"] == pytest.approx(refunds)
    even = premium_result(client, charged_premium=result["gross_annual_premium"], **terms)
    assert even["expected_profit"] == pytest.approx(0, abs=1e-9)


def test_a_life_selected_earlier_is_the_later_years_of_that_lifes_policy(client):
    def survival(term, age, **more):
        insured = aged(age, {"table": "soa:3265"}, **more)
        result = premium_result(client, insured=insured, product=TERM | {"term": term})
        return [row["survival"] for row in result["cash_flows"]]

    since_selection = survival(8, 57)
    expected = [alive / since_selection[2] for alive in since_selection[3:]]
    assert survival(5, 60, selected_years_ago=3) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("method", ["discrete", "continuous"])
def test_breaking_even_is_not_counted_as_a_loss(client, method):
    """At 0%, a survivor gets back just what was paid, so only a death loses money."""
    product = TERM | {"benefit": 100_000, "term": 20, "return_of_premium": "maturity"}
    terms = {"charged_premium": 3400.1, "premium_frequency": 12, "method": method}
    result = premium_result(client, insured=aged(45), product=product, interest=0, **terms)
    dies = 1 - result["cash_flows"][-1]["survival"]
    assert result["probability_of_loss"] == pytest.approx(dies, rel=1e-9)
    assert result["loss_percentiles"]["p50"] == 0


def test_a_low_constant_force_is_followed_to_its_end_without_a_warning(client):
    quote = checked(
        post_premium(client, insured=constant_force(0.01), interest=0, method="continuous")
    )
    assert quote["result"]["annuity_factor"] == pytest.approx(100, rel=1e-8)
    assert not quote["warnings"]


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"product": TERM | {"certain_years": 5}}, "/product/certain_years", "Only an annuity"),
        (
            {"product": ANNUITY | {"term": 4, "certain_years": 5}},
            "/product/certain_years",
            "most 4",
        ),
        (shared(**TERM), "/product/survivor_share", "Only an annuity"),
        (shared() | {"second_insured": None}, "/product/survivor_share", "second_insured"),
        (shared(pays_on="first_death"), "/product/survivor_share", "second_death"),
        (shared(survivor_share=60), "/product/survivor_share", '"60%"'),
        (shared(frequency=52) | {"principle": PERCENTILE}, "/principle/type", "survivor_share"),
        (shared(return_of_premium="death"), "/product/return_of_premium", "deferral"),
        (shared(return_of_premium="maturity"), "/product/return_of_premium", "no maturity"),
        ({"product": RETURNED, "interest": 0}, "/product/return_of_premium", "as much as"),
        (
            {"product": RETURNED, "interest": {"low": 0, "mode": 0.03, "high": 0.04}},
            "/product/return_of_premium",
            "fuzzy",
        ),
        (
            {"product": RETURNED, "expenses": {"renewal_share": 0.5}},
            "/expenses/initial_share",
            "premiums returned",
        ),
        (
            {
                "product": TERM | {"return_of_premium": "death"},
                "interest": -0.01,
                "principle": PERCENTILE,
            },
            "/principle/type",
            "negative interest",
        ),
        (
            {
                "insured": aged(90),
                "product": TERM | {"return_of_premium": "maturity"},
                "principle": {
                    "type": "distortion",
                    "order": "lifetime",
                    "distortion": {"type": "cte", "level": 0.9},
                },
            },
            "/principle/distortion",
            "no premium is enough",
        ),
        (
            {"premium_pattern": [0, 1], "principle": PERCENTILE | {"loss_probability": 0}},
            "/principle/loss_probability",
            "premium_pattern",
        ),
        ({"product": TERM | {"benefit_growth": 3}}, "/product/benefit_growth", '"3%"'),
        (
            {"product": ANNUITY | {"benefit_growth": 1}, "insured": aged(0, multiplier=0.01)},
            "/product/benefit_growth",
            "Lower",
        ),
        (
            {"product": TERM | {"benefit_increase": "3%"}},
            "/product/benefit_increase",
            "benefit_growth",
        ),
        (
            {"product": TERM | {"benefit_growth": 0.03, "benefit_by_year": [1]}},
            "/product/benefit_growth",
            "not both",
        ),
        (
            {"product": TERM | {"type": "pure_endowment", "benefit_growth": 0.03}},
            "/product/benefit_growth",
            "once",
        ),
        ({"premium_pattern": [0, 0, 1], "premium_term": 2}, "/premium_pattern", "no premium"),
        ({"premium_pattern": [1, -1]}, "/premium_pattern/1", "0"),
        ({"expenses": {"renewal_share": [0.1, 5]}}, "/expenses/renewal_share/1", '"5%"'),
        ({"insured": constant_force(0.001), "interest": 0}, "/interest", "constant force"),
    ],
)
def test_an_option_without_meaning_is_refused_at_its_field(client, changes, pointer, words):
    assert words in refusals(post_premium(client, **changes))[pointer]


@pytest.mark.parametrize(
    ("changes", "codes"),
    [
        ({"product": TERM | {"benefit_increase": 0.03}}, {"increase_like_a_rate"}),
        ({"product": TERM | {"benefit": 1, "benefit_increase": 0.03}}, set()),
        ({"product": TERM | {"type": "endowment", "benefit_growth": "3%"}}, {"maturity_not_grown"}),
        ({"product": RETURNED | {"deferral": 2}}, {"refund_in_deferral"}),
        ({"charged_premium": 0}, {"charged_below_gross"}),
        ({"premium_term": 2, "premium_pattern": [1, 1, 1]}, {"unused_input"}),
        ({"product": TERM, "expenses": {"renewal_fixed": [1] * 10}}, {"unused_input"}),
        ({"product": TERM, "expenses": {"renewal_fixed": [1] * 9}}, set()),
        ({"product": ANNUITY | {"deferral": 2}, "premium_pattern": [1, 1, 0]}, set()),
        (shared(frequency=52) | {"charged_premium": 1e5}, {"loss_distribution_omitted"}),
    ],
)
def test_a_doubtful_option_is_priced_with_a_warning(client, changes, codes):
    assert warning_codes(checked(post_premium(client, **changes))) == codes
