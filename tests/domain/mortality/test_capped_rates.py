"""The rule `linear` caps a rate at 1. Short and outlived reports must not be priced on that cap."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.dates import age_on, months_elapsed
from domain.errors import InputError
from domain.mortality.basis import Basis
from domain.mortality.expectancy import expectancy_months, solve_multipliers, solving_limit
from domain.mortality.insured import Birth, Report, with_multiplier, with_reports
from domain.mortality.table import MortalityTable
from domain.settlement.valuation import value
from domain.settlement.what_if import sensitivity
from tests.support.lives import TODAY, VBT_FEMALE, VBT_MALE, insured, settlement, table, triangle

AUTOMATIC = Basis(table(VBT_MALE), automatic_rule=True)
SMALL = MortalityTable(60, (0.1, 0.2, 0.3, 0.4, 0.5))


def codes(notices):
    return [notice.code for notice in notices]


def priced(person):
    terms = {"rate": 0.14, "benefit": (1e6,), "premiums": 48_000, "timing": "monthly"}
    return value(settlement(person, **terms))


@pytest.mark.parametrize(
    ("born", "report", "price", "months"),
    [
        (date(1960, 3, 1), Report(6, day=date(2025, 6, 15)), 936_565.323, 3.923947),
        (date(1930, 3, 1), Report(24, day=date(2021, 6, 15)), 903_246.323, 6.417768),
    ],
)
def test_a_life_that_has_outlived_its_report_keeps_a_tail(born, report, price, months):
    """The figures are those of a separate implementation."""
    person = with_reports(AUTOMATIC, Birth(born), [report], TODAY)
    assert person.basis.multiplier_rule == "force"
    assert priced(person).price.core == pytest.approx(price, abs=0.01)
    assert priced(person).life_expectancy_months == pytest.approx(months, abs=1e-6)


def test_an_ordinary_report_stays_on_the_linear_rule():
    person = with_reports(AUTOMATIC, 80, [Report(72)], TODAY)
    assert person.basis.multiplier_rule == "linear"
    assert person.multiplier.mode == pytest.approx(5.744183474)


def test_one_short_report_moves_all_of_a_lifes_reports_to_the_force():
    reports = [Report(72), Report(24)]
    on_force = with_reports(Basis(table(VBT_MALE), multiplier_rule="force"), 90, reports, TODAY)
    person = with_reports(AUTOMATIC, 90, reports, TODAY)
    assert person.assessment.multipliers == pytest.approx(on_force.assessment.multipliers)
    assert person.multiplier.corners == pytest.approx(on_force.multiplier.corners)


def test_a_young_life_with_months_to_live_needs_a_multiplier_above_the_stated_limit():
    person = with_reports(Basis(table(VBT_FEMALE), automatic_rule=True), 30, [Report(6)], TODAY)
    assert person.multiplier.mode > 10_000
    assert priced(person).life_expectancy_months == pytest.approx(6)
    assert sensitivity(priced(person).settlement, [5]).multipliers[0] > person.multiplier.mode
    assert [solving_limit(x) for x in (50, 10_000, 5e6)] == [50, 1e6, 5e6]


@pytest.mark.parametrize(
    ("multiplier", "months_ago", "years"),
    [(2.0, 0, np.inf), (2.6, 0, 3), (4, 6, 1.5), (4, 40, 0), (4.99, 0, np.inf)],
)
def test_the_cap_counts_before_the_last_year_and_if_enough_lives_reach_it(
    multiplier, months_ago, years
):
    life = Basis(SMALL).lives(60).aged(np.array([months_ago]))
    assert life.capped_times(np.array([multiplier])).tolist() == [years]
    assert life.on_force(np.array([True])).capped_times(np.array([multiplier])) == [np.inf]


def test_a_rate_that_is_1_in_the_table_itself_is_no_cap():
    padded = Basis(MortalityTable(60, (0.1, 1.0, 1.0, 1.0)))
    assert with_multiplier(padded, 60, triangle(2.0)).notices == ()


def test_a_cap_that_is_kept_is_flagged_on_cover_that_reaches_it():
    person = with_multiplier(Basis(SMALL), 60, triangle(4.0))
    [notice] = person.notices_over(3)
    assert notice.code == "mortality_capped"
    assert "after 24 months. 12.0% of such lives" in notice.message
    assert person.notices_over(2) == []
    assert insured(80, 3.0).notices == ()


def test_a_report_outlived_under_a_stated_linear_rule_is_refused_with_the_cure():
    old = [Report(24, day=date(2021, 6, 15))]
    with pytest.raises(InputError, match=r"outlived.*multiplier_rule to `force`"):
        with_reports(Basis(table(VBT_MALE)), Birth(date(1930, 3, 1)), old, TODAY)


def test_a_short_report_outlived_under_even_deaths_is_refused_with_a_cure_that_works():
    born, old = Birth(date(1950, 1, 1)), [Report(6, day=date(2024, 6, 15))]
    with pytest.raises(InputError, match=r"outlived.*fractional to `constant_force`"):
        with_reports(replace(AUTOMATIC, fractional="udd"), born, old, TODAY)
    assert "report_outlived" in codes(with_reports(AUTOMATIC, born, old, TODAY).notices)


def test_a_report_that_left_almost_no_chance_of_living_until_now_is_flagged():
    born = Birth(date(1960, 3, 1))
    recent, old = ([Report(6, day=date(year, 6, 15))] for year in (2025, 2024))
    assert "report_outlived" in codes(with_reports(AUTOMATIC, born, old, TODAY).notices)
    assert "report_outlived" not in codes(with_reports(AUTOMATIC, born, recent, TODAY).notices)


@settings(max_examples=120)
@given(
    days_old=st.integers(30 * 366, 104 * 365),
    held=st.lists(
        st.tuples(
            st.floats(1, 24) | st.floats(1, 150),
            st.sampled_from(["mean", "median"]),
            st.integers(0, 3650),
        ),
        min_size=1,
        max_size=3,
    ),
    table_id=st.sampled_from([VBT_MALE, VBT_FEMALE, "soa:3267", "soa:3272"]),
)
def test_any_report_that_a_living_person_could_hold_is_priced(days_old, held, table_id):
    """Such a report left the person over one chance in a billion of living until today."""
    born, basis = TODAY - timedelta(days_old), Basis(table(table_id), automatic_rule=True)
    on_force = Basis(table(table_id), multiplier_rule="force")

    def could_be_held(report):
        life = on_force.lives(age_on(report.day, born, "nearest"))
        median = np.array([report.statistic == "median"])
        [multiplier] = solve_multipliers(life, np.array([report.months]), median)
        return life.curve(np.array([months_elapsed(report.day, TODAY) / 12]), multiplier) > 1e-9

    drawn = [Report(months, kind, TODAY - timedelta(days)) for months, kind, days in held]
    reports = [each for each in drawn if could_be_held(each)] or [Report(1)]

    person = with_reports(basis, Birth(born), reports, TODAY)

    assert np.isfinite(priced(person).price.cuts).all()
    found = person.assessment
    assert (found.aged.capped_times(found.multipliers) == np.inf).all()
    [mean] = expectancy_months(person.life, np.array([person.multiplier.mode]))
    assert mean == pytest.approx(found.aged_months.mean(), abs=0.05)


def test_a_report_too_short_for_evenly_spread_deaths_is_refused_with_the_cure():
    basis = Basis(table(VBT_MALE), fractional="udd", automatic_rule=True)
    with pytest.raises(InputError, match=r"set mortality\.fractional to `constant_force`"):
        with_reports(basis, 80, [Report(4)], TODAY)


CURES = {
    "fractional to `constant_force`": {"fractional": "constant_force"},
    "multiplier_rule to `force`": {"multiplier_rule": "force"},
    "leave out mortality.wear_off_age": {"wear_off_age": None},
}


@pytest.mark.parametrize(
    ("options", "months", "year", "named"),
    [
        ({"fractional": "udd"}, 4, 2026, ["fractional"]),
        ({}, 12, 2022, ["multiplier_rule"]),
        ({"fractional": "udd"}, 4, 2025, ["fractional", "multiplier_rule"]),
        ({"wear_off_age": 90}, 330, 2026, ["wear_off_age"]),
        # No option would price these, so none is offered.
        ({"fractional": "udd"}, 0.4, 2026, []),
        ({"fractional": "udd"}, 2, 2020, []),
        ({}, 2, 2020, []),
    ],
)
def test_a_refusal_names_just_the_options_that_would_price_the_report(options, months, year, named):
    basis, born = Basis(table(VBT_MALE), **options), Birth(date(1946, 3, 1))
    reports = [Report(months, day=date(year, 3, 15))]
    with pytest.raises(InputError) as refusal:
        with_reports(basis, born, reports, TODAY)
    changes = {
        k: v for x, cure in CURES.items() if x in str(refusal.value) for k, v in cure.items()
    }
    assert list(changes) == named
    if changes:
        found = with_reports(replace(basis, **changes), born, reports, TODAY).assessment
        assert np.isfinite(found.triangles).all()
    else:
        with pytest.raises(InputError):
            with_reports(AUTOMATIC, born, reports, TODAY)


def test_a_report_of_days_is_refused_with_a_figure_that_is_priced():
    with pytest.raises(InputError, match="give 1 for a life expectancy of days"):
        with_reports(AUTOMATIC, 30, [Report(0.25)], TODAY)
    person = with_reports(AUTOMATIC, 30, [Report(1)], TODAY)
    assert priced(person).life_expectancy_months == pytest.approx(1)
