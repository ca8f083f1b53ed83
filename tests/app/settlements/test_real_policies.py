"""Universal life and the seller's tax through the server.

The expected prices were computed from the same methods by a separate implementation.
"""

import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from app.examples import FOLDER, example
from tests.support.replies import checked, refusals, warning_codes
from tests.support.servers import run_command

URL = "/v1/quotes/settlement"
AT = "/policy/premium/universal_life"


def costs(first, years=30):
    return [round(first * 1.11**year, 3) for year in range(years)]


SHADOW = {"premium_load": 0.08, "monthly_fee": 25, "crediting_rate": 0.055}
CUMULATIVE = {"monthly_fee": 1500, "account_value": 9000, "months": 60}
HISTORY = {
    "issue_date": "2016-03-15",
    "paid": [{"date": f"{year}-03-15", "amount": 32_000} for year in range(2016, 2027)],
}


def send(client, **changes):
    account = {
        "account_value": 20_000,
        "cost_per_1000_by_year": costs(3.0),
        "premium_load": 0.06,
        "monthly_fee": 10,
        "crediting_rate": 0.04,
        "benefit_discount": 1.0032737,
    }
    body = {
        "timing": "monthly",
        "valuation_date": "2026-06-15",
        "insured": {"age": 82, "sex": "male", "life_expectancy_reports": [{"months": 96}]},
        "discount_rate": 0.14,
        "policy": {"death_benefit": 1e6, "premium": {"universal_life": account | changes}},
    }
    return client.post(URL, json=body, params={"store": False})


@pytest.mark.parametrize(
    ("changes", "price"),
    [
        ({}, 143_868.84),
        ({"account_value": 950_000, "corridor": "us_7702"}, 485_299.23),
        ({"account_value": 200_000, "benefit_option": "increasing"}, 294_318.39),
        ({"account_value": 6e4, "surrender_charge_by_year": [4e4, 3e4, 2e4, 1e4, 0]}, 179_679.88),
        (
            {
                "premium_load": ["12%", 0.12, 0.05],
                "monthly_fee": [105, 105, 105, 8],
                "months_to_anniversary": 5,
            },
            125_881.55,
        ),
        ({"guarantee": CUMULATIVE}, 171_754.23),
        ({"guarantee": CUMULATIVE | {"unpaid_charges": "forgiven"}}, 228_553.32),
    ],
)
def test_the_price_under_each_kind_of_term(client, changes, price):
    assert checked(send(client, **changes))["result"]["price"] == pytest.approx(price, abs=0.01)


def test_a_shadow_account_comes_with_both_accounts_and_the_catch_up(client):
    cheaper = [round(0.7 * cost, 3) for cost in costs(3.0)]
    terms = {"account_value": 150_000, "cost_per_1000_by_year": cheaper, "months": 216}
    result = checked(send(client, guarantee=SHADOW | terms))["result"]
    found = result["universal_life"]
    prices = result["price"], found["price_without_guarantee"]
    assert prices == pytest.approx((324_777.68, 143_868.84), abs=0.01)
    schedule, switch = found["schedule"], found["switch_month"]
    assert found["catch_up_payment"] == pytest.approx(-schedule[switch - 1]["account_value"] / 0.94)
    assert schedule[switch]["premium"] > found["catch_up_payment"] > 0
    assert [row["guarantee_account_value"] is None for row in schedule[215:217]] == [False, True]


def test_a_shadow_account_is_rebuilt_from_the_premiums_paid(client):
    guarantee = SHADOW | HISTORY | {"cost_per_1000_by_year": costs(0.7, 40), "months": 180}
    reply = checked(send(client, guarantee=guarantee, months_to_anniversary=9))
    assert reply["result"]["price"] == pytest.approx(373_214.34, abs=0.01)
    assert not {"anniversary_assumed", "guarantee_in_arrears"} & set(warning_codes(reply))
    assert "anniversary_assumed" in warning_codes(checked(send(client, guarantee=guarantee)))


@pytest.mark.parametrize(
    ("guarantee", "code"),
    [
        (CUMULATIVE | {"account_value": -4000}, "guarantee_in_arrears"),
        (HISTORY | {"monthly_fee": 2700}, "guarantee_in_arrears"),  # short before each payment
        ({"months": 60}, "guarantee_costs_nothing"),
        ({"cost_per_1000_by_year": [1.0]}, "premium_schedule_ends_early"),
    ],
)
def test_a_guarantee_that_may_not_hold_as_priced_is_flagged(client, guarantee, code):
    assert code in warning_codes(checked(send(client, guarantee=guarantee)))


def test_short_costs_are_flagged_when_only_the_price_without_the_guarantee_uses_them(client):
    reply = checked(send(client, cost_per_1000_by_year=[3], guarantee={"monthly_fee": 500}))
    found = reply["result"]["universal_life"]
    assert found["switch_month"] == len(found["schedule"])
    assert "premium_schedule_ends_early" in warning_codes(reply)


def test_an_anniversary_two_days_away_may_count_as_the_start_of_a_year(client):
    guarantee = {"issue_date": "2016-06-17", "paid": HISTORY["paid"][1:], "monthly_fee": 2000}
    assert send(client, guarantee=guarantee, months_to_anniversary=12).status_code == 200
    assert "anniversary_assumed" in warning_codes(checked(send(client, guarantee=guarantee)))


