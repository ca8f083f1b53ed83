import json
import sqlite3
from contextlib import closing

from prometheus_client.parser import text_string_to_metric_families

from app.examples import example
from tests.support.access import SETTLEMENT, begun_post, new_key, problem_code
from tests.support.documents import openapi_document
from tests.support.servers import Server

BORN = "1948-03-17"


def test_the_log_is_json_with_request_ids_and_holds_no_key_or_health_data(tmp_path):
    file = tmp_path / "logged.db"
    token = new_key(f"sqlite:///{file}", "acme")
    request = example("settlement") | {"reference": "Mrs Sample"}
    request["insured"] = {"date_of_birth": BORN, "sex": "female"}
    with Server(f"sqlite:///{file}", tmp_path) as server, server.client(token) as client:
        priced = client.post(SETTLEMENT, json=request, headers={"X-Request-ID": "trace-1"})
        address = priced.headers["location"]
        client.post(SETTLEMENT, json=request | {"discount_rate": BORN})
        client.post(
            "/v1/tables", content=BORN, headers={"Content-Type": "multipart/form-data; boundary=b"}
        )
        client.get("/v1/quotes", params={"reference": "Mrs Sample"})
        client.get(f"/v1/quotes/{token}", headers={"X-Request-ID": token})
        client.get("/v1/quotes", headers={"Authorization": f"Bearer {token}0"})
        headers = [f"Authorization: Bearer {token}", "Content-Type: application/json"]
        with begun_post(
            server, SETTLEMENT, *headers, "Content-Length: 9", "Expect: 100-continue"
        ) as line:
            line.recv(100)
        # A damaged quote raises an error whose message quotes the damage.
        with closing(sqlite3.connect(file)) as database, database:
            change = "UPDATE quotes SET document = json_set(document, ?, ?)"
            database.execute(change, ["$.assumptions.valuation_date", f"{BORN}!"])
        failed = client.post(f"{address}/replay")

    log = server.log.read_text()
    for private in (token[3:], BORN, "Sample"):
        assert private not in log
    lines = [json.loads(line) for line in log.splitlines()]
    requests = {each["request_id"]: each for each in lines if each["event"] == "request"}
    assert priced.headers["x-request-id"] == "trace-1"
    assert (
        requests["trace-1"].items()
        >= {"route": SETTLEMENT, "status": 201, "tenant": "acme"}.items()
    )
    assert ("/v1/quotes", 401) in [(each["route"], each["status"]) for each in requests.values()]
    assert (SETTLEMENT, 499) in [(each["route"], each["status"]) for each in requests.values()]

    assert problem_code(failed, 500) == "internal_error"
    [crash] = [each for each in lines if each["event"] == "exception"]
    assert crash["request_id"] == failed.json()["request_id"] == failed.headers["x-request-id"]
    assert (crash["error"], crash["stack"][-1].split()[-1]) == ("ValueError", "recompute")


def counts(client):
    return {
        (each.labels["method"], each.labels["route"], each.labels["status"]): each.value
        for family in text_string_to_metric_families(client.get("/metrics").text)
        for each in family.samples
        if each.name == "lifequote_requests_total"
    }


def test_metrics_count_by_route_template_and_take_no_label_from_a_caller(client):
    before = counts(client)
    for number in range(3):
        client.get(f"/v1/quotes/q_{number}")
        client.request("PURGE", f"/nowhere-{number}")
    grown = {name: count - before.get(name, 0) for name, count in counts(client).items()}
    # A request from a page that an earlier test has closed may end only now.
    unasked = set(openapi_document()["paths"]) - {"/v1/quotes/{id}", "/metrics"}
    assert {name: count for name, count in grown.items() if count and name[1] not in unasked} == {
        ("GET", "/v1/quotes/{id}", "404"): 3,
        ("other", "other", "404"): 3,
        ("GET", "/metrics", "200"): 1,
    }
