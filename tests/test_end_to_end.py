"""One pass through every library that the service stands on. .ci/lowest runs it on the oldest."""

import io
import json
from contextlib import closing

import openpyxl
import pytest
from sqlalchemy import text

import lifequote
from app.examples import FOLDER, example
from app.storage.database import Database
from app.storage.errors import AWAY
from tests.support.access import SETTLEMENT, begun_post, problem_code, read_reply
from tests.support.faults import OwnPostgres, OwnRedis
from tests.support.portfolios import PORTFOLIOS, ended, post_tape
from tests.support.replies import checked, refusals
from tests.support.servers import Server, run_command

ROUTES = {
    "settlement-reports": SETTLEMENT,
    "settlement-universal-life": SETTLEMENT,
    "premium-distortion": "/v1/quotes/premium",
    "unit-linked-top-ups": "/v1/quotes/unit-linked",
    "fit-cir": "/v1/fits/cir",
    "fit-mortality-law": "/v1/fits/mortality-law",
    "projection-returns": "/v1/projections/returns",
}


@pytest.fixture(scope="module")
def database():
    with OwnPostgres() as running:
        yield running


@pytest.fixture(scope="module")
def server(database, tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    with OwnRedis() as counts:
        settings = {"rate_limit": 10_000, "rate_limit_store": counts.url}
        with Server(database.url, folder, **settings) as ready:
            yield ready
    assert "rate limit store is away" not in ready.log.read_text()
    assert ready.process.returncode == 0


@pytest.fixture
def client(server):
    with server.client() as client:
        yield client


def cells(workbook):
    sheets = openpyxl.load_workbook(io.BytesIO(workbook.raise_for_status().content))
    return {cell for sheet in sheets for row in sheet.values for cell in row}


@pytest.mark.parametrize("name", ROUTES)
def test_an_example_is_answered_as_the_openapi_document_says(client, name):
    assert checked(client.post(ROUTES[name], json=example(name)))["result"]


def test_a_quote_is_stored_replayed_and_downloaded_with_its_odd_label(client):
    request = example("settlement") | {"reference": "<r>R&D, é</r>"}
    quote = checked(client.post(SETTLEMENT, json=request))
    address = f"/v1/quotes/{quote['id']}"
    assert quote["result"]["price"] == pytest.approx(354.711, abs=5e-4)
    assert checked(client.post(f"{address}/replay"))["matches"]
    assert request["reference"] in cells(client.get(f"{address}/workbook.xlsx"))
    for page in (f"{address}/report", "/", "/docs", "/metrics"):
        assert client.get(page).status_code == 200
    assert client.delete(address).status_code == 204


def test_a_long_list_stops_at_its_first_mistake(client):
    refused = refusals(client.post("/v1/tables", json={"rates": dict.fromkeys(range(99), "?")}))
    assert list(refused) == ["/rates/0"]


def test_an_offer_of_http_2_is_declined(server):
    body = json.dumps(example("settlement"))
    headers = ["Content-Type: application/json", f"Content-Length: {len(body)}"]
    with begun_post(server, SETTLEMENT, *headers, "Connection: Upgrade", "Upgrade: h2c") as line:
        line.sendall(body.encode())
        assert read_reply(line)[0] == 201


def test_a_table_is_read_from_text_and_from_a_workbook(client):
    rows, book, saved = (
        [(60 + n, 0.01 * 1.1**n) for n in range(40)],
        openpyxl.Workbook(),
        io.BytesIO(),
    )
    for row in [("âge", "qx"), *rows]:
        book.active.append(row)
    book.save(saved)
    lines = "âge;qx\n" + "".join(f"{age};{rate:.6f}\n" for age, rate in rows)
    for file in (("own.xlsx", saved.getvalue()), ("own.csv", lines.encode("cp1252"))):
        assert checked(client.post("/v1/tables", files={"file": file}))["rates"][
            "61"
        ] == pytest.approx(0.011)


def test_a_tape_is_valued_by_the_service_as_in_a_notebook(client):
    job = ended(client, checked(post_tape(client, (FOLDER / "tape.csv").read_bytes())))
    book = lifequote.portfolio(FOLDER / "tape.csv", discount_rate=0.14, valuation_date="2026-06-15")
    assert job["result"]["price"] == pytest.approx(book.price) == book.policies["price"].sum()
    assert set(book.policies["policy_id"]) <= cells(
        client.get(f"{PORTFOLIOS}/{job['id']}/results.xlsx")
    )


def test_the_command_line_prints_a_quote_and_keeps_keys_in_sqlite(tmp_path):
    assert "354.71" in run_command("quote", FOLDER / "settlement.json").stdout
    assert "--discount-rate" in run_command("portfolio", "--help").stdout
    created = run_command("keys", "create", "--tenant", "acme", cwd=tmp_path)
    assert created.stdout.splitlines()[-1].startswith("sk_")


def test_a_frozen_database_is_given_up(database, client):
    with database.frozen():
        assert problem_code(client.get("/readyz"), 503) == "database_unavailable"
    with (
        closing(Database(database.url, 1)) as own,
        pytest.raises(AWAY, match="no answer"),
        own.reading() as held,
        database.frozen(),
    ):
        held.execute(text("SELECT 1"))
