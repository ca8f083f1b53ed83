import math
import re
from html import escape

import pytest
from playwright.sync_api import expect

from app.examples import example
from app.files.records import flatten
from tests.support.browser import MARKUP, NARROW, assert_well_made, chart_titles
from tests.support.replies import checked, refusals


def stored(client, kind, name, **changes):
    return checked(client.post(f"/v1/quotes/{kind}", json=example(name) | changes))


def pages_of(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


@pytest.mark.parametrize(
    ("kind", "name", "chart"),
    [
        ("settlement", "settlement-reports", "Survival"),
        ("premium", "premium-cir", "Short rate"),
        ("unit-linked", "unit-linked", "Fund value"),
    ],
)
def test_a_saved_report_stands_alone_and_prints(visitor, client, tmp_path, kind, name, chart):
    quote = stored(client, kind, name, reference=MARKUP)
    saved = tmp_path / "report.html"
    saved.write_bytes(client.get(f"/v1/quotes/{quote['id']}/report").content)
    page = visitor.open(saved.as_uri(), offline=True)
    assert chart in chart_titles(page)
    expect(page.locator(".facts")).to_contain_text(MARKUP)
    expect(page.get_by_text(quote["assumptions"]["tables"][0]["content_hash"])).to_be_visible()
    assert_well_made(page)
    assert 3 <= pages_of(page, "A4") <= 7


@pytest.mark.parametrize("language", ["en", "id"])
def test_the_first_page_is_the_sellers_and_fits_one_sheet(visitor, client, language):
    seller = {"premiums_paid": 150_000, "ordinary_rate": 0.32, "capital_gains_rate": 0.15}
    quote = stored(client, "settlement", "settlement-reports", seller=seller)
    page = visitor.open(client.base_url.join(f"/v1/quotes/{quote['id']}/report?lang={language}"))
    result, tax = quote["result"], quote["result"]["proceeds"]["tax"]
    widest, text = result["alpha_cuts"][0], page.locator(".sellers-page").inner_text()
    gain = tax["net_after_tax"] - tax["surrender_after_tax"]
    for amount in (result["price"], widest["low"], widest["high"], 290_000, 62_000, gain):
        assert f"{amount:,.0f}".replace(",", "." if language == "id" else ",") in text
    expect(page.locator("h2.details")).to_have_css("break-before", "auto")
    page.emulate_media(media="print")
    expect(page.locator("h2.details")).to_have_css("break-before", "page")
    page.evaluate("document.querySelectorAll('.details, .details ~ *').forEach((e) => e.remove())")
    assert pages_of(page, "A4") == pages_of(page, "Letter") == 1


def test_every_number_among_the_assumptions_is_in_the_report(visitor, client):
    second = {"age": 77.25, "mortality": {"law": "gompertz", "b": 0.000031, "c": 1.0987}}
    quote = stored(client, "settlement", "settlement-universal-life", second_insured=second)
    page = visitor.open(client.base_url.join(f"/v1/quotes/{quote['id']}/report"))
    text = " ".join(page.locator(".stated dd").all_inner_texts()).replace(",", "")
    shown = {
        round(float(digits) / (100 if percent else 1), 12)
        for digits, percent in re.findall(r"(\d+\.?\d*)(%?)", text)
    }
    values = flatten(quote["assumptions"]).values()
    items = [item for value in values for item in (value if isinstance(value, list) else [value])]
    numbers = {item for item in items if type(item) in (int, float)}
    assert {77.25, 0.000031, 0.035, 125_800} <= numbers <= shown
    expect(page.locator(".assumptions")).to_contain_text("exact")


def test_a_long_schedule_keeps_every_month_under_its_headings(visitor, client):
    quote = stored(client, "settlement", "settlement-guarantee")
    page = visitor.open(client.base_url.join(f"/v1/quotes/{quote['id']}/report"))
    blocks = page.get_by_role("group", name="Least premiums").locator("table")
    months = [str(row["month"]) for row in quote["result"]["universal_life"]["schedule"]]
    assert blocks.locator("tbody th").all_inner_texts() == months
    expect(blocks.locator("thead")).to_have_count(math.ceil(len(months) / 12))


def test_without_scripts_the_figures_and_assumptions_are_still_readable(client):
    quote = stored(client, "settlement", "settlement-reports", reference=MARKUP)
    response = client.get(f"/v1/quotes/{quote['id']}/report")
    plain = re.search("<main>.*?</main>", response.text, re.DOTALL)[0]
    assert f"<td>Price</td><td>{quote['result']['price']:,.2f}</td>" in plain
    assert "<td>Insured date of birth</td><td>1945-02-10</td>" in plain
    assert escape(MARKUP) in plain
    assert MARKUP not in response.text
    assert response.headers["cache-control"] == "no-store"


def test_the_report_reads_in_indonesian_on_a_phone(visitor, client):
    quote = stored(client, "settlement", "settlement-reports")
    url = client.base_url.join(f"/v1/quotes/{quote['id']}/report?lang=id")
    page = visitor.open(url, width=NARROW)
    expect(page.locator(".facts")).to_contain_text("15 Juni 2026")
    expect(page.locator(".assumptions")).to_contain_text("1.000.000")
    assert_well_made(page)


def test_an_unknown_quote_or_language_is_refused(client):
    assert checked(client.get("/v1/quotes/q_none/report"), 404)["code"] == "not_found"
    assert "/lang" in refusals(client.get("/v1/quotes/q_none/report?lang=fr"))
