"""These walk the OpenAPI document, so that a route added later cannot be left open."""

import re

import pytest

from app.examples import example
from tests.support.access import SETTLEMENT, begun_post, problem_code, read_reply
from tests.support.documents import openapi_document, operations, store_one_of_each
from tests.support.replies import checked, refusals

PUBLIC = {"/", "/docs", "/embed.js", "/healthz", "/readyz"}
FOR_BROWSERS = {
    ("POST", "/v1/quotes/settlement"),
    ("POST", "/v1/quotes/premium"),
    ("POST", "/v1/quotes/unit-linked"),
    ("GET", "/v1/tables"),
    ("GET", "/v1/tables/{id}"),
}


def private_operations():
    found = [each for each in operations(openapi_document()) if each[1] not in PUBLIC]
    assert len(found) > 20
    return found


def with_id(path, an_id="x"):
    return re.sub(r"\{\w+\}", an_id, path)


@pytest.fixture(scope="module")
def acmes(guarded):
    return store_one_of_each(guarded.acme)


@pytest.mark.parametrize("authorization", [None, "Bearer sk_" + "0" * 48, "Bearer", "Basic YTpi"])
def test_every_route_needs_a_real_key(guarded, authorization):
    headers = {"Authorization": authorization} if authorization else {}
    for method, path, operation in private_operations():
        reply = guarded.nobody.request(method, with_id(path), headers=headers)
        assert checked(reply, 401)["code"] == ("invalid_key" if authorization else "key_required")
        assert reply.headers["www-authenticate"] == "Bearer"
        assert operation["security"] == [{"bearer": []}]


@pytest.mark.parametrize("path", ["/v1/later", "/v1/quotes/", "/%761/quotes", "/metrics%0A"])
def test_other_spellings_and_future_routes_need_a_key_too(guarded, path):
    assert problem_code(guarded.nobody.get(path), 401) == "key_required"


def test_a_stranger_is_refused_before_sending_the_body(guarded):
    with begun_post(guarded.server, SETTLEMENT, "Content-Length: 100") as line:
        assert read_reply(line)[0] == 401


@pytest.mark.parametrize("path", [*sorted(PUBLIC), "/openapi.json"])
def test_pages_and_health_are_public(guarded, path):
    assert guarded.nobody.get(path).status_code == 200


def test_a_browser_key_reaches_only_pricing_and_tables(guarded):
    reached = {
        (method, path)
        for method, path, _ in private_operations()
        if guarded.page.request(method, with_id(path)).status_code != 403
    }
    assert reached == FOR_BROWSERS


def test_another_tenants_id_is_as_unknown_as_a_made_up_one(guarded, acmes):
    by_id = [(method, path) for method, path, _ in private_operations() if "{" in path]
    for method, path in sorted(by_id, reverse=True):
        theirs = with_id(path, acmes[path.split("/")[2]][0])
        assert problem_code(guarded.rival.request(method, theirs), 404) == "not_found"
        assert problem_code(guarded.rival.request(method, with_id(path)), 404) == "not_found"
        if method != "DELETE":
            assert guarded.acme.request(method, theirs).status_code == 200, path


def test_lists_hold_only_the_tenants_own(guarded, acmes):
    for method, path, _ in private_operations():
        if method == "GET" and (ids := acmes.get(path.removeprefix("/v1/"))):
            assert ids[0] in guarded.acme.get(path, params={"limit": 100}).text
            assert ids[0] not in guarded.rival.get(path, params={"limit": 100}).text


def test_a_tenant_cannot_price_on_anothers_table(guarded, acmes):
    request = example("settlement")
    request["insured"]["mortality"] = {"table": acmes["tables"][0]}
    checked(guarded.acme.post(SETTLEMENT, json=request))
    assert "/insured/mortality/table" in refusals(guarded.rival.post(SETTLEMENT, json=request))


def test_tenants_have_their_own_idempotency_keys(guarded):
    sent = {"json": example("settlement"), "headers": {"Idempotency-Key": "order-1"}}
    first, others, again = (
        checked(client.post(SETTLEMENT, **sent))["id"]
        for client in (guarded.acme, guarded.rival, guarded.acme)
    )
    assert first == again != others
