"""A policy on a tape has the figures of its single quote, under every option."""

from datetime import date

import pytest

from domain.dates import add_months
from tests.support.portfolios import POLICY, made_up, valued
from tests.support.single_quotes import assert_as_quoted, single_quote

LONGER = {"low": 0.95, "mode": 1.1, "high": 1.25}
DEARER = {"low": 1, "mode": 1.1, "high": 1.6}
CONTESTED = {"low": 0.8, "mode": 0.98, "high": 1}


@pytest.mark.parametrize(
    "assumed",
    [
        {},
        {"discount_rate": 0},
        {"discount_rate": {"low": 0.02, "mode": 0.3, "high": 1}},
        {"discount_rate": {"opinions": [0.1, 0.12, 0.17]}, "age_basis": "last"},
        {"timing": "annual"},
        {"timing": "annual", "frequency": 4, "first_due_months": 2, "collection_lag_months": 3},
        {"collection_lag_months": 1.5, "frequency": 1, "first_due_months": 7},
        {"pays_on": "first_death", "maturity_age": 100},
        {"maturity_age": 95.5, "at_maturity": "endow", "timing": "annual"},
        {"maturity_age": 95, "at_maturity": "extend"},
        {"mortality": {"table": "tmpi-2023-male", "fractional": "udd", "improvement": 0.01}},
        {"mortality": {"table": "soa:3265", "select": False, "multiplier_rule": "force"}},
        {
            "mortality": {
                "table": "soa:3266",
                "improvement": {"scale": "soa:2583", "base_year": 2015},
            }
        },
        {"mortality": {"table": "sult"}},
        {"mortality": {"law": "makeham", "a": 0.01, "b": 0}},
        {"maturity_date": "2033-01-31", "timing": "annual"},
        {"maturity_age": 82, "at_maturity": "extend", "timing": "annual"},
        {"mortality": {"wear_off_age": 95}, "life_expectancy_factor": LONGER},
        {"premium_factor": DEARER, "benefit_factor": CONTESTED},
        {"premium_factor": 1.2, "benefit_factor": 0.9, "life_expectancy_factor": 1.1},
    ],
    ids=str,
)
def test_each_policy_has_the_price_and_cuts_of_its_single_quote(assumed):
    rows = made_up(15)
    assert_as_quoted(valued(rows, **assumed), [single_quote(row, **assumed) for row in rows])


def test_a_rows_own_terms_and_reports_are_those_of_its_single_quote():
    plain, reported, twice, joint, _ = made_up(5)
    rows = [
        plain | {"loan": 20_000, "retained_benefit": 5000, "maturity_age": 99},
        reported | {"life_expectancy_statistic": "median"},
        twice | {"life_expectancy_weight": 3, "life_expectancy_statistic_2": "median"},
        joint | {"pays_on": "first_death"},
        POLICY | {"age": 120, "multiplier": 0.5},
        POLICY | {"age": 18, "death_benefit": 1e18, "annual_premium": 1e15, "multiplier": 10_000},
        POLICY | {"death_benefit": 1e-9, "annual_premium": 0},
    ]
    assert_as_quoted(valued(rows), [single_quote(row) for row in rows])


def test_a_range_of_multipliers_comes_from_the_row_or_from_the_assumptions():
    ranged = {"low": 1.5, "mode": 2, "high": 3.5}
    unrated = {name: value for name, value in POLICY.items() if name != "multiplier"}
    rows = [POLICY | {"multiplier_low": 1.5, "multiplier_high": 3.5}, unrated]
    quote = single_quote(POLICY | {"multiplier": ranged})
    assert_as_quoted(valued(rows, multiplier=ranged), [quote, quote])


def test_crisp_lives_are_priced_at_a_negative_yield():
    rate = {"low": -0.5, "mode": -0.01, "high": 0.1}
    assert_as_quoted(
        valued([POLICY], discount_rate=rate), [single_quote(POLICY, discount_rate=rate)]
    )


