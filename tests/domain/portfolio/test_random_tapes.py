"""Whatever the mixture of lives, terms and assumptions, a row is priced as its single quote."""

from datetime import date, timedelta

import numpy as np
import pytest

from domain.errors import InputError
from tests.support.portfolios import POLICY, valued
from tests.support.replies import warning_codes
from tests.support.single_quotes import assert_as_quoted, single_quote

TODAY = date(2026, 4, 30)
MODES = {"monthly": 12, "quarterly": 4, "semi-annual": 2, "annual": 1}
# A quote has no stresses, and names the rule that it used in its assumptions.
OF_TAPES_ALONE = {"stress_out_of_reach", "force_rule_used"}


def one_of(random, *choices):
    return choices[random.integers(len(choices))]


def random_assumptions(random):
    doubt = {"low": 0.9, "mode": 1.05, "high": 1.2}
    options = [
        {"timing": "annual"},
        {"life_expectancy_factor": doubt},
        {"premium_factor": doubt},
        {"benefit_factor": {"opinions": [0.8, 0.9, 1]}},
        {"mortality": one_of(random, {"wear_off_age": 95}, {"table": "soa:3269"})},
        {"at_maturity": one_of(random, "extend", "endow")},
        {"collection_lag_months": 2.5},
    ]
    chosen = {name: x for option in options if random.random() < 0.4 for name, x in option.items()}
    return chosen | {"valuation_date": str(TODAY), "simulation": {"paths": 0}}


def random_row(random):
    """Some reports are very short, and some have been outlived."""

    def days_ago(least, most):
        return str(TODAY - timedelta(int(random.integers(least, most))))

    row = {
        "sex": one_of(random, "male", "female"),
        "date_of_birth": days_ago(365 * 60, 365 * 92),
        "death_benefit": 1e6,
        "annual_premium": int(random.integers(0, 90_000)),
        "premium_growth": 0.04,
    }
    for suffix in one_of(random, [], [""], ["", "_2"]):
        row[f"life_expectancy_months{suffix}"] = one_of(random, 6, 24, 40, 60)
        row[f"life_expectancy_date{suffix}"] = one_of(random, days_ago(0, 900), "2026-03-31")
    if "life_expectancy_months" not in row:
        row["multiplier"] = one_of(random, 1, 2.5, 12)
    row |= one_of(random, {}, {"maturity_age": 100}, {"maturity_date": days_ago(-6000, -40)})
    return row | one_of(random, {}, {"premium_mode": one_of(random, *MODES)})


def quote_of(row, assumed):
    if "premium_mode" in row:
        assumed = assumed | {"frequency": MODES[row["premium_mode"]], "first_due_months": 0}
    if not {"maturity_age", "maturity_date"} & row.keys():
        assumed = {name: x for name, x in assumed.items() if name != "at_maturity"}
    try:
        return single_quote(row, **assumed)
    except InputError:
        return None


@pytest.mark.parametrize("seed", range(12))
def test_each_row_has_the_figures_the_warnings_or_the_refusal_of_its_quote(seed):
    random = np.random.default_rng(seed)
    assumed, rows = random_assumptions(random), [random_row(random) for _ in range(12)]
    quotes = [quote_of(row, assumed) for row in rows]

    outcome = valued(rows, **assumed)

    refused = [number for number, quote in enumerate(quotes, 2) if quote is None]
    assert [each.row for each in outcome.rejections] == refused
    quotes = list(filter(None, quotes))
    assert_as_quoted(outcome, quotes)
    _, *policies = outcome.export.policy_rows()
    flagged = [set((policy[-1] or "").split()) - OF_TAPES_ALONE for policy in policies]
    assert flagged == [{x.code for x in quote.notices} - OF_TAPES_ALONE for quote in quotes]


def test_the_assumptions_name_no_one_rule_once_a_short_report_has_moved_a_life_to_force():
    short = {"sex": "male", "age": 90, "life_expectancy_months": 24}
    short |= {"death_benefit": 1000, "annual_premium": 30}

    def rule(rows, **assumed):
        findings = valued(rows, **assumed).findings
        moved = "force_rule_used" in warning_codes(findings)
        return findings["assumptions"]["mortality"]["male"]["multiplier_rule"], moved

    assert rule([POLICY]) == ("linear", False)
    assert rule([POLICY, short]) == (None, True)
    assert rule([short], mortality={"multiplier_rule": "linear"}) == ("linear", False)


def test_a_range_of_life_expectancy_factors_is_refused_at_a_negative_yield():
    with pytest.raises(InputError, match="life_expectancy_factor"):
        valued([POLICY], discount_rate=-0.01, life_expectancy_factor={"opinions": [1, 1.2]})
