import json

import pytest
from playwright.sync_api import expect

from app.examples import example
from tests.support.browser import (
    MARKUP,
    NARROW,
    assert_well_made,
    chart_titles,
    drop_file,
    field,
    is_preview,
    price,
    submit,
    unfold,
)


def fitted(page, action):
    """Do what starts a fit, wait for it to be drawn, and return its result."""

    def is_the_fit(reply):
        return reply.request.method == "POST" and reply.ok and not is_preview(reply)

    with page.expect_response(is_the_fit) as reply:
        action()
    expect(page.locator(".answer h2")).to_be_focused()
    return reply.value.json()["result"]


def dropped(page, name, lines):
    return fitted(page, lambda: drop_file(page, name, "\n".join(lines)))


def quarterly(heading, values):
    days = (f"{1990 + at // 4}-{1 + 3 * (at % 4):02}-01" for at in range(len(values)))
    return [f"date,{heading}", *(f"{day},{value}" for day, value in zip(days, values, strict=True))]


def test_a_law_is_fitted_to_one_table_of_a_file_and_carried_into_the_case_at_hand(priced, visitor):
    page = priced("premium")
    field(page, "/insured/age").fill("47")
    field(page, "/product/benefit").fill("250,00")
    page.get_by_role("link", name="Fits").click()
    rates = ((age, 0.0004 + 0.00003 * 1.095**age) for age in range(30, 96))
    rows = (f"{age},{rate:.6f},{0.7 * rate:.6f}" for age, rate in rates)
    drop_file(page, f"{MARKUP}.csv", "\n".join(["age,male qx,female qx", *rows]))
    result = fitted(page, page.locator(".choices button", has_text="Female").click)
    assert result["ages"][0] == 30  # The example's ages, from 20, did not reach the file.
    assert chart_titles(page) == ["The law against the table", "Residuals"]
    expect(page.locator(".basis")).to_have_text(f"{MARKUP}.csv")
    assert_well_made(page)
    page.get_by_role("button", name="Use in a premium").press("Enter")
    expect(field(page, "/insured/mortality/law")).to_be_focused()
    expect(field(page, "/product/benefit")).to_have_value("250,00")
    field(page, "/product/benefit").fill("250,000")
    assert price(page)["request"]["insured"] == {"age": 47, "mortality": result["mortality"]}
    visitor.excuse("422")


def test_cir_is_fitted_to_part_of_a_file_and_projected_and_carried_into_a_premium(desk):
    page, rates = desk("fits/cir"), example("fit-cir")["rates"]
    dropped(page, "rates.csv", quarterly("rate", [f"{100 * rate:.2f}%" for rate in rates]))
    field(page, "/date_from").fill("1991-01-01")
    expect(page.locator(".changed")).to_be_visible()
    result = fitted(page, lambda: submit(page))
    assert len(result["steps"]) == len(rates) - 5
    assert chart_titles(page) == ["The model against the rates"]
    assert_well_made(page)
    page.get_by_role("button", name="Project it").click()
    projected = fitted(page, lambda: submit(page))
    assert projected["years"][0]["mean"] == pytest.approx(result["r0"], abs=0.01)
    assert chart_titles(page) == ["Short rate"]
    page.get_by_role("link", name="Interest rates").click()
    page.get_by_role("button", name="Use in a premium").click()
    assert price(page)["request"]["interest"] == {"cir": result["cir"]}


def test_returns_are_fitted_and_carried_into_unit_linked_in_indonesian_on_a_phone(desk):
    page = desk("fits/returns", width=NARROW, language="id")
    returns = [f"{100 * each:.2f}%" for each in example("fit-returns")["returns"][:120]]
    result = dropped(page, "fund.csv", quarterly("return", returns))
    assert "Model dibandingkan dengan data imbal hasil" in chart_titles(page)
    assert_well_made(page)
    page.get_by_role("button", name="Pakai di unit link").click()
    assert price(page)["request"]["returns"] == result[result["preferred"]]["parameters"]


def test_a_funds_experience_becomes_the_doubt_about_its_portfolio(desk):
    page = desk("fits/experience")
    result = fitted(page, lambda: submit(page))
    expect(page.locator(".answer strong")).to_have_text(f"{result['ratio']:.0%}")
    assert chart_titles(page) == ["Deaths so far"]
    unfold(page, "How the file was read")
    expect(page.get_by_role("cell", name="Date of death", exact=True)).to_be_visible()
    assert_well_made(page)
    page.get_by_role("button", name="Use in a portfolio").click()
    page.get_by_role("button", name="Show as curl").click()
    sent = page.locator("dialog pre").inner_text().partition("assumptions=")[2].rstrip("'")
    assert json.loads(sent)["life_expectancy_factor"] == result["life_expectancy_factor"]


def test_typed_figures_give_what_the_route_gives(desk, client):
    page = desk("fits/project-returns")
    field(page, "/quantiles").fill("2.5; 50; 97.5")
    direct = client.post("/v1/projections/returns", json=example("projection-returns")).json()
    assert fitted(page, lambda: submit(page)) == direct["result"]
    assert_well_made(page)
