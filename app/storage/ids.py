"""Ids of stored things. They cannot be guessed."""

import re
import secrets


def new_id(prefix: str) -> str:
    return f"{prefix}_{secrets.token_hex(16)}"


def is_id(text: str) -> bool:
    """Whether the text could be an id, and so is safe to look up in any database."""
    return re.fullmatch(r"[\w:-]{1,64}", text, re.ASCII) is not None


def spellings(idempotency_key: str) -> list[str]:
    """A key as it is stored, and as release 0.1.0 stored it if it came in quotes."""
    escaped = idempotency_key.replace("\\", "\\\\").replace('"', '\\"')
    return [idempotency_key, f'"{escaped}"']
