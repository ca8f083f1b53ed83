"""Tables in the database. They never change, so what has been read once is kept in memory."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from datetime import UTC, datetime
from typing import Any

import orjson
from sqlalchemy import (
    BigInteger,
    Column,
    ColumnElement,
    Index,
    Row,
    String,
    Table,
    Text,
    func,
    literal,
    select,
)
from sqlalchemy.exc import IntegrityError

from app.files.tables import library
from app.files.tables.traits import traits_in
from app.shapes.tables import NewTable, TableRecord, Tables, TableUsed, Traits, decode, encode
from app.storage.database import Database, Timestamp, metadata
from app.storage.ids import is_id, new_id
from domain.errors import InputError, Notice

SHARED = ""
"""The tenant of the copies of library tables."""

_MOST_REMEMBERED = 256

mortality_tables = Table(
    "mortality_tables",
    metadata,
    Column("id", String(64), primary_key=True),
    Column("tenant", String(200), nullable=False),
    Column("name", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("content_hash", String(64), nullable=False),
    Column("content", Text, nullable=False),
    Column("read_as", Text, nullable=False),
    Column("warnings", Text, nullable=False),
    Column("created_at", Timestamp, nullable=False),
    Index("mortality_tables_by_content", "tenant", "content_hash"),
)


def unknown_table(table_id: str) -> InputError:
    message = f"There is no table {table_id!r}. Search GET /v1/tables, or upload one."
    return InputError(message, code="unknown_table")


class TableStore:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._remembered: dict[tuple[str, str], TableRecord] = {}

    def remembered(self, tenant: str, table_id: str) -> TableRecord | None:
        """The table if it can be had without waiting."""
        return self._remembered.get((tenant, table_id))

    def get(self, tenant: str, table_id: str) -> TableRecord:
        """The table that a new quote gets.

        A library table is copied on first use, so that a new library cannot move a price.
        """
        if not is_id(table_id):
            raise unknown_table(table_id)
        record = self.remembered(tenant, table_id) or self._read(
            tenant, table_id, mortality_tables.c.id == _row_id(table_id)
        )
        if record is None:
            record = library.find(table_id)
            if record is None:
                raise unknown_table(table_id)
            if not self._copy(record):
                return self.get(tenant, table_id)
        if len(self._remembered) >= _MOST_REMEMBERED:
            self._remembered.clear()
        self._remembered[tenant, table_id] = record
        return record

    def get_copy(self, tenant: str, table_id: str, content_hash: str) -> TableRecord:
        """The copy of a table that has this content hash, even if a correction has replaced it."""
        present = self.get(tenant, table_id)
        if present.content_hash == content_hash:
            return present
        columns = mortality_tables.c
        of_table = (columns.id == table_id) | columns.id.startswith(f"{table_id}@", autoescape=True)
        earlier = self._read(tenant, table_id, of_table & (columns.content_hash == content_hash))
        if earlier is None:
            message = f"No copy of {table_id} with the content hash {content_hash} is held."
            raise InputError(message, code="unknown_table")
        return earlier

    def cited(self, tenant: str, used: Iterable[TableUsed]) -> Tables:
        """The very copies that a stored quote or job names in `assumptions.tables`."""
        return {
            each["id"]: self.get_copy(tenant, each["id"], each["content_hash"]) for each in used
        }

    def upload(self, tenant: str, table: NewTable) -> tuple[TableRecord, bool]:
        """The stored table, and whether it is new.

        Rates that are already held keep their id, name and traits, and say how this upload was
        read.
        """
        about = (table.read_as, table.warnings, table.traits)
        record = TableRecord(new_id("tbl"), table.name, table.source, table.content, *about)
        columns = mortality_tables.c
        same = select(mortality_tables).where(
            columns.tenant == tenant, columns.content_hash == record.content_hash
        )
        with self._database.writing() as connection:
            if not self._database.is_sqlite:  # which lets in one writer at a time
                key = int(record.content_hash[:15], 16)
                connection.execute(select(func.pg_advisory_xact_lock(literal(key, BigInteger))))
            if row := connection.execute(same).first():
                held = _record(row.id, row)
                return replace(held, read_as=record.read_as, warnings=record.warnings), False
            connection.execute(mortality_tables.insert(), _row(tenant, record))
        return record, True

    def uploads(self, tenant: str) -> list[tuple[str, str, str]]:
        """The id, name and source of each, newest first."""
        columns = mortality_tables.c
        query = select(columns.id, columns.name, columns.source).where(columns.tenant == tenant)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(columns.created_at.desc(), columns.id))
            return [(row.id, row.name, row.source) for row in rows]

    def _copy(self, record: TableRecord) -> bool:
        """False if another request has just copied it."""
        try:
            with self._database.writing() as connection:
                connection.execute(mortality_tables.insert(), _row(SHARED, record))
        except IntegrityError:
            return False
        return True

    def _read(self, tenant: str, table_id: str, which: ColumnElement[bool]) -> TableRecord | None:
        query = select(mortality_tables).where(
            which, mortality_tables.c.tenant.in_([tenant, SHARED])
        )
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if row is None:
            return None
        record = _record(table_id, row)
        return _as_library_describes(record) if row.tenant == SHARED else record


def _row_id(table_id: str) -> str:
    """A corrected library table has a row of its own, and the row that old quotes used stays."""
    revision = library.REVISIONS.get(table_id)
    return f"{table_id}@{revision}" if revision else table_id


def _record(table_id: str, row: Row[Any]) -> TableRecord:
    """Release 0.1.0 stored no traits, so for its rows they come from the headings and the name."""
    warnings = tuple(Notice(**each) for each in orjson.loads(row.warnings))
    read_as = orjson.loads(row.read_as)
    if "traits" in read_as:
        traits = Traits(**read_as.pop("traits"))
    else:
        traits = traits_in([*(read_as.get(x) or "" for x in ("sex", "column", "sheet")), row.name])
    content = decode(row.content)
    return TableRecord(table_id, row.name, row.source, content, read_as, warnings, traits)


def _as_library_describes(copy: TableRecord) -> TableRecord:
    """The copy's rates, with what is known of them today."""
    try:
        present = library.find(copy.id)
    except InputError:
        present = None
    if present is None:
        return copy
    if present.content_hash == copy.content_hash:
        return replace(copy, traits=present.traits, warnings=present.warnings)
    return replace(copy, traits=present.traits)


def _row(tenant: str, record: TableRecord) -> dict[str, object]:
    # The library describes its own tables, so only an upload's traits are stored.
    traits = {} if tenant == SHARED else {"traits": asdict(record.traits)}
    return {
        "id": _row_id(record.id),
        "tenant": tenant,
        "name": record.name,
        "source": record.source,
        "content_hash": record.content_hash,
        "content": encode(record.content).decode(),
        "read_as": orjson.dumps({**record.read_as, **traits}).decode(),
        "warnings": orjson.dumps([asdict(each) for each in record.warnings]).decode(),
        "created_at": datetime.now(UTC),
    }
