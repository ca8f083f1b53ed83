"""A constant force of mortality has closed forms, and no last age."""

import math

import numpy as np
import pytest

from domain.errors import InputError
from domain.fuzzy.triangle import Triangle
from domain.interest.curves import FlatCurve
from domain.mortality.laws import Makeham
from domain.premium.contract import Product
from domain.premium.losses import standard_deviations
from domain.premium.outcomes import Outcomes
from domain.premium.tail import followed_far_enough
from domain.premium.uncertain import premium_cuts
from domain.premium.valuation import Valuation
from tests.support.premiums import TABLE, WHOLE_LIFE, life, policy, valued


def ageless(force, multiplier=1.0):
    return life(40, Makeham(force, 0, 1.1), multiplier)


def followed(product, lives, delta, **terms):
    curve = FlatCurve(math.expm1(delta))
    return Valuation(followed_far_enough(policy(product, lives, **terms), curve), curve)


@pytest.mark.parametrize(
    ("force", "delta"),
    [(0.05, 0.05), (0.01, 0.03), (0.01, 0), (1e-4, 0.6), (0.05, -0.01), (3, 0.1)],
)
def test_whole_life_costs_the_force_and_needs_no_reserve(force, delta):
    valuation = followed(WHOLE_LIFE, [ageless(force)], delta, method="continuous")
    single = force / (force + delta)
    assert valuation.net.single == pytest.approx(single, rel=1e-8)
    assert valuation.net.annual == pytest.approx(force, rel=1e-8)
    reserves = valuation.reserves()
    assert reserves.shape[1] > 10
    assert np.abs(reserves).max() < 2e-8
    spread, _ = standard_deviations(Outcomes.of(valuation))
    assert spread**2 == pytest.approx(force / (force + 2 * delta) - single**2, rel=1e-4, abs=1e-12)
    assert not valuation.notices()


def test_a_growing_annuity_is_followed_further_and_its_endless_spread_is_withheld():
    annuity = Product("annuity", 1.0, benefit_growth=0.05)
    valuation = followed(annuity, [ageless(0.04)], 0.028, premium_term=1)
    assert valuation.net.single == pytest.approx(1 / (1 - 1.05 * math.exp(-0.068)), rel=1e-8)
    assert standard_deviations(Outcomes.of(valuation)) == (None, None)


def test_a_fuzzy_force_is_followed_as_far_as_its_lowest_needs():
    valuation = followed(WHOLE_LIFE, [ageless(0.02, Triangle(0.6, 1, 2))], 0.0)
    forces = 0.02 * np.linspace([0.6, 2], [1, 1], 11).T
    assert premium_cuts(valuation, None) == pytest.approx(-np.expm1(-forces), rel=1e-8)


def test_daily_premiums_for_thousands_of_years_are_refused():
    with pytest.raises(InputError, match="91 dates") as refusal:
        followed(WHOLE_LIFE, [ageless(0.01)], 0.0, premium_frequency=365)
    assert refusal.value.path == ("premium_frequency",)


def test_the_longest_term_ends_with_its_survivors_alive():
    valuation = followed(Product("pure_endowment", 1.0, 150, 150), [ageless(0.001)], 0)
    assert valuation.net.single == pytest.approx(math.exp(-0.3), rel=1e-12)


def test_a_first_death_with_an_ageing_life_keeps_every_reserve():
    lives = [ageless(0.001), life(60, TABLE)]
    valuation = followed(WHOLE_LIFE, lives, 0.0, pays_on="first_death")
    assert valuation.reserves() == pytest.approx(
        valued(WHOLE_LIFE, lives, 0, pays_on="first_death").reserves()
    )


@pytest.mark.parametrize(("force", "delta"), [(0.001, 0), (0.02, -0.03), (0.02, -0.69)])
def test_a_value_that_does_not_settle_is_refused(force, delta):
    with pytest.raises(InputError, match="cannot be priced"):
        followed(WHOLE_LIFE, [ageless(force)], delta)
