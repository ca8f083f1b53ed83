import csv
import io
from datetime import UTC, date, datetime

import pytest

from app.examples import example
from tests.support.replies import checked, warning_codes

URL = "/v1/quotes/settlement"
MARKET = {
    "timing": "monthly",
    "valuation_date": "2026-06-15",
    "discount_rate": 0.12,
    "policy": {"death_benefit": 1_000_000, "premium": {"annual": 48_000}},
}
MAN = {"age": 80, "sex": "male", "life_expectancy_reports": [{"months": 72}]}


def quote(client, body, **params):
    return checked(client.post(URL, json=body, params={"store": False, **params}), 200)


def test_the_published_fuzzy_price(each_client):
    """Wandojo (2025), Universitas Indonesia, tables 4.1 to 4.8."""
    result = checked(each_client.post(URL, json=example("settlement")), 201)["result"]
    assert (result["price"], result["annual_premium"]) == pytest.approx((354.711, 8.361), abs=6e-4)
    cuts = [(cut["alpha"], cut["low"], cut["high"]) for cut in result["alpha_cuts"]]
    assert cuts[0] == pytest.approx((0, 190.023, 727.315), abs=6e-4)
    assert cuts[5] == pytest.approx((0.5, 268.100, 527.661), abs=6e-4)
    published = {
        "secant": ((190.023, 354.711, 727.315), "over", (0.01019, 0.01812)),
        "gradient": ((172.108, 354.711, 677.437), "under", (0.01244, 0.01403)),
        "expected_interval": ((190.062, 348.980, 715.227), "none", (0.00663, 0.00651)),
    }
    for name, (corners, bias, errors) in published.items():
        found = result["approximations"][name]
        assert (found["low"], found["mode"], found["high"]) == pytest.approx(corners, abs=6e-4)
        assert found["quality"]["bias"] == bias
        weighted = found["quality"]["overall"]["weighted_error"]
        assert (weighted["low"], weighted["high"]) == pytest.approx(errors, abs=1e-5)


def test_the_error_near_the_core_is_weighted_by_its_own_levels(client):
    """Wandojo's table 4.6 prints 0.086%, from weights 0 to 1 where the definition has 0.9 to 1."""
    result = quote(client, example("settlement"), include="errors")["result"]
    near_core = result["approximations"]["secant"]["quality"]["near_core"]
    assert near_core["weighted_error"]["low"] == pytest.approx(0.002383, abs=1e-5)
    assert [row["alpha"] for row in near_core["errors"]][::5] == [0.9, 0.95, 1]


WOMAN = {
    "date_of_birth": "1945-02-10",
    "sex": "female",
    "life_expectancy_reports": [
        {"months": 96, "date": "2024-05-20"},
        {"months": 60, "date": "2025-11-03", "weight": 2},
    ],
}
ACCOUNT = {
    "account_value": 60_000,
    "cost_per_1000_by_year": [2.1, 2.4, 2.8, 3.3, 3.9, 4.6, 5.4, 6.3],
    "premium_load": 0.06,
    "monthly_fee": 10,
    "crediting_rate": 0.04,
    "benefit_discount": 1.0032737,
}
UNIVERSAL_LIFE = {
    "insured": {**MAN, "life_expectancy_reports": [{"months": 84}]},
    "policy": {"death_benefit": 1_000_000, "premium": {"universal_life": ACCOUNT}},
}
# Prices, durations and mortality durations from a separate implementation of the same methods.
MARKET_CASES = {
    "one report": ({"insured": MAN}, (326_689.6001, 6.66461092, 0.1092482443)),
    "a median, and a lag": (
        {
            "insured": {**MAN, "life_expectancy_reports": [{"months": 72, "statistic": "median"}]},
            "collection_lag_months": 3,
        },
        (319_368.4046, 6.981896506, 0.105593804),
    ),
    "force rule, improvement": (
        {
            "insured": {
                **MAN,
                "mortality": {"table": "soa:3265", "multiplier_rule": "force", "improvement": "1%"},
            }
        },
        (331_189.0921, 6.461668888, 0.09064306003),
    ),
    "two dated reports": (
        {"insured": WOMAN, "discount_rate": {"low": 0.11, "mode": 0.14, "high": 0.18}},
        (362_518.2864, 5.247861067, 0.07955314901),
    ),
    "survivorship": (
        {
            "insured": {"age": 82, "sex": "male", "multiplier": {"low": 2, "mode": 3, "high": 4}},
            "second_insured": {"age": 79, "sex": "female", "multiplier": 1.5},
            "policy": {"death_benefit": 5_000_000, "premium": {"annual": 90_000, "frequency": 4}},
        },
        (725_205.9792, 15.91629647, 0.07041212147),
    ),
    "lapse at 100": (
        {
            "insured": {"age": 88, "sex": "female", "multiplier": 1.2},
            "policy": {
                "death_benefit": 2_000_000,
                "premium": {"by_year": [60_000, 70_000, 85_000, 100_000]},
                "maturity_age": 100,
                "retained_benefit": 200_000,
            },
        },
        (398_734.4292, 7.713562173, 1.051775938),
    ),
    "universal life": (UNIVERSAL_LIFE, (333_760.9421, 6.24575368, 0.1667969552)),
}


