import json

from app.examples import FOLDER
from tests.support.documents import openapi_document, operations
from tests.support.replies import checked


def undescribed(part, where=""):
    if isinstance(part, dict):
        named = {each["name"]: each for each in part.get("parameters", []) if "in" in each}
        for name, field in (part.get("properties", {}) | named).items():
            if not field.get("description"):
                yield f"{where}/{name}"
    if isinstance(part, dict | list):
        for step, inner in part.items() if isinstance(part, dict) else enumerate(part):
            if step != "examples":
                yield from undescribed(inner, f"{where}/{step}")


def examples_by_route():
    return {
        (method, path): operation["requestBody"]["content"]["application/json"].get("examples")
        for method, path, operation in operations(openapi_document())
        if "requestBody" in operation
    }


def test_every_route_field_and_parameter_has_a_description():
    document = openapi_document()
    assert list(undescribed(document)) == []
    assert [path for _, path, each in operations(document) if not each.get("description")] == []
    assert list(undescribed({"items": [{"properties": {"age": {}}}]})) == ["/items/0/age"]


def test_operation_ids_are_the_names_of_the_routes_functions():
    for _, path, operation in operations(openapi_document()):
        assert operation["operationId"] == operation["summary"].lower().replace(" ", "_"), path


def test_every_error_is_documented_as_problem_details():
    document = openapi_document()
    problem = {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}
    for _, path, operation in operations(document):
        for status, reply in operation["responses"].items():
            if int(status) >= 400:
                assert reply["content"] == {"application/problem+json": problem}, path
    assert "HTTPValidationError" not in document["components"]["schemas"]


def test_every_route_with_a_body_has_examples_that_work(client):
    for (method, path), examples in examples_by_route().items():
        assert examples, path
        for each in examples.values():
            checked(client.request(method, path, json=each["value"]))


def test_every_example_file_is_shown_by_some_route():
    shown = [x["value"] for examples in examples_by_route().values() for x in examples.values()]
    files = FOLDER.glob("*.json")
    assert [each.name for each in files if json.loads(each.read_text()) not in shown] == []
