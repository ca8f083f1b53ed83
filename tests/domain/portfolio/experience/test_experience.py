"""Actual against expected deaths: who is exposed for how long, and what the count says."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from scipy import stats

from domain.mortality.basis import Basis
from domain.mortality.insured import Birth, Report, with_reports
from domain.mortality.table import MortalityTable
from domain.portfolio.experience.ratios import ratio_by_amount, ratio_by_lives
from domain.portfolio.experience.study import study
from domain.portfolio.experience.survivors import Survivors
from tests.support.experience import CONSTANT, END, FORCE, LIFE, assumed_on, studied, tape_of, years
from tests.support.lives import VBT_MALE, table

SIX_YEARS = FORCE * years(LIFE["entry"], END)


def totals(cells):
    return len(cells.lives), cells.actual.sum(), pytest.approx(cells.expected.sum())


def by_group(cells, column):
    values = getattr(cells, column)
    return {group: values[cells.groups == group].sum() for group in cells.groups.tolist()}


def codes(found):
    return [notice.code for notice in found.notices]


@pytest.mark.parametrize(
    ("dates", "leaves", "deaths"),
    [
        ({}, END, 0),
        ({"died": "2023-02-01"}, "2023-02-01", 1),
        ({"died": "2020-06-15"}, "2020-06-15", 1),
        ({"died": END}, END, 1),
        ({"died": "2026-06-16"}, END, 0),
        ({"exit": "2022-01-01"}, "2022-01-01", 0),
        ({"exit": "2022-01-01", "died": "2022-01-02"}, "2022-01-01", 0),
        ({"exit": "2022-03-01", "died": "2022-01-02"}, "2022-01-02", 1),
    ],
)
def test_a_life_is_exposed_until_its_death_its_exit_or_the_studys_end(dates, leaves, deaths):
    found, faults = studied([LIFE | dates | {"multiplier": 2}], CONSTANT)
    expected = 2 * FORCE * years(LIFE["entry"], leaves)
    assert not faults
    assert totals(found.by_age) == (1, deaths, expected)
    for cells in (found.by_year_since_entry, found.by_calendar_year):
        assert totals(cells)[1:] == (deaths, expected)
    assert found.cumulative[:, -1] == pytest.approx([deaths, expected])


def test_exposure_is_cut_at_anniversaries_at_year_ends_and_at_month_ends():
    found, _ = studied([LIFE | {"died": "2021-12-31"}], CONSTANT)
    stay, in_2020 = years("2020-06-15", "2021-12-31"), years("2020-06-15", "2020-12-31")
    since_entry, calendar = found.by_year_since_entry, found.by_calendar_year
    assert by_group(since_entry, "expected") == pytest.approx({1: FORCE, 2: FORCE * (stay - 1)})
    assert by_group(since_entry, "actual") == {1: 0, 2: 1}
    by_year = {2020: FORCE * in_2020, 2021: FORCE * (stay - in_2020)}
    assert by_group(calendar, "expected") == pytest.approx(by_year)
    assert by_group(calendar, "actual") == {2020: 0, 2021: 1}
    ends = found.month_ends.tolist()
    assert (ends[0], ends[-2], ends[-1]) == (date(2020, 6, 30), date(2026, 5, 31), END)
    assert ends[found.cumulative[0].argmax()] == date(2021, 12, 31)
    assert found.cumulative[1, 0] == pytest.approx(FORCE * 15 / 365.25)


def test_a_life_enters_with_the_curve_of_a_quote_on_that_day_and_no_later_report():
    known = [Report(90, day=date(2019, 1, 31)), Report(70, day=date(2020, 2, 10))]
    basis, entry = Basis(table(VBT_MALE), multiplier_rule="force"), date(2020, 6, 15)
    quoted = with_reports(basis, Birth(date(1945, 3, 10)), known, entry)
    hazards = -np.log(quoted.life.curve(np.arange(80) / 12, quoted.multiplier.mode))
    reports = [(x.months, x.day, "") for x in known] + [(20, "2024-01-01", "")]

    found, _ = studied([LIFE | {"reports": reports}])

    expected = np.interp(12 * years(entry, END), np.arange(80), hazards)
    assert totals(found.by_age) == (1, 0, expected)
    assert codes(found) == ["later_reports_left_out"]


def test_without_an_entry_date_a_life_enters_on_its_newest_reports_date():
    life = {"born": "1945-03-10", "reports": [(70, "2021-02-10", ""), (90, "2019-01-31", "")]}
    dated = studied([life | {"entry": "2021-02-10"}])[0]
    assert totals(studied([life])[0].by_age) == totals(dated.by_age)


def test_each_underwriter_is_judged_on_its_own_reports_alone():
    a, b, a_again = (
        (60, "2020-01-05", "AVS"),
        (100, "2020-03-01", "ITM"),
        (66, "2019-05-05", "avs."),
    )
    found, _ = studied([LIFE | {"reports": x} for x in ([a, b, a_again], [b], [(80, None, "")])])

    def alone(*reports):
        return studied([LIFE | {"reports": list(reports)}])[0].by_age.expected.sum()

    expected = {"AVS": alone(a, a_again), "ITM": 2 * alone(b)}
    assert by_group(found.by_underwriter, "expected") == pytest.approx(expected)
    assert sorted(found.by_underwriter.groups) == ["AVS", "ITM", "ITM"]


def test_a_rejected_row_is_in_no_underwriters_figures():
    sound, impossible = (60, "2020-01-05", "AVS"), (1500, "2020-03-01", "ITM")
    found, _ = studied([LIFE | {"reports": x} for x in ([sound], [sound, impossible])])
    assert found.by_underwriter.groups.tolist() == ["AVS"]


def test_a_life_counts_once_with_the_face_of_all_its_policies_in_whichever_block():
    first = LIFE | {"id": "A", "face": 100, "exit": "2022-01-01"}
    later = first | {"entry": "2021-05-01", "face": 250, "multiplier": 9, "exit": None}
    two_reports = LIFE | {"died": "2020-06-15", "reports": 2 * [(90, "2020-01-01", "")]}
    blocks = [tape_of([later]), tape_of([first | {"died": "2024-01-01"}, two_reports], 2)]
    found, _ = study(blocks, assumed_on(CONSTANT))
    assert totals(found.by_age) == (2, 2, FORCE * years("2020-06-15", "2024-01-01"))
    assert sorted(found.members.death_benefits) == [350, 1000]


@pytest.mark.parametrize(
    ("policy", "lives", "deaths", "expected"),
    [
        ({"died": "2021-06-15"}, 2, 1, FORCE * 365 / 365.25 + SIX_YEARS),
        ({"died": "2021-06-15", "first_death": True}, 2, 1, 2 * FORCE * 365 / 365.25),
        ({"died": "2015-01-01"}, 1, 0, SIX_YEARS),
    ],
)
def test_both_lives_of_a_joint_policy_are_followed_while_it_lasts(policy, lives, deaths, expected):
    found, faults = studied([LIFE | policy | {"second": {"born": "1948-01-01"}}], CONSTANT)
    assert not faults
    assert totals(found.by_age) == (lives, deaths, expected)


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        ({"died": "2020-06-14"}, "date_of_death"),
        ({"exit": "2019-01-01"}, "exit_date"),
        ({"entry": None}, "entry_date"),
        ({"reports": [(80, "2021-01-01", "")]}, "entry_date"),
        ({"born": "2021-01-01"}, "date_of_birth"),
        ({"reports": [(1500, "2020-01-01", "")]}, "life_expectancy_months"),
        (
            {"second": {"born": "1948-01-01", "reports": [(1500, None, "")]}},
            "life_expectancy_months",
        ),
    ],
)
def test_a_row_that_cannot_be_studied_is_rejected_whole(wrong, field):
    found, [fault] = studied([LIFE, LIFE | wrong])
    assert (fault.row, fault.field.name) == (2, field)
    assert totals(found.by_age) == totals(studied([LIFE])[0].by_age)
    assert studied([LIFE | wrong])[0] is None


def test_a_life_that_enters_after_the_end_or_outlives_the_table_is_not_counted_there():
    short = MortalityTable(60, (0.05,) * 19)
    found, faults = studied([LIFE | {"died": "2025-01-01"}, LIFE | {"entry": "2027-01-01"}], short)
    assert not faults
    assert found.by_age.actual.tolist() == [0]
    assert found.by_age.expected == pytest.approx([-3 * np.log(0.95)], rel=1e-3)
    assert codes(found) == ["entered_after_study_end", "table_closed"]
    assert found.life_expectancy_factor is None


def test_the_factors_weigh_the_deaths_against_the_doubt_beforehand():
    found, _ = studied(40 * [LIFE] + 9 * [LIFE | {"died": "2022-06-15"}], CONSTANT)
    expected = found.by_age.expected.sum()
    gamma = stats.gamma(16 + 9, scale=1 / (16 + expected))
    corners = np.array([gamma.ppf(0.05), gamma.mean(), gamma.ppf(0.95)])
    assert found.mortality_factor.corners == pytest.approx(corners)
    assert found.credibility == pytest.approx(expected / (expected + 16))
    # At a constant force, life expectancy is in inverse proportion to it.
    assert found.life_expectancy_factor.corners == pytest.approx(1 / corners[::-1], rel=1e-4)
    certain, _ = studied([LIFE], CONSTANT, mortality_error=0)
    assert (certain.life_expectancy_factor.corners, certain.credibility) == ((1, 1, 1), 0)


@pytest.mark.parametrize(("deaths", "low", "high"), [(0, 0, 2.996), (10, 5.425, 16.962)])
def test_the_interval_is_garwoods_for_a_poisson_count(deaths, low, high):
    by_lives, by_amount = ratio_by_lives(deaths, 2), ratio_by_amount(7 * deaths, 7 * 2, 49 * 2)
    assert (2 * by_lives.low, 2 * by_lives.high) == pytest.approx((low, high), abs=5e-4)
    assert vars(by_amount) == pytest.approx(vars(by_lives))
    assert ratio_by_lives(deaths, 0) is None


def test_the_intervals_hold_a_known_factor_about_nine_times_in_ten():
    factor, studies, lives, random = 0.7, 300, 150, np.random.default_rng(17)
    basis, entry = Basis(table(VBT_MALE), multiplier_rule="force"), np.datetime64(LIFE["entry"])
    quoted = with_reports(basis, Birth(date(1945, 3, 10)), [Report(72)], entry.item())
    hazards = -np.log(quoted.life.curve(np.arange(241) / 12, quoted.multiplier.mode))
    months = np.interp(random.exponential(1 / factor, studies * lives), hazards, np.arange(241))
    deaths = entry + np.ceil(months * 365.25 / 12).astype(int)
    one = tape_of([LIFE | {"reports": [(72, LIFE["entry"], "")]}])
    tape = one.take(np.zeros(len(deaths), int))
    numbers = np.arange(len(deaths))
    life = replace(tape.lives[0], keys=(numbers + 1).astype(np.uint64), death_days=deaths)

    cells = study([replace(tape, rows=numbers, lives=(life,))], assumed_on())[0].by_age

    actual, expected = (x.reshape(studies, lives) for x in (cells.actual, cells.expected))
    faces = random.lognormal(0, 0.8, actual.shape)
    amounts = [x.sum(axis=1) for x in (faces * actual, faces * expected, faces**2 * expected)]
    by_lives = map(ratio_by_lives, actual.sum(axis=1), expected.sum(axis=1))
    for ratios in (by_lives, map(ratio_by_amount, *amounts)):
        assert 0.86 < np.mean([x.low < factor < x.high for x in ratios]) < 0.96
    assert actual.sum() / expected.sum() == pytest.approx(factor, rel=0.02)


@pytest.mark.parametrize("fractional", ["udd", "constant_force"])
def test_survivors_months_under_a_factor_are_those_of_the_curve_raised_to_it(fractional):
    basis = Basis(table(VBT_MALE), multiplier_rule="force", fractional=fractional)
    lives = basis.lives(np.array([70.0, 88.0]), np.array([2020, 2020])).later(np.array([3.3, 0.07]))
    multipliers, factors = np.array([0.8, 6.0]), np.array([0.05, 1.0, 2.5])
    curves = lives.survival(np.arange(721) / 12, multipliers[:, None])
    plain = (curves**factors).sum(axis=(0, 1)) - 2 * 0.5
    assert Survivors(lives, multipliers).summed_months(factors) == pytest.approx(plain, rel=1e-12)
