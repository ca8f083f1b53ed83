"""A list that is too long, or full of mistakes, is refused for the cost of its first items."""

import json
from typing import Annotated

import pytest
from pydantic import BeforeValidator, Field

from app.settings import Settings
from app.shapes.base import Model
from app.shapes.errors import BadInput, validate
from app.shapes.lists import MOST_ITEMS, LimitedBy
from app.shapes.mistakes import MOST_MISTAKES, pointer
from tests.support.documents import openapi_document, operations
from tests.support.replies import checked, refusals


def collections_in(schema, path=(), wrap=lambda value: value):
    """Each list and mapping: its place, its schema, and a function that puts a value there."""
    if "$ref" in schema:
        schema = openapi_document()["components"]["schemas"][schema["$ref"].rpartition("/")[2]]
    for member in schema.get("anyOf", []) + schema.get("oneOf", []):
        yield from collections_in(member, path, wrap)
    fields = schema.get("properties", {})
    tags = {name: field["const"] for name, field in fields.items() if "const" in field}
    for name, field in fields.items():
        yield from collections_in(field, (*path, name), lambda x, at=name: wrap({**tags, at: x}))
    if schema.get("type") == "array":
        yield path, schema, wrap
        yield from collections_in(schema.get("items", {}), (*path, 0), lambda x: wrap([x]))
    elif isinstance(values := schema.get("additionalProperties"), dict) and not fields:
        yield path, schema, wrap
        yield from collections_in(values, (*path, "60"), lambda x: wrap({"60": x}))


def test_every_list_in_a_request_has_a_length_that_is_checked_before_its_items(client):
    walked = set()
    for method, route, operation in operations(openapi_document()):
        body = operation.get("requestBody", {}).get("content", {}).get("application/json")
        for path, schema, wrap in collections_in(body["schema"]) if body else ():
            most, place = schema.get("maxItems") or schema["maxProperties"], pointer(path)
            items = ["?" if most < 100_000 else 0] * (most + 1)
            value = items if "maxItems" in schema else dict(enumerate(items))
            content = json.dumps(wrap(value), separators=(",", ":"))
            headers = {"Content-Type": "application/json"}
            refused = refusals(client.request(method, route, content=content, headers=headers))
            assert f"{most:,}" in refused.get(place, ""), (route, place, refused)
            assert not [each for each in refused if each.startswith(f"{place}/")]
            walked.add(path[-1])
    assert walked >= {"life_expectancy_reports", "opinions", "returns", "rates", "policies"}


def test_600_000_empty_reports_get_one_error_that_names_the_setting(client):
    reports = ",".join(["{}"] * 600_000)
    body = f'{{"insured": {{"age": 70, "sex": "male", "life_expectancy_reports": [{reports}]}}}}'
    headers = {"Content-Type": "application/json"}
    problem = checked(client.post("/v1/quotes/settlement", content=body, headers=headers), 422)
    assert problem["code"] == "limit_exceeded"
    assert "600,000 is above the limit of 20 (LIFEQUOTE_MAX_REPORTS)" in problem["detail"]
    assert [each["pointer"] for each in problem["errors"][1:]] == ["/policy", "/discount_rate"]


looked_at = []
Watched = Annotated[float, BeforeValidator(lambda item: looked_at.append(item) or item)]


class Sample(Model):
    unstated: list[Watched] | None = None
    mapping: dict[str, list[Watched]] | None = None
    short: list[Watched] = Field([], max_length=3)
    by_setting: Annotated[list[Watched], LimitedBy("max_opinions", "Opinions")] | None = None


@pytest.mark.parametrize(
    ("document", "pointers", "items_read"),
    [
        ({"unstated": ["?"] * (MOST_ITEMS + 1)}, ["/unstated"], 0),
        ({"unstated": [1, *["?"] * 5000]}, ["/unstated/1"], 2),
        ({"mapping": {str(n): ["?"] * 50 for n in range(50)}}, ["/mapping/0/0"], 1),
        ({"short": ["?"] * 4}, ["/short"], 0),
        ({"short": ["?", 1, "?"]}, ["/short/0", "/short/2"], 3),
        ({"by_setting": ["?"] * 8}, ["/by_setting"], 0),
        ({"by_setting": ["?"] * 7}, ["/by_setting/0"], 1),
    ],
)
def test_any_model_reads_only_as_far_as_it_must(document, pointers, items_read):
    looked_at.clear()
    with pytest.raises(BadInput) as refused:
        validate(Sample, document, Settings(max_opinions=7))
    assert [each["pointer"] for each in refused.value.errors] == pointers
    assert len(looked_at) == items_read


def test_a_setting_can_raise_a_lists_limit():
    document = {"by_setting": [1] * (MOST_ITEMS + 1)}
    sample = validate(Sample, document, Settings(max_opinions=MOST_ITEMS + 1))
    assert len(sample.by_setting) == MOST_ITEMS + 1


def test_a_flood_of_unknown_fields_gets_the_first_errors_and_hides_no_known_field():
    with pytest.raises(BadInput) as refused:
        validate(Sample, {f"x{n}": 0 for n in range(100_000)} | {"short": ["?"]})
    pointers = [each["pointer"] for each in refused.value.errors]
    assert pointers == ["/short/0", *(f"/x{n}" for n in range(MOST_MISTAKES - 1))]
