"""The month-by-month loop is a short cut, so it must agree with the general one."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from domain.mortality.basis import Basis
from domain.mortality.lives import month_times
from domain.mortality.table import MortalityTable

RULES = ("linear", "force")


@given(
    rates=st.lists(st.floats(0, 1), min_size=1, max_size=12),
    multiplier=st.floats(1e-6, 1e4) | st.floats(0.5, 3),
    elapsed=st.integers(0, 160),
    rule=st.sampled_from(["linear", "force"]),
    fractional=st.sampled_from(["udd", "constant_force"]),
)
def test_a_monthly_curve_and_its_sum_match_the_general_walk(
    rates, multiplier, elapsed, rule, fractional
):
    basis = Basis(MortalityTable(60, tuple(rates)), True, rule, fractional)
    lives = basis.lives([60]).aged(np.array([elapsed]))
    times = month_times(lives.horizon(multiplier) + 1)
    general = lives.survival(times, np.full((1, 9), multiplier))[0, :, 0]

    np.testing.assert_allclose(lives.curve(times, multiplier), general, rtol=1e-11, atol=1e-14)
    np.testing.assert_allclose(lives.curve(times[:8], multiplier), general[:8], atol=1e-13)
    np.testing.assert_allclose(lives.months_begun(np.array([multiplier])), general.sum(), 1e-12)


@given(
    rates=st.lists(st.floats(0, 1), min_size=1, max_size=12),
    multiplier=st.floats(1e-6, 1e4) | st.floats(0.5, 3),
    elapsed=st.integers(0, 160),
    hours=st.integers(0, 130_000),
    fractional=st.sampled_from(["udd", "constant_force"]),
    wear_off_age=st.sampled_from([None, 75]),
)
def test_lives_on_different_rules_share_a_batch_and_agree_with_their_own_curves(
    rates, multiplier, elapsed, hours, fractional, wear_off_age
):
    table, time = MortalityTable(60, tuple(rates)), np.array([hours / 8760])
    bases = [Basis(table, True, rule, fractional, wear_off_age=wear_off_age) for rule in RULES]
    alone = [basis.lives([60]).aged(np.array([elapsed])) for basis in bases]
    both = alone[0].take(np.array([0, 0])).on_force(np.array([False, True]))

    alive = both.survival_until(time.repeat(2), np.full(2, multiplier))
    expected = [life.curve(time, multiplier)[0] for life in alone]
    np.testing.assert_allclose(alive, expected, rtol=1e-10, atol=1e-14)
    sums = [life.survival(month_times(13), np.full((1, 9), multiplier)).sum() / 9 for life in alone]
    np.testing.assert_allclose(both.months_begun(np.full(2, multiplier)), sums, rtol=1e-12)


def test_a_months_survival_is_the_twelfth_root_of_the_years_at_any_rate():
    lives = Basis(MortalityTable(60, (0.5, 1)), multiplier_rule="force").lives(60)
    multipliers = np.geomspace(1e-6, 1000, 400)
    month = lives.survival(np.array([1 / 12]), multipliers[None])[0, 0]
    np.testing.assert_allclose(month, (0.5**multipliers) ** (1 / 12), rtol=1e-14)
