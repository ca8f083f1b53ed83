"""A quote that was stored as a summary still has all that a stored quote has."""

import io
import json
import sqlite3
from contextlib import closing

import openpyxl
import pytest

from app.examples import example
from tests.support.replies import checked, holds, refusals, warning_codes
from tests.support.servers import Server

DAY = {"valuation_date": "2026-06-15"}
REQUESTS = {
    "settlement": example("settlement-reports"),
    "premium": example("premium-fuzzy") | DAY,
    "unit-linked": example("unit-linked") | DAY | {"simulation": {"paths": 200, "seed": 3}},
}


@pytest.mark.parametrize("route", REQUESTS)
def test_a_stored_summary_replays_and_has_the_whole_quotes_downloads(client, route):
    post = f"/v1/quotes/{route}"
    whole = checked(client.post(post, json=REQUESTS[route]))
    summary = checked(client.post(f"{post}?view=summary", json=REQUESTS[route]))
    address = f"/v1/quotes/{summary['id']}"
    assert summary["result"].keys() < whole["result"].keys()
    assert holds(whole["result"], summary["result"], tolerance=1e-9)
    assert checked(client.get(address)) == summary
    assert checked(client.post(f"{address}/replay"))["matches"]

    full = checked(client.get(f"{address}?view=full"))
    assert (full["id"], full["created_at"]) == (summary["id"], summary["created_at"])
    assert holds(full["result"], whole["result"], tolerance=1e-7)
    own, its = (client.get(f"/v1/quotes/{x['id']}/cash-flows.csv").text for x in (summary, whole))
    assert (own.split()[0], len(own.split())) == (its.split()[0], len(its.split()))
    assert "Cash flows" in openpyxl.load_workbook(
        io.BytesIO(client.get(f"{address}/workbook.xlsx").content)
    )
    assert "Present value" in client.get(f"{address}/report").text


def test_a_summary_takes_no_extras_and_no_key_of_a_whole_quote(client):
    post, request = "/v1/quotes/settlement", example("settlement")
    assert "/include" in refusals(client.post(f"{post}?view=summary&include=errors", json=request))
    key = {"Idempotency-Key": "whole, then summary"}
    checked(client.post(post, json=request, headers=key))
    again = client.post(f"{post}?view=summary", json=request, headers=key)
    assert checked(again, 422)["code"] == "idempotency_key_reused"


def test_a_summary_that_no_longer_comes_out_the_same_says_so(tmp_path):
    file = tmp_path / "quotes.db"
    with Server(f"sqlite:///{file}", tmp_path) as server, server.client() as client:
        quote = checked(
            client.post("/v1/quotes/settlement?view=summary", json=example("settlement"))
        )
        quote["result"]["price"] += 1
        with closing(sqlite3.connect(file)) as database, database:
            database.execute("UPDATE quotes SET document = ?", [json.dumps(quote)])
        address = f"/v1/quotes/{quote['id']}"
        assert "summary_changed" in warning_codes(checked(client.get(f"{address}?view=full")))
        assert "computed again and differ" in client.get(f"{address}/report").text
        assert checked(client.get(f"{address}/cash-flows.csv"), 409)["code"] == "summary_changed"