@pytest.mark.parametrize("name", MARKET_CASES)
def test_monthly_prices_agree_with_a_separate_implementation(client, name):
    changes, expected = MARKET_CASES[name]
    result = quote(client, MARKET | changes)["result"]
    found = (result["price"], result["duration"], result["mortality_duration"])
    assert found == pytest.approx(expected, rel=1e-6)
    assert sum(year["present_value"] for year in result["cash_flows"]) == pytest.approx(found[0])


def test_each_report_has_its_own_price_beside_their_blend(client):
    result = quote(client, MARKET | {"insured": WOMAN, "discount_rate": 0.14})["result"]
    prices = [report["price"] for report in result["reports"]]
    assert prices == pytest.approx([275_093.0849, 414_769.3558])
    assert result["curve_blend_price"] == pytest.approx(368_210.5989)


def test_an_offer_has_a_yield_and_the_seller_sees_the_net_beside_the_surrender_value(client):
    body = MARKET | {
        "insured": MAN,
        "offer": 250_000,
        "fees": {"share_of_face": 0.06, "share_of_offer": "30%"},
        "policy": MARKET["policy"] | {"surrender_value": 200_000},
    }
    reply = quote(client, body)
    assert reply["result"]["offer"]["irr"] == pytest.approx(0.1662609465)
    proceeds = reply["result"]["proceeds"]
    assert (proceeds["net"], proceeds["gain_over_surrender"]) == (190_000, -10_000)
    assert "below_surrender_value" in warning_codes(reply)


def test_universal_life_returns_the_premiums_that_were_priced(client):
    reply = quote(client, MARKET | UNIVERSAL_LIFE, include="periods")
    schedule = reply["result"]["universal_life"]["schedule"]
    assert schedule[0]["premium"] == 0 < schedule[60]["premium"]
    paid = reply["result"]["cash_flows_by_period"][60]
    assert paid["premium"] == pytest.approx(schedule[60]["premium"] * paid["survival"])
    assert "premium_schedule_ends_early" in warning_codes(reply)


def test_once_one_insured_has_died_the_policy_rests_on_the_other(client):
    alone = quote(client, MARKET | {"insured": MAN})
    widowed = quote(client, MARKET | {"insured": MAN, "second_insured": {"deceased": True}})
    assert widowed["result"] == alone["result"]


def test_a_loan_comes_off_the_benefit(client):
    def price(**policy):
        body = MARKET | {"insured": MAN, "policy": MARKET["policy"] | policy}
        return quote(client, body)["result"]["price"]

    assert price(loan=150_000) == price(death_benefit=850_000)


