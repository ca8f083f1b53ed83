"""The `Idempotency-Key` header: a retry gets the first answer, and stores nothing new."""

import hashlib
import re
from typing import Annotated, Any

import orjson
from fastapi import Header
from pydantic import BeforeValidator

from domain.errors import InputError

_QUOTED = re.compile(r'"((?:[^"\\]|\\["\\])+)"')


def _unquoted(key: str) -> str:
    """The header's standard writes a key as a quoted string, and most clients send it bare."""
    quoted = _QUOTED.fullmatch(key)
    return re.sub(r"\\(.)", r"\1", quoted[1]) if quoted else key


IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        pattern=r"^[ -~]+$",
        description="Your own text, bare or in double quotes. A retry with the same key and body "
        "gets the first answer.",
    ),
    BeforeValidator(_unquoted),
]

REPLAYED = {"Idempotent-Replayed": "true"}


def request_hash(*parts: Any) -> str:
    """The same for JSON that differs only in spacing or in the order of its fields."""
    return hashlib.sha256(orjson.dumps(parts, option=orjson.OPT_SORT_KEYS)).hexdigest()


def require_same_request(first_hash: str | None, this_hash: str | None) -> None:
    if first_hash != this_hash:
        message = "This key was used for another request. Repeat that request, or use a new key."
        raise InputError(message, "Idempotency-Key", code="idempotency_key_reused")
