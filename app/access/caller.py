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
