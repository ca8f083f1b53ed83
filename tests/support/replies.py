"""Read replies, holding each against the schema that the OpenAPI document promises for it."""

import functools
import re

import httpx
import jsonschema
import pytest


@functools.cache
def _document(origin):
    return httpx.get(f"{origin}/openapi.json", trust_env=False, timeout=60).json()


def checked(response, *statuses):
    """The JSON of a reply that has one of these statuses (by default 200, 201 or 202)."""
    assert response.status_code in (statuses or (200, 201, 202)), response.text
    url, method = response.request.url, response.request.method.lower()
    document = _document(f"{url.scheme}://{url.netloc.decode()}")
    operation = next(
        item[method]
        for path, item in document["paths"].items()
        if method in item and re.fullmatch(re.sub(r"\{\w+\}", "[^/]+", path), url.path)
    )
    content = operation["responses"][str(response.status_code)]["content"]
    schema = content[response.headers["content-type"].partition(";")[0]]["schema"]
    validator = jsonschema.Draft202012Validator({**schema, "components": document["components"]})
    validator.validate(response.json())
    return response.json()


def holds(now, then, tolerance=0):
    """Whether a reply still has all that it had; it may have gained fields."""
    if isinstance(then, dict):
        return all(
            name in now and holds(now[name], value, tolerance) for name, value in then.items()
        )
    if isinstance(then, list):
        return len(now) == len(then) and all(
            holds(*pair, tolerance) for pair in zip(now, then, strict=True)
        )
    return now == (pytest.approx(then, tolerance, tolerance) if isinstance(then, float) else then)


def refusals(response):
    """A 422's details by pointer."""
    return {error["pointer"]: error["detail"] for error in checked(response, 422)["errors"]}


def warning_codes(reply):
    return {warning["code"] for warning in reply["warnings"]}
