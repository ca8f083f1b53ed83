from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.errors import InputError
from domain.mortality.basis import Basis
from domain.mortality.expectancy import expectancy_months
from domain.mortality.insured import Birth, Report, with_reports
from domain.mortality.laws import SULT
from domain.mortality.lives import month_times
from tests.support.lives import TODAY, VBT_FEMALE, VBT_MALE, table

BORN = Birth(date(1945, 2, 10))
OLD, NEW = Report(96, day=date(2024, 5, 20)), Report(60, day=date(2025, 11, 3), weight=2)


def underwritten(*reports, born=BORN):
    return with_reports(Basis(table(VBT_FEMALE)), born, reports, TODAY)


@given(
    age=st.integers(50, 92),
    months=st.floats(2, 200),
    statistic=st.sampled_from(["mean", "median"]),
    rule=st.sampled_from(["linear", "force"]),
    law=st.booleans(),
)
def test_a_solved_curve_gives_back_its_report(age, months, statistic, rule, law):
    basis = Basis(SULT if law else table(VBT_MALE), multiplier_rule=rule, improvement=0.01)
    multiplier = with_reports(basis, age, [Report(months, statistic)], TODAY, 1e6).multiplier.mode
    curve = basis.lives(age).curve(month_times(100), multiplier)
    if statistic == "mean":
        assert curve.sum() - 0.5 == pytest.approx(months, rel=1e-6)
    else:
        assert np.interp(months, np.arange(len(curve)), curve) == pytest.approx(0.5, rel=1e-6)


def test_a_report_is_aged_by_survival_on_its_own_select_curve():
    """Neither 96 less the 24 months since, nor a new select period at today's age."""
    person = underwritten(OLD)
    multiplier = person.multiplier.mode
    then = Basis(table(VBT_FEMALE)).lives(79).curve(month_times(45), multiplier)
    aged = then[24:].sum() / then[24] - 0.5
    assert person.assessment.aged_months == pytest.approx([aged])
    assert aged > 96 - 24 + 3
    reselected = expectancy_months(person.basis.lives(person.age), np.array([multiplier]))
    assert reselected > aged + 3


def test_the_triangle_meets_the_longest_mean_and_shortest_life_not_the_mean_multiplier():
    person = underwritten(NEW, OLD)
    shortest, longest = person.assessment.aged_months
    thrice = person.life.take(np.zeros(3, int))
    met = expectancy_months(thrice, np.array(person.multiplier.corners))
    assert met == pytest.approx([longest, (longest + 2 * shortest) / 3, shortest])
    averaged = np.average(person.assessment.multipliers, weights=[2, 1])
    assert person.multiplier.mode != pytest.approx(averaged, rel=0.02)


def test_the_order_of_reports_does_not_matter():
    assert underwritten(OLD, NEW).multiplier == underwritten(NEW, OLD).multiplier


def test_stale_reports_and_reports_far_apart_are_flagged():
    person = underwritten(Report(140, day=date(2023, 1, 5)), NEW)
    assert [notice.code for notice in person.notices] == ["stale_report", "reports_far_apart"]
    assert underwritten(Report(70), Report(80)).notices == ()


@pytest.mark.parametrize(
    ("report", "field", "words"),
    [
        (Report(600), "months", "No multiplier"),
        (Report(0.2), "months", "No multiplier"),
        (Report(3, day=date(2020, 1, 1)), "months", "outlived"),
        (Report(60, day=date(2026, 6, 16)), "date", "on or before the valuation date"),
        (Report(60, day=date(1940, 1, 1)), "date", "after the date of birth"),
    ],
)
def test_an_impossible_report_is_refused_at_its_field(report, field, words):
    with pytest.raises(InputError, match=words) as refusal:
        underwritten(NEW, report)
    assert refusal.value.path == ("life_expectancy_reports", 1, field)