@pytest.mark.parametrize(("required", "switch"), [(1500, 60), (30_000, 0)])
def test_charges_already_owed_are_added_to_the_catch_up(client, required, switch):
    guarantee = {"monthly_fee": required, "months": 60}
    empty, behind = (
        checked(send(client, account_value=value, guarantee=guarantee))["result"]["universal_life"]
        for value in (0, -9400)
    )
    assert behind["switch_month"] == switch
    assert behind["catch_up_payment"] - empty["catch_up_payment"] == pytest.approx(10_000, abs=5)
    lost = empty["price_without_guarantee"] - behind["price_without_guarantee"]
    assert lost == pytest.approx(10_000)


def paid_on(day):
    return HISTORY | {"paid": [{"date": day, "amount": 1}]}


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"guarantee": paid_on("2016-03-14")}, "/guarantee/paid/0/date"),
        ({"guarantee": paid_on("2026-06-16")}, "/guarantee/paid/0/date"),
        ({"guarantee": HISTORY | {"account_value": 5}}, "/guarantee/account_value"),
        ({"guarantee": HISTORY | {"issue_date": "2027-01-01"}}, "/guarantee/issue_date"),
        ({"guarantee": {"paid": HISTORY["paid"]}}, "/guarantee/issue_date"),
        ({"guarantee": {"issue_date": "2016-03-15"}}, "/guarantee/paid"),
        ({"guarantee": CUMULATIVE | {"months": 0}}, "/guarantee/months"),
        ({"guarantee": HISTORY, "months_to_anniversary": 3}, "/months_to_anniversary"),
        ({"account_value": -1}, "/account_value"),
        ({"account_value": -1, "guarantee": {"unpaid_charges": "forgiven"}}, "/account_value"),
        ({"months_to_anniversary": 13}, "/months_to_anniversary"),
        ({"premium_load": [0.1, 1]}, "/premium_load/1"),
        ({"premium_load": 1}, "/premium_load"),
        ({"crediting_rate": [4]}, "/crediting_rate/0"),
        ({"corridor": [105]}, "/corridor/0"),
        ({"corridor": [2.5], "cost_per_1000_by_year": [900]}, "/corridor"),
    ],
)
def test_terms_that_contradict_each_other_are_refused_by_name(client, changes, pointer):
    assert list(refusals(send(client, **changes))) == [AT + pointer]


def test_a_policy_cannot_be_older_than_its_insured(client):
    body = example("settlement-guarantee")
    account = body["policy"]["premium"]["universal_life"]
    guarantee = HISTORY | {"issue_date": "1916-11-15"}
    policy = body["policy"] | {"premium": {"universal_life": account | {"guarantee": guarantee}}}
    refused = client.post(URL, json=body | {"policy": policy})
    assert list(refusals(refused)) == [f"{AT}/guarantee/issue_date"]


EXTREMES = {
    "premium_load": st.sampled_from([0, 0.99]),
    "monthly_fee": st.sampled_from([1e-9, 1e18]),
    "crediting_rate": st.sampled_from([-0.5, 1]),
    "cost_per_1000_by_year": st.sampled_from([[0], [1000], [1, 0]]),
    "account_value": st.sampled_from([0, 1e18]),
}


@settings(max_examples=25)
@given(
    st.fixed_dictionaries(EXTREMES),
    st.fixed_dictionaries(EXTREMES),
    st.sampled_from(["level", "increasing"]),
    st.sampled_from([None, "us_7702", [50]]),
)
def test_extreme_terms_get_figures_or_a_refusal(client, terms, guarantee, option, corridor):
    sent = send(client, **terms, guarantee=guarantee, benefit_option=option, corridor=corridor)
    assert sent.status_code in (200, 422)
    if result := sent.json().get("result"):
        without = result["universal_life"]["price_without_guarantee"]
        assert result["price"] >= without


def test_the_workbook_and_the_terminal_show_the_guarantee_the_tax_and_the_offer_s_risk(
    client, tmp_path
):
    quote = checked(client.post(URL, json=example("settlement-guarantee")), 201)
    result = quote["result"]
    figures = {
        "universal_life.price_without_guarantee": result["universal_life"][
            "price_without_guarantee"
        ],
        "proceeds.tax.net_after_tax": result["proceeds"]["tax"]["net_after_tax"],
    }
    download = client.get(f"/v1/quotes/{quote['id']}/workbook.xlsx").content
    book = CalamineWorkbook.from_filelike(io.BytesIO(download))
    sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    summary = dict(sheets["Summary"])
    assert {name: summary[name] for name in figures} == pytest.approx(figures)
    assert "guarantee_account_value" in sheets["Universal life schedule"][0]
    assert [row[0] for row in sheets["Offer if longer"]] == ["factor", 1.2, 1.5, 2]

    printed = run_command("quote", FOLDER / "settlement-guarantee.json", cwd=tmp_path).stdout
    assert all(f"{figure:,.2f}" in printed for figure in figures.values())
    assert all(words in printed for words in ("state tax", "if life is longer", "range: irr"))
