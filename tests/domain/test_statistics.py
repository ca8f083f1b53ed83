import numpy as np
import pytest

from domain.statistics import Distribution


def test_a_quantile_is_the_least_value_reached_with_that_probability():
    distribution = Distribution(np.array([30.0, 10.0, 99.0, 20.0]), np.array([0.5, 0.25, 0, 0.25]))
    shares = np.array([0.01, 0.25, 0.26, 0.5, 0.99, 1.0])
    assert distribution.quantiles(shares).tolist() == [10, 10, 20, 20, 30, 30]


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e200])
def test_a_coin_toss_deviates_by_half_its_stake_at_any_scale(scale):
    distribution = Distribution(np.array([0.0, scale]), np.array([0.5, 0.5]))
    assert distribution.standard_deviation == pytest.approx(scale / 2, rel=1e-12, abs=0)
