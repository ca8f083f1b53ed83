import io
import json
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import openpyxl
import pytest
from sqlalchemy import select

from app.examples import example
from app.storage.database import Database
from app.storage.quotes import quotes
from app.storage.tables import mortality_tables
from tests.support.replies import checked, refusals
from tests.support.servers import Server

URL = "/v1/quotes/settlement"


@pytest.fixture
def body():
    return example("settlement") | {"reference": f"'; -- {uuid.uuid4()} é"}


def listed(client, **params):
    return checked(client.get("/v1/quotes", params=params))


def test_a_quote_is_fetched_as_it_was_sent_until_it_is_deleted(each_client, body):
    created = each_client.post(URL, json=body)
    address = created.headers["Location"]
    assert address == f"/v1/quotes/{checked(created, 201)['id']}"
    assert checked(each_client.get(address)) == created.json()
    assert each_client.delete(address).status_code == 204
    assert checked(each_client.get(address), 404)["code"] == "not_found"
    assert each_client.delete(address).status_code == 404


def test_an_id_that_no_database_could_hold_is_just_not_found(each_client):
    assert each_client.get("/v1/quotes/a%00b").status_code == 404


def test_store_false_keeps_nothing(each_client, body):
    assert checked(each_client.post(URL, json=body, params={"store": "false"}), 200)["id"] is None
    assert listed(each_client, reference=body["reference"])["data"] == []


def test_pages_run_newest_first_and_hold_steady_while_quotes_come_and_go(each_client, body):
    ids = [each_client.post(URL, json=body).json()["id"] for _ in range(5)][::-1]
    first = listed(each_client, reference=body["reference"], limit=2)
    each_client.post(URL, json=body)
    each_client.delete(f"/v1/quotes/{ids[1]}")
    rest = listed(each_client, reference=body["reference"], limit=3, cursor=first["next_cursor"])
    assert [quote["id"] for quote in first["data"] + rest["data"]] == ids
    assert rest["next_cursor"] is None


def test_filters_by_kind_and_by_day(each_client, body):
    day = date.fromisoformat(each_client.post(URL, json=body).json()["created_at"][:10])

    def count(**filters):
        return len(listed(each_client, reference=body["reference"], **filters)["data"])

    assert count(kind="settlement", created_from=str(day), created_to=str(day)) == 1
    assert count(kind="premium") == 0
    assert count(created_from=str(day + timedelta(1))) == 0
    assert count(created_to=str(day - timedelta(1))) == 0


@pytest.mark.parametrize("name", ["cursor", "limit", "created_from", "kind"])
def test_a_bad_filter_is_named(client, name):
    assert list(refusals(client.get("/v1/quotes", params={name: "nonsense"}))) == [f"/{name}"]


def test_concurrent_quotes_are_all_stored_each_under_its_own_id(each_client, body):
    with ThreadPoolExecutor(12) as pool:
        replies = list(
            pool.map(lambda n: each_client.post(URL, json=body | {"offer": n}), range(1, 37))
        )
    stored = listed(each_client, reference=body["reference"], limit=100)["data"]
    assert {quote["id"]: quote["request"]["offer"] for quote in stored} == {
        reply.json()["id"]: offer for offer, reply in enumerate(replies, 1)
    }


def test_retries_with_one_key_store_one_quote_and_another_body_is_refused(each_client, body):
    headers = {"Idempotency-Key": str(uuid.uuid4())}
    with ThreadPoolExecutor(8) as pool:
        replies = list(
            pool.map(lambda _: each_client.post(URL, json=body, headers=headers), range(8))
        )
    reordered = each_client.post(URL, json=dict(reversed(body.items())), headers=headers)
    assert {(reply.status_code, reply.text) for reply in replies} == {(201, reordered.text)}
    assert len(listed(each_client, reference=body["reference"])["data"]) == 1
    other = each_client.post(URL, json=body | {"offer": 300}, headers=headers)
    assert checked(other, 422)["code"] == "idempotency_key_reused"


def test_a_replay_uses_the_stored_date_and_table_and_reports_what_moved(database_url, tmp_path):
    database = Database(database_url)
    body = example("settlement-reports")
    with Server(database_url, tmp_path) as server, server.client() as client:
        quote = client.post(URL, json=body).json()
        address = f"/v1/quotes/{quote['id']}"
        # As if it had been priced on its valuation date, with no date in the request.
        del quote["request"]["valuation_date"]
        with database.writing() as connection:
            connection.execute(quotes.update().values(document=json.dumps(quote)))
        replay = checked(client.post(f"{address}/replay"))
        assert (replay["matches"], replay["result"]) == (True, quote["result"])

    with database.writing() as connection:
        content = json.loads(connection.scalar(select(mortality_tables.c.content)))
        content["select_rates"] = {}
        connection.execute(mortality_tables.update().values(content=json.dumps(content)))
    database.close()
    with Server(database_url, tmp_path) as server, server.client() as client:
        replay = checked(client.post(f"{address}/replay"))
        assert not replay["matches"]
        assert replay["differences"][0] == {
            "pointer": "/result/price",
            "stored": quote["result"]["price"],
            "recomputed": replay["result"]["price"],
        }
        # The stored yearly flows are served, not monthly ones that no longer add up to the price.
        assert client.get(f"{address}/cash-flows.csv").text.startswith("year,")


@pytest.mark.parametrize("text", ["=1+1", "{=SUM(1)}"])
def test_the_workbook_has_the_figures_and_keeps_text_as_text(client, text):
    quote = client.post(URL, json=example("settlement-reports") | {"reference": text}).json()
    content = client.get(f"/v1/quotes/{quote['id']}/workbook.xlsx").content
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    summary = {name.value: value for name, value in workbook["Summary"].rows}
    assert (summary["reference"].value, summary["reference"].data_type) == (text, "s")
    assert summary["price"].value == pytest.approx(quote["result"]["price"])
    heading, *flows = workbook["Cash flows"].values
    total = sum(row[heading.index("present_value")] for row in flows)
    assert total == pytest.approx(quote["result"]["price"])
    assert dict(workbook["Assumptions"].values)["insured.mortality.table"] == "soa:3266"
