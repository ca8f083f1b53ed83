from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from domain.errors import InputError
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.expectancy import expectancy_months
from domain.mortality.improvement import ImprovementScale, ScaleFrom
from domain.mortality.insured import Birth, with_multiplier
from domain.mortality.laws import SULT, Makeham
from domain.mortality.lives import joint_survival
from domain.mortality.table import MortalityTable
from tests.support.lives import TMPI_MALE, VBT_MALE, insured, table

SMALL = MortalityTable(60, (0.1, 0.2, 0.3, 0.4, 0.5), {60: (0.01, 0.02), 61: (None, 0.03)})


def yearly_rates(basis, age, multiplier=1.0, year=None):
    life = basis.lives(age, year)
    curve = life.curve(np.arange(life.horizon(multiplier) + 1.0), multiplier)
    curve = curve[: 1 + np.count_nonzero(curve)]
    return (1 - curve[1:] / curve[:-1]).tolist()


def test_select_rates_come_first_and_then_ultimate_rates_by_attained_age():
    assert yearly_rates(Basis(SMALL), 60) == pytest.approx([0.01, 0.02, 0.3, 0.4, 1])
    assert yearly_rates(Basis(SMALL, select=False), 60) == pytest.approx([0.1, 0.2, 0.3, 0.4, 1])


def test_a_blank_select_cell_is_not_a_rate():
    assert yearly_rates(Basis(SMALL), 61) == pytest.approx([0.2, 0.03, 0.4, 1])


def test_above_the_oldest_select_age_ultimate_rates_are_used_with_a_warning():
    assert [notice.code for notice in insured(96).notices] == ["ultimate_rates_used"]
    assert insured(95).notices == ()


@pytest.mark.parametrize("age", [59, 65, 60.5, -1])
def test_an_age_that_the_table_lacks_is_refused(age):
    with pytest.raises(InputError) as refusal:
        Basis(SMALL).lives(age)
    assert refusal.value.path == ("age",)


def test_improvement_comes_first_then_the_multiplier_then_the_cap_and_the_closing():
    linear = Basis(SMALL, select=False, improvement=0.1)
    assert yearly_rates(linear, 61, 3) == pytest.approx([0.6, 0.81, 0.972, 1])
    assert yearly_rates(linear, 61, 4) == pytest.approx([0.8, 1])
    force = Basis(SMALL, select=False, multiplier_rule="force", improvement=0.1)
    assert yearly_rates(force, 62, 2) == pytest.approx([1 - 0.7**2, 1 - 0.64**2, 1])


def test_a_scale_compounds_each_ages_rate_from_its_base_year():
    scale = ImprovementScale(62, np.array([[0.1], [0.2]]))
    basis = Basis(SMALL, select=False, improvement=ScaleFrom(scale, 2020))
    expected = [0.2 * 0.9**2, 0.3 * 0.9**3, 0.4 * 0.8**4, 1]
    assert yearly_rates(basis, 61, year=2022) == pytest.approx(expected)


def test_a_scale_by_year_multiplies_the_years_after_the_base_and_repeats_its_last():
    scale = ImprovementScale(0, np.array([[0.5, 0.1, 0.2]]), first_year=2020)
    basis = Basis(SMALL, select=False, improvement=ScaleFrom(scale, 2020))
    expected = [0.2 * 0.9, 0.3 * 0.9 * 0.8, 0.4 * 0.9 * 0.8**2, 1]
    assert yearly_rates(basis, 61, year=2021) == pytest.approx(expected)


@pytest.mark.parametrize(("table_id", "multiplier"), [(VBT_MALE, 1.0), (TMPI_MALE, 0.3)])
def test_every_life_dies_though_the_table_is_left_open_or_the_multiplier_is_low(
    table_id, multiplier
):
    life = insured(108, multiplier, table_id, select=False)
    assert life.life.curve(np.array([float(life.life.horizon(multiplier))]), multiplier) == 0


def test_closing_a_short_table_is_flagged():
    short = with_multiplier(Basis(SMALL), 60, Triangle.crisp(1))
    assert [notice.code for notice in short.notices] == ["table_closed"]


