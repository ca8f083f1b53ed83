"""What a result says of risk, and the fields and charts of guarantees, tax and premium options."""

import pytest
from playwright.sync_api import expect

from app.examples import example
from tests.support.browser import (
    NARROW,
    assert_well_made,
    chart_titles,
    field,
    price,
    retype,
    start_from,
    unfold,
)

DOUBT = "Could the life expectancy be wrong?"


def percent(share):
    return f"{100 * share:.1f}".removesuffix(".0") + "%"


def figure(page, label):
    return page.locator(f'.figures > div:has(> dt:text-is("{label}")) dd')


def test_a_chance_of_loss_stands_beside_that_of_a_longer_life(priced):
    page = priced()
    offer = price(page)["result"]["offer"]
    longer = percent(offer["if_longer"][1]["probability_of_loss"])
    expect(figure(page, "Buyer's chance of a loss")).to_contain_text(
        f"{longer} if life is 50% longer"
    )
    expect(page.locator(".answer")).to_contain_text(f"to {longer}.")
    rows = page.get_by_role("group", name="What if the insured lives longer?").locator("tbody tr")
    expect(rows).to_contain_text(["As expected", "20% longer", longer, "100% longer"])


def test_an_offer_that_is_safe_at_any_life_is_told_by_its_yield(priced):
    page = priced()
    field(page, "/policy/premium/annual").fill("1,000")
    longest = retype(page, "/offer", "100,000")["result"]["offer"]["if_longer"][-1]
    assert longest["probability_of_loss"] == 0
    expect(page.locator(".answer")).to_contain_text(f"the offer yields {percent(longest['irr'])}.")


def test_a_simulation_without_a_loss_counts_its_paths(priced):
    page = priced("unit-linked")
    start_from(page, "unit-linked")
    field(page, "/contract/management_charge").fill("20")
    field(page, "/contract/maturity_guarantee").fill("0")
    assert price(page)["result"]["npv"]["probability_of_loss"] == 0
    expect(page.locator(".answer")).to_contain_text("the chance of a loss is 0 of ")


def test_a_quote_of_the_first_release_does_not_show_its_chance_of_loss_bare(desk, client):
    quote = client.post("/v1/quotes/settlement", json=example("settlement-reports")).json()
    del quote["result"]["offer"]["if_longer"], quote["result"]["offer"]["range"]
    page = desk("tables")
    page.route(f"**/v1/quotes/{quote['id']}*", lambda route: route.fulfill(json=quote))
    page.goto(str(client.base_url.join(f"/#/quotes/{quote['id']}")))
    expect(figure(page, "Buyer's chance of a loss")).to_contain_text("only if the life expectancy")


def test_doubt_about_the_reports_is_chosen_in_words_and_widens_the_range(priced):
    page = priced()
    doubt = page.get_by_role("combobox", name=DOUBT)
    doubt.select_option(label="No: take it as stated")
    sure = price(page)
    assert "life_expectancy_factor" not in sure["request"]["insured"]
    expect(page.locator(".warnings")).to_contain_text("answer the form's question")
    doubt.select_option(label="Too short: likely by 10%, at most 40%")
    unsure = price(page)
    factor = unsure["request"]["insured"]["life_expectancy_factor"]
    assert factor == {"low": 1, "mode": 1.1, "high": 1.4}
    assert unsure["result"]["alpha_cuts"][0]["low"] < sure["result"]["alpha_cuts"][0]["low"]


def test_a_guarantee_shows_both_accounts_and_a_seller_the_tax(priced):
    page = priced(width=NARROW)
    start_from(page, "settlement-guarantee")
    unfold(page, "No-lapse guarantee", "Seller's US tax")
    page.get_by_label("Federal tax: given as").select_option(label="Estimated")
    field(page, "/seller/premiums_paid").fill("50,000")
    field(page, "/seller/ordinary_rate").fill("32")
    field(page, "/seller/capital_gains_rate").fill("15")
    field(page, "/policy/surrender_value").fill("60,000")
    result = price(page)["result"]
    without, tax = result["universal_life"]["price_without_guarantee"], result["proceeds"]["tax"]
    expect(page.locator(".answer")).to_contain_text(f"{abs(without):,.0f}.")
    assert {"Least premiums", "Both accounts"} <= set(chart_titles(page))
    expect(page.locator(".legend").filter(has_text="Guarantee's balance")).to_be_visible()
    kept = page.get_by_role("row", name="Seller keeps after tax").locator("td")
    expect(kept).to_have_text(
        [f"${tax[key]:,.0f}" for key in ("net_after_tax", "surrender_after_tax")]
    )
    expect(page.get_by_text(tax["note"])).to_be_visible()
    assert_well_made(page)


def test_premium_options_are_folded_until_wanted_and_show_the_profit(priced):
    page = priced("premium")
    expect(field(page, "/charged_premium")).to_be_hidden()
    unfold(page, "Premium options")
    field(page, "/product/return_of_premium").select_option(label="On death")
    field(page, "/premium_pattern").fill("100; 100; 80")
    field(page, "/charged_premium").fill("4,000")
    quote = price(page)
    assert quote["request"]["premium_pattern"] == [1, 1, 0.8]
    profit = quote["result"]["expected_profit"]
    expect(page.locator(".answer")).to_contain_text(f"expects to make {profit:,.2f}")
    assert "Loss at the premium charged" in chart_titles(page)
    assert_well_made(page)


GUARANTEED = {
    "account_value": 20_000,
    "cost_per_1000_by_year": [3, 4],
    "monthly_fee": [10, 12],
    "corridor": "us_7702",
    "benefit_option": "increasing",
    "guarantee": {
        "monthly_fee": 1500,
        "issue_date": "2025-01-10",
        "paid": [{"date": "2025-01-10", "amount": 40_000}],
        "unpaid_charges": "forgiven",
    },
}
LIFE = {"age": 60.5, "sex": "male", "mortality": {"table": "tmpi-2023-male", "wear_off_age": 95}}


@pytest.mark.parametrize(
    ("kind", "sent"),
    [
        (
            "settlement",
            {
                "insured": LIFE | {"multiplier": 2, "life_expectancy_factor": 1.1},
                "discount_rate": 0.12,
                "timing": "monthly",
                "valuation_date": "2026-06-15",
                "policy": {
                    "death_benefit": 900_000,
                    "maturity_date": "2066-01-10",
                    "premium_factor": {"low": 1, "mode": 1, "high": 1.3},
                    "premium": {"universal_life": GUARANTEED},
                },
            },
        ),
        (
            "premium",
            {
                "insured": LIFE | {"selected_years_ago": 2},
                "second_insured": {"age": 58, "sex": "female"},
                "interest": 0.05,
                "premium_term": 5,
                "expenses": {"renewal_fixed": [30, 20]},
                "product": {
                    "type": "annuity",
                    "benefit": 1000,
                    "benefit_growth": 0.02,
                    "deferral": 5,
                    "certain_years": 10,
                    "survivor_share": 0.5,
                },
            },
        ),
    ],
)
def test_a_quote_with_the_rarer_options_passes_through_its_form_unchanged(desk, client, kind, sent):
    quote = client.post(f"/v1/quotes/{kind}", json=sent).json()
    page = desk(f"quotes/{quote['id']}")
    page.get_by_role("button", name="Open in the form").click()
    assert price(page)["request"] == sent
