"""The Cox-Ingersoll-Ross model: bond prices, paths and both fits."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from domain.errors import InputError
from domain.interest.cir import Cir, project
from domain.interest.cir_fitting import fit_cir
from domain.interest.curves import FlatCurve, by_year
from domain.statistics import PERCENTS

MODEL = Cir(0.5, 0.05, 0.08, 0.035)
TOUCHES_ZERO = Cir(0.2, 0.03, 0.3, 0.01)


def transition(kappa, theta, sigma, rates, years):
    scale = sigma**2 * (1 - math.exp(-kappa * years)) / (4 * kappa)
    shift = rates * math.exp(-kappa * years) / scale
    return stats.ncx2(4 * kappa * theta / sigma**2, shift, scale=scale)


def history(model, years, seed=1):
    return np.array([rates[0] for rates, _ in model.months(years, 1, seed)])


def test_rates_by_year_compound_within_each_year_and_the_last_goes_on():
    factors = by_year([0.04, 0.05]).factors(np.array([0, 0.5, 1, 3.25]))
    assert factors == pytest.approx([1, 1.04**-0.5, 1 / 1.04, 1.05**-2.25 / 1.04])
    assert by_year([0.04, 0.04]) == FlatCurve(0.04)


@pytest.mark.parametrize("model", [MODEL, TOUCHES_ZERO])
def test_bond_prices_are_the_textbook_closed_form(model):
    t, gamma = np.array([0, 0.1, 5, 100]), math.sqrt(model.kappa**2 + 2 * model.sigma**2)
    below = (gamma + model.kappa) * np.expm1(gamma * t) + 2 * gamma
    a = (2 * gamma * np.exp((model.kappa + gamma) * t / 2) / below) ** (
        2 * model.kappa * model.theta / model.sigma**2
    )
    expected = a * np.exp(-2 * np.expm1(gamma * t) / below * model.r0)
    assert model.factors(t) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("sigma", [0, 1e-9, 1e-6])
def test_without_noise_bonds_and_paths_follow_the_mean(sigma):
    model = Cir(20, 0.05, sigma, 0.2)
    exact = math.exp(-0.05 * 40 - 0.15 / 20)
    assert model.factors(np.array([40.0])) == pytest.approx([exact], rel=1e-12)
    assert project(model, 40, 2, 1)[0][-1].bond_price.mean == pytest.approx(exact, rel=1e-6)


@pytest.mark.parametrize("model", [MODEL, TOUCHES_ZERO])
def test_paths_stay_at_or_above_zero_and_match_the_exact_mean_and_bond(model):
    years, _ = project(model, 10, 10_000, seed=1)
    last, end = years[-1], np.array([10.0])
    assert abs(last.rate.mean - model.mean(end)[0]) < 4 * last.rate.standard_error
    assert abs(last.bond_price.mean - model.factors(end)[0]) < 4 * last.bond_price.standard_error
    assert min(rates.min() for rates, _ in model.months(5, 1000, 1)) >= 0


@pytest.mark.parametrize("model", [MODEL, TOUCHES_ZERO, Cir(0.5, 0.05, 0.002, 0.035)])
def test_percentiles_are_those_of_the_exact_transition(model):
    exact = transition(model.kappa, model.theta, model.sigma, model.r0, 3)
    expected = exact.ppf(np.array(PERCENTS) / 100)
    assert model.percentiles(3)[-1] == pytest.approx(expected, rel=1e-5, abs=1e-12)


@pytest.mark.parametrize("method", ["ols", "mle"])
def test_a_fit_recovers_the_parameters_of_its_data(method):
    fit = fit_cir(history(MODEL, 300), 12, method)
    found = np.array([fit.model.kappa, fit.model.theta, fit.model.sigma])
    assert (np.abs(found - [0.5, 0.05, 0.08]) < 4 * fit.standard_errors).all()
    assert fit.standard_errors == pytest.approx([0.058, 0.002, 0.001], rel=0.25)
    assert not fit.notices


@pytest.mark.parametrize("model", [MODEL, Cir(0.3, 0.04, 0.15, 0.04)])
def test_no_other_parameters_are_likelier_than_the_fit(model):
    rates = history(model, 20)

    def cost(logs):
        return -transition(*np.exp(logs), rates[:-1], 1 / 12).logpdf(rates[1:]).sum()

    start = np.log([model.kappa, model.theta, model.sigma])
    best = optimize.minimize(cost, start, method="Nelder-Mead", tol=1e-9)
    fit = fit_cir(rates, 12, "mle")
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-6)
    found = [fit.model.kappa, fit.model.theta, fit.model.sigma]
    assert found == pytest.approx(np.exp(best.x), rel=1e-4)


def test_the_likelihood_holds_where_the_bessel_function_underflows():
    fit = fit_cir(history(Cir(2, 0.05, 0.0005, 0.05), 100), 12, "mle")
    assert [fit.model.kappa, fit.model.sigma] == pytest.approx([2, 0.0005], rel=0.2)


@pytest.mark.parametrize("method", ["ols", "mle"])
def test_rates_that_run_away_give_no_model(method):
    rates = 0.01 * 1.04 ** np.arange(60) * (1 + 0.005 * np.sin(np.arange(60) * 2))
    fit = fit_cir(rates, 12, method)
    assert fit.model.kappa < 0
    assert not fit.is_usable
    assert fit.notices[0].code == "no_mean_reversion"


def test_a_fit_that_breaks_the_feller_condition_says_so():
    fit = fit_cir(np.maximum(history(Cir(0.5, 0.03, 0.22, 0.03), 200), 1e-8), 12, "mle")
    assert [notice.code for notice in fit.notices] == ["feller_violated"]


def test_rates_on_an_exact_curve_have_no_likeliest_model():
    rates = 0.03 + 0.02 * 0.9 ** np.arange(30)
    assert fit_cir(rates, 1, "ols").model.theta == pytest.approx(0.03)
    with pytest.raises(InputError, match="Use `ols`"):
        fit_cir(rates, 1, "mle")
