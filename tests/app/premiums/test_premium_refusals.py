"""Premium requests that have no meaning are refused, and doubtful ones are flagged."""

import pytest

from tests.support.premiums import post_premium
from tests.support.replies import checked, refusals, warning_codes

CIR = {"kappa": 0.5, "theta": 0.05, "sigma": 0.08, "r0": 0.035}
TERM = {"type": "term", "benefit": 1000, "term": 10}
LAST_AGE = {"age": 111, "mortality": {"table": "tmpi-2023-male", "fractional": "constant_force"}}


def distorted(**distortion):
    return {"principle": {"type": "distortion", "distortion": distortion}}


def on_paths(paths):
    return {"interest": {"cir": {**CIR, "discounting": "simulation", "paths": paths}}}


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"product": {"type": "term", "benefit": 1}}, "/product/term", "needs a term"),
        ({"product": {"type": "whole_life"}}, "/product/benefit", "Give benefit"),
        ({"product": TERM | {"type": "whole_life"}}, "/product/term", "has no term"),
        ({"product": TERM | {"in_arrears": True}}, "/product/in_arrears", "Only an annuity"),
        (
            {"product": TERM | {"type": "pure_endowment", "frequency": 12}},
            "/product/frequency",
            "once",
        ),
        (
            {"product": TERM | {"benefit_increase": 1, "benefit_by_year": [1]}},
            "/product/benefit_increase",
            "not both",
        ),
        ({"product": TERM, "premium_term": 11}, "/premium_term", "at most 10"),
        ({"premium_frequency": 366}, "/premium_frequency", "365"),
        ({"interest": 5}, "/interest", '"5%"'),
        ({"interest": {"by_year": [0.05, 6]}}, "/interest/by_year/1", '"6%"'),
        ({"interest": {"cir": CIR | {"kappa": 0}}}, "/interest/cir/kappa", "above 0"),
        ({"interest": {"cir": CIR}, "method": "apportionable"}, "/method", "one flat rate"),
        ({"insured": LAST_AGE, "method": "continuous"}, "/method", "collects no premium"),
        ({"second_insured": LAST_AGE | {"age": 112}}, "/second_insured/age", "outside"),
        (
            {"expenses": {"initial_share": 1, "renewal_share": 1}},
            "/expenses/initial_share",
            "whole of every premium",
        ),
        ({"principle": {"type": "variance"}}, "/principle/type", "percentile"),
        (
            {"method": "continuous", "principle": {"type": "percentile", "loss_probability": 0}},
            "/principle/loss_probability",
            "No continuous premium",
        ),
        (distorted(type="polynomial", coefficients=[1.2, 0, 0.9]), "/principle/distortion", "1.5"),
        (distorted(type="polynomial", coefficients=[2, -2]), "/principle/distortion", "falls"),
        ({"principle": {"type": "distortion"}}, "/principle", "Add the field distortion"),
        (distorted(type="var"), "/principle/distortion/type", "wang"),
        (distorted(type="cte", level=1), "/principle/distortion/level", "below 1"),
        (distorted(type="wang", shift=-1), "/principle/distortion/shift", "0"),
        (
            distorted(type="cte_mixture", levels=[0, 0.5], weights=[1]),
            "/principle/distortion/weights",
            "each level",
        ),
        ({"simulation": {"draws": 10**9}}, "/simulation/draws", "MAX_SIMULATION_STEPS"),
        (on_paths(10**6), "/interest/cir/paths", "MAX_SIMULATION_STEPS"),
        ({"product": TERM | {"term": 1}, **on_paths(10**7)}, "/interest/cir/paths", "1,000,000"),
    ],
)
def test_a_request_without_meaning_is_refused_at_its_field(client, changes, pointer, words):
    assert words in refusals(post_premium(client, **changes))[pointer]


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"product": TERM | {"deferral": 150}}, "nothing_paid"),
        ({"product": TERM | {"term": 120}}, "term_outlasts_lives"),
        ({"product": TERM | {"benefit_increase": -200}}, "benefit_floored"),
        ({"product": TERM | {"benefit": None, "benefit_by_year": [5, 4]}}, "benefits_extended"),
        ({"product": TERM | {"benefit_by_year": [5] * 10}}, "unused_input"),
        ({"product": TERM | {"frequency": 12}, "method": "continuous"}, "unused_input"),
        ({"interest": {"cir": CIR | {"paths": 100}}}, "unused_input"),
        ({"product": TERM | {"type": "annuity", "deferral": 5}}, "premiums_during_annuity"),
        ({"interest": {"cir": CIR | {"sigma": 0.5}}}, "feller_violated"),
        (
            {"interest": {"cir": CIR}, **distorted(type="cte", level=0.5)},
            "interest_risk_not_loaded",
        ),
        ({"principle": {"type": "percentile", "loss_probability": 0.9}}, "loaded_below_net"),
    ],
)
def test_a_doubtful_request_is_priced_with_a_warning(client, changes, code):
    assert warning_codes(checked(post_premium(client, **changes))) - {"method_undefined"} == {code}


def test_a_short_table_is_flagged_only_if_the_cover_reaches_its_end(client):
    rates = [0.003 * 1.09**year for year in range(20)]
    table = checked(client.post("/v1/tables", json={"first_age": 45, "rates": rates}))
    insured = {"age": 45, "mortality": {"table": table["id"]}}
    assert warning_codes(checked(post_premium(client, insured=insured))) == {"table_closed"}
    assert not checked(post_premium(client, insured=insured, product=TERM))["warnings"]