@given(
    st.lists(st.floats(0, 6), min_size=1, max_size=30).map(sorted),
    st.sampled_from(["udd", "constant_force"]),
    st.integers(0, 40),
)
def test_survival_at_any_times_follows_the_fractional_rule_and_conditions_on_ageing(
    times, fractional, elapsed
):
    rates = np.array([0.1, 0.2, 0.3, 0.4, 1, 1, 1, 1, 1, 1])

    def survival(time):
        year, part = int(time), time % 1
        within = 1 - part * rates[year] if fractional == "udd" else (1 - rates[year]) ** part
        return np.prod(1 - rates[:year]) * within

    times = np.round(times, 6)
    life = Basis(SMALL, select=False, fractional=fractional).lives(60).aged(np.array([elapsed]))
    since = elapsed / 12
    expected = [survival(round(since + time, 13)) / survival(since) for time in times]
    assert life.curve(times) == pytest.approx(expected, abs=1e-10)


def test_many_lives_and_multipliers_at_once_equal_each_alone():
    basis, times = Basis(table(VBT_MALE)), np.arange(200) / 4
    ages, multipliers = [70, 99, 83], np.array([[1.0, 9], [0.5, 2], [3, 4]])
    together = basis.lives(ages).survival(times, multipliers)
    for row, age in enumerate(ages):
        assert (together[row, :, 1] == basis.lives(age).curve(times, multipliers[row, 1])).all()


def test_the_standard_ultimate_life_table_has_its_published_survivors():
    """Dickson, Hardy and Waters: 100,000 at 20 leave 98,576.37 at 50 and 75,657.16 at 80."""
    survivors = 100_000 * Basis(SULT).lives(20).curve(np.array([30.0, 60.0]))
    assert survivors == pytest.approx([98_576.37, 75_657.16], abs=0.005)


def test_a_law_is_exact_at_fractional_ages_and_its_force_is_scaled():
    life = Basis(SULT, improvement=0.02).lives(70.25).aged(np.array([7]))

    def force(time):
        return 2.5 * 0.98 ** int(time) * SULT.force(np.array(70.25 + time))

    hazard = quad(force, 7 / 12, 7 / 12 + 3.3, points=[1, 2, 3])[0]
    assert life.curve(np.array([3.3]), 2.5) == pytest.approx([np.exp(-hazard)], rel=1e-12)


def test_a_law_runs_until_survival_is_negligible():
    life = Basis(SULT).lives(40)
    end = life.horizon(0.5)
    before, at = life.curve(np.array([end - 3.0, end]), 0.5)
    assert at < 1e-17 < before


def test_a_law_with_a_negative_force_is_refused():
    with pytest.raises(InputError, match="negative force"):
        Basis(Makeham(-0.01, 1e-5, 1.1)).lives(30)


@pytest.mark.parametrize(("multiplier", "years"), [(1.0, 10.7), (2.0, 7.9)])
def test_life_expectancy_on_the_2008_vbt_is_as_published(multiplier, years):
    """A.M. Best, Life Settlement Cash Flow Model (2010): a male non-smoker of 80."""
    life = insured(80, multiplier, "soa:1002", multiplier_rule="force", fractional="udd").life
    assert expectancy_months(life, np.array([multiplier])) / 12 == pytest.approx([years], abs=0.05)


def test_uniform_deaths_in_one_year_have_a_mean_and_median_of_six_months():
    lives = Basis(SMALL, fractional="udd").lives([64, 64])
    assert expectancy_months(lives, np.ones(2), np.array([False, True])) == pytest.approx([6, 6])


def test_two_lives_are_independent():
    first, second = np.array([0.9]), np.array([0.5])
    assert joint_survival(first, second, "first_death") == pytest.approx([0.45])
    assert joint_survival(first, second, "second_death") == pytest.approx([0.95])


def test_a_date_of_birth_outside_the_table_is_named_as_the_cause():
    with pytest.raises(InputError) as refusal:
        with_multiplier(Basis(SMALL), Birth(date(2000, 1, 1)), Triangle.crisp(1), date(2026, 1, 1))
    assert refusal.value.path == ("date_of_birth",)
