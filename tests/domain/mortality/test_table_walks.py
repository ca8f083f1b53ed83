"""The month-by-month loop is a short cut, so it must agree with the general one."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from domain.mortality.basis import Basis
from domain.mortality.lives import month_times
from domain.mortality.table import MortalityTable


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
