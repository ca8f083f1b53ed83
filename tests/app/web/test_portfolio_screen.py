import json

from playwright.sync_api import expect

from app.examples import FOLDER
from tests.support.browser import (
    MARKUP,
    NARROW,
    assert_well_made,
    chart_titles,
    drop_file,
    error_beside,
    field,
    run_curl,
    submit,
)
from tests.support.servers import Server


def job_of(page, client):
    expect(page.locator(".answer")).to_be_visible()
    return client.get(f"/v1/portfolios/{page.url.rpartition('/')[2]}").json()


def test_the_example_tape_is_valued_with_one_click(desk, client):
    page = desk("portfolio")
    submit(page)
    job = job_of(page, client)
    expect(page.locator(".answer h2")).to_contain_text(f"${job['result']['price']:,.0f}")
    assert {"Cash needs", "Expected cash flows", "Spread of outcomes"} <= set(chart_titles(page))
    page.get_by_text("Advanced options").click()
    assert_well_made(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Policies (CSV)").click()
    assert "EX-001" in download.value.path().read_text()
    assert json.loads(run_curl(page, cwd=FOLDER))["assumptions"] == job["assumptions"]


def test_a_doubtful_tape_is_asked_about_and_a_bad_row_is_listed(desk, client, visitor):
    page = desk("portfolio", width=NARROW, language="id")
    quoted = MARKUP.replace('"', '""')
    rows = ["A,M,03/04/1945,1000000,30000", f'"{quoted}",F,05/06/1941,lots,1']
    drop_file(page, "mine.csv", "\n".join(["policy_id,sex,dob,face,annual_premium", *rows]))
    submit(page)
    expect(error_beside(page, "/date_order")).to_contain_text("Periksa isian ini.")
    field(page, "/date_order").select_option(label="Hari lebih dulu")
    submit(page)
    assert job_of(page, client)["filename"] == "mine.csv"
    expect(page.locator(".answer")).to_contain_text("Baris yang ditolak: 1.")
    expect(page.get_by_role("cell", name=MARKUP, exact=True)).to_be_visible()
    assert_well_made(page)
    visitor.excuse("422")


def test_a_waiting_job_shows_its_progress_and_can_be_cancelled(visitor, tmp_path):
    with Server(f"sqlite:///{tmp_path}/idle.db", tmp_path, run_jobs=False) as server:
        page = visitor.open(f"{server.url}/#/portfolio")
        submit(page)
        expect(page.get_by_role("status")).to_have_text("Waiting: 0% of 12 rows")
        assert_well_made(page)
        page.get_by_role("button", name="Cancel the job").click()
        expect(page.get_by_role("heading", name="Cancelled")).to_be_visible()
        page.get_by_role("link", name="Past portfolios").click()
        expect(page.get_by_role("row", name="tape.csv")).to_contain_text("Cancelled")
