"""Lives between two birthdays, lives selected some years ago, and a constant force."""

import numpy as np
import pytest

from domain.errors import InputError
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.expectancy import expectancy_months
from domain.mortality.improvement import ScaleFrom
from domain.mortality.insured import Report, with_multiplier, with_reports
from domain.mortality.laws import SULT, Makeham
from domain.mortality.lives import month_times
from tests.support.lives import TMPI_MALE, TODAY, VBT_MALE, table

ONE = Triangle.crisp(1.0)
MONTHS = month_times(30)


def curve(basis, age, years_ago=0):
    return with_multiplier(basis, age, ONE, TODAY, years_ago).life.curve(MONTHS, 2.0)


@pytest.mark.parametrize("fractional", ["udd", "constant_force"])
@pytest.mark.parametrize(("age", "years_ago"), [(45.4, 0), (45.25, 0), (45, 3), (45.9, 7)])
def test_a_life_is_selected_at_the_whole_age_below_and_is_alive_now(age, years_ago, fractional):
    basis = Basis(table(VBT_MALE), fractional=fractional, improvement=0.01)
    then = basis.lives(45 - years_ago).curve(age - 45 + years_ago + MONTHS, 2.0)
    assert curve(basis, age, years_ago) == pytest.approx(then / then[0], rel=1e-11)


@pytest.mark.parametrize("fractional", ["udd", "constant_force"])
def test_a_fractional_age_tends_to_the_whole_ages_on_either_side(fractional):
    basis = Basis(table(TMPI_MALE), fractional=fractional)
    assert curve(basis, 60 + 1e-8) == pytest.approx(curve(basis, 60), abs=1e-8)
    assert curve(basis, 61 - 1e-8) == pytest.approx(curve(basis, 61), abs=1e-8)


@pytest.mark.parametrize("source", [VBT_MALE, "sult"])
def test_a_scale_gives_the_same_calendar_rates_whenever_the_life_was_selected(source):
    basis = Basis(table(source), select=False, improvement=ScaleFrom(table("soa:2583"), 2012))
    assert curve(basis, 70, 5) == pytest.approx(curve(basis, 70), rel=1e-11)


def test_a_report_on_a_life_between_birthdays_is_met_from_now():
    person = with_reports(Basis(table(VBT_MALE)), 80.3, [Report(72)], TODAY)
    from_now = person.life.curve(month_times(45), person.multiplier.mode)
    assert (person.life.elapsed[0], from_now.sum() - 0.5) == pytest.approx((0.3, 72))


@pytest.mark.parametrize(("basis", "age"), [(Basis(table(VBT_MALE)), 20), (Basis(SULT), 3.5)])
def test_selection_before_the_first_age_is_refused_at_its_field(basis, age):
    with pytest.raises(InputError, match="would have been selected") as refusal:
        curve(basis, age, 5)
    assert refusal.value.path == ("selected_years_ago",)


@pytest.mark.parametrize("c", [1.1, 10])
def test_a_constant_force_gives_an_exponential_lifetime(c):
    basis = Basis(Makeham(0.1, 0, c))
    assert curve(basis, 40.5) == pytest.approx(np.exp(-0.2 * MONTHS), rel=1e-12)
    assert expectancy_months(basis.lives(40), np.array([2.0])) == pytest.approx([60], abs=2e-3)


def test_a_law_can_be_followed_beyond_its_usual_end():
    life = Basis(Makeham(0.01, 0, 1.1)).lives(40).followed_for(1000)
    assert life.curve(np.array([999.0, 1000.0])) == pytest.approx([np.exp(-9.99), 0])


def test_a_law_under_which_nobody_dies_is_refused():
    with pytest.raises(InputError, match="constant force") as refusal:
        Makeham(0, 0, 1.1)
    assert refusal.value.path == ("b",)
