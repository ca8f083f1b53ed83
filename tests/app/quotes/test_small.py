"""Whatever is let onto the event loop must be little work. Work is counted here, never timed."""

import contextlib
import random
import sys
import tracemalloc

import pytest

from app.examples import example
from app.kinds import KINDS
from app.quotes.pricing import make_quote, new_context
from app.quotes.small import Between, Items, fits
from app.settings import Settings
from app.shapes.errors import BadInput, validate
from domain.compiled import running_as
from domain.errors import InputError
from tests.support.heavy import crowded_settlement
from tests.support.portfolios import library_table

# The plain example takes about 900 calls, and the crowded settlement nearly 80,000.
MOST_CALLS = 8_000
MOST_BYTES = 40_000_000

RATES = [-0.5, -0.02, 0, 0.002, 0.04, "12%", 0.3, 1]
SHARES = [0, 0.02, 0.3, 0.9]
SUMS = [0, 20, 3000, 40_000]
VALUES = {
    "age": [18, 30, 55.5, 70, 85, 99],
    "date_of_birth": ["2006-02-28", "1980-01-31", "1944-07-09"],
    "sex": ["male", "female"],
    "age_basis": ["nearest", "last"],
    "table": ["soa:3265", "tmpi-2023-female", "sult"],
    "multiplier": [0.01, 0.5, 1, 2.5, 40, 5000],
    "multiplier_rule": ["linear", "force"],
    "improvement": [-0.05, 0.01, 0.2],
    "fractional": ["udd", "constant_force"],
    "method": ["cheng", "range"],
    "months": [3, 60, 150, 400],
    "statistic": ["mean", "median"],
    "weight": [1, 3],
    "valuation_date": ["2026-06-15"],
    "timing": ["annual", "monthly"],
    "pays_on": ["first_death", "second_death"],
    "at_maturity": ["lapse", "extend", "endow"],
    "maturity_age": [100, 121],
    "issue_age": [18],
    "frequency": [1, 4, 12],
    "premium_frequency": [1, 12, 365],
    "term": [20, 50, 80, 150],
    "benefit_discount": [1, 1.003],
    "cost_per_1000_by_year": [0.1, 3, 40],
    "currency": ["USD"],
    **dict.fromkeys(["reference", "provider"], ("a label",)),
    **dict.fromkeys(["smoker", "select", "in_arrears", "terminally_ill"], (False, True)),
    **dict.fromkeys(["first_due_months", "collection_lag_months", "deferral"], (0, 1, 7)),
    **dict.fromkeys(["premium_term"], (1, 15)),
    **dict.fromkeys(["death_benefit", "benefit", "sum_assured"], (1e5, 1e7)),
    **dict.fromkeys(["offer", "premium"], (10, 30_000, 5e6)),
    **dict.fromkeys(["fund_multiple", "maturity_guarantee"], (1,)),
    **dict.fromkeys(["discount_rate", "interest", "growth", "issue_rate", "rate"], RATES),
    **dict.fromkeys(["crediting_rate", "insurer_rate", "risk_discount_rate"], RATES),
    **dict.fromkeys(["share_of_face", "share_of_offer", "premium_load", "lapse"], SHARES),
    **dict.fromkeys(["initial_share", "renewal_share", "premium_share", "cte_level"], SHARES),
    **dict.fromkeys(["allocation", "top_up_allocation", "management_charge"], SHARES),
    **dict.fromkeys(["annual", "by_year", "loan", "retained_benefit", "fixed"], SUMS),
    **dict.fromkeys(["surrender_value", "account_value", "minimum_account_value"], SUMS),
    **dict.fromkeys(["monthly_fee", "benefit_increase", "benefit_by_year", "top_up"], SUMS),
    **dict.fromkeys(["initial", "initial_fixed", "renewal_fixed"], SUMS),
    "maturity_date": ["2040-01-31", "2120-06-01"],
    "benefit_growth": [0, 0.03],
    "premiums_paid": SUMS,
    **dict.fromkeys(["ordinary_rate", "capital_gains_rate"], SHARES),
    "certain_years": [0, 10],
    "premium_pattern": [0.5, 1, 2],
    "life_expectancy_reports/date": ["2024-03-10", "2026-06-01"],
    "product/type": ["whole_life", "term", "endowment", "pure_endowment", "annuity"],
    "death_benefit/type": ["greater_of", "plus_fund"],
}
"""What to try for each field, by its name. A field that is added to an outline needs its line."""


def draw(shape, path, chance):
    """A value that fits the shape, with lists at their longest and most fields present."""
    if isinstance(shape, tuple):
        return draw(chance.choice(shape), path, chance)
    if isinstance(shape, frozenset):
        return chance.choice(sorted(shape))
    if isinstance(shape, Items):
        return [draw(shape.shape, path, chance) for _ in range(shape.most)]
    if isinstance(shape, dict):
        return draw_fields(shape, path, chance)
    values = VALUES.get("/".join(path[-2:])) or VALUES[path[-1]]
    return chance.choice([x for x in values if not isinstance(shape, Between) or fits(x, shape)])


