"""The `Idempotency-Key` header: a retry gets the first answer, and stores nothing new."""

import hashlib
from typing import Annotated, Any

import orjson
from fastapi import Header

from domain.errors import InputError

IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        pattern=r"^[ -~]+$",
        description="Your own text. A retry with the same key and body gets the first answer.",
    ),
]

REPLAYED = {"Idempotent-Replayed": "true"}


def request_hash(*parts: Any) -> str:
    """The same for JSON that differs only in spacing or in the order of its fields."""
    return hashlib.sha256(orjson.dumps(parts, option=orjson.OPT_SORT_KEYS)).hexdigest()


def require_same_request(first_hash: str | None, this_hash: str | None) -> None:
    if first_hash != this_hash:
        message = "This key was used for another request. Repeat that request, or use a new key."
        raise InputError(message, "Idempotency-Key", code="idempotency_key_reused")
