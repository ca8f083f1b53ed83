"""Integrals and long sums against plain references, where survival is steep, bent or broken."""

import math
from dataclasses import replace

import numpy as np
import pytest

from domain.errors import InputError
from domain.interest.cir import Cir
from domain.interest.curves import FlatCurve, by_year
from domain.mortality.laws import SULT, Makeham
from domain.mortality.table import MortalityTable
from domain.premium.contract import Product
from domain.premium.outcomes import Outcomes
from domain.premium.quadrature import gauss
from tests.support.premiums import TABLE, WHOLE_LIFE, integral, life, makeham_survival, valued

DELTA = math.log(1.05)


def aged(insured, months):
    """A life selected some months ago, whose years of age no longer match the policy's."""
    return replace(insured, life=insured.life.aged(np.array([months])))


@pytest.mark.parametrize("dates", [1, 5, 12, 13, 364])
def test_a_gauss_sum_is_the_mean_over_all_its_dates(dates):
    places, weights = gauss(12, dates)
    every = (np.arange(dates) + 0.5) / dates
    assert weights @ np.exp(-4 * places) == pytest.approx(np.exp(-4 * every).mean(), rel=1e-13)


@pytest.mark.parametrize(
    ("law", "age", "multiplier"),
    [(SULT, 45.3, 1), (SULT, 0, 10_000), (SULT, 110, 10_000), (Makeham(0, 1e-20, 10), 12, 1)],
)
@pytest.mark.parametrize("curve", [FlatCurve(-0.3), by_year([0.5, 0.02]), Cir(50, 0.05, 2, 0.2)])
def test_a_law_is_integrated_to_eight_places(law, age, multiplier, curve):
    rated = Makeham(law.a * multiplier, law.b * multiplier, law.c)

    def discounted(t):
        return float(curve.factors(np.array(t))) * makeham_survival(rated, age, t)

    def claims(t):
        return discounted(t) * (rated.a + rated.b * rated.c ** (age + t))

    valuation = valued(WHOLE_LIFE, [life(age, law, multiplier)], curve, method="continuous")
    edges = [0, *10.0 ** np.arange(-5, 0), *range(1, valuation.policy.years + 1)]
    assert valuation.net.annuity_factor == pytest.approx(integral(discounted, *edges), rel=1e-8)
    assert valuation.net.single == pytest.approx(integral(claims, *edges), rel=1e-8)


@pytest.mark.parametrize("q", [0.3, 0.999999999])
def test_under_constant_force_those_who_reach_a_rate_of_one_die_at_once(q):
    insured = life(0, MortalityTable(0, (q, 1.0)), fractional="constant_force")
    valuation = valued(WHOLE_LIFE, [insured], method="continuous")
    force = -math.log(1 - q)

    def insurance(delta):
        left = math.exp(-force - delta)
        return force * (1 - left) / (force + delta) + left

    assert valuation.net.single == pytest.approx(insurance(DELTA), rel=1e-11)
    spread = Outcomes.of(valuation).points.loss(0).standard_deviation
    assert spread == pytest.approx(
        math.sqrt(insurance(2 * DELTA) - insurance(DELTA) ** 2), rel=1e-7
    )


@pytest.mark.parametrize("frequency", [4, 13, 52, 365])
@pytest.mark.parametrize(
    "insured",
    [
        life(),
        life(100, SULT, 500),
        life(60, TABLE, 20, fractional="constant_force"),
        aged(life(70, TABLE, 9), 7),
        aged(life(70, TABLE, 9, fractional="constant_force"), 18),
    ],
    ids=["law", "steep", "capped", "aged", "aged and capped"],
)
def test_frequent_payments_match_the_sum_over_every_date(insured, frequency):
    product = Product("whole_life", 1.0, frequency=frequency)
    valuation = valued(product, [insured], premium_frequency=frequency)
    times = np.arange(100 * frequency) / frequency
    alive, factors = insured.life.curve(times, insured.multiplier.mode), 1.05**-times
    assert valuation.net.annuity_factor == pytest.approx(alive @ factors / frequency, rel=1e-10)
    assert valuation.net.single == pytest.approx(-np.diff(alive) @ factors[1:], rel=1e-10)


def test_integrals_follow_the_bends_of_a_life_selected_between_anniversaries():
    insured = aged(life(90, TABLE, 2), 7)

    def discounted(t):
        return 1.05**-t * float(insured.life.curve(np.array([t]), 2)[0])

    expected = integral(discounted, 0, *(np.arange(16) + 5 / 12))
    annuity = valued(WHOLE_LIFE, [insured], method="continuous").net.annuity_factor
    assert annuity == pytest.approx(expected, rel=1e-10)


def test_in_a_tables_last_year_death_is_certain():
    valuation = valued(WHOLE_LIFE, [life(TABLE.last_age, TABLE)], premium_frequency=2)
    assert valuation.net.single == pytest.approx(1 / 1.05)
    assert valuation.net.annuity_factor == pytest.approx((1 + 0.5 / 1.05**0.5) / 2)
    assert valuation.by_method["continuous"].single == pytest.approx(0.05 / DELTA / 1.05)
    assert valuation.reserves().tolist() == [[0], [0]]


def test_a_life_that_ends_at_once_has_no_continuous_premium():
    last = [life(TABLE.last_age, TABLE, fractional="constant_force")]
    valuation = valued(WHOLE_LIFE, last, method="semi_continuous")
    assert valuation.net.annual == pytest.approx(1)
    assert list(valuation.by_method) == ["discrete", "semi_continuous"]
    with pytest.raises(InputError, match="collects no premium"):
        valued(WHOLE_LIFE, last, method="continuous")


def test_a_price_that_rests_on_where_lives_are_cut_off_is_flagged():
    never_ageing = [life(30, Makeham(0.4, 1e-30, 1.01))]
    assert [each.code for each in valued(WHOLE_LIFE, never_ageing, -0.5).notices()] == [
        "remote_benefits"
    ]
    assert not valued(WHOLE_LIFE, never_ageing, -0.01).notices()
