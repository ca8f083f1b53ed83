"""Put pydantic's errors in the caller's terms: where in their JSON, and what would be accepted."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from domain.errors import InputError

Path = tuple[str | int, ...]

MOST_MISTAKES = 20
"""An answer reports the first errors only."""

_PLAINER = {
    "model_type": "Give a JSON object.",
    "model_attributes_type": "Give a JSON object.",
    "float_type": "Give a number, without quotes, currency signs or thousands marks.",
    "int_type": "Give a whole number, without quotes.",
    "bool_type": "Give true or false.",
    "finite_number": "Give a finite number; NaN and infinities are refused.",
    "missing": "This is required.",
}

ONE_LINE = r"^[^\x00-\x1f\x7f]*$"
CURRENCY = "^[A-Z]{3}$"
_PATTERNS = {
    ONE_LINE: "Give one line of text, without control characters.",
    CURRENCY: "Give an ISO 4217 code in capitals, such as USD or IDR.",
}


def explain(mistake: Mapping[str, Any]) -> tuple[Path, str]:
    """An `InputError` raised by a validator keeps its own path and words."""
    location, context = tuple(mistake["loc"]), mistake.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        return (*location, *cause.path), cause.message
    if mistake["type"] in ("union_tag_invalid", "union_tag_not_found"):
        name = context["discriminator"].strip("'")
        accepted = context.get("expected_tags")
        return (*location, name), f"Use one of {accepted}." if accepted else "This is required."
    return location, _plainly(mistake, context)


def code_of(mistake: Mapping[str, Any]) -> str:
    """The stable name of the kind of error, such as `limit_exceeded`."""
    context = mistake.get("ctx", {})
    cause = context.get("error")
    return cause.code if isinstance(cause, InputError) else context.get("code", "invalid_input")


def _plainly(mistake: Mapping[str, Any], context: Mapping[str, Any]) -> str:
    match mistake["type"]:
        case "float_type" if isinstance(mistake["input"], dict | list):
            return "Give a single number here."
        case "greater_than_equal" if 0 < context["ge"] < 1e-3:
            return f"Give a number above 0, and at least {context['ge']:g}."
        case "too_short":
            return f"Give at least {context['min_length']} in this list."
        case "too_long":
            return f"Give at most {context['max_length']:,} in this list."
        case "string_pattern_mismatch" if context["pattern"] in _PATTERNS:
            return _PATTERNS[context["pattern"]]
    words: str = _PLAINER.get(mistake["type"], mistake["msg"])
    return words if words.endswith((".", "?")) else f"{words}."


def with_hints(model: type[BaseModel], error: ValidationError) -> ValidationError:
    """The same errors, with the model's own fields named beside an unknown or a missing one."""
    lines: list[InitErrorDetails] = []
    for mistake in error.errors(include_url=False)[:MOST_MISTAKES]:
        location, words = explain(mistake)
        name = str(location[0]) if len(location) == 1 else ""
        if mistake["type"] == "extra_forbidden":
            words = _unknown_field(name, list(model.model_fields))
        elif mistake["type"] == "missing" and name in model.model_fields:
            words = f"{words} {model.model_fields[name].description or ''}".strip()
        context = {"words": words, "code": code_of(mistake)}
        kind = PydanticCustomError("explained", "{words}", context)
        lines.append({"type": kind, "loc": location, "input": None})
    return ValidationError.from_exception_data(model.__name__, lines)


def written_path(location: Path, document: Any) -> Path:
    """A location without the names that pydantic adds for the members of a union."""
    path: list[str | int] = []
    for step in location:
        if isinstance(step, str) and step.startswith("<") and not _holds(document, step):
            continue
        if _holds(document, step):
            document = document[step]
        elif isinstance(document, dict) and step in (document.get("type"), document.get("model")):
            continue
        else:
            document = None
        path.append(step)
    return tuple(path)


def pointer(path: Iterable[str | int]) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)


def _holds(document: Any, step: str | int) -> bool:
    if isinstance(document, list):
        return isinstance(step, int) and step < len(document)
    return isinstance(document, dict) and step in document


def _unknown_field(name: str, fields: Sequence[str]) -> str:
    close = get_close_matches(name[:80], fields, 1)
    hint = f" Did you mean `{close[0]}`?" if close else ""
    return f"Unknown field.{hint} The fields here are: {', '.join(fields)}."
