"""Everything besides its request that a quote depends on."""

import os
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, get_args

from app.settings import Settings
from app.shapes.tables import Tables
from domain.errors import InputError

Extra = Literal["errors", "periods", "sensitivity"]
View = Literal["full", "summary"]


@dataclass(frozen=True)
class Context:
    """The tables, date, seed and limits with which one request is priced.

    A replay rebuilds this from the stored assumptions, so pricing must read nothing else.
    """

    tables: Tables
    valuation_date: date
    seed: int
    """For any simulation that the request gives no seed."""
    settings: Settings
    include: frozenset[Extra] = frozenset()
    view: View = "full"
    """A summary is a part of the full result, with the same names and the same values."""


def new_seed() -> int:
    return int.from_bytes(os.urandom(4))


def read_include(text: str, view: View = "full") -> frozenset[Extra]:
    names: list[Any] = [name for name in text.split(",") if name]
    if names and view == "summary":
        raise InputError("A summary has no extra parts. Leave out this or view=summary.", "include")
    if names and not set(names) <= set(get_args(Extra)):
        raise InputError(
            f"Use any of {', '.join(get_args(Extra))}, separated by commas.", "include"
        )
    return frozenset(names)
