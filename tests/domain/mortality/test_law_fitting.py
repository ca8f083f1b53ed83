"""Gompertz and Makeham laws fitted to tables."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

from domain.errors import InputError
from domain.mortality.fitting import fit_law
from domain.mortality.laws import SULT, Makeham
from domain.mortality.table import MortalityTable
from tests.support.lives import TMPI_MALE, table

laws = st.builds(
    Makeham, st.just(0.0) | st.floats(1e-4, 5e-3), st.floats(1e-6, 1e-4), st.floats(1.07, 1.12)
)


def table_of(law, target="survivors", noise=0.0):
    ages = np.arange(101.0)
    forces = law.hazard(ages, 1.0) if target == "survivors" else law.force(ages + 0.5)
    forces *= np.exp(noise * np.random.default_rng(1).standard_normal(len(ages)))
    return MortalityTable(0, tuple(-np.expm1(-forces)))


def codes(fit):
    return [notice.code for notice in fit.notices]


@given(laws, st.sampled_from(["survivors", "force", "log_force"]), st.integers(0, 60))
def test_a_fit_recovers_the_law_at_true_ages(law, target, first):
    fit = fit_law(table_of(law, target), "makeham" if law.a else "gompertz", (first, 95), target)
    assert [fit.law.a, fit.law.b, fit.law.c] == pytest.approx([law.a, law.b, law.c], rel=1e-6)
    assert not fit.notices


def test_estimates_and_standard_errors_match_a_direct_fit_of_a_b_and_c():
    table, ages = table_of(SULT, "log_force", noise=0.05), np.arange(30, 91)
    observed = np.log(-np.log1p(-np.array(table.rates)[ages]))
    expected, covariance = curve_fit(
        lambda x, a, b, c: np.log(a + b * c ** (x + 0.5)), ages, observed, [SULT.a, SULT.b, SULT.c]
    )
    fit = fit_law(table, "makeham", (30, 90), "log_force")
    assert [fit.law.a, fit.law.b, fit.law.c] == pytest.approx(expected, rel=1e-5)
    assert fit.standard_errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)


def test_ages_whose_target_is_infinite_are_left_out():
    table = MortalityTable(0, (0.0, *table_of(SULT, "log_force").rates[1:100], 1.0))
    fit = fit_law(table, "makeham", None, "log_force")
    assert (fit.ages[0], fit.ages[-1], codes(fit)) == (1, 99, ["ages_left_out"])
    assert fit.law.c == pytest.approx(SULT.c)


@pytest.mark.parametrize(("target", "held"), [("survivors", True), ("log_force", False)])
def test_a_fit_that_ends_on_its_bound_says_so(target, held):
    fit = fit_law(table(TMPI_MALE), "makeham", (30, 90), target)
    assert ("fit_on_bound" in [notice.code for notice in fit.notices]) == held


def test_a_negative_constant_is_kept_and_flagged():
    rates = Makeham(-0.002, 1e-4, 1.09).rates(np.arange(50.0, 100))
    fit = fit_law(MortalityTable(50, tuple(rates)), "makeham", None, "survivors")
    assert fit.law.a == pytest.approx(-0.002)
    assert "aged 35 or more" in fit.notices[0].message


def test_a_law_far_from_the_table_is_flagged():
    table = table_of(Makeham(0.005, 1e-6, 1.12))
    assert codes(fit_law(table, "gompertz", None, "force")) == ["poor_fit"]


@pytest.mark.parametrize(("target", "advised"), [("force", True), ("log_force", False)])
def test_a_poor_fit_advises_only_a_target_that_is_not_in_use(target, advised):
    [notice] = fit_law(table_of(Makeham(0.005, 1e-6, 1.12)), "gompertz", None, target).notices
    assert notice.code == "poor_fit"
    assert ("log_force" in notice.message) == advised


@pytest.mark.parametrize("target", ["survivors", "force", "log_force"])
def test_mortality_that_falls_with_age_fits_no_law(target):
    childhood = MortalityTable(0, tuple(0.02 * 0.7 ** np.arange(10)))
    with pytest.raises(InputError, match="does not grow steadily"):
        fit_law(childhood, "gompertz", None, target)
