import json

import pytest
from playwright.sync_api import expect

from app.examples import example
from tests.support.browser import (
    MARKUP,
    NARROW,
    assert_all_computed,
    assert_well_made,
    chart_titles,
    error_beside,
    field,
    price,
    reopen_on,
    run_curl,
    start_from,
    submit,
    unfold,
)

FACE = "/policy/death_benefit"


def test_an_example_does_not_age(desk):
    page = desk()
    reopen_on(page, "2034-06-15")
    start_from(page, "settlement-reports")
    expect(field(page, "/insured/date_of_birth")).to_have_value("1953-02-10")
    expect(field(page, "/insured/life_expectancy_reports/1/date")).to_have_value("2033-11-03")


def test_the_answer_sets_the_offer_against_the_price_and_the_surrender_value(desk):
    page = desk()
    start_from(page, "settlement-reports")
    result = price(page)["result"]
    widest, answer = result["alpha_cuts"][0], page.locator(".answer")
    expect(answer).to_contain_text(f"Likeliest price ${result['price']:,.0f}")
    expect(answer).to_contain_text(f"from ${widest['low']:,.0f} to ${widest['high']:,.0f}")
    expect(answer).to_contain_text(f"$290,000 is ${result['price'] - 290_000:,.0f} below")
    expect(answer).to_contain_text("$170,000 more than the surrender value of $62,000")
    unfold(page, "Advanced options")
    assert_well_made(page)


@pytest.mark.parametrize(
    ("screen", "charts"),
    [
        ("settlement", {"How wide is the range?", "Survival", "Both accounts"}),
        ("premium", {"Reserves", "Short rate", "Where the load comes from"}),
        ("unit-linked", {"Distribution of the NPV", "Fund value", "Profit by year"}),
    ],
)
def test_every_example_gives_the_same_figures_through_its_form(desk, client, screen, charts):
    page, drawn = desk(screen), set()
    reopen_on(page, "2026-06-15")  # The day of the examples that have dates.
    names = page.locator(".examples option").evaluate_all("all => all.map((it) => it.value)")
    for name in names[1:]:
        start_from(page, name)
        field(page, "/valuation_date").fill("2026-06-15")
        quote = price(page)
        same_day = example(name) | {"valuation_date": "2026-06-15"}
        direct = client.post(f"/v1/quotes/{screen}?store=false", json=same_day).json()
        assert quote["result"] == direct["result"], name
        assert_all_computed(page)
        drawn.update(chart_titles(page))
    assert charts <= drawn


@pytest.mark.parametrize("screen", ["settlement", "premium", "unit-linked"])
def test_each_form_works_in_indonesian_on_a_phone(desk, screen):
    page = desk(screen, width=NARROW, language="id-ID")
    field(page, "/currency").fill("idr")
    price(page)
    expect(page.locator(".answer strong")).to_contain_text("Rp")
    expect(page.locator(".answer strong")).to_be_in_viewport()
    page.get_by_text("Opsi lanjutan").click()
    page.get_by_role("heading", name="Asumsi").click()
    assert_well_made(page)


def test_the_slider_walks_the_alpha_cuts_by_keyboard(desk):
    page = desk()
    field(page, FACE).press("Enter")
    expect(page.locator(".answer h2")).to_be_focused()
    cut = price(page)["result"]["alpha_cuts"][6]
    page.get_by_role("slider", name="Level of confidence").press("ArrowRight")
    expected = f"At level 0.6: ${cut['low']:,.0f} to ${cut['high']:,.0f}"
    expect(page.locator("output")).to_have_text(expected)


def test_typed_numbers_follow_the_language_and_survive_a_change_of_it(desk):
    page = desk()
    field(page, FACE).fill("1,250,000.5")
    page.get_by_label("Language").select_option("id")
    expect(field(page, FACE)).to_have_value("1.250.000,5")
    field(page, "/offer").fill("250.000")
    field(page, "/discount_rate/mode").fill("14,35")
    quote = price(page)
    assert quote["request"]["policy"]["death_benefit"] == 1_250_000.5
    assert quote["request"]["offer"] == 250_000
    assert quote["request"]["discount_rate"]["mode"] == 0.1435
    figure = f"{quote['result']['price']:,.0f}".replace(",", ".")
    expect(page.locator(".answer h2")).to_have_text(f"Harga paling mungkin US${figure}")


