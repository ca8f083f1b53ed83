"""Hard lives on a tape get the prices and the warnings of their single quotes."""

import numpy as np
import pytest

import lifequote
from domain.portfolio.cautions import codes
from tests.support.portfolios import ASSUMED, valued

MONTH_END = {"valuation_date": "2026-06-30"}
DOUBT = {"low": 0.9, "mode": 1.05, "high": 1.25}
LIVES = [
    ({"date_of_birth": "1960-03-01"}, [(6, "2025-06-15")]),
    ({"date_of_birth": "1960-03-01"}, [(6, "2024-06-15")]),
    ({"date_of_birth": "1944-03-15"}, [(48, "2026-05-31")]),
    ({"date_of_birth": "1936-03-15"}, [(60, "2025-01-31"), (20, "2026-03-31")]),
    ({"date_of_birth": "1946-03-15"}, [(80, "2025-01-31"), (70, "2026-03-31")]),
    ({"date_of_birth": "1996-01-01"}, [(6, "2026-06-30")]),
    ({"age": 78.6, "multiplier": 2}, []),
    ({"age": 90, "multiplier": 9, "smoker": True}, []),
    ({"age": 75, "multiplier": 1}, []),
]
OF_TAPES_ALONE = {"force_rule_used", "stress_out_of_reach"}


def row(life, reports):
    cells = {"sex": "male", "smoker": False, "death_benefit": 1000, "annual_premium": 10, **life}
    for suffix, (months, day) in zip(("", "_2"), reports, strict=False):
        cells |= {f"life_expectancy_months{suffix}": months, f"life_expectancy_date{suffix}": day}
    return cells


def quote(life, reports, options):
    insured = {"sex": "male", "smoker": False, **life, **options}
    if reports:
        insured["life_expectancy_reports"] = [{"months": x, "date": day} for x, day in reports]
    policy = {"death_benefit": 1000, "premium": {"annual": 10}}
    terms = {"timing": "monthly", "discount_rate": ASSUMED["discount_rate"], **MONTH_END}
    return lifequote.settlement(insured=insured, policy=policy, **terms).json


@pytest.mark.parametrize(
    ("options", "flagged"),
    [
        ({}, {"mortality_capped", "mortality_taken_as_known", "report_outlived"}),
        ({"life_expectancy_factor": DOUBT, "age_basis": "last"}, {"mortality_capped"}),
        ({"mortality": {"wear_off_age": 100}}, {"mortality_taken_as_known"}),
        (
            {"mortality": {"table": "sult", "wear_off_age": 95, "fractional": "udd"}},
            {"option_not_used"},
        ),
        (
            {"mortality": {"table": "soa:3270"}, "age_basis": "nearest"},
            {"table_of_other_age_basis", "table_of_other_smoking"},
        ),
        ({"mortality": {"table": "soa:3269"}}, {"table_of_other_age_basis"}),
        (
            {"mortality": {"table": "soa:895", "select": True}},
            {"no_select_rates", "implausible_curve"},
        ),
    ],
)
def test_each_life_is_underwritten_as_in_its_single_quote(options, flagged):
    outcome = valued([row(*each) for each in LIVES], **MONTH_END, **options)
    quotes = [quote(*each, options) for each in LIVES]

    cuts = [
        [[cut[end] for cut in x["result"]["alpha_cuts"]] for end in ("low", "high")] for x in quotes
    ]
    np.testing.assert_allclose(outcome.column("cuts"), cuts, rtol=1e-9)
    means = [each["result"]["life_expectancy_months"] for each in quotes]
    assert outcome.column("expectancies") == pytest.approx(means, rel=1e-9)
    ours = [set(codes(each)) - OF_TAPES_ALONE for each in outcome.column("cautions")]
    assert ours == [{x["code"] for x in each["warnings"]} for each in quotes]
    assert flagged <= set().union(*ours)


def test_a_fractional_age_is_flagged_on_a_tape_without_dates_of_birth():
    rows = [row({"age": age, "multiplier": 1}, []) for age in (78.6, 78)]
    cautions = valued(rows, mortality={"table": "soa:3269"}).column("cautions")
    assert ["table_of_other_age_basis" in codes(each) for each in cautions] == [True, False]


def test_the_policies_that_moved_to_the_force_are_named():
    cautions = valued([row(*each) for each in LIVES], **MONTH_END).column("cautions")
    rules = [quote(*x, {})["assumptions"]["insured"]["mortality"]["multiplier_rule"] for x in LIVES]
    assert ["force" if "force_rule_used" in codes(x) else "linear" for x in cautions] == rules
    assert set(rules) == {"force", "linear"}


def test_a_life_that_the_factor_cannot_stretch_is_left_out_and_the_others_are_priced():
    rows = [row({"age": 80, "multiplier": multiplier}, []) for multiplier in (0.1, 8)]
    outcome = valued(rows, life_expectancy_factor=2)
    [rejection] = outcome.rejections
    assert (rejection.column, outcome.result["policies"]) == ("life_expectancy_factor", 1)
    assert "allows only" in rejection.reason
