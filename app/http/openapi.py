"""The OpenAPI document: what FastAPI infers, plus the models that routes read for themselves."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.models import Example
from fastapi.openapi.utils import get_openapi
from fastapi.routing import APIRoute
from pydantic import TypeAdapter
from starlette.routing import BaseRoute

from app.examples import example
from app.http.access.gate import needs_caller
from app.http.problems import ProblemDetails
from app.http.routing import StrictRoute
from app.settings import Settings
from app.shapes.lists import SETTING_KEY

_REF = "#/components/schemas/{model}"
_NAMED: dict[str, Any] = {"ProblemDetails": ProblemDetails}

_DESCRIPTION = """\
Prices life settlements, life insurance and unit-linked contracts.

Rates are effective yearly decimals, and `"12%"` is read as 0.12. Money is in any one unit, and is
not rounded. Unknown fields are refused. Errors are RFC 9457 problem details that name the field.
"""
_TAGS = {
    "Quotes": "Price one policy or contract.",
    "Past quotes": "Find, check and hand on what was priced.",
    "Portfolios": "Value a whole tape of policies as a batch job.",
    "Tables": "Search the mortality tables, or upload your own.",
    "Fits and projections": "Estimate a model from data, and see what it implies.",
    "Operations": "Health and metrics.",
}
_BEARER = {
    "type": "http",
    "scheme": "bearer",
    "description": "A secret key (`sk_...`) or a browser key (`pk_...`) from `lifequote keys "
    "create`. Until the first key is created, calls on localhost need none.",
}


def schema_ref(model: type) -> dict[str, str]:
    """A reference for `openapi_extra`, to a model that is in no route's signature."""
    _NAMED[model.__name__] = model
    return {"$ref": _REF.format(model=model.__name__)}


def document(app: FastAPI) -> dict[str, Any]:
    """Built on first use, as it takes longer than the rest of start-up."""
    if app.openapi_schema is None:
        built = get_openapi(
            title=app.title,
            version=app.version,
            description=_DESCRIPTION,
            routes=[_described(route) for route in app.routes],
            tags=[{"name": name, "description": text} for name, text in _TAGS.items()],
            separate_input_output_schemas=False,
        )
        _, named = TypeAdapter.json_schemas(
            [(name, "validation", TypeAdapter(model)) for name, model in _NAMED.items()],
            ref_template=_REF,
        )
        components = built.setdefault("components", {})
        components["schemas"] = dict(sorted((named["$defs"] | components["schemas"]).items()))
        _state_list_limits(components["schemas"], app.state.services.settings)
        components["securitySchemes"] = {"bearer": _BEARER}
        for path in filter(needs_caller, built["paths"]):
            for operation in built["paths"][path].values():
                operation["security"] = [{"bearer": []}]
        app.openapi_schema = built
    return app.openapi_schema


def _state_list_limits(schema: Any, settings: Settings) -> None:
    """Put this service's own limit on each list whose length is a setting."""
    if isinstance(schema, dict):
        if variable := schema.get(SETTING_KEY):
            schema["maxItems"] = getattr(settings, variable.removeprefix("LIFEQUOTE_").lower())
        schema = list(schema.values())
    for part in schema if isinstance(schema, list) else ():
        _state_list_limits(part, settings)


def _described(route: BaseRoute) -> BaseRoute:
    """With its reply models, and its function's name as its operation id."""
    if isinstance(route, StrictRoute):
        route = route.with_replies()
    if isinstance(route, APIRoute):
        route.operation_id = route.unique_id = route.name
    return route


def openapi_examples(summaries: dict[str, str]) -> dict[str, Example]:
    """From the names of files, without `.json`, each with a line that says what it shows."""
    return {name: {"summary": text, "value": example(name)} for name, text in summaries.items()}
