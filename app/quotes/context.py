"""Everything besides its request that a quote depends on."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from app.settings import Settings
from app.tables.record import Tables

Extra = Literal["errors", "periods", "sensitivity"]


@dataclass(frozen=True)
class Context:
    """A replay rebuilds this from the stored assumptions, so pricing must read nothing else."""

    tables: Tables
    valuation_date: date
    seed: int
    """For any simulation that the request gives no seed."""
    settings: Settings
    include: frozenset[Extra] = frozenset()
