"""On a constant force, a figure has its closed form or is withheld: no horizon shows in it."""

import math

import pytest

from tests.support.premiums import aged, constant_force, post_premium, premium_result
from tests.support.replies import checked, refusals, warning_codes

WHOLE_LIFE = {"type": "whole_life", "benefit": 1}
ANNUITY = {"type": "annuity", "benefit": 1}


def on_forces(force, delta, product, **more):
    lives = {"insured": constant_force(force), "interest": math.expm1(delta)}
    return {**lives, "product": product, "premium_term": 1, **more}


def hazard(power):
    return {"type": "distortion", "distortion": {"type": "proportional_hazard", "power": power}}


def averse(aversion):
    return {"type": "exponential", "risk_aversion": aversion}


def percentile(chance):
    return {"type": "percentile", "loss_probability": chance}


def whole_life(force, delta):
    return math.expm1(force) / math.expm1(force + delta)


def test_c_may_be_left_out_only_where_it_has_no_effect(client):
    law = {"law": "makeham", "a": 0.05, "b": 0}
    without, given = (
        premium_result(client, insured=aged(40, law | each)) for each in ({}, {"c": 2})
    )
    assert without == given
    refused = refusals(post_premium(client, insured=aged(40, law | {"a": 11, "b": 1e-5})))
    assert refused["/insured/mortality/c"].startswith("This is required.")
    assert "/insured/mortality/a" in refused


@pytest.mark.parametrize(
    ("force", "delta"), [(1e-8, 0.08), (0.05, -0.02), (0.5, -0.22), (0.02, 0.0)]
)
def test_a_premium_and_its_spread_are_the_closed_forms(client, force, delta):
    quote = checked(post_premium(client, **on_forces(force, delta, WHOLE_LIFE)))
    result, single = quote["result"], whole_life(force, delta)
    assert result["single_premium"] == pytest.approx(single, rel=1e-7, abs=0)
    variance = whole_life(force, 2 * delta) - single**2
    assert result["benefit_standard_deviation"] ** 2 == pytest.approx(variance, rel=1e-7)
    assert result["reserves"][-1]["net"] == pytest.approx(single, rel=1e-6, abs=1e-7)
    last = result["cash_flows"][-1]
    assert last["survival"] == pytest.approx(math.exp(-force * last["year"]), abs=0, rel=1e-6)
    assert not warning_codes(quote)


def test_a_sum_that_only_just_settles_in_the_years_followed_is_given(client):
    """At 0% this pays the number of years begun, which is geometric."""
    quote = checked(
        post_premium(client, **on_forces(0.01, 0, WHOLE_LIFE | {"benefit_increase": 1}))
    )
    result, dying = quote["result"], -math.expm1(-0.01)
    assert result["single_premium"] == pytest.approx(1 / dying, rel=1e-8)
    assert result["benefit_standard_deviation"] ** 2 == pytest.approx((1 - dying) / dying**2)
    assert not warning_codes(quote)


def test_an_earlier_selection_does_not_bring_the_last_year_into_view(client):
    request = on_forces(0.02, 0.05, WHOLE_LIFE)
    request["insured"] |= {"selected_years_ago": 20}
    result = premium_result(client, **request)
    assert result["reserves"][-1]["net"] == pytest.approx(whole_life(0.02, 0.05))
    last = result["cash_flows"][-1]
    assert last["survival"] == pytest.approx(math.exp(-0.02 * last["year"]))


def test_a_growing_benefit_is_not_followed_until_it_is_too_large(client):
    request = on_forces(0.06, math.log(1.058), WHOLE_LIFE | {"benefit_growth": 0.08})
    result, delta = premium_result(client, **request), math.log(1.058 / 1.08)
    single = whole_life(0.06, delta)
    assert 1.08 * result["single_premium"] == pytest.approx(single, rel=1e-8)
    variance = whole_life(0.06, 2 * delta) - single**2
    assert (1.08 * result["benefit_standard_deviation"]) ** 2 == pytest.approx(variance)


