"""Identities that the contract options must keep, on tables and laws and any interest."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.errors import InputError
from domain.fuzzy.triangle import Triangle
from domain.interest.cir import Cir
from domain.interest.curves import FlatCurve, by_year
from domain.premium.contract import METHODS, Expenses, Product
from domain.premium.outcomes import Outcomes
from domain.premium.simulation import simulate
from domain.premium.stochastic import on_each_path
from domain.premium.uncertain import fuzzy_premium
from tests.support.premiums import TABLE, life, policy, valued

ages = st.integers(20, 100) | st.floats(20, 100)
lives = st.one_of(
    st.builds(life, ages, multiplier=st.floats(0.2, 20)),
    st.builds(life, ages, st.just(TABLE), st.floats(0.2, 20)),
    st.builds(life, st.floats(20, 80), st.just(TABLE), fractional=st.just("constant_force")),
)
CIR = Cir(0.5, 0.05, 0.1, 0.02)
earning = st.sampled_from([0.01, 0.05, 0.3, by_year([0.1, 0.01, 0.04]), CIR])
curves = earning | st.sampled_from([-0.02, 0.0])
frequencies = st.sampled_from([1, 2, 12, 13, 365])
methods = st.sampled_from(METHODS[:3])
years = st.integers(1, 30)
REFUNDED = Product("term", 1000.0, 15, return_of_premium="both", benefit_growth=0.02)
PENSION = Product(
    "annuity",
    100.0,
    None,
    3,
    frequency=4,
    certain_years=5,
    survivor_share=0.4,
    return_of_premium="death",
)


@given(lives, curves, years, st.integers(0, 5), frequencies, st.booleans())
def test_years_certain_are_an_annuity_certain_and_a_deferred_annuity(
    insured, interest, certain, deferral, frequency, late
):
    annuity = Product("annuity", 1.0, None, deferral, frequency=frequency, in_arrears=late)
    guaranteed = valued(replace(annuity, certain_years=certain), [insured], interest)
    deferred = valued(replace(annuity, deferral=deferral + certain), [insured], interest)
    dates = deferral + (np.arange(certain * frequency) + late) / frequency
    [starts] = insured.life.curve(np.array([float(deferral)]), insured.multiplier.mode)
    expected = starts * guaranteed.curve.factors(dates).sum() / frequency + deferred.net.single
    assert guaranteed.net.single == pytest.approx(expected, rel=1e-10)


@given(lives, lives, curves, methods, frequencies, st.integers(0, 10))
def test_a_survivors_share_of_one_is_the_second_death_and_of_zero_the_first_life_alone(
    x, y, interest, method, frequency, certain
):
    annuity = Product("annuity", 1.0, None, 2, frequency=frequency, certain_years=certain)
    second_death = valued(annuity, [x, y], interest, method=method)
    whole, none = (
        valued(replace(annuity, survivor_share=share), [x, y], interest, method=method)
        for share in (1.0, 0.0)
    )
    assert whole.net.annual == pytest.approx(second_death.net.annual, rel=1e-12)
    assert whole.reserves() == pytest.approx(second_death.reserves(), rel=1e-9, abs=1e-9)
    assert none.net.single == pytest.approx(valued(annuity, [x], interest).net.single, rel=1e-9)


@given(lives, st.sampled_from(METHODS), frequencies, st.none() | years, st.sampled_from([0, -0.01]))
def test_premiums_returned_in_every_event_need_interest(insured, method, frequency, term, rate):
    kind, events = ("term", "both") if term else ("whole_life", "death")
    product = Product(kind, 1.0, term, return_of_premium=events)
    with pytest.raises(InputError) as refusal:
        valued(product, [insured], rate, method=method, premium_frequency=frequency)
    assert refusal.value.path == ("product", "return_of_premium")


@given(
    lives,
    earning,
    st.sampled_from([None, "death", "maturity", "both"]),
    st.none() | st.floats(0, 500),
)
def test_an_insurances_reserves_follow_the_recursion(insured, interest, events, charged):
    pattern, fixed = np.array([1, 2, 0.5, 0.5] + [0] * 11), np.array([40, 7] + [3] * 13)
    shares = np.array([0.005, 0.002] + [0.001] * 13)
    valuation = valued(
        replace(REFUNDED, return_of_premium=events),
        [insured],
        interest,
        premium_term=4,
        premium_pattern=[1, 2, 0.5],
        expenses=Expenses(40, 0.005, [7, 3], [0.002, 0.001]),
        charged_premium=charged,
    )
    net, gross = valuation.reserves()
    alive = valuation.policy.in_force[: len(net)]
    factors = valuation.curve.factors(np.arange(float(len(net))))
    p, growth, t = alive[1:] / alive[:-1], factors[:-1] / factors[1:], np.arange(len(net) - 1)
    for reserves, premium, costs in (
        (net, valuation.net.annual, 0),
        (gross, valuation.premium_charged, 1),
    ):
        income = premium * pattern[t] * (1 - costs * shares[t]) - costs * fixed[t]
        claim = 1000 * 1.02**t + premium * pattern.cumsum()[t] * (events in ("death", "both"))
        needed = (1 - p) * claim + p * reserves[1:]
        assert (reserves[:-1] + income) * growth == pytest.approx(needed, rel=1e-8, abs=1e-7)
        if len(reserves) == 16:
            assert reserves[-1] == pytest.approx(4 * premium * (events in ("maturity", "both")))


@given(lives, curves, years)
def test_in_years_certain_a_death_leaves_the_remaining_payments_as_its_claim(insured, interest, n):
    product = Product("annuity", 1.0, None, 1, certain_years=n)
    valuation = valued(product, [insured], interest, premium_term=1)
    reserves, alive = valuation.reserves()[0], valuation.policy.in_force
    v = valuation.curve.factors(np.arange(len(reserves) + n + 1.0))
    for t in range(1, len(reserves) - 1):
        p, left = alive[t + 1] / alive[t], v[t + 1 : n + 1].sum() / v[t + 1]
        needed = p * reserves[t + 1] + (1 - p) * left
        assert (reserves[t] - 1) * v[t] / v[t + 1] == pytest.approx(needed, rel=1e-8, abs=1e-9)


@given(lives, lives, earning, methods, frequencies, st.sampled_from([REFUNDED, PENSION]))
def test_the_outcomes_average_to_the_expected_flows(x, y, interest, method, frequency, product):
    product = replace(product, term=6)
    terms = {"method": method, "premium_frequency": frequency, "premium_pattern": [1, 3, 0.5]}
    valuation = valued(product, [x, y], interest, **terms)
    points, values = Outcomes.of(valuation).moment_points, valuation.present_values
    means = [
        points.probabilities @ each for each in (points.benefits, points.annuities, points.refunds)
    ]
    sums = [each.sum() for each in (values.benefits, values.unit_premiums, values.unit_refunds)]
    assert means == pytest.approx(sums, rel=1e-8, abs=1e-10)


@pytest.mark.parametrize("fractional", ["udd", "constant_force"])
@pytest.mark.parametrize("gap", [1e-4, 1e-7, 1e-10, 1e-13])
def test_a_fractional_age_tends_to_the_whole_ages_on_either_side(fractional, gap):
    def premiums(age):
        insured = life(age, TABLE, fractional=fractional)
        valuation = valued(REFUNDED, [insured], premium_frequency=12, method="continuous")
        spread = Outcomes.of(valuation).points.loss(0).standard_deviation
        return [spread, *(each.annual for each in valuation.by_method.values())]

    assert premiums(60 + gap) == pytest.approx(premiums(60), rel=gap + 1e-9)
    assert premiums(61 - gap) == pytest.approx(premiums(61), rel=gap + 1e-9)


@pytest.mark.parametrize("product", [REFUNDED, PENSION], ids=["refund", "pension"])
class TestOtherWaysToThePremium:
    terms = (("premium_frequency", 4), ("premium_term", 3), ("premium_pattern", (2, 1)))

    def test_simulated_lifetimes_scatter_as_their_standard_errors_say(self, product):
        valuation = valued(product, [life(84), life(80.5, TABLE)], **dict(self.terms))
        runs = [simulate(valuation, 1000, seed).by_method for seed in range(25)]
        for method, exact in valuation.by_method.items():
            for name in ("single", "annual"):
                drawn = [getattr(run[method], name) for run in runs]
                scores = [(x.mean - getattr(exact, name)) / x.standard_error for x in drawn]
                assert abs(np.mean(scores)) < 3 / math.sqrt(25)
                assert 0.6 < np.std(scores) < 1.4

    def test_simulated_interest_meets_the_bond_prices(self, product):
        lives = [life(84), life(80.5, TABLE)]
        on_paths = on_each_path(policy(product, lives, **dict(self.terms)), CIR, 2000, 1)
        annual, exact = on_paths.estimates.annual, valued(product, lives, CIR, **dict(self.terms))
        assert abs(annual.mean - exact.net.annual) < 3 * annual.standard_error < 0.03 * annual.mean
        assert on_paths.bands[2, 0] < annual.mean < on_paths.bands[2, -1]

    @pytest.mark.parametrize("method", METHODS)
    def test_fuzzy_cuts_are_the_range_of_the_crisp_premiums(self, product, method):
        def at(multiplier, rate):
            lives = [life(70.25, TABLE, multiplier), life(66)]
            return valued(product, lives, FlatCurve(rate), method=method, **dict(self.terms))

        fuzzy = fuzzy_premium(at(Triangle(1, 1.5, 2), 0.05), Triangle(0.04, 0.05, 0.06))
        corners = [at(m, rate).net.annual for m in (1, 2) for rate in (0.04, 0.06)]
        assert fuzzy.cuts[:, 0] == pytest.approx([min(corners), max(corners)], rel=1e-10)
        assert fuzzy.core == pytest.approx(at(1.5, 0.05).net.annual, rel=1e-10)