def draw_fields(outline, path, chance):
    if "mode" in outline:
        corners = [draw(outline["mode"], path, chance) for _ in range(3)]
        corners.sort(key=lambda x: 0.12 if x == "12%" else x)
        return dict(zip(("low", "mode", "high"), corners, strict=True))
    fields = {
        name: draw(shape, path if name == "opinions" else (*path, name), chance)
        for name, shape in outline.items()
    }
    chance.shuffle(names := list(fields))
    return {name: fields[name] for name in names if name in NEEDED or chance.random() < 0.6}


NEEDED = {
    *("premiums_paid", "ordinary_rate", "capital_gains_rate"),
    *("valuation_date", "insured", "sex", "age", "date_of_birth", "table", "opinions", "months"),
    *("policy", "death_benefit", "premium", "discount_rate", "account_value"),
    *("annual", "by_year", "issue_age", "issue_rate", "universal_life"),
    *("cost_per_1000_by_year", "product", "type", "benefit", "interest", "contract", "term"),
    *("returns", "model", "rate", "insurer_rate", "risk_discount_rate"),
}
PREMIUM_FORMS = [
    ("annual", "growth", "frequency", "first_due_months"),
    ("by_year", "frequency", "first_due_months"),
    ("issue_age", "issue_rate", "frequency"),
    ("universal_life",),
]


def without_clashes(request, chance):
    """Keep one of each set of fields that exclude each other."""
    life = request["insured"]
    if "life_expectancy_reports" in life:
        life.pop("multiplier", None)
    del life[
        "age" if "life_expectancy_reports" in life or chance.random() < 0.3 else "date_of_birth"
    ]
    if policy := request.get("policy"):
        form = chance.choice(PREMIUM_FORMS)
        policy["premium"] = {name: x for name, x in policy["premium"].items() if name in form}
        if "maturity_age" in policy:
            policy.pop("maturity_date", None)
        if "maturity_age" not in policy:
            policy.pop("at_maturity", None)
    if product := request.get("product"):
        unsuitable = [] if product["type"] == "annuity" else ["certain_years", "in_arrears"]
        unsuitable += ["term"] if product["type"] == "whole_life" else []
        unsuitable += chance.sample(["benefit_growth", "benefit_increase", "benefit_by_year"], 2)
        request["product"] = {name: x for name, x in product.items() if name not in unsuitable}
    return request


def pricing(kind, as_sent):
    request = validate(kind.request, as_sent)
    tables = {table_id: library_table(table_id) for _, table_id in request.table_ids()}
    context = new_context(request, tables, Settings(), frozenset())
    return lambda: make_quote(kind, request, as_sent, context)


def work_of(job):
    """Its calls of Python and C functions, the most bytes that it holds, and whether it priced."""
    calls, quote = 0, None

    def count(frame, event, argument):
        nonlocal calls
        calls += event in ("call", "c_call")

    with running_as("machine_code"):
        with contextlib.suppress(InputError):
            job()  # what is done once, such as compiling, does not count
        tracemalloc.start()
        sys.setprofile(count)
        try:
            with contextlib.suppress(InputError):
                quote = job()
            return calls, tracemalloc.get_traced_memory()[1], quote is not None
        finally:
            sys.setprofile(None)
            tracemalloc.stop()


def drawn(kind, count, seed=1):
    chance = random.Random(seed)
    return [without_clashes(draw(kind.small, (), chance), chance) for _ in range(count)]


@pytest.mark.parametrize(
    ("name", "count"), [("settlement", 150), ("premium", 80), ("unit_linked", 40)]
)
def test_every_request_that_counts_as_small_is_little_work(name, count):
    kind, priced = KINDS[name], 0
    for request in drawn(kind, count):
        assert fits(request, kind.small)
        with contextlib.suppress(BadInput):
            calls, most_bytes, has_price = work_of(pricing(kind, request))
            assert calls < MOST_CALLS, request
            assert most_bytes < MOST_BYTES, request
            priced += has_price
    assert priced > count / 4


def test_the_crowded_settlement_is_heavy_and_the_count_shows_it():
    kind, request = KINDS["settlement"], crowded_settlement()
    calls, _, has_price = work_of(pricing(kind, request))
    assert not fits(request, kind.small)
    assert has_price
    assert calls > MOST_CALLS


@pytest.mark.parametrize(
    ("name", "file"),
    [("settlement", "settlement"), ("premium", "premium"), ("unit_linked", "unit-linked-top-ups")],
)
def test_a_plain_request_is_small_until_it_has_a_field_that_nobody_measured(name, file):
    request, outline = example(file), KINDS[name].small
    assert fits(request, outline)
    assert fits(request | {"later_addition": None}, outline)
    assert not fits(request | {"later_addition": 1}, outline)
    assert not fits(request | {"insured": request["insured"] | {"later_addition": 1}}, outline)
    assert not fits(request | {"reference": {"now": "an object"}}, outline)
