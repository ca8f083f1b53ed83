import uuid

import openpyxl
from playwright.sync_api import expect

from app.examples import example
from tests.support.browser import MARKUP, NARROW, assert_well_made, field, price, submit


def test_past_quotes_are_filtered_paged_and_shown_as_text(desk, client):
    reference = f"{MARKUP} {uuid.uuid4().hex[:6]}"
    for _ in range(21):
        client.post("/v1/quotes/settlement", json=example("settlement") | {"reference": reference})
    client.post("/v1/quotes/premium", json=example("premium"))
    page = desk("quotes", width=NARROW)
    page.get_by_label("Exact reference").fill(reference)
    links = page.get_by_role("link", name=reference)
    expect(links).to_have_count(20)
    page.get_by_role("button", name="Show more").click()
    expect(links).to_have_count(21)
    assert_well_made(page)
    page.get_by_label("Kind").select_option("premium")
    expect(page.get_by_text("Nothing found.")).to_be_visible()


def test_a_past_quote_goes_back_into_its_form_unchanged(desk, client):
    request = example("settlement") | {"second_insured": {"deceased": True}}
    request["policy"] |= {"premium": {"by_year": [10.125, 12], "frequency": 1}, "loan": 50}
    request["insured"]["mortality"] |= {"select": False, "improvement": 0.01}
    quote = client.post("/v1/quotes/settlement", json=request).json()
    page = desk(f"quotes/{quote['id']}")
    page.get_by_role("button", name="Open in the form").click()
    assert price(page)["request"] == request


def test_a_past_quote_is_priced_again_and_any_difference_is_listed(desk, client):
    quote = client.post("/v1/quotes/premium", json=example("premium")).json()
    page, address = desk(f"quotes/{quote['id']}"), f"/v1/quotes/{quote['id']}/replay"
    page.get_by_role("button", name="Check by pricing again").click()
    expect(page.get_by_role("dialog")).to_contain_text("Every stored figure came out again.")
    page.keyboard.press("Escape")
    moved = {"pointer": "/annual_premium", "stored": 1200.5, "recomputed": 1300}
    reply = client.post(address).json() | {"matches": False, "differences": [moved]}
    page.route(f"**{address}", lambda route: route.fulfill(json=reply))
    page.get_by_role("button", name="Check by pricing again").click()
    expect(page.locator("dialog td")).to_have_text(["1,200.5", "1,300"])


def test_a_quote_is_deleted_only_once_confirmed(desk, client):
    quote = client.post("/v1/quotes/premium", json=example("premium")).json()
    page, address = desk(f"quotes/{quote['id']}"), f"/v1/quotes/{quote['id']}"
    page.get_by_role("button", name="Delete").click()
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    assert client.get(address).status_code == 200
    page.get_by_role("button", name="Delete").click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_label("Exact reference")).to_be_visible()
    assert client.get(address).status_code == 404


def test_a_typed_key_prices_opens_the_report_and_downloads_and_is_in_no_address(
    visitor, locked, tmp_path
):
    page, addresses = visitor.open(locked.server.url), []
    page.context.on("request", lambda request: addresses.append(request.url))
    field(page, "/reference").fill("with a key")
    submit(page)
    page.get_by_label("Secret key").fill("sk_wrong")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The service refused that key.")).to_be_visible()
    assert_well_made(page)
    page.get_by_label("Secret key").fill(locked.secret)
    page.keyboard.press("Enter")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Printable report").click()
    expect(opened.value.locator(".facts")).to_contain_text("with a key")
    expect(opened.value.locator(".letterhead")).to_have_css("display", "flex")
    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook (xlsx)").click()
    saved = tmp_path / download.value.suggested_filename
    download.value.save_as(saved)
    assert "Assumptions" in openpyxl.load_workbook(saved).sheetnames
    page.get_by_role("button", name="Show as curl").click()
    expect(page.get_by_role("dialog")).to_contain_text("Bearer $LIFEQUOTE_KEY")
    assert not any(locked.secret in text for text in [*addresses, page.content()])
    visitor.excuse("401")
