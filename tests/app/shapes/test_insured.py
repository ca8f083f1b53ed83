"""A life's options and warnings, through the server. Prices are a separate implementation's."""

import pytest

from tests.support.replies import checked, refusals, warning_codes

MARKET = {
    "timing": "monthly",
    "valuation_date": "2026-06-15",
    "discount_rate": 0.14,
    "policy": {"death_benefit": 1_000_000, "premium": {"annual": 48_000}},
}
MAN = {"age": 80, "sex": "male"}
BORN = {"date_of_birth": "1946-09-10"}
G2_FEMALE = {"scale": "soa:2584", "base_year": 2012}
LAW = {"law": "makeham", "a": 0.0005, "b": 3e-5, "c": 1.1}


def settle(client, insured, **changes):
    body = MARKET | {"insured": insured} | changes
    return client.post("/v1/quotes/settlement", params={"store": False}, json=body)


def term_cover(client, insured, term):
    product = {"type": "term", "benefit": 1e5, "term": term}
    body = {"insured": insured, "interest": 0.04, "product": product}
    return checked(client.post("/v1/quotes/premium", params={"store": False}, json=body))


def reported(months, **more):
    return {"life_expectancy_reports": [{"months": months, **more}]}


def test_a_short_report_chooses_the_force_unless_the_rule_is_stated(client):
    life = MAN | {"age": 90} | reported(24)
    deal = {"policy": {"death_benefit": 1e6, "premium": {"annual": 120_000}}, "offer": 550_000}
    quote = checked(settle(client, life, **deal))
    assert quote["result"]["price"] == pytest.approx(563_969.846)
    assert quote["result"]["offer"]["probability_of_loss"] == pytest.approx(0.0555547, abs=1e-7)
    assert quote["assumptions"]["insured"]["mortality"]["multiplier_rule"] == "force"
    assert "mortality_capped" not in warning_codes(quote)

    capped = checked(settle(client, life | {"mortality": {"multiplier_rule": "linear"}}, **deal))
    assert capped["result"]["offer"]["probability_of_loss"] == 0
    assert "mortality_capped" in warning_codes(capped)


def test_a_woman_of_30_with_six_months_to_live_is_priced(client):
    policy = {"death_benefit": 1e6, "premium": {"annual": 5000}}
    quote = checked(settle(client, {"age": 30, "sex": "female"} | reported(6), policy=policy))
    assert quote["result"]["price"] == pytest.approx(930_375.922)


def test_a_report_ages_a_month_from_one_months_end_to_the_next(client):
    life = {"date_of_birth": "1944-03-15", "sex": "male"} | reported(48, date="2026-03-31")
    quote = checked(settle(client, life, valuation_date="2026-04-30", discount_rate=0.12))
    assert quote["result"]["price"] == pytest.approx(506_321.522)


def test_the_nearer_of_two_close_yields_is_returned(client):
    """The yield is from a scan of the price in steps of 0.0001."""
    premium = {"annual": 5000, "growth": 0.18}
    policy = {"death_benefit": 1e6, "premium": premium, "maturity_age": 100}
    deal = {"policy": policy, "timing": "annual", "discount_rate": 0.12, "offer": 30_932}
    quote = checked(settle(client, {"age": 70, "mortality": {"table": "sult"}}, **deal))
    assert quote["result"]["offer"]["irr"] == pytest.approx(0.120135, abs=1e-5)
    assert "several_irr" in warning_codes(quote)


@pytest.mark.parametrize(("age_basis", "whole"), [("nearest", 81), ("last", 80)])
def test_a_settlement_rounds_a_fractional_age_on_a_table_but_not_on_a_law(client, age_basis, whole):
    life = MAN | {"age": 80.5, "age_basis": age_basis}
    exact, rounded = (checked(settle(client, life | x)) for x in ({}, {"age": whole}))
    assert exact["result"] == rounded["result"]
    assert exact["assumptions"]["insured"]["age"] == whole
    on_law = checked(settle(client, life | {"mortality": LAW}))
    assert on_law["assumptions"]["insured"]["age"] == 80.5


