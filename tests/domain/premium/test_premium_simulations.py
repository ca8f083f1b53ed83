"""Simulated lifetimes and interest against exact values, and fuzzy premiums against a grid."""

import itertools

import numpy as np
import pytest

from domain.fuzzy.triangle import Triangle
from domain.interest.cir import Cir
from domain.mortality.laws import Makeham
from domain.premium.contract import METHODS, Product
from domain.premium.simulation import simulate
from domain.premium.stochastic import at_mean_rate, on_each_path
from domain.premium.uncertain import fuzzy_premium
from domain.premium.valuation import Valuation
from tests.support.premiums import TABLE, WHOLE_LIFE, life, policy, valued

MODEL = Cir(0.5, 0.05, 0.08, 0.035)
ENDOWMENT = Product("endowment", 1000.0, 10)


def misses(estimates, exact):
    """In standard errors."""
    pairs = (
        (estimates.single, exact.single),
        (estimates.annuity_factor, exact.annuity_factor),
        (estimates.annual, exact.annual),
    )
    return [abs(each.mean - value) / each.standard_error for each, value in pairs]


@pytest.mark.parametrize(
    "lives",
    [
        [life(35, Makeham(0, 3e-5, 1.1))],
        [life(35, Makeham(0.02, 3e-5, 1.1))],
        [life(60, TABLE, 15, fractional="constant_force")],
        [life(50, improvement=0.02), life(70, TABLE)],
    ],
    ids=["gompertz", "makeham", "capped table", "two lives"],
)
@pytest.mark.parametrize(
    "product", [WHOLE_LIFE, ENDOWMENT, Product("annuity", 1.0, deferral=3, frequency=4)]
)
def test_simulated_premiums_are_within_four_standard_errors(lives, product):
    valuation = valued(product, lives, premium_frequency=3)
    simulation = simulate(valuation, 120_000, seed=1)
    for method in METHODS:
        assert max(misses(simulation.by_method[method], valuation.by_method[method])) < 4


def test_the_standard_error_is_the_spread_between_seeds():
    valuation = valued(ENDOWMENT, [life(80)])
    runs = [simulate(valuation, 1000, seed).by_method["discrete"].annual for seed in range(100)]
    stated = np.mean([each.standard_error for each in runs])
    assert np.std([each.mean for each in runs], ddof=1) == pytest.approx(stated, rel=0.25)


def test_draws_that_miss_the_lives_who_carry_the_price_still_give_an_estimate():
    valuation = valued(lives=[life(120, improvement=0.2)], interest=-0.5)
    estimate = simulate(valuation, 4, seed=1).by_method["continuous"].annuity_factor.mean
    assert 0 < estimate < 1e-16 * valuation.by_method["continuous"].annuity_factor


def test_a_simulation_with_hardly_any_claims_is_flagged():
    simulation = simulate(valued(Product("term", 1.0, 1)), 101, seed=1)
    assert (simulation.draws, [each.code for each in simulation.notices]) == (102, ["few_claims"])


@pytest.mark.parametrize("model", [MODEL, Cir(0.2, 0.03, 0.3, 0.01)], ids=["calm", "touches zero"])
@pytest.mark.parametrize("method", METHODS[:3])
def test_simulated_interest_converges_to_the_bond_prices(model, method):
    endowment = policy(ENDOWMENT, [life(70)], method=method, premium_frequency=5)
    on_paths = on_each_path(endowment, model, 5000, seed=1)
    assert max(misses(on_paths.estimates, Valuation(endowment, model).net)) < 4
    assert on_paths.bands[2, 0] < on_paths.valuation.net.annual < on_paths.bands[2, -1]


@pytest.mark.parametrize("value", [on_each_path, at_mean_rate])
def test_the_standard_error_on_paths_is_the_spread_between_seeds(value):
    endowment = policy(Product("endowment", 1.0, 3))
    runs = [value(endowment, MODEL, 200, seed).estimates.annual for seed in range(100)]
    stated = np.mean([each.standard_error for each in runs])
    assert np.std([each.mean for each in runs], ddof=1) == pytest.approx(stated, rel=0.25)


def test_the_mean_rate_is_the_average_over_the_term_used_as_a_flat_rate():
    on_paths = at_mean_rate(policy(ENDOWMENT), MODEL, 5000, seed=1)
    rate, exact = on_paths.mean_rate, 0.05 - 0.015 * (1 - np.exp(-5)) / 5
    assert abs(rate.mean - exact) < 4 * rate.standard_error
    assert on_paths.valuation.net == valued(ENDOWMENT, interest=rate.mean).net


@pytest.mark.parametrize("method", METHODS)
def test_a_fuzzy_premium_spans_the_premiums_of_its_corners(method):
    terms = {"method": method, "premium_frequency": 365}
    lives = [life(50, TABLE, Triangle(1, 2, 4)), life(60, multiplier=Triangle(0.5, 1, 3))]
    valuation = valued(WHOLE_LIFE, lives, **terms)
    fuzzy = fuzzy_premium(valuation, Triangle(0.0, 0.05, 0.08))
    best = valued(WHOLE_LIFE, [life(50, TABLE), life(60, multiplier=0.5)], 0.08, **terms)
    worst = valued(WHOLE_LIFE, [life(50, TABLE, 4), life(60, multiplier=3)], 0.0, **terms)
    assert fuzzy.cuts[:, 0] == pytest.approx([best.net.annual, worst.net.annual], rel=1e-10)
    assert fuzzy.core == pytest.approx(valuation.net.annual, rel=1e-10)


def test_a_premium_that_peaks_inside_the_range_of_multipliers_is_found():
    # Heavier mortality first brings deferred cover's claims nearer, then ends lives before it.
    product, terms = Product("whole_life", 1.0, deferral=20), {"premium_term": 1}
    valuation = valued(product, [life(50, multiplier=Triangle(0.3, 0.5, 40))], MODEL, **terms)
    grid = [
        valued(product, [life(50, multiplier=each)], MODEL, **terms).net.annual
        for each in itertools.chain(np.linspace(0.3, 8, 100), [40])
    ]
    low, high = fuzzy_premium(valuation, None).cuts[:, 0]
    assert 0 < np.argmax(grid) < 99
    assert [low, high] == pytest.approx([min(grid), max(grid)], rel=1e-4)


def test_crisp_inputs_have_no_fuzzy_premium():
    assert fuzzy_premium(valued(), Triangle.crisp(0.05)) is None
