import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.replies import checked, refusals

URL = "/v1/quotes/settlement?store=false"
JSON = {"Content-Type": "application/json"}


def request(**changes):
    """A good request with fields replaced; `a__b` is the field b within a, and None removes it."""
    body = {
        "valuation_date": "2026-06-15",
        "insured": {"age": 70, "sex": "male"},
        "discount_rate": 0.1,
        "policy": {"death_benefit": 1000, "premium": {"annual": 5}},
    }
    for path, value in changes.items():
        *parents, name = path.split("__")
        inner = body[parents[0]] if parents else body
        inner[name] = value
        if value is None:
            del inner[name]
    return body


def dated(*days):
    return {"dated": [{"date": day, "amount": 5} for day in days]}


REPORTS = "/insured/life_expectancy_reports"
REFUSED = [
    ({"insured__age": 17}, "/insured/age", "18 to 120"),
    ({"insured__age": "70"}, "/insured/age", "without quotes"),
    ({"insured__age": True}, "/insured/age", "number"),
    ({"insured__age": None}, "/insured/age", "date_of_birth"),
    ({"insured__sex": None}, "/insured/sex", "mortality"),
    ({"insured__multipler": 3}, "/insured/multipler", "Did you mean `multiplier`"),
    ({"insured__a/b": 3}, "/insured/a~1b", "Unknown field"),
    ({"insured__multiplier": 0}, "/insured/multiplier", "above 0"),
    ({"insured__multiplier": 10_001}, "/insured/multiplier", "LIFEQUOTE_MAX_MULTIPLIER"),
    (
        {"insured__multiplier": {"low": 3, "mode": 2, "high": 4}},
        "/insured/multiplier",
        "low <= mode",
    ),
    ({"insured__multiplier": {"low": 1, "mode": 2}}, "/insured/multiplier/high", "required"),
    ({"insured__multiplier": {"opinions": [2] * 1001}}, "/insured/multiplier/opinions", "1,000"),
    ({"insured__mortality": {"table": "soa:99999999"}}, "/insured/mortality/table", "no table"),
    (
        {"insured__mortality": {"table": "soa:2583"}},
        "/insured/mortality/table",
        "improvement scale",
    ),
    (
        {"insured__mortality": {"law": "makeham", "b": 1e-5, "c": 1.1}},
        "/insured/mortality/a",
        "needs a",
    ),
    (
        {"insured__age": None, "insured__date_of_birth": "10/02/1945"},
        "/insured/date_of_birth",
        "YYYY",
    ),
    (
        {"insured__age": None, "insured__date_of_birth": "2030-01-01"},
        "/insured/date_of_birth",
        "before",
    ),
    ({"insured__life_expectancy_reports": [{"months": 900}]}, f"{REPORTS}/0/months", "allows"),
    ({"insured__life_expectancy_reports": [{"months": 90}] * 21}, REPORTS, "LIFEQUOTE_MAX_REPORTS"),
    (
        {"insured__life_expectancy_reports": [{"months": 90, "date": "2025-01-01"}]},
        f"{REPORTS}/0/date",
        "date_of_birth",
    ),
    (
        {"insured__life_expectancy_reports": [{"months": 90}], "insured__multiplier": 2},
        "/insured/multiplier",
        "not both",
    ),
    ({"second_insured": {"age": 10, "sex": "female"}}, "/second_insured/age", "outside"),
    (
        {"second_insured": {"deceased": True}, "policy__pays_on": "first_death"},
        "/second_insured/deceased",
        "already paid",
    ),
    ({"discount_rate": 12}, "/discount_rate", '0.12 or "12%"'),
    ({"discount_rate": "150%"}, "/discount_rate", "The most is 100%."),
    ({"insured__sex": None, "insured__mortality": {"select": False}}, "/insured/sex", "a table"),
    ({"discount_rate": "0.12"}, "/discount_rate", '"12%"'),
    ({"discount_rate": float("nan")}, "/discount_rate", "finite"),
    ({"discount_rate": {"opinions": [0.1, 15]}}, "/discount_rate/opinions/1", "0.15"),
    ({"policy__death_benefit": float("inf")}, "/policy/death_benefit", "finite"),
    ({"policy__premium": 5}, "/policy/premium", "annual"),
    ({"policy__premium": {"annual": 5, "by_year": [5]}}, "/policy/premium/by_year", "Unknown"),
    ({"policy__premium": {"issue_age": 75, "issue_rate": 0.06}}, "/policy/premium/issue_age", "70"),
    ({"policy__premium": dated("2026-01-01")}, "/policy/premium/dated/0/date", "valuation date"),
    (
        {"policy__premium": dated("2028-01-01", "2027-01-01")},
        "/policy/premium/dated/1/date",
        "earliest",
    ),
    ({"policy__loan": 1000}, "/policy/loan", "nothing"),
    ({"policy__maturity_age": 70}, "/policy/maturity_age", "has matured"),
    ({"policy__at_maturity": "endow"}, "/policy/maturity_age", "maturity_age"),
    (
        {"sensitivity": {"life_expectancy_months": [60, 999]}},
        "/sensitivity/life_expectancy_months/1",
        "nearer",
    ),
    ({"currency": "dollars"}, "/currency", "USD"),
    ({"reference": "a\x00b"}, "/reference", "control characters"),
]