@pytest.mark.parametrize(
    ("life", "mortality", "codes"),
    [
        (BORN, {"table": "soa:3269"}, {"table_of_other_age_basis"}),
        (BORN | {"age_basis": "last"}, {"table": "soa:3265"}, {"table_of_other_age_basis"}),
        (BORN | {"age_basis": "last"}, {"table": "soa:3269"}, set()),
        ({"age": 79.7}, {"table": "soa:3269"}, {"table_of_other_age_basis"}),
        (MAN, {"table": "soa:3271"}, set()),
        (MAN | {"smoker": True}, {"table": "soa:3265"}, {"table_of_other_smoking"}),
        (MAN | {"smoker": False}, {"table": "soa:3267"}, {"table_of_other_smoking"}),
        (MAN | {"smoker": True}, {"table": "tmpi-2023-male"}, set()),
        (MAN, {"table": "soa:3266"}, {"table_of_other_sex"}),
        (MAN, {"improvement": G2_FEMALE}, {"scale_of_other_sex"}),
        ({"age": 80}, {"table": "soa:3265", "improvement": G2_FEMALE}, {"scale_of_other_sex"}),
        (MAN | {"sex": "female"}, {"improvement": G2_FEMALE, "select": True}, set()),
        (MAN, {"table": "tmpi-2023-male", "select": True}, {"no_select_rates"}),
        (MAN | {"selected_years_ago": 2}, {"table": "sult"}, {"no_select_rates"}),
        (MAN | {"selected_years_ago": 2}, {}, set()),
        (MAN, LAW | {"fractional": "udd"}, {"option_not_used"}),
        (MAN, {"table": "sult", "multiplier_rule": "linear"}, {"option_not_used"}),
        (MAN, LAW | {"multiplier_rule": "force", "select": False}, set()),
        (MAN | {"multiplier": {"opinions": [2, 2, 2, 2, 3]}}, {}, {"opinions_outside_range"}),
        (MAN | {"life_expectancy_factor": "45%"}, LAW, {"small_life_expectancy_factor"}),
    ],
)
def test_what_does_not_fit_is_flagged_and_what_fits_is_not(client, life, mortality, codes):
    insured = life | ({"mortality": mortality} if mortality else {})
    found = warning_codes(checked(settle(client, insured, discount_rate=0.05)))
    assert found - {"quality_undefined"} == codes


@pytest.mark.parametrize(
    ("mortality", "age", "term", "flagged"),
    [
        ({"table": "soa:2623"}, 96, 1, True),
        ({"table": "soa:895"}, 60, 5, True),
        ({"table": "soa:895"}, 60, 4, False),
        ({"table": "soa:895"}, 64.5, 1, True),
        ({"table": "soa:895"}, 65, 10, False),
        ({"table": "soa:1601"}, 48, 5, True),
        ({"table": "soa:1601"}, 47, 5, False),
        ({"table": "soa:1601", "select": False}, 48, 5, False),
    ],
)
def test_a_suspect_rate_is_flagged_on_the_quotes_that_use_it(client, mortality, age, term, flagged):
    quote = term_cover(client, {"age": age, "mortality": mortality}, term)
    assert ("implausible_curve" in warning_codes(quote)) == flagged


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"life_expectancy_factor": 0}, "life_expectancy_factor", "1.2 means 20% longer"),
        ({"life_expectancy_factor": 9}, "life_expectancy_factor", "allows only"),
        ({"selected_years_ago": 2} | reported(60), "selected_years_ago", "on its own date"),
        ({"selected_years_ago": 70}, "selected_years_ago", "selected at age 10"),
        ({"multiplier": 10_001}, "multiplier", "above the limit of 10,000"),
        ({"mortality": LAW | {"a": 0, "b": 0}}, "mortality/b", "constant force"),
    ],
)
def test_a_life_that_cannot_be_priced_is_refused_at_its_field(client, changes, field, words):
    assert words in refusals(settle(client, MAN | changes))[f"/insured/{field}"]