def test_doubtful_missing_and_half_typed_values_are_marked_and_not_sent(priced):
    page, sent = priced(), []
    page.on("request", lambda request: sent.append(request.url))
    field(page, "/offer").fill("250.000")
    field(page, "/valuation_date").fill("2026-06-15")
    field(page, FACE).fill("")
    field(page, "/discount_rate/high").fill("180")
    field(page, "/valuation_date").press("Backspace")
    submit(page)
    expect(error_beside(page, "/offer")).to_contain_text("could be misread")
    expect(error_beside(page, FACE)).to_have_text("Fill this in.")
    expect(error_beside(page, "/discount_rate/high")).to_have_text("Give at most 100%.")
    expect(error_beside(page, "/valuation_date")).to_have_text("Give a whole date.")
    expect(field(page, FACE)).to_be_focused()
    assert sent == []
    field(page, FACE).fill("5")
    expect(error_beside(page, FACE)).to_have_count(0)


def test_the_services_error_unfolds_its_field_and_stands_beside_it(desk, visitor):
    page = desk()
    page.get_by_text("Advanced options").click()
    field(page, "/policy/at_maturity").select_option(label="Cover ends")
    page.get_by_text("Advanced options").click()
    submit(page)
    expect(error_beside(page, "/policy/maturity_age")).to_be_visible()
    expect(field(page, "/policy/maturity_age")).to_be_focused()
    visitor.excuse("422")


def test_rows_come_and_go_and_hidden_options_are_not_sent(desk):
    page, reports = desk(), "/insured/life_expectancy_reports"
    start_from(page, "settlement-reports")
    page.get_by_role("button", name="Add a report").click()
    field(page, f"{reports}/2/months").fill("70")
    field(page, f"{reports}/2/provider").fill(MARKUP)
    page.get_by_role("button", name="Remove: Report 1").click()
    page.get_by_label("Buyer's yield: given as").select_option(label="Several opinions")
    field(page, "/discount_rate/opinions").fill("10; 12.5, 15")
    request = price(page)["request"]
    assert [each["months"] for each in request["insured"]["life_expectancy_reports"]] == [64, 70]
    assert request["discount_rate"] == {"opinions": [0.1, 0.125, 0.15]}
    expect(page.get_by_role("rowheader", name=MARKUP)).to_be_visible()


def test_a_crisp_quote_shows_its_real_warnings_and_no_false_alarm(desk):
    page = desk()
    page.get_by_label("Buyer's yield: given as").select_option(label="One figure")
    field(page, "/discount_rate").fill("14")
    page.get_by_label("Health: given as").select_option(label="Standard")
    page.get_by_role("combobox", name="Could the life expectancy be wrong?").select_option(index=0)
    field(page, "/policy/premium/annual").fill("200,000")
    warnings = {each["code"]: each["message"] for each in price(page)["warnings"]}
    expect(page.locator(".warnings")).to_contain_text(warnings["negative_price"])
    expect(page.locator(".warnings li")).to_have_count(len(warnings))
    expect(page.get_by_text("there is no range to draw")).to_be_visible()
    assert_all_computed(page)


def test_the_curl_command_runs_as_shown(desk):
    page = desk()
    field(page, "/reference").fill("O'Neil's $HOME")
    field(page, "/valuation_date").fill("2026-06-15")
    quote = price(page)
    again = json.loads(run_curl(page))
    assert (again["request"], again["result"]) == (quote["request"], quote["result"])


def test_a_pasted_column_becomes_a_list_and_a_chart_reads_out_under_the_pointer(desk):
    page = desk(permissions=["clipboard-read", "clipboard-write"])
    page.get_by_label("Premiums: given as").select_option(label="By year")
    page.evaluate("navigator.clipboard.writeText('40,000\\r\\n45,500.50\\r\\n')")
    field(page, "/policy/premium/by_year").press("ControlOrMeta+v")
    quote = price(page)
    assert quote["request"]["policy"]["premium"] == {"by_year": [40_000, 45_500.5]}
    page.get_by_role("img", name="Expected cash flows").hover(position={"x": 20, "y": 100})
    first = quote["result"]["cash_flows"][0]
    expect(page.locator(".readout")).to_contain_text(f"Year: 1Benefit: ${first['benefit']:,.0f}")
