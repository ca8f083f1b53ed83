import copy
import json

import pytest

from tests.support.compatibility import breaking_changes
from tests.support.documents import RELEASES, openapi_document

GONE = object()
POST = ("paths", "/v1/quotes/settlement", "post")
LIMIT = ("paths", "/v1/quotes", "get", "parameters", 4)
REQUEST = ("components", "schemas", "SettlementRequest")
TIMING = (*REQUEST, "properties", "timing")
REPLY = ("components", "schemas", "Replay")
MORTALITY_SHAPES = ("MortalityOptions", "TableMortality", "LawMortality")


def snapshot(version):
    return json.loads((RELEASES / version / "openapi.json").read_text())


def multiplier_rules(document):
    schemas = document["components"]["schemas"]
    return [schemas[name]["properties"]["multiplier_rule"] for name in MORTALITY_SHAPES]


def corrected(document):
    """`multiplier_rule` defaulted to `linear`, which mispriced short reports. It has no default."""
    for rule in multiplier_rules(document):
        rule.pop("default", None)
    return document


def without_constant_force(document):
    """Only `b` = 0 can make these null, so a release that refused it still gets numbers."""
    schemas = document["components"]["schemas"]
    for name in ("benefit_standard_deviation", "loss_standard_deviation"):
        schemas["PremiumResult"]["properties"][name]["anyOf"].remove({"type": "null"})
    return document


def changes_after(place, value):
    old = snapshot("0.1.0")
    part = new = copy.deepcopy(old)
    for step in place[:-1]:
        part = part[step]
    if value is GONE:
        del part[place[-1]]
    else:
        part[place[-1]] = value
    return breaking_changes(old, new)


@pytest.mark.parametrize("version", sorted(x.name for x in RELEASES.iterdir()))
def test_a_client_of_any_release_still_works(version):
    old, new = corrected(snapshot(version)), copy.deepcopy(openapi_document())
    if old["components"]["schemas"]["LawMortality"]["properties"]["b"]["minimum"] > 0:
        new = without_constant_force(new)
    assert breaking_changes(old, new) == []


def test_a_whole_quote_is_not_passed_for_still_holding_all_of_a_summary():
    old, new = snapshot("0.2.0"), snapshot("0.2.0")
    del new["components"]["schemas"]["PremiumResult"]["properties"]["reserves"]
    assert any(each.endswith("/reserves: removed") for each in breaking_changes(old, new))


def test_a_generated_client_is_given_no_multiplier_rule_to_send():
    assert [rule.get("default") for rule in multiplier_rules(openapi_document())] == [None] * 3


@pytest.mark.parametrize(
    ("place", "value", "reported"),
    [
        (POST, GONE, "settlement: removed"),
        ((*POST, "operationId"), "price", "operation id changed"),
        ((*POST, "responses", "201"), GONE, "201: removed"),
        ((*POST, "requestBody", "content", "application/json"), GONE, "json: removed"),
        (("paths", "/healthz", "get", "security"), [{"bearer": []}], "now needs a key"),
        (LIMIT, GONE, "query:limit: removed"),
        ((*LIMIT, "required"), True, "query:limit: now required"),
        ((*LIMIT, "schema", "maximum"), 50, "maximum changed"),
        ((*LIMIT, "schema", "minimum"), 5, "minimum changed"),
        ((*LIMIT, "schema", "default"), 10, "default changed"),
        (TIMING, GONE, "/timing: removed"),
        ((*TIMING, "enum"), ["annual"], "/timing: allowed values changed"),
        ((*REQUEST, "required"), ["offer"], "/offer: now required"),
        ((*REQUEST, "properties", "currency"), {"type": "string"}, "/currency: type changed"),
        ((*REPLY, "properties", "matches"), GONE, "/matches: removed"),
        ((*REPLY, "properties", "matches", "type"), "string", "/matches: type changed"),
        ((*REPLY, "required"), [], "/matches: may be missing"),
        (
            ("components", "schemas", "Difference", "properties", "pointer"),
            GONE,
            "/*/pointer: removed",
        ),
    ],
)
def test_a_breaking_change_is_found(place, value, reported):
    assert any(each.endswith(reported) for each in changes_after(place, value))


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("paths", "/v1/new"), {"get": {}}),
        ((*POST, "description"), "Other words."),
        ((*LIMIT, "schema", "maximum"), 500),
        ((*TIMING, "enum"), ["annual", "monthly", "weekly"]),
        ((*REQUEST, "properties", "new"), {"type": "string"}),
        ((*REQUEST, "required"), []),
        ((*REPLY, "properties", "new"), {"type": "string"}),
    ],
)
def test_an_addition_is_no_breaking_change(place, value):
    assert changes_after(place, value) == []