def test_tables_by_sex_and_options_alone_pick_each_lifes_basis():
    rows = [POLICY, POLICY | {"sex": "female", "smoker": True}]
    by_sex = {sex: {"table": f"tmpi-2023-{sex}"} for sex in ("male", "female")}
    quotes = [single_quote(row, mortality=by_sex[row["sex"]]) for row in rows]
    assert_as_quoted(valued(rows, mortality=by_sex), quotes)

    improved = [{"table": table, "improvement": 0.02} for table in ("soa:3265", "soa:3268")]
    quotes = [single_quote(row, mortality=x) for row, x in zip(rows, improved, strict=True)]
    assert_as_quoted(valued(rows, mortality={"improvement": 0.02}), quotes)


@pytest.mark.parametrize("timing", ["monthly", "annual"])
@pytest.mark.parametrize(
    ("heading", "first_day"),
    [
        (lambda n, day: f"premium_{n + 1}", date(2026, 6, 15)),
        (lambda n, day: f"Month {n}", date(2026, 6, 15)),
        (lambda n, day: f"{day:%b-%y}", date(2026, 6, 15)),
        (lambda n, day: f"premium_{day:%Y_%m}", date(2026, 6, 15)),
        (lambda n, day: f"{day}", date(2026, 7, 1)),
    ],
)
def test_a_column_for_each_month_is_priced_as_dated_premiums(heading, first_day, timing):
    due = [(add_months(first_day, n), 2.0 + n % 5) for n in range(40)]
    listed = {heading(n, day): amount for n, (day, amount) in enumerate(due)}
    row = {name: value for name, value in POLICY.items() if name != "annual_premium"}
    dated = {"dated": [{"date": day, "amount": amount} for day, amount in due]}

    outcome = valued([row | listed, POLICY], timing=timing)

    quotes = [single_quote(row, dated, timing=timing), single_quote(POLICY, timing=timing)]
    assert_as_quoted(outcome, quotes)
    [warning] = [x for x in outcome.findings["warnings"] if x["code"].startswith("premium_sch")]
    assert warning["message"].startswith("1 of 2 policies")


def test_the_annual_premium_goes_on_after_the_last_listed_month():
    listed = {f"premium_{n}": 1.0 for n in range(1, 25)}
    quote = single_quote(POLICY, {"by_year": [12, 12, 30]})
    assert_as_quoted(valued([POLICY | listed]), [quote])


def test_a_policy_is_flagged_as_its_single_quote_is():
    old = {"life_expectancy_months": 90, "life_expectancy_date": "2023-01-01"}
    reported = {
        "sex": "male",
        "date_of_birth": "1945-01-01",
        "death_benefit": 1000,
        "annual_premium": 9,
    }
    rows = [
        POLICY,
        POLICY | {"annual_premium": 400},
        POLICY | {"age": 97},
        POLICY | {"multiplier": 0.01},
        reported | old,
        reported | old | {"life_expectancy_months_2": 130},
    ]
    flagged = [set((row[12] or "").split()) for row in valued(rows).export.policy_rows()][1:]
    expected = [{x.code for x in single_quote(row).notices} for row in rows]
    assert [codes - {"stress_out_of_reach"} for codes in flagged] == expected
    assert len(set().union(*expected)) == 6


def test_a_premium_that_runs_past_maturity_is_flagged_as_on_a_single_quote():
    old, assumed = POLICY | {"age": 90}, {"timing": "annual", "at_maturity": "extend"}
    rows = [old | {"maturity_age": 92.25}, old | {"maturity_age": 92}, old]
    on_tape = [row[12] or "" for row in valued(rows, **assumed).export.policy_rows()][1:]
    alone = [[x.code for x in single_quote(row, **assumed).notices] for row in rows[:2]]
    assert ["premium_past_maturity" in codes for codes in on_tape] == [True, False, False]
    assert ["premium_past_maturity" in codes for codes in alone] == [True, False]
