"""The caller of a request."""

from dataclasses import dataclass

from app.settings import Settings

DEFAULT_TENANT = "default"
"""Owns what is stored before any key exists, and what the command line stores."""


@dataclass(frozen=True)
class Caller:
    tenant: str
    settings: Settings
    """With the limits that apply to this caller."""
    key_id: str | None = None
    """None for a local caller of a service that has no keys."""
