import uuid

from playwright.sync_api import expect

from app.examples import example
from tests.support.browser import MARKUP, NARROW, assert_well_made, chart_titles, price, retype


def cells(page, table, heading):
    row = page.locator(f".comparison .{table} tbody tr").filter(has_text=heading)
    return row.first.locator("td")


def test_a_pinned_result_stands_beside_the_next_with_what_differs(priced):
    page = priced()
    pinned = price(page)["result"]
    page.get_by_role("button", name="Pin to compare").press("Enter")
    expect(page.get_by_role("button", name="Unpin")).to_be_focused()
    expect(page.get_by_text("No input differs.")).to_be_visible()

    retype(page, "/offer", "255,000")
    assert page.locator(".differences tbody tr").count() == 1
    expect(cells(page, "differences", "Offer")).to_have_text(["240,000", "255,000"])
    expect(cells(page, "numbers", "Seller keeps").last).to_have_text("+$15,000")
    expect(cells(page, "numbers", "Likeliest price").last).to_have_text("")

    now = retype(page, "/discount_rate/mode", "15")["result"]
    prices = [pinned["price"], now["price"], pinned["price"] - now["price"]]
    expect(cells(page, "numbers", "Likeliest price")).to_contain_text(
        [f"${amount:,.0f}" for amount in prices]
    )
    assert "The two ranges" in chart_titles(page)
    assert_well_made(page)
    page.get_by_role("button", name="Unpin").press("Enter")
    expect(page.locator(".comparison")).to_have_count(0)
    expect(page.get_by_role("button", name="Pin to compare")).to_be_focused()


def test_two_past_quotes_are_ticked_and_compared_in_indonesian_on_a_phone(desk, client):
    reference = f"{MARKUP} {uuid.uuid4().hex[:6]}"
    request = example("settlement-reports") | {"reference": reference}
    client.post("/v1/quotes/settlement", json=request)
    client.post("/v1/quotes/settlement?view=summary", json=request | {"offer": 310_000})
    client.post("/v1/quotes/premium", json=example("premium") | {"reference": reference})
    # With one more, three boxes mean that the filter has redrawn the list.
    client.post("/v1/quotes/premium", json=example("premium"))
    page = desk("quotes", width=NARROW, language="id")
    page.get_by_label("Referensi persis").fill(reference)
    boxes, go = page.get_by_role("checkbox", name=reference), page.locator(".pair a")
    expect(boxes).to_have_count(3)
    expect(page.get_by_role("checkbox")).to_have_count(3)
    boxes.nth(0).press("Space")
    boxes.nth(1).press("Space")
    expect(page.locator(".pair")).to_contain_text("sejenis")
    boxes.nth(0).press("Space")
    boxes.nth(2).press("Space")
    go.press("Enter")
    expect(cells(page, "differences", "Tawaran")).to_have_text(["290.000", "310.000"])
    expect(cells(page, "numbers", "Tawaran").last).to_have_text("+US$20.000")
    expect(cells(page, "numbers", "Imbal hasil jika hidup").last).to_contain_text("poin")
    table = page.locator(".comparison .scroll").first
    assert table.evaluate("it => it.scrollWidth <= it.clientWidth")
    assert_well_made(page)
