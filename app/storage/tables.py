"""Tables in the database. They never change, so what has been read once is kept in memory."""

from dataclasses import asdict, replace
from datetime import UTC, datetime

import orjson
from sqlalchemy import BigInteger, Column, Index, String, Table, Text, func, literal, select
from sqlalchemy.exc import IntegrityError

from app.files.tables import library
from app.shapes.tables import NewTable, TableRecord, decode, encode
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
        """A library table is copied on first use, so that a new library cannot move old quotes."""
        if not is_id(table_id):
            raise unknown_table(table_id)
        record = self.remembered(tenant, table_id) or self._read(tenant, table_id)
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

    def upload(self, tenant: str, table: NewTable) -> tuple[TableRecord, bool]:
        """The stored table, and whether it is new.

        Rates that are already held keep their id and name, and say how this upload was read.
        """
        record = TableRecord(
            new_id("tbl"), table.name, table.source, table.content, table.read_as, table.warnings
        )
        columns = mortality_tables.c
        same = select(columns.id, columns.name, columns.source).where(
            columns.tenant == tenant, columns.content_hash == record.content_hash
        )
        with self._database.writing() as connection:
            if not self._database.is_sqlite:  # which lets in one writer at a time
                key = int(record.content_hash[:15], 16)
                connection.execute(select(func.pg_advisory_xact_lock(literal(key, BigInteger))))
            if held := connection.execute(same).first():
                return replace(record, id=held.id, name=held.name, source=held.source), False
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

    def _read(self, tenant: str, table_id: str) -> TableRecord | None:
        columns = mortality_tables.c
        query = select(mortality_tables).where(
            columns.id == table_id, columns.tenant.in_([tenant, SHARED])
        )
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if row is None:
            return None
        warnings = tuple(Notice(**each) for each in orjson.loads(row.warnings))
        content, read_as = decode(row.content), orjson.loads(row.read_as)
        return TableRecord(row.id, row.name, row.source, content, read_as, warnings)


def _row(tenant: str, record: TableRecord) -> dict[str, object]:
    return {
        "id": record.id,
        "tenant": tenant,
        "name": record.name,
        "source": record.source,
        "content_hash": record.content_hash,
        "content": encode(record.content).decode(),
        "read_as": orjson.dumps(record.read_as).decode(),
        "warnings": orjson.dumps([asdict(each) for each in record.warnings]).decode(),
        "created_at": datetime.now(UTC),
    }
