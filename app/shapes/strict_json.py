"""Read a JSON document, and refuse what would be read wrongly or at great cost."""

import json
from collections import Counter
from typing import Any

from app.settings import Settings
from domain.errors import InputError


def parse_json(text: bytes | str, settings: Settings) -> Any:
    """NaN gets through, so that the model can refuse it at its own field."""
    try:
        if isinstance(text, bytes):
            text = text.decode(json.detect_encoding(text))
        document = _DECODER.decode(text)
    except InputError:
        raise
    except RecursionError:
        raise _too_deep(settings) from None
    except json.JSONDecodeError as error:
        message = (
            f"This is not valid JSON: {error.msg} (line {error.lineno}, column {error.colno})."
        )
        raise InputError(message, code="invalid_json") from None
    except ValueError:
        message = "This is not valid JSON: use UTF-8, and numbers of ordinary length."
        raise InputError(message, code="invalid_json") from None
    if text.count("[") + text.count("{") > settings.max_json_depth:
        _check_depth(document, settings)
    return document


def _check_depth(document: Any, settings: Settings) -> None:
    level = [document]
    for _ in range(settings.max_json_depth + 1):
        level = [each for each in level if isinstance(each, dict | list)]
        if not level:
            return
        level = [x for each in level for x in (each.values() if isinstance(each, dict) else each)]
    raise _too_deep(settings)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(name, _)] = Counter(name for name, _ in pairs).most_common(1)
        message = f"The field {name[:80]!r} appears twice in one object; keep one."
        raise InputError(message, code="invalid_json")
    return fields


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats)


def _too_deep(settings: Settings) -> InputError:
    message = (
        f"The JSON nests deeper than the limit of {settings.max_json_depth} levels "
        "(LIFEQUOTE_MAX_JSON_DEPTH)."
    )
    return InputError(message, code="limit_exceeded")