@pytest.mark.parametrize(("force", "delta"), [(0.05, -0.025), (0.5, -0.4)])
def test_an_infinite_variance_is_null_beside_the_right_premium(client, force, delta):
    quote = checked(post_premium(client, **on_forces(force, delta, WHOLE_LIFE)))
    result = quote["result"]
    assert result["single_premium"] == pytest.approx(whole_life(force, delta), rel=1e-8)
    assert result["benefit_standard_deviation"] is result["loss_standard_deviation"] is None
    assert warning_codes(quote) == {"spread_unsettled"}


def test_the_least_ageing_keeps_both_standard_deviations_numbers(client):
    """Release 0.1.0 took this law, and its clients expect no null."""
    law = {"law": "makeham", "a": 0.05, "b": 1e-30, "c": 1.0001}
    result = premium_result(client, **on_forces(0.05, -0.03, WHOLE_LIFE, insured=aged(40, law)))
    assert result["benefit_standard_deviation"] > 0
    assert result["loss_standard_deviation"] > 0


def test_a_shrinking_benefit_has_a_variance_where_lifelong_premiums_have_none(client):
    product = WHOLE_LIFE | {"benefit_growth": math.expm1(-0.03)}
    result = premium_result(client, **on_forces(0.05, -0.03, product, premium_term=None))
    assert result["benefit_standard_deviation"] == pytest.approx(0, abs=1e-9)
    assert result["loss_standard_deviation"] is None


@pytest.mark.parametrize(
    ("request_", "single"),
    [
        (on_forces(0.05, 0.02, ANNUITY, principle=hazard(0.1)), -1 / math.expm1(-0.025)),
        (on_forces(0.5, 0, ANNUITY, principle=hazard(0.3)), -1 / math.expm1(-0.15)),
        (on_forces(0.1, -0.03, WHOLE_LIFE, principle=hazard(0.5)), whole_life(0.05, -0.03)),
        (on_forces(0.02, 0, WHOLE_LIFE, principle=hazard(0.01)), 1),
        (on_forces(0.01, 0, ANNUITY, principle=hazard(0.8)), -1 / math.expm1(-0.008)),
        (
            on_forces(0.1, 0, ANNUITY, principle=averse(0.08)),
            math.log(whole_life(0.1, -0.08)) / 0.08,
        ),
        (on_forces(0.05, 0.02, ANNUITY, principle=averse(1e12)), -1 / math.expm1(-0.02)),
        (on_forces(0.05, 0.02, ANNUITY, principle=percentile(0)), -1 / math.expm1(-0.02)),
        (on_forces(0.1, 0, ANNUITY, principle=percentile(1e-20)), math.ceil(200 * math.log(10))),
    ],
)
def test_a_risk_load_is_followed_as_far_as_its_own_weights_need(client, request_, single):
    result = premium_result(client, **request_)
    assert result["loaded_single_premium"] == pytest.approx(single, rel=1e-7)


@pytest.mark.parametrize(
    "request_",
    [
        on_forces(0.02, 0, ANNUITY, principle=averse(0.02)),
        on_forces(0.5, -0.001, WHOLE_LIFE, principle=averse(1e-9)),
        on_forces(0.1, 0.02, ANNUITY | {"benefit_growth": 0.021}, principle=averse(1e-9)),
        on_forces(0.1, 0, WHOLE_LIFE | {"benefit_increase": 1}, principle=averse(0.2)),
        on_forces(0.5, -0.1, WHOLE_LIFE, principle=hazard(0.2)),
        on_forces(0.05, 0, ANNUITY, principle=percentile(0)),
    ],
)
def test_an_infinite_risk_load_is_refused(client, request_):
    assert "infinite" in refusals(post_premium(client, **request_))["/principle"]
