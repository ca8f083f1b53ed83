"""Maturity, fuzzy amounts, an offer's risk and the summary, through the server.

The expected figures were computed from the same methods by a separate implementation.
"""

from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.examples import example
from app.files.records import leaves
from domain.dates import add_months
from tests.support.replies import checked, refusals, warning_codes

URL = "/v1/quotes/settlement"
MAN = {"age": 80, "sex": "male", "life_expectancy_reports": [{"months": 72}]}
YIELDS = {"low": 0.12, "mode": 0.14, "high": 0.17}


def request(insured=MAN, annual=48_000, policy=None, **more):
    terms = {"death_benefit": 1e6, "premium": {"annual": annual}, **(policy or {})}
    usual = {"timing": "monthly", "valuation_date": "2026-06-15", "discount_rate": 0.14}
    return {**usual, "insured": insured, "policy": terms, **more}


def send(client, body, **params):
    return client.post(URL, json=body, params={"store": False, **params})


def born(day, months=30, reported="2026-03-15"):
    reports = [{"months": months, "date": str(reported)}]
    return {"date_of_birth": str(day), "sex": "male", "life_expectancy_reports": reports}


@pytest.mark.parametrize(
    ("birth", "day", "maturity", "price"),
    [
        ("1928-12-15", "2026-06-14", {"maturity_age": 100}, 373_651.46),
        ("1928-12-15", "2026-06-15", {"maturity_age": 100}, 375_901.11),
        ("1928-12-15", "2026-06-15", {"maturity_date": "2029-04-15"}, 402_871.77),
        ("1924-12-15", "2026-06-15", {"maturity_age": 100, "at_maturity": "extend"}, 746_024.92),
    ],
)
def test_maturity_is_counted_to_its_day(client, birth, day, maturity, price):
    body = request(born(birth), 100_000, maturity, valuation_date=day)
    assert checked(send(client, body))["result"]["price"] == pytest.approx(price, abs=0.01)


@settings(max_examples=30)
@given(
    birth=st.dates(date(1925, 1, 1), date(1950, 1, 1)).filter(lambda day: day.day <= 28),
    half_years=st.integers(160, 199),
    months=st.integers(12, 60),
    basis=st.sampled_from(["nearest", "last"]),
    outcome=st.sampled_from(["lapse", "extend", "endow"]),
)
def test_no_birthday_or_half_birthday_moves_the_price(
    client, birth, half_years, months, basis, outcome
):
    day = add_months(birth, 6 * half_years)
    # The report ages by a month on its own day of the month, which is not the birthday's.
    insured = born(birth, months, day - timedelta(100)) | {"age_basis": basis}
    body = request(insured, policy={"maturity_age": 100, "at_maturity": outcome})
    eve, morning = (
        send(client, body | {"valuation_date": str(each)}).json()["result"]["price"]
        for each in (day - timedelta(1), day)
    )
    assert morning == pytest.approx(eve, rel=1e-9)


@pytest.mark.parametrize(
    ("policy", "pointer"),
    [
        ({"maturity_date": "2026-06-01"}, "/policy/maturity_date"),
        ({"maturity_age": 80, "at_maturity": "endow"}, "/policy/maturity_age"),
        ({"maturity_age": 100, "maturity_date": "2046-01-01"}, "/policy/maturity_date"),
        ({"premium_factor": -1}, "/policy/premium_factor"),
        ({"benefit_factor": {"low": 1, "mode": 0.9, "high": 1}}, "/policy/benefit_factor"),
    ],
)
def test_a_policy_that_has_ended_or_makes_no_sense_is_refused(client, policy, pointer):
    assert list(refusals(send(client, request(policy=policy)))) == [pointer]


def test_fuzzy_amounts_widen_the_range(client):
    factors = {
        "premium_factor": {"low": 1, "mode": 1, "high": "125%"},
        "benefit_factor": {"low": 0.9, "mode": 1, "high": 1},
    }
    result = checked(send(client, request(policy=factors, discount_rate=YIELDS)))["result"]
    ends = [result["alpha_cuts"][level][end] for level in (0, 5) for end in ("low", "high")]
    assert ends == pytest.approx([158_129.32, 326_689.60, 220_915.55, 307_932.48], abs=0.01)
    assert result["premium_factor"] == {"low": 1, "mode": 1, "high": 1.25}


def test_an_offer_shows_what_a_longer_life_would_do_to_it(client):
    doubted = MAN | {"life_expectancy_factor": {"low": 0.9, "mode": 1, "high": 1.25}}
    offer = checked(send(client, request(doubted, offer=250_000)))["result"]["offer"]
    assert offer["range"] == {
        "irr": pytest.approx({"low": 0.1052845, "high": 0.2027728}, abs=1e-6),
        "probability_of_loss": pytest.approx({"low": 0, "high": 0.0016170}, abs=1e-6),
    }
    assert [list(row.values()) for row in offer["if_longer"]] == [
        pytest.approx([1.2, 86.4, 0.1149892, 0.0005190], abs=1e-6),
        pytest.approx([1.5, 108, 0.0684142, 0.0311725], abs=1e-6),
        pytest.approx([2, 144, 0.0264897, 0.2207274], abs=1e-6),
    ]


def test_reports_on_yearly_timing_are_flagged_only_if_nobody_chose_it(client):
    def codes(**changes):
        body = {name: x for name, x in request().items() if name != "timing"} | changes
        return warning_codes(checked(send(client, body)))

    assert "annual_timing" in codes()
    assert "annual_timing" not in codes(timing="annual")
    assert codes(insured={"age": 80, "sex": "male", "multiplier": 3}) == set()


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"policy": {"premium_factor": "10%"}}, "small_factor"),
        (
            {
                "currency": "IDR",
                "seller": {"premiums_paid": 0, "ordinary_rate": 0.3, "capital_gains_rate": 0.2},
            },
            "tax_is_us_federal",
        ),
    ],
)
def test_a_likely_misunderstanding_is_flagged(client, changes, code):
    assert code in warning_codes(checked(send(client, request(**changes))))


@pytest.mark.parametrize(
    "body",
    [
        *map(example, ["settlement", "settlement-reports", "settlement-guarantee"]),
        request(annual=150_000, policy={"premium_factor": {"opinions": [1, 1.1, 1.3]}}, offer=1e4),
        request(
            policy={"death_benefit": {"by_year": [1e5, 1e5, 1e6]}, "surrender_value": 9e5},
            second_insured={"age": 85, "sex": "female", "multiplier": {"opinions": [2, 3, 9]}},
            discount_rate=YIELDS,
        ),
    ],
)
def test_the_summary_is_a_part_of_the_whole_quote(client, body):
    whole, summary = (checked(send(client, body, view=view)) for view in ("full", "summary"))
    part = {name: whole["result"][name] for name in summary["result"]}
    if "offer" in body:
        del part["offer"]["range"], part["offer"]["if_longer"]
    # The server may switch to its compiled loops between the two, which can move the last bit.
    assert dict(leaves(summary["result"], True)) == pytest.approx(
        dict(leaves(part, True)), rel=1e-13
    )
    assert {"price", "alpha_cuts"} <= set(part)
    assert not {"cash_flows", "approximations", "distribution"} & set(part)
    about_the_rest = {"quality_undefined", "no_irr_in_range", "several_irr_in_range"}
    assert summary["warnings"] == [x for x in whole["warnings"] if x["code"] not in about_the_rest]
