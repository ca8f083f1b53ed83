"""A table as the service holds it: its content, and where that came from."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
import orjson
from typing_extensions import TypedDict

from app.shapes.base import doc
from domain.errors import InputError, Notice
from domain.mortality.improvement import ImprovementScale
from domain.mortality.laws import Makeham
from domain.mortality.plausibility import suspect_rates, suspect_select_rates
from domain.mortality.table import MortalityTable

Content = MortalityTable | Makeham | ImprovementScale
TableAgeBasis = Literal["nearest", "last", "next"]


@dataclass(frozen=True)
class Traits:
    """Whom a table or a scale is for. None means that it does not say, or is for everyone."""

    sex: Literal["male", "female"] | None = None
    smoker: bool | None = None
    age_basis: TableAgeBasis | None = None
    """The birthday by which its ages are counted."""


@dataclass(frozen=True, eq=False)
class TableRecord:
    id: str
    name: str
    source: str
    content: Content
    read_as: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()
    traits: Traits = Traits()

    @cached_property
    def suspect_rates(self) -> tuple[tuple[int, str], ...]:
        """Each age whose ultimate rate is in doubt, with a sentence that says why."""
        return suspect_rates(self.content) if isinstance(self.content, MortalityTable) else ()

    @cached_property
    def suspect_select_rates(self) -> tuple[tuple[int, int, str], ...]:
        """The same for select rates, by age at selection and year from 0."""
        content = self.content
        return suspect_select_rates(content) if isinstance(content, MortalityTable) else ()

    @cached_property
    def content_hash(self) -> str:
        return hashlib.sha256(encode(self.content)).hexdigest()

    def mortality(self) -> MortalityTable | Makeham:
        if isinstance(self.content, ImprovementScale):
            raise InputError(
                f"{self.id} ({self.name}) is an improvement scale, not a mortality table. Use it "
                "as improvement.scale, or search GET /v1/tables for a table."
            )
        return self.content

    def scale(self) -> ImprovementScale:
        if not isinstance(self.content, ImprovementScale):
            raise InputError(
                f"{self.id} ({self.name}) is a mortality table, not an improvement scale such as "
                "soa:2583."
            )
        return self.content


@dataclass(frozen=True)
class NewTable:
    """An upload that has been read, and has no id yet."""

    name: str
    source: str
    content: Content
    read_as: Mapping[str, Any]
    warnings: tuple[Notice, ...]
    traits: Traits = Traits()


Tables = Mapping[str, TableRecord]


def encode(content: Content) -> bytes:
    """The stored form, which the content hash is taken of. Neither may ever change."""
    match content:
        case MortalityTable():
            select = {str(age): row for age, row in content.select_rates.items()}
            fields = {
                "first_age": content.first_age,
                "rates": content.rates,
                "select_rates": select,
            }
            document: dict[str, Any] = {"kind": "table", **fields}
        case Makeham():
            document = {"kind": "law", "a": content.a, "b": content.b, "c": content.c}
        case ImprovementScale():
            origin = {"first_age": content.first_age, "first_year": content.first_year}
            document = {"kind": "scale", "rates": content.rates.tolist(), **origin}
    return orjson.dumps(document, option=orjson.OPT_SORT_KEYS)


def decode(stored: bytes | str) -> Content:
    document = orjson.loads(stored)
    if document["kind"] == "law":
        return Makeham(document["a"], document["b"], document["c"])
    if document["kind"] == "scale":
        rates = np.array(document["rates"], float)
        return ImprovementScale(document["first_age"], rates, document["first_year"])
    select = {int(age): tuple(row) for age, row in document["select_rates"].items()}
    return MortalityTable(document["first_age"], tuple(document["rates"]), select)


class TableUsed(TypedDict):
    id: Annotated[str, doc("The table's id.")]
    name: Annotated[str, doc("The table's name.")]
    content_hash: Annotated[str, doc("SHA-256 of its rates.")]


def tables_used(tables: Tables) -> list[TableUsed]:
    return [
        {"id": table.id, "name": table.name, "content_hash": table.content_hash}
        for table in tables.values()
    ]
