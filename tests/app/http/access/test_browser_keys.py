import pytest

from app.examples import example
from app.shapes.origins import read_origin
from domain.errors import InputError
from tests.support.access import SETTLEMENT, SITE, problem_code
from tests.support.replies import checked

ALLOWED = "access-control-allow-origin"


def preflight(guarded, origin, method="POST", path=SETTLEMENT):
    headers = {"Origin": origin, "Access-Control-Request-Method": method}
    return guarded.nobody.options(path, headers=headers)


def test_a_page_prices_for_its_tenant_and_cannot_read_the_quote_back(guarded):
    reply = guarded.page.post(SETTLEMENT, json=example("settlement"))
    checked(reply, 201)
    assert (reply.headers[ALLOWED], reply.headers["vary"]) == (SITE, "Origin")
    address = reply.headers["location"]
    assert checked(guarded.acme.get(address)) == reply.json()
    assert problem_code(guarded.page.get(address), 403) == "secret_key_required"


def test_a_page_cannot_fetch_a_past_quote_by_its_idempotency_key(guarded):
    sent = {"json": example("settlement"), "headers": {"Idempotency-Key": "guessable"}}
    checked(guarded.acme.post(SETTLEMENT, **sent))
    assert problem_code(guarded.page.post(SETTLEMENT, **sent), 403) == "secret_key_required"


@pytest.mark.parametrize(
    "origin", [None, "null", "http://broker.example", f"{SITE}.test", "https://rival.example"]
)
def test_a_browser_key_works_from_no_other_origin(guarded, origin):
    headers = {"Authorization": guarded.page.headers["Authorization"]}
    reply = guarded.nobody.get(
        "/v1/tables", headers=headers | ({"Origin": origin} if origin else {})
    )
    assert problem_code(reply, 403) == "origin_not_allowed"
    assert ALLOWED not in reply.headers


def test_preflight_passes_only_for_a_keys_origin_and_routes(guarded):
    passed = preflight(guarded, SITE)
    assert (passed.status_code, passed.headers[ALLOWED]) == (204, SITE)
    assert "Authorization, Content-Type" in passed.headers["access-control-allow-headers"]
    for refused in (
        preflight(guarded, "https://other.example"),
        preflight(guarded, SITE, "GET", "/v1/quotes"),
    ):
        assert refused.status_code == 403
        assert ALLOWED not in refused.headers


def test_a_page_can_read_why_it_was_refused(guarded):
    bad_input = guarded.page.post(SETTLEMENT, json={})
    bad_key = guarded.page.post(SETTLEMENT, headers={"Authorization": "Bearer pk_mistyped"})
    assert (bad_input.status_code, bad_key.status_code) == (422, 401)
    assert bad_input.headers[ALLOWED] == bad_key.headers[ALLOWED] == SITE


def test_a_secret_keys_replies_are_shared_with_no_site_and_no_cache(guarded):
    reply = guarded.acme.get("/v1/quotes", headers={"Origin": SITE})
    assert (reply.status_code, reply.headers["cache-control"]) == (200, "no-store")
    assert ALLOWED not in reply.headers


def test_a_browser_key_has_a_smaller_simulation_budget(guarded):
    request = example("unit-linked") | {"compare": [], "simulation": {"paths": 90_000}}
    refusal = checked(guarded.page.post("/v1/quotes/unit-linked", json=request), 422)
    assert "LIFEQUOTE_BROWSER_MAX_SIMULATION_STEPS" in refusal["detail"]
    checked(guarded.acme.post("/v1/quotes/unit-linked", json=request))


def test_a_browser_key_may_send_less(guarded):
    sent = {"content": " " * 100_000 + "{}", "headers": {"Content-Type": "application/json"}}
    refusal = checked(guarded.page.post(SETTLEMENT, **sent), 413)
    assert "LIFEQUOTE_BROWSER_MAX_JSON_BYTES" in refusal["detail"]
    checked(guarded.acme.post(SETTLEMENT, **sent), 422)


@pytest.mark.parametrize(
    ("url", "origin"),
    [
        ("HTTPS://Broker.Example:443/", SITE),
        ("http://localhost:3000", "http://localhost:3000"),
        ("http://[::1]:80", "http://[::1]"),
        ("https://bücher.example", "https://xn--bcher-kva.example"),
    ],
)
def test_an_origin_is_kept_as_a_browser_would_send_it(url, origin):
    assert read_origin(url) == origin


@pytest.mark.parametrize(
    "url",
    ["*", "null", "broker.example", "https://*.example", f"{SITE}/quote", f"{SITE}:x", "ftp://a"],
)
def test_what_is_not_one_site_is_refused_as_an_origin(url):
    with pytest.raises(InputError, match="not an origin"):
        read_origin(url)
