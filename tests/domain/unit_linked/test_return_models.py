import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from domain.errors import InputError
from domain.unit_linked.paths import growth_factors
from domain.unit_linked.returns import Fixed, Lognormal, RegimeSwitching, yearly_log_return
from tests.support.unit_linked import HARDY, monthly_log_returns

SHARES = np.array([0.001, 0.025, 0.25, 0.5, 0.75, 0.975, 0.999])
chances = st.floats(0.001, 1)
means, deviations = st.floats(-0.05, 0.05), st.floats(0.001, 0.1)
models = st.builds(
    RegimeSwitching, means, deviations, chances, means, deviations, chances, st.just(12)
)


def test_ten_years_under_hardys_parameters_match_a_separate_implementation():
    probabilities = HARDY.accumulation(120).probabilities(np.array([1, 2.5]))
    assert probabilities == pytest.approx([0.011984695, 0.299036606], abs=1e-9)


@given(models)
def test_time_in_regime_one_matches_a_count_over_every_sequence_of_regimes(model):
    moves = np.array([[1 - model.p12, model.p12], [model.p21, 1 - model.p21]])
    expected = np.zeros((6, 2))
    for path in itertools.product((0, 1), repeat=6):
        chance = model.stationary[path[0]] * moves[path[:-1], path[1:]].prod()
        expected[path[:-1].count(0), path[-1]] += chance
    assert model.sojourns(5, model.stationary) == pytest.approx(expected, abs=1e-14)


@given(models, st.integers(1, 200))
def test_rsln2_with_equal_regimes_has_the_lognormal_distribution(model, periods):
    factor = replace(model, mu2=model.mu1, sigma2=model.sigma1).accumulation(periods)
    exact = stats.lognorm(model.sigma1 * periods**0.5, scale=np.exp(model.mu1 * periods))
    assert factor.quantiles(SHARES) == pytest.approx(exact.ppf(SHARES), rel=1e-9)
    assert factor.probabilities(exact.ppf(SHARES)) == pytest.approx(SHARES, rel=1e-9)
    assert factor.moments() == pytest.approx([exact.mean(), exact.std()], rel=1e-7)


@given(models, st.integers(1, 200))
def test_quantiles_invert_probabilities(model, periods):
    factor = model.accumulation(periods)
    assert factor.probabilities(factor.quantiles(SHARES)) == pytest.approx(SHARES, abs=1e-9)


@given(models, st.integers(1, 100))
def test_moments_match_powers_of_the_transition_matrix(model, periods):
    moves = np.array([[1 - model.p12, model.p12], [model.p21, 1 - model.p21]])
    mu, sigma = np.array([model.mu1, model.mu2]), np.array([model.sigma1, model.sigma2])
    raw = [
        (model.stationary @ np.linalg.matrix_power(growth[:, None] * moves, periods)).sum()
        for growth in (np.exp(power * mu + (power * sigma) ** 2 / 2) for power in (1, 2))
    ]
    mean, deviation = model.accumulation(periods).moments()
    assert [mean, mean**2 + deviation**2] == pytest.approx(raw, rel=1e-9)


def test_a_fixed_return_is_certain():
    factor = Fixed(0.08).accumulation(3)
    assert factor.probabilities(np.array([1.2597, 1.259712, 1.2598])).tolist() == [0, 1, 1]
    assert factor.quantiles(SHARES) == pytest.approx(1.259712)
    assert factor.moments() == pytest.approx([1.259712, 0])


def test_a_quantile_on_a_jump_is_the_least_factor_that_reaches_it():
    coin = RegimeSwitching(np.log(2), 0, 0.5, np.log(0.5), 0, 0.5, 1).accumulation(1)
    assert coin.quantiles(np.array([0.2, 0.5, 0.51])) == pytest.approx([0.5, 0.5, 2])


def test_a_chain_that_never_switches_is_refused():
    with pytest.raises(InputError, match="both 0"):
        replace(HARDY, p12=0, p21=0)


def test_a_years_volatility_grows_with_the_root_of_its_periods():
    assert yearly_log_return(Lognormal(0.01, 0.04, 4)) == pytest.approx((0.04, 0.08))


def simulated_log_factors(model, years, paths=100_000):
    growth = growth_factors(model, paths, seed=5)
    return np.log([growth(slice(0, paths)) for _ in range(years)])


@pytest.mark.parametrize(
    "model",
    [
        HARDY,
        Lognormal(0.007, 0.05, 12),
        RegimeSwitching(0.02, 0.01, 0.01, -0.03, 0.05, 0.03, 12),  # regimes that outlast a year
        RegimeSwitching(0.1, 0.05, 1, -0.1, 0.2, 1, 1),
        RegimeSwitching(0.01, 0.02, 0, -0.5, 0.5, 0.4, 4),
    ],
)
@pytest.mark.parametrize("years", [1, 10])
def test_simulation_agrees_with_the_exact_distribution(model, years):
    factors = np.exp(simulated_log_factors(model, years).sum(axis=0))
    exact = model.accumulation(years * model.periods_per_year).quantiles(SHARES)
    errors = np.sqrt(SHARES * (1 - SHARES) / len(factors))
    assert (np.abs((factors[:, None] <= exact).mean(axis=0) - SHARES) < 4 * errors).all()


def test_drawing_a_year_at_once_agrees_with_drawing_its_months():
    sticky = RegimeSwitching(0.02, 0.01, 0.02, -0.03, 0.05, 0.05, 12)
    by_year = simulated_log_factors(sticky, 2)
    by_month = monthly_log_returns(sticky, 24, 100_000).reshape(2, 12, -1).sum(axis=1)
    assert stats.ks_2samp(by_year[1], by_month[1]).pvalue > 0.001
    assert np.corrcoef(by_month)[0, 1] > 0.3
    assert np.corrcoef(by_year)[0, 1] == pytest.approx(np.corrcoef(by_month)[0, 1], abs=0.015)
