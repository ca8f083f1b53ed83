import itertools
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from domain.unit_linked.fitting import fit_returns
from domain.unit_linked.regime_filter import evaluate
from tests.support.unit_linked import HARDY, monthly_log_returns

TRUE = np.array(astuple(HARDY)[:6])
HISTORY = monthly_log_returns(HARDY, 600)[:, 0]


def codes(fits):
    return {notice.code for notice in fits.notices}


def parameters(fits):
    return np.array(astuple(fits.rsln2.model)[:6])


def test_the_filter_matches_a_sum_over_every_sequence_of_regimes():
    returns = HISTORY[:8]
    moves = np.array([[1 - HARDY.p12, HARDY.p12], [HARDY.p21, 1 - HARDY.p21]])
    paths = np.array(list(itertools.product((0, 1), repeat=8)))
    densities = stats.norm.pdf(returns, TRUE[[0, 3]][paths], TRUE[[1, 4]][paths]).prod(axis=1)
    joint = HARDY.stationary[paths[:, 0]] * moves[paths[:, :-1], paths[:, 1:]].prod(1) * densities
    height, _, in_first = evaluate(returns, TRUE)
    assert height == pytest.approx(np.log(joint.sum()))
    assert in_first == pytest.approx(joint @ (paths == 0) / joint.sum())


def test_the_gradient_matches_finite_differences():
    slopes = [
        (evaluate(HISTORY, TRUE + step)[0] - evaluate(HISTORY, TRUE - step)[0]) / 2e-7
        for step in 1e-7 * np.eye(6)
    ]
    assert evaluate(HISTORY, TRUE)[1] == pytest.approx(slopes, rel=1e-5)


def test_a_long_history_gives_back_the_parameters_that_made_it():
    fits = fit_returns(monthly_log_returns(HARDY, 6000)[:, 0], 12)
    errors = fits.rsln2.standard_errors
    assert (np.abs(parameters(fits) - TRUE) < 3.5 * errors).all()
    assert (errors < 0.3 * np.abs(TRUE)).all()
    assert (fits.preferred("bic"), fits.rsln2.converged, codes(fits)) == ("rsln2", True, set())


def test_the_lognormal_fit_is_the_sample_mean_and_deviation():
    fit = fit_returns(HISTORY, 12).lognormal
    assert (fit.model.mu, fit.model.sigma) == (HISTORY.mean(), HISTORY.std(ddof=1))
    height = stats.norm.logpdf(HISTORY, fit.model.mu, fit.model.sigma).sum()
    assert (fit.score.log_likelihood, fit.score.aic, fit.score.bic) == pytest.approx(
        (height, 4 - 2 * height, 2 * np.log(600) - 2 * height)
    )


def test_returns_without_regimes_prefer_the_lognormal_model():
    noise = np.random.default_rng(2).normal(0.005, 0.04, 600)
    assert fit_returns(noise, 12).preferred("bic") == "lognormal"


def test_the_fit_does_not_depend_on_the_scale_of_returns():
    scaled = parameters(fit_returns(HISTORY / 1000, 12)) * [1000, 1000, 1, 1000, 1000, 1]
    assert scaled == pytest.approx(parameters(fit_returns(HISTORY, 12)), rel=1e-4)


@settings(max_examples=20)
@given(st.lists(st.floats(-3, 3), min_size=12, max_size=60).filter(lambda x: np.std(x) > 1e-6))
def test_any_history_fits_at_least_as_well_with_regimes_and_the_first_is_calmer(values):
    fits = fit_returns(np.array(values), 12)
    assert fits.rsln2.score.log_likelihood >= fits.lognormal.score.log_likelihood - 1e-6
    assert 0 < fits.rsln2.model.sigma1 <= fits.rsln2.model.sigma2
    assert "short_history" in codes(fits)


def test_a_search_cut_short_says_that_it_did_not_converge():
    fits = fit_returns(HISTORY, 12, iterations=1)
    assert (fits.rsln2.converged, fits.rsln2.standard_errors) == (False, None)
    assert "not_converged" in codes(fits)


def test_stale_prices_meet_the_floor_on_deviations_and_are_flagged():
    stale = np.where(np.arange(600) % 50 < 20, 0.0, HISTORY)
    fits = fit_returns(stale, 12)
    assert fits.rsln2.model.sigma1 == pytest.approx(0.05 * stale.std(ddof=1))
    assert "degenerate_regimes" in codes(fits)


def test_one_crash_does_not_become_the_calm_regime():
    history = HISTORY[:60].copy()
    history[30] = -0.2
    assert fit_returns(history, 12).rsln2.model.stationary[0] > 0.1
