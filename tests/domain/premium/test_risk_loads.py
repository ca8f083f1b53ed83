"""The percentile, exponential and distortion principles."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from domain.errors import InputError
from domain.interest.cir import Cir
from domain.mortality.laws import SULT
from domain.premium.contract import METHODS, Product
from domain.premium.distorted import Distorted
from domain.premium.distortions import CteMixture, Polynomial, ProportionalHazard, Wang
from domain.premium.outcomes import Outcomes
from domain.premium.principles import Exponential, Percentile
from tests.support.premiums import TABLE, WHOLE_LIFE, integral, life, makeham_survival, valued

DELTA = math.log(1.05)

levels = st.floats(0, 0.999)
distortions = st.one_of(
    st.builds(Wang, st.floats(0, 3)),
    st.builds(ProportionalHazard, st.floats(0.05, 1)),
    st.builds(CteMixture, st.tuples(levels), st.just([1.0])),
    st.builds(CteMixture, st.tuples(levels, levels), st.just([0.25, 0.75])),
    st.floats(0, 1).map(lambda a: Polynomial([a, 0, 3 * (1 - a)])),
)
products = st.sampled_from(
    [
        Product("whole_life", 1000.0, benefit_increase=1000.0),
        Product("term", 1000.0, 10, deferral=3),
        Product("endowment", 1000.0, 15, frequency=4),
        Product("pure_endowment", 1000.0, 10),
        Product("annuity", 100.0, deferral=5, frequency=12, in_arrears=True),
    ]
)
lives = st.builds(life, st.integers(20, 90), st.sampled_from([SULT, TABLE]))
interests = st.sampled_from([0, -0.01, 0.07, Cir(0.5, 0.05, 0.1, 0.02)])


def outcomes(*arguments, **terms):
    return Outcomes.of(valued(*arguments, **terms))


def alive(t):
    return makeham_survival(SULT, 45, t)


@given(distortions, products, lives, interests, st.sampled_from(METHODS[:3]))
def test_both_distorted_forms_agree_and_are_never_below_the_net_premium(
    distortion, product, insured, interest, method
):
    valuation = valued(product, [insured], interest, method=method)
    premium = Distorted(distortion).premium(Outcomes.of(valuation).points)
    assert premium.by_outcomes == pytest.approx(premium.by_probabilities, rel=1e-9)
    assert premium.by_probabilities >= valuation.net.single * (1 - 1e-9)
    assert premium.distorted_probability.sum() == pytest.approx(1)
    assert premium.net_contribution.sum() == pytest.approx(valuation.net.single, rel=1e-9)


@given(distortions)
def test_a_distortions_weight_is_the_integral_of_its_density(distortion):
    edges = np.unique(
        [0.2, 0.9, *np.clip(1 - np.array(getattr(distortion, "levels", [])), 0.2, 0.9)]
    )
    middles = np.linspace(edges[:-1], edges[1:], 4001)[1::2].T
    area = sum(
        distortion.density(each).mean() * width
        for each, width in zip(middles, np.diff(edges), strict=True)
    )
    assert area == pytest.approx(np.diff(distortion.weight(np.array([0.2, 0.9])))[0], abs=1e-6)


def test_a_proportional_hazard_load_on_an_annuity_is_lighter_mortality():
    annuity = Product("annuity", 1.0)
    premium = Distorted(ProportionalHazard(0.6)).premium(outcomes(annuity).points)
    lighter = valued(annuity, [life(multiplier=0.6)]).net.single
    assert premium.by_probabilities == pytest.approx(lighter, rel=1e-10)


def test_the_tail_expectation_of_a_benefit_paid_at_death_is_that_of_the_earliest_deaths():
    tenth = brentq(lambda t: alive(t) - 0.9, 0, 80)
    early = integral(lambda t: 1.05**-t * alive(t) * float(SULT.force(np.array(45 + t))), 0, tenth)
    premium = Distorted(CteMixture([0.9], [1])).premium(outcomes(method="continuous").points)
    assert premium.by_probabilities == pytest.approx(early / 0.1, rel=1e-7)


def test_an_unnormalized_density_scales_both_forms():
    points = outcomes().points
    plain = Distorted(Polynomial([0.8, 0, 0.6])).premium(points)
    scaled = Distorted(Polynomial([1.2, 0, 0.9]), allow_unnormalized=True).premium(points)
    expected = [1.5 * plain.by_probabilities] * 2
    assert [scaled.by_probabilities, scaled.by_outcomes] == pytest.approx(expected)


def test_in_order_of_lifetime_each_year_takes_the_weight_of_its_own_stretch():
    points = outcomes(Product("whole_life", 1000.0, benefit_increase=1000.0)).points
    premium = Distorted(Polynomial([1.2, 0, 0.9]), "lifetime", True).premium(points)
    dead = np.array([1 - alive(t) for t in range(41)])
    assert premium.distorted_probability[:40] == pytest.approx(np.diff(1.2 * dead + 0.3 * dead**3))
    assert math.isnan(premium.by_outcomes)


@pytest.mark.parametrize(
    ("coefficients", "words"),
    [([2, -2], "falls"), ([-1, 4], "never negative"), ([0.9, 2.4, -6, 4], "falls at u = 0.5")],
)
def test_a_polynomial_that_is_no_distortion_is_refused(coefficients, words):
    with pytest.raises(InputError, match=words):
        Polynomial(coefficients)


@pytest.mark.parametrize("chance", [0.001, 0.05, 0.5])
def test_percentile_premiums_break_even_on_a_death_at_that_percentile(chance):
    t = brentq(lambda t: 1 - alive(t) - chance, 0, 80)
    year = math.ceil(t)
    due = (1 - 1.05**-year) / (1 - 1 / 1.05)
    expected = {
        "discrete": (1.05**-year, due),
        "semi_continuous": (1.05**-t, due),
        "continuous": (1.05**-t, (1 - 1.05**-t) / DELTA),
        "apportionable": (1.05**-t, (1 - 1.05**-t) / (1 - 1 / 1.05)),
    }
    for method, (benefit, annuity) in expected.items():
        loaded = Percentile(chance).load(outcomes(method=method))
        assert [loaded.single, loaded.annual] == pytest.approx(
            [benefit, benefit / annuity], rel=1e-6
        )


def test_a_percentile_premium_is_nothing_when_claims_are_rarer_than_allowed():
    assert Percentile(0.2).load(outcomes(Product("term", 1.0, 5))).annual == 0


def test_the_continuous_exponential_premium_leaves_utility_unchanged():
    premium = Exponential(3.0).load(outcomes(method="continuous")).annual

    def weighted(t):
        loss = 1.05**-t - premium * (1 - 1.05**-t) / DELTA
        return math.exp(3 * loss) * alive(t) * float(SULT.force(np.array(45 + t)))

    assert integral(weighted, 0, 30, 90) == pytest.approx(1, abs=1e-9)


def test_the_exponential_premium_runs_from_the_net_premium_to_the_worst_case():
    whole_life = outcomes()
    mild, extreme = (Exponential(aversion).load(whole_life) for aversion in (1e-20, 1e12))
    assert mild.annual == pytest.approx(whole_life.valuation.net.annual, rel=1e-10)
    assert [extreme.single, extreme.annual] == pytest.approx([1 / 1.05] * 2)


def test_the_single_exponential_premium_is_the_cumulant_function():
    dying = 1 - alive(1)
    loaded = Exponential(0.01).load(outcomes(Product("term", 1000.0, 1), interest=0))
    assert loaded.single == pytest.approx(100 * math.log(1 - dying + dying * math.exp(10)))


@pytest.mark.parametrize("principle", [Percentile(0), Exponential(100)])
def test_no_stream_of_premium_can_cover_a_death_just_after_issue(principle):
    with pytest.raises(InputError, match="No continuous premium"):
        principle.load(outcomes(WHOLE_LIFE, method="continuous"))