def test_an_improvement_scale_lengthens_life_and_is_named_among_the_tables(client):
    def reply(improvement):
        mortality = {"table": "soa:3265", "improvement": improvement}
        return quote(client, MARKET | {"insured": {"age": 75, "mortality": mortality}})

    improved = reply({"scale": "soa:2583", "base_year": 2015})
    gain = (
        improved["result"]["life_expectancy_months"] - reply(0)["result"]["life_expectancy_months"]
    )
    assert 6 < gain < 30
    assert [table["id"] for table in improved["assumptions"]["tables"]] == ["soa:3265", "soa:2583"]


@pytest.mark.parametrize(
    ("person", "table", "words"),
    [
        ({"sex": "male"}, "soa:3265", ("Male Non-Smoker", "ANB")),
        ({"sex": "female", "smoker": True}, "soa:3268", ("Female Smoker", "ANB")),
        ({"sex": "female", "age_basis": "last"}, "soa:3270", ("Female Non-Smoker", "ALB")),
        ({"sex": "male", "smoker": True, "age_basis": "last"}, "soa:3271", ("Male Smoker", "ALB")),
    ],
)
def test_sex_smoking_and_age_basis_choose_the_table(client, person, table, words):
    [used] = quote(client, MARKET | {"insured": {"age": 80, **person}})["assumptions"]["tables"]
    assert used["id"] == table
    assert all(word in used["name"] for word in words)


def test_a_cell_of_the_grid_is_the_quote_on_that_expectancy_and_yield(client):
    asked = {"life_expectancy_months": [60, 72], "discount_rates": ["10%", 0.12]}
    body = MARKET | {"insured": {"age": 80, "sex": "male"}, "sensitivity": asked}
    assert quote(client, body)["result"]["sensitivity"]["prices"][1][1] == pytest.approx(
        326_689.6001
    )


def test_every_default_is_spelled_out(client):
    body = {
        "insured": {"age": 80, "sex": "male"},
        "discount_rate": "12%",
        "policy": MARKET["policy"],
    }
    before = datetime.now(UTC).date()
    reply = quote(client, body)
    assumed, mortality = reply["assumptions"], reply["assumptions"]["insured"]["mortality"]
    assert reply["request"] == body
    assert date.fromisoformat(assumed["valuation_date"]) in (before, datetime.now(UTC).date())
    assert (assumed["timing"], assumed["discount_rate"], assumed["seed"]) == ("annual", 0.12, None)
    assert assumed["policy"]["premium"] == {
        "annual": 48_000,
        "growth": 0,
        "frequency": 1,
        "first_due_months": 12,
    }
    assert assumed["insured"]["multiplier"] == 1
    assert (mortality["fractional"], mortality["multiplier_rule"]) == ("constant_force", "linear")
    assert len(mortality["content_hash"]) == 64


def test_the_csv_has_a_row_a_month_that_sums_to_the_price(client):
    stored = checked(client.post(URL, json=MARKET | {"insured": MAN}), 201)
    text = client.get(f"/v1/quotes/{stored['id']}/cash-flows.csv").text
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["date"] for row in rows[:2]] == ["2026-06-15", "2026-07-15"]
    discounted = sum(float(row["net"]) * float(row["discount_factor"]) for row in rows)
    assert discounted == pytest.approx(stored["result"]["price"])


def test_options_alone_apply_to_the_default_table(client):
    def price(**table):
        insured = MAN | {"mortality": {"multiplier_rule": "force", "improvement": 0.01, **table}}
        return quote(client, MARKET | {"insured": insured})["result"]["price"]

    assert price() == price(table="soa:3265") == pytest.approx(331_189.0921)


@pytest.mark.parametrize(
    ("slip", "code"),
    [
        ({"multiplier": 250}, "large_multiplier"),
        ({"mortality": {"table": "soa:3266"}}, "table_of_other_sex"),
    ],
)
def test_a_likely_slip_is_flagged(client, slip, code):
    sound = {"age": 78, "sex": "male", "multiplier": "250%", "mortality": {"table": "soa:3265"}}
    assert code not in warning_codes(quote(client, MARKET | {"insured": sound}))
    assert code in warning_codes(quote(client, MARKET | {"insured": sound | slip}))
