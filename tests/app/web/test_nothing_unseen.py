"""A price rests on nothing that its reader cannot see."""

from datetime import date

import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    MARKUP,
    assert_well_made,
    field,
    price,
    reopen_on,
    retype,
    settle,
    start_from,
    unfold,
)


def in_words(day):
    day = date.fromisoformat(day)
    return f"{day.day} {day:%B %Y}"


def set_inside(page, title):
    return page.locator(f'summary:has(> span:text-is("{title}")) .inside > span')


@pytest.mark.parametrize("screen", ["settlement", "premium", "unit-linked"])
def test_a_screen_opens_priced_as_of_today_and_new_quote_empties_it(priced, screen):
    page = priced(screen)
    expect(page.locator(".inside > span")).to_have_count(0)
    quote = price(page)
    assert not {"valuation_date", "reference", "fees"} & set(quote["request"])
    today = in_words(quote["created_at"][:10])
    expect(page.locator(".basis li").first).to_have_text(f"As of {today}")

    page.get_by_role("button", name="New quote").press("Enter")
    expect(page.locator(".form input").first).to_be_focused()
    typed = page.locator(".form input").evaluate_all("all => all.map((it) => it.value)")
    assert set(typed) == {""}
    expect(page.locator(".answer")).to_have_count(0)
    expect(page.locator(".status")).to_contain_text("Fill this in.")


def test_a_case_typed_into_an_empty_form_is_sent_with_nothing_else(priced):
    page = priced()
    start_from(page, "settlement-reports")
    page.get_by_role("button", name="New quote").click()
    field(page, "/policy/death_benefit").fill("500,000")
    field(page, "/policy/premium/annual").fill("20,000")
    field(page, "/discount_rate").fill("15")
    field(page, "/insured/age").fill("80")
    field(page, "/insured/sex").select_option(label="Male")
    field(page, "/insured/life_expectancy_reports/0/months").fill("60")
    assert price(page)["request"] == {
        "policy": {"death_benefit": 500_000, "premium": {"annual": 20_000}},
        "discount_rate": 0.15,
        "timing": "monthly",
        "insured": {"age": 80, "sex": "male", "life_expectancy_reports": [{"months": 60}]},
    }
    expect(page.locator(".basis")).to_contain_text("No collection lagNo fees")


def test_folds_show_what_they_hold_and_the_result_its_date_fees_and_lag(desk):
    page = desk()
    reopen_on(page, "2026-06-15")
    start_from(page, "settlement-reports")
    settle(page)
    expect(field(page, "/valuation_date")).to_have_value("")
    expect(field(page, "/reference")).to_have_value("")
    expect(set_inside(page, "Fees")).to_have_text(["Share of face: 6%", "Share of offer: 20%"])
    advanced = set_inside(page, "Advanced options")
    expect(advanced.first).to_be_visible()
    expect(advanced).to_have_text(
        ["Collection lag: 2 months", "Grid of prices: By life expectancy and yield"]
    )
    unfold(page, "Advanced options")
    field(page, "/collection_lag_months").fill("3")
    field(page, "/reference").fill(MARKUP)
    retype(page, "/valuation_date", "2026-06-15")
    unfold(page, "Advanced options")
    expect(advanced.first).to_have_text("Collection lag: 3 months")
    expect(page.locator(".basis li")).to_have_text(
        [
            "As of 15 June 2026, not the day of pricing",
            "Monthly timing",
            "Collection lag of 3 months",
            "Seller's fees: the lesser of 6% of the face and 20% of the offer",
            f"Reference: {MARKUP}",
        ]
    )
    assert_well_made(page)
