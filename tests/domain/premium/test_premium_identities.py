"""The textbook identities, on tables and laws, at ordinary and at extreme rates."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.interest.cir import Cir
from domain.interest.curves import by_year
from domain.premium.contract import METHODS, Expenses, Product
from domain.premium.outcomes import Outcomes
from tests.support.premiums import TABLE, WHOLE_LIFE, life, valued

ages = st.integers(20, 105)
lives = st.one_of(
    st.builds(life, st.floats(0, 110), multiplier=st.floats(0.2, 50)),
    st.builds(life, ages, st.just(TABLE), st.floats(0.2, 50)),
    st.builds(life, st.integers(20, 80), st.just(TABLE), fractional=st.just("constant_force")),
)
rates = st.sampled_from([-0.02, 0.0, 0.001, 0.05, 0.3, 1.0])
curves = rates | st.sampled_from([by_year([0.1, -0.01, 0.04]), Cir(0.5, 0.05, 0.1, 0.02)])
frequencies = st.sampled_from([1, 2, 3, 12, 13, 52, 365])
methods = st.sampled_from(METHODS[:3])
terms = st.integers(1, 40)


def single(*arguments, **terms):
    return valued(*arguments, **terms).net.single


@given(lives, rates, frequencies, st.none() | terms)
def test_insurance_is_one_less_discount_times_annuity_in_each_form(insured, rate, frequency, term):
    product = Product("endowment" if term else "whole_life", 1.0, term, frequency=frequency)
    by_method = valued(product, [insured], rate, premium_frequency=frequency).by_method
    discount = frequency * (1 - (1 + rate) ** (-1 / frequency))
    forms = {"discrete": discount, "continuous": math.log1p(rate), "apportionable": discount}
    for method, d in forms.items():
        premium = by_method[method]
        assert premium.single == pytest.approx(1 - d * premium.annuity_factor, abs=1e-10)


@given(lives, curves, methods, terms)
def test_an_endowment_is_a_term_insurance_and_a_pure_endowment(insured, interest, method, term):
    endowment, *parts = (
        single(Product(kind, 1.0, term), [insured], interest, method=method)
        for kind in ("endowment", "term", "pure_endowment")
    )
    assert endowment == pytest.approx(sum(parts), rel=1e-12)


@given(lives, curves, methods, terms, frequencies, st.sampled_from(["term", "annuity"]))
def test_cover_for_life_is_temporary_and_deferred_cover(
    insured, interest, method, years, frequency, kind
):
    for_life = "whole_life" if kind == "term" else kind
    whole, temporary, deferred = (
        single(
            Product(benefit=1.0, frequency=frequency, **each), [insured], interest, method=method
        )
        for each in (
            {"type": for_life},
            {"type": kind, "term": years},
            {"type": for_life, "deferral": years},
        )
    )
    assert whole == pytest.approx(temporary + deferred, rel=1e-11)


@given(lives, lives, curves, methods, frequencies)
def test_the_second_death_is_both_single_lives_less_the_first(x, y, interest, method, frequency):
    def values(insureds, pays_on="second_death"):
        terms = {"method": method, "premium_frequency": frequency, "pays_on": pays_on}
        net = valued(WHOLE_LIFE, insureds, interest, **terms).net
        return np.array([net.single, net.annuity_factor])

    expected = values([x]) + values([y]) - values([x, y], "first_death")
    assert values([x, y]) == pytest.approx(expected, rel=1e-9)


@given(lives, rates, frequencies)
def test_an_annuity_in_arrears_lacks_only_the_first_payment(insured, rate, frequency):
    due, arrears = (
        single(Product("annuity", 1.0, frequency=frequency, in_arrears=late), [insured], rate)
        for late in (False, True)
    )
    assert due - arrears == pytest.approx(1 / frequency, abs=1e-10)


@given(lives, curves, terms, terms)
def test_net_and_gross_reserves_follow_the_recursion(insured, interest, term, premium_term):
    premium_term = min(premium_term, term)
    product = Product("endowment", 1000.0, term, benefit_increase=50.0)
    expenses = Expenses(40, 0.5, 3, 0.05)
    valuation = valued(product, [insured], interest, premium_term=premium_term, expenses=expenses)
    net, gross = valuation.reserves()
    years = np.arange(len(net) - 1)
    alive = insured.life.curve(np.arange(len(net), dtype=float), insured.multiplier.mode)
    factors = valuation.curve.factors(np.arange(len(net), dtype=float))
    p, growth, paying = alive[1:] / alive[:-1], factors[:-1] / factors[1:], years < premium_term
    kept = valuation.gross_premium * paying * np.where(years, 0.95, 0.5) - np.where(years, 3, 40)
    for reserves, income in ((net, valuation.net.annual * paying), (gross, kept)):
        needed = (1 - p) * (1000 + 50 * years) + p * reserves[1:]
        assert (reserves[:-1] + income) * growth == pytest.approx(needed, abs=1e-7)


@given(lives, rates.filter(bool), st.sampled_from(["discrete", "continuous", "apportionable"]))
def test_the_variance_of_the_loss_comes_from_insurance_at_twice_the_force(insured, rate, method):
    valuation = valued(Product("whole_life", 1000.0), [insured], rate, method=method)
    first, second = (
        single(WHOLE_LIFE, [insured], each, method=method) for each in (rate, (1 + rate) ** 2 - 1)
    )
    loss = Outcomes.of(valuation).points.loss(valuation.net.annual)
    expected = (1000 / (1 - first)) ** 2 * (second - first**2)
    assert loss.standard_deviation**2 == pytest.approx(expected, rel=1e-6, abs=1e-3)


@given(
    lives, curves, methods, frequencies, st.sampled_from(["endowment", "annuity"]), st.booleans()
)
def test_the_outcomes_average_to_the_expected_flows(
    insured, interest, method, frequency, kind, late
):
    product = Product(
        kind, 1.0, 12, 2, 0.5, frequency=frequency, in_arrears=late and kind == "annuity"
    )
    valuation = valued(
        product, [insured], interest, method=method, premium_frequency=5, premium_term=7
    )
    points = Outcomes.of(valuation).points
    assert points.probabilities.sum() == pytest.approx(1, abs=1e-12)
    assert points.probabilities @ points.benefits == pytest.approx(valuation.net.single, rel=1e-9)
    annuity = points.probabilities @ points.annuities
    assert annuity == pytest.approx(valuation.net.annuity_factor, rel=1e-9)


@given(lives, frequencies)
def test_at_no_interest_whole_life_is_worth_its_face_by_every_method(insured, frequency):
    by_method = valued(WHOLE_LIFE, [insured], 0, premium_frequency=frequency).by_method
    assert [by_method[method].single for method in METHODS] == pytest.approx([1] * 4, abs=1e-12)
    assert by_method["apportionable"] == by_method["continuous"]


@given(ages, rates.filter(bool))
def test_under_udd_paying_at_death_is_worth_i_over_delta_times_as_much(age, rate):
    by_method = valued(WHOLE_LIFE, [life(age, TABLE)], rate).by_method
    ratio = by_method["continuous"].single / by_method["discrete"].single
    assert ratio == pytest.approx(rate / math.log1p(rate), rel=1e-12)