@pytest.mark.parametrize(("changes", "pointer", "cure"), REFUSED, ids=[row[1] for row in REFUSED])
def test_bad_input_is_refused_at_its_field_with_the_cure(client, changes, pointer, cure):
    found = refusals(client.post(URL, content=json.dumps(request(**changes)), headers=JSON))
    assert list(found) == [pointer]
    assert cure in found[pointer]


def test_all_mistakes_are_listed_at_once(client):
    body = request(discount_rate=12, policy__death_benefit=None, colour="red")
    assert set(refusals(client.post(URL, json=body))) == {
        "/discount_rate",
        "/policy/death_benefit",
        "/colour",
    }


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not valid JSON"),
        (b'{"a": 1,}', "line 1"),
        (b'{"offer": 1, "offer": 2}', "twice"),
        (b'{"reference": "\xff"}', "UTF-8"),
        (b"[" * 33 + b"]" * 33, "32 levels"),
        (b"[" * 100_000, "32 levels"),
        (b"[]", "JSON object"),
        (b"null", "JSON object"),
    ],
    ids=range(8),
)
def test_a_body_that_is_no_request_is_refused_whole(client, content, words):
    assert words in refusals(client.post(URL, content=content, headers=JSON))[""]


def test_an_unknown_parameter_is_not_ignored(client):
    assert list(refusals(client.post(f"{URL}&includ=errors", json=request()))) == ["/includ"]
    assert list(refusals(client.post(f"{URL}&include=all", json=request()))) == ["/include"]


def extremes(*values):
    return st.sampled_from(values)


def estimates(*values):
    three = st.lists(extremes(*values), min_size=3, max_size=3).map(sorted)
    ranges = three.map(lambda ends: dict(zip(("low", "mode", "high"), ends, strict=True)))
    return extremes(*values) | ranges | three.map(lambda opinions: {"opinions": opinions})


MONEY = extremes(1e-9, 1, 1e18)
RATES = (-0.5, 0, 1e-12, 0.1, 1)


@settings(max_examples=120)
@given(
    age=extremes(0, 20, 111),
    mortality=extremes(
        {"table": "tmpi-2023-male", "improvement": -0.2, "multiplier_rule": "force"},
        {"table": "tmpi-2023-female", "fractional": "udd"},
        {"law": "gompertz", "b": 1e-30, "c": 1.0001},
        {"law": "makeham", "a": 10, "b": 10, "c": 10, "improvement": 0.2},
    ),
    multiplier=estimates(1e-6, 1, 10_000),
    rate=estimates(*RATES),
    benefit=MONEY,
    premium=st.fixed_dictionaries({"annual": MONEY | st.just(0), "growth": extremes(*RATES)})
    | st.fixed_dictionaries({"issue_age": st.just(0), "issue_rate": extremes(*RATES)}),
    offer=MONEY,
)
def test_extreme_input_gets_figures_that_fit_the_schema_or_a_refusal(
    client, age, mortality, multiplier, rate, benefit, premium, offer
):
    body = request(
        insured={"age": age, "mortality": mortality, "multiplier": multiplier},
        discount_rate=rate,
        policy={"death_benefit": benefit, "premium": premium},
        offer=offer,
        sensitivity={},
    )
    reply = checked(client.post(URL, json=body), 200, 422)
    if result := reply.get("result"):
        widest = result["alpha_cuts"][0]
        assert widest["low"] <= result["price"] <= widest["high"]
