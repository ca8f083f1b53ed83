"""Keep the cost of refusing a long list small: check its length first, and stop at a bad item.

`Model` applies this to every list and mapping in a request, however deep, so a field needs only its
`max_length`, or a `LimitedBy` if the operator sets the length.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler, ValidationInfo
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, PydanticKnownError, core_schema

from app.settings import Settings

MOST_ITEMS = 50_000
"""The length of a list or a mapping whose field states none."""

SETTING_KEY = "x-limit-setting"
"""In OpenAPI, names the environment variable that sets a list's `maxItems`."""

_SHORT = 25
"""A list that can be no longer than this reports all its bad items, and not only the first."""

_MARK = "lifequote_length"
_INNER_SCHEMAS = ("schema", "items_schema", "values_schema", "choices", "fields")


@dataclass(frozen=True)
class LimitedBy:
    """In `Annotated[list[...], LimitedBy("max_opinions", "Opinions")]`, a setting is the length.

    It holds when `Settings` are the context of the validation, as they are for every request.
    """

    setting: str
    what: str
    """The items, in the plural, as the error message begins."""

    def __get_pydantic_core_schema__(self, source: Any, build: GetCoreSchemaHandler) -> CoreSchema:
        items: Any = build(source)
        _mark(items, stop_early=Settings.model_fields[self.setting].default > _SHORT)
        return core_schema.with_info_before_validator_function(self._check, items)

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, build: GetJsonSchemaHandler
    ) -> JsonSchemaValue:
        most = Settings.model_fields[self.setting].default
        return build(schema) | {"maxItems": most, SETTING_KEY: f"LIFEQUOTE_{self.setting.upper()}"}

    def _check(self, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, list) and isinstance(info.context, Settings):
            info.context.check(self.setting, len(value), self.what)
        return value


def bound_lists(schema: Any) -> None:
    """Change a pydantic core schema in place. A list that is already bounded is left alone."""
    for inner in _inner_schemas(schema):
        bound_lists(inner)
    if schema["type"] in ("list", "dict") and _MARK not in schema.get("metadata", {}):
        most = schema.setdefault("max_length", MOST_ITEMS)
        items = dict(_mark(schema, stop_early=most > _SHORT))
        schema.clear()
        check = partial(_check_length, most)
        schema.update(core_schema.no_info_before_validator_function(check, items))


def _inner_schemas(schema: dict[str, Any]) -> list[dict[str, Any]]:
    found = []
    for name in _INNER_SCHEMAS:
        inner = schema.get(name, [])
        if name in ("choices", "fields"):
            members = inner.values() if isinstance(inner, dict) else inner
            found += [each[0] if isinstance(each, tuple) else each for each in members]
        elif inner:
            found.append(inner)
    return found


def _mark(schema: dict[str, Any], stop_early: bool) -> dict[str, Any]:
    schema["metadata"] = {**schema.get("metadata", {}), _MARK: True}
    schema["fail_fast"] = stop_early
    return schema


def _check_length(most: int, value: Any) -> Any:
    if isinstance(value, list | dict) and len(value) > most:
        sizes = {"field_type": "List", "max_length": most, "actual_length": len(value)}
        raise PydanticKnownError("too_long", sizes)
    return value
