from playwright.sync_api import expect

from tests.support.browser import (
    MARKUP,
    NARROW,
    assert_well_made,
    chart_titles,
    drop_file,
    error_beside,
    field,
    price,
)


def both_sexes(level):
    rows = (
        f"{age},{level * 1.09**age:.6f},{0.7 * level * 1.09**age:.6f}" for age in range(20, 100)
    )
    return "age,male qx,female qx\n" + "\n".join(rows)


def test_a_table_is_found_and_drawn(desk):
    page = desk("tables")
    page.get_by_label("Search the tables").fill("2015 vbt smoker distinct female")
    link = page.get_by_role("link", name="soa:3266")
    expect(link).to_be_visible()
    expect(page.get_by_role("link", name="tmpi-2023")).to_have_count(0)  # The search has redrawn.
    link.click()
    expect(page.locator(".lead h2")).to_contain_text("Female Non-Smoker")
    expect(page.locator(".legend")).to_contain_text("First year after selection")
    assert chart_titles(page) == ["Chance of dying within a year"]
    assert_well_made(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download (CSV)").click()
    assert download.value.path().read_text().startswith("age,qx,select_1")


def test_an_improvement_scale_is_drawn_in_indonesian_on_a_phone(desk):
    page = desk("tables/soa:2583", width=NARROW, language="id")
    expect(page.get_by_role("img", name="Perbaikan tahunan")).to_be_visible()
    assert_well_made(page)


def test_a_dropped_file_offers_its_choices_and_its_name_stays_text(desk, visitor, client):
    page = desk("tables")
    page.get_by_text("Advanced options").click()
    field(page, "/name").fill(MARKUP)
    drop_file(page, "two.csv", both_sexes(0.000111))
    expect(page.locator(".choices button")).to_have_count(2)
    assert_well_made(page)
    page.locator(".choices button", has_text="Female").click()
    expect(page.locator(".lead h2")).to_have_text(MARKUP)
    expect(page.get_by_role("link", name=MARKUP)).to_be_visible()
    table_id = page.url.rpartition("/")[2]
    rates = client.get(f"/v1/tables/{table_id}").json()["rates"]
    assert rates["60"] == round(0.7 * 0.000111 * 1.09**60, 6)
    visitor.excuse("422")

    page.get_by_role("link", name="Premium", exact=True).click()
    field(page, "/insured/mortality/table").fill("onerror")
    expect(page.locator(f'datalist option[value="{table_id}"]')).to_have_text(MARKUP)
    field(page, "/insured/mortality/table").fill(table_id)
    price(page)
    expect(page.locator(".assumptions")).to_contain_text(MARKUP)


def test_a_file_that_is_no_table_gets_its_reason_beside_it(desk, visitor):
    page = desk("tables")
    field(page, "/file").set_input_files(
        {"name": "notes.txt", "mimeType": "text/plain", "buffer": b"no rates in here"}
    )
    expect(error_beside(page, "/file")).to_contain_text("age")
    visitor.excuse("422")
