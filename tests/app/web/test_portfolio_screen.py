import json

import pytest
from playwright.sync_api import expect

from app.examples import FOLDER
from tests.support.browser import (
    MARKUP,
    NARROW,
    assert_well_made,
    chart_titles,
    drop_file,
    field,
    run_curl,
    submit,
)
from tests.support.portfolios import ended
from tests.support.servers import Server


def job_of(page, client):
    expect(page.locator(".detail .answer")).to_be_visible()
    return client.get(f"/v1/portfolios/{page.url.rpartition('/')[2]}").json()


def total(page, label):
    return page.locator(f'.preview .figures > div:has(> dt:text-is("{label}")) dd')


def test_the_example_tape_is_valued_with_one_click(desk, client):
    page = desk("portfolio")
    submit(page)
    job = job_of(page, client)
    expect(page.locator(".answer h2")).to_contain_text(f"${job['result']['price']:,.0f}")
    assert {"Cash needs", "Expected cash flows", "Spread of outcomes"} <= set(chart_titles(page))
    assert job["assumptions"]["valuation_date"] == job["created_at"][:10]
    wrong_together = job["result"]["simulation"]["with_mortality_error"]
    reserve = wrong_together["peak_cash"]["percentiles"]["p95"]
    expect(page.locator(".answer")).to_contain_text("If the reports may all be wrong together")
    expect(page.locator(".answer")).to_contain_text(f"A reserve of ${reserve:,.0f}")
    page.get_by_text("Advanced options").click()
    assert_well_made(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Policies (CSV)").click()
    assert "EX-001" in download.value.path().read_text()
    again = ended(client, json.loads(run_curl(page, cwd=FOLDER)))["assumptions"]
    assert again["valuation_date"] >= job["assumptions"]["valuation_date"]  # Midnight may pass.
    own = {"seed": None, "simulation": None, "valuation_date": None}
    assert again | own == job["assumptions"] | own


def test_a_job_names_its_tape_and_says_when_it_is_not_that_of_the_form(desk, client):
    page = desk("portfolio")
    drop_file(page, "mine.csv", "Policy,Sex,Age,Face,Premium\nZ,M,80,1000000,30000")
    submit(page)
    job_of(page, client)
    note = page.get_by_text("This is not the result of the form as it stands.")
    expect(page.locator(".detail .caption")).to_contain_text("mine.csv")
    expect(note).to_be_hidden()
    field(page, "/discount_rate/mode").fill("15")
    expect(note).to_be_visible()
    field(page, "/discount_rate/mode").fill("14")
    expect(note).to_be_hidden()
    page.reload()  # The form holds the made-up tape again.
    expect(note).to_be_visible()


def test_a_tape_is_previewed_and_a_column_corrected_before_it_is_priced(desk, client):
    page = desk("portfolio")
    rows = ["A,M,80,1000000,2500,In force,red", "B,F,85,500000,1500,In force,blue"]
    rows += ["C,F,90,700000,900,Matured,red", "Total,,,2200000,4900,,"]
    drop_file(page, "mine.csv", "\n".join(["Policy,Sex,Age,Face,Premium,Status,Folder", *rows]))
    expect(page.locator(".preview h2")).to_have_text("Policies read from mine.csv 2")
    expect(page.locator(".preview h2")).to_be_focused()
    expect(total(page, "Face amount")).to_have_text("$1,500,000")
    expect(total(page, "First year's premiums")).to_have_text("$4,000")
    left_out = page.get_by_role("group", name="Rows left out").locator("tbody tr")
    expect(left_out).to_contain_text(["Not in force", "A total"])
    expect(page.get_by_label("Meaning of G Folder")).to_have_value("")

    unit = page.get_by_label("Unit of E Premium")
    unit.focus()
    unit.select_option(label="Monthly")
    expect(total(page, "First year's premiums")).to_have_text("$48,000")
    expect(unit).to_be_focused()
    assert_well_made(page)
    submit(page)
    assert job_of(page, client)["result"]["annual_premium"] == 48_000

    drop_file(page, "next.csv", "Policy,Sex,Age,Face,Premium\nZ,M,80,1000000,30000")
    expect(total(page, "First year's premiums")).to_have_text("$30,000")
    page.get_by_role("button", name="New portfolio").click()
    expect(page.locator(".preview")).to_have_count(0)
    expect(field(page, "/discount_rate")).to_have_value("")


def test_a_column_that_the_reader_cannot_find_is_named_from_its_menu(desk):
    page = desk("portfolio")
    drop_file(page, "odd.csv", "Policy,Sex,Age,Payout,Premium\nA,M,80,1000000,30000")
    expect(page.locator(".question")).to_contain_text("A question about odd.csv")
    page.get_by_label("Meaning of D Payout").select_option(label="Face amount")
    expect(total(page, "Face amount")).to_have_text("$1,000,000")
    page.get_by_role("button", name="Undo my corrections").click()
    expect(page.locator(".question")).to_be_visible()


def test_a_doubtful_tape_is_asked_about_and_a_bad_row_is_listed(desk, client):
    page = desk("portfolio", width=NARROW, language="id")
    quoted = MARKUP.replace('"', '""')
    rows = ["A,M,03/04/1945,1000000,30000", f'"{quoted}",F,05/06/1941,lots,1']
    drop_file(page, "mine.csv", "\n".join(["policy_id,sex,dob,face,annual_premium", *rows]))
    submit(page)
    expect(page.locator(".question h2")).to_have_text("Pertanyaan tentang mine.csv")
    expect(page.locator(".question h2")).to_be_in_viewport()
    assert_well_made(page)
    page.locator(".question button").first.press("Enter")
    expect(total(page, "Ditolak")).to_have_text("1")
    expect(page.locator(".inside > span")).to_have_text("Tanggal: Hari lebih dulu")
    assert_well_made(page)
    submit(page)
    assert job_of(page, client)["filename"] == "mine.csv"
    expect(page.locator(".answer")).to_contain_text("Baris yang ditolak: 1.")
    expect(page.get_by_role("cell", name=MARKUP, exact=True)).to_be_visible()
    assert_well_made(page)


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    """A service that runs no jobs. It outlasts the page, which would log a request cut short."""
    folder = tmp_path_factory.mktemp("idle")
    with Server(f"sqlite:///{folder}/idle.db", folder, run_jobs=False) as server:
        yield server


def test_a_waiting_job_shows_its_progress_and_can_be_cancelled(visitor, idle):
    page = visitor.open(f"{idle.url}/#/portfolio")
    submit(page)
    expect(page.get_by_role("status")).to_have_text("Waiting: 0% of 12 rows")
    assert_well_made(page)
    page.get_by_role("button", name="Cancel the job").click()
    expect(page.get_by_role("heading", name="Cancelled")).to_be_visible()
    page.get_by_role("link", name="past portfolios").click()
    expect(page.get_by_role("row", name="tape.csv")).to_contain_text("Cancelled")
