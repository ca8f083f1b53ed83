"""Two ways to allow for a longer life: a factor on life expectancy, and a multiplier that fades."""

from datetime import date

import numpy as np
import pytest
from scipy.integrate import quad

from domain.errors import InputError
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.expectancy import expectancy_months, stretched_multipliers
from domain.mortality.insured import Birth, Report, with_multiplier, with_reports
from domain.mortality.laws import SULT
from domain.mortality.table import MortalityTable
from domain.settlement.valuation import value
from tests.support.lives import TODAY, VBT_MALE, settlement, table

VBT = Basis(table(VBT_MALE))
DOUBT = Triangle(0.9, 1.05, 1.25)
FLAT = MortalityTable(60, (0.01,) * 50)


def means(person):
    thrice = person.life.take(np.zeros(3, int))
    return expectancy_months(thrice, np.array(person.multiplier.corners))


def test_the_factor_stretches_the_longest_life_by_its_high_end_and_leaves_the_reports():
    reports, born = [Report(96, day=date(2024, 5, 20)), Report(60)], Birth(date(1945, 2, 10))
    stated = with_reports(VBT, born, reports, TODAY)
    doubted = with_reports(VBT, born, reports, TODAY, life_expectancy_factor=DOUBT)
    assert means(doubted) == pytest.approx(means(stated) * [1.25, 1.05, 0.9])
    assert doubted.assessment.multipliers.tolist() == stated.assessment.multipliers.tolist()


@pytest.mark.parametrize("basis", [VBT, Basis(SULT), Basis(SULT, wear_off_age=95)])
def test_the_factor_works_on_a_stated_multiplier(basis):
    stated = with_multiplier(basis, 75, Triangle(2, 3, 5))
    doubted = with_multiplier(basis, 75, Triangle(2, 3, 5), life_expectancy_factor=DOUBT)
    assert means(doubted) == pytest.approx(means(stated) * [1.25, 1.05, 0.9])


def test_one_life_expectancy_is_taken_as_known_unless_a_factor_is_stated():
    [notice] = with_reports(VBT, 80, [Report(72), Report(72)], TODAY).notices
    assert notice.code == "mortality_taken_as_known"
    sure = with_reports(VBT, 80, [Report(72)], TODAY, life_expectancy_factor=Triangle.crisp(1))
    assert (sure.notices, sure.multiplier.is_crisp) == ((), True)


def test_a_factor_that_reaches_past_the_table_is_refused():
    with pytest.raises(InputError, match=r"asks for 72\.0 to 720\.0 months") as refusal:
        with_reports(VBT, 80, [Report(72)], TODAY, life_expectancy_factor=Triangle(1, 1, 10))
    assert refusal.value.path == ("life_expectancy_factor",)


def test_many_lives_are_stretched_at_once_and_those_out_of_reach_are_nan():
    lives, multipliers = VBT.lives([60, 80, 90]), np.array([1.0, 5.0, 4.0])
    solved = stretched_multipliers(lives, multipliers, np.array([1, 1.5, 3]))
    assert solved[:, 0].tolist() == multipliers.tolist()
    longer = expectancy_months(lives, solved[:, 1])
    assert longer == pytest.approx(1.5 * expectancy_months(lives, multipliers))
    assert np.isnan(solved[:, 2]).tolist() == [True, False, False]


@pytest.mark.parametrize(("wear_off_age", "years"), [(80, 20), (65, 10), (50, 10)])
@pytest.mark.parametrize("rule", ["linear", "force"])
def test_a_multiplier_fades_to_1_over_at_least_ten_years(wear_off_age, years, rule):
    life = Basis(FLAT, multiplier_rule=rule, wear_off_age=wear_off_age).lives(60)
    curve = life.curve(np.arange(31.0), 8.0)
    worn = 8.0 ** np.maximum(1 - np.arange(30) / years, 0)
    assert curve[1:] / curve[:-1] == pytest.approx(
        0.99**worn if rule == "force" else 1 - worn / 100
    )


def test_on_a_law_the_faded_multiplier_scales_each_years_force():
    life = Basis(SULT, wear_off_age=90).lives(70.5).aged(np.array([18]))
    hazard, _ = quad(
        lambda t: 6 ** max(0, 1 - t // 1 / 19.5) * SULT.force(np.array(70.5 + t)),
        1.5,
        25.75,
        points=range(2, 26),
    )
    assert life.curve(np.array([24.25]), 6.0) == pytest.approx([np.exp(-hazard)])
    assert life.curve(np.array([float(life.horizon(6.0))]), 6.0) < 1e-17


def test_a_report_is_solved_on_the_fading_shape_and_leaves_a_longer_tail():
    """The price is that of a separate implementation."""
    fading = with_reports(Basis(table(VBT_MALE), wear_off_age=100), 80, [Report(72)], TODAY)
    lasting = with_reports(VBT, 80, [Report(72)], TODAY)
    valued = value(settlement(fading, benefit=(1e6,), premiums=48_000, timing="monthly"))
    assert (valued.price.core, valued.life_expectancy_months) == pytest.approx((344_685.736, 72))
    at_95 = [x.life.curve(np.array([15.0]), x.multiplier.mode)[0] for x in (fading, lasting)]
    assert at_95[0] > 10 * at_95[1]
