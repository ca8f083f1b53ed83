"""Quotes in the database. Each is kept as the very JSON that its caller was sent."""

import secrets
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import Column, ColumnElement, Delete, Index, String, Table, Text, Update, select
from sqlalchemy.exc import IntegrityError

from app.storage.batching import Batcher
from app.storage.database import Database, Timestamp, metadata
from app.storage.ids import is_id, new_id, spellings
from app.storage.paging import fetch_page

quotes = Table(
    "quotes",
    metadata,
    Column("id", String(64), primary_key=True),
    Column("tenant", String(200), nullable=False),
    Column("kind", String(32), nullable=False),
    Column("reference", String(200)),
    Column("created_at", Timestamp, nullable=False),
    Column("idempotency_key", String(255)),
    Column("request_hash", String(64)),
    Column("document", Text, nullable=False),
    Index("quotes_by_time", "tenant", "created_at", "id"),
    Index("quotes_by_kind", "tenant", "kind", "created_at", "id"),
    Index("quotes_by_reference", "tenant", "reference", "created_at", "id"),
    Index("quotes_by_idempotency_key", "tenant", "idempotency_key", unique=True),
)

_NOBODY = ""
"""The tenant of blanked rows. No key can have it."""

_BLANK = {
    "tenant": _NOBODY,
    "reference": None,
    "idempotency_key": None,
    "request_hash": None,
    "document": "",
}


@dataclass(frozen=True)
class QuoteRow:
    id: str
    tenant: str
    kind: str
    reference: str | None
    created_at: datetime
    idempotency_key: str | None
    request_hash: str | None
    document: str


@dataclass(frozen=True)
class Filters:
    kind: str | None = None
    reference: str | None = None
    created_from: datetime | None = None
    created_before: datetime | None = None


class QuoteStore:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._commits = Batcher(self.add_all)

    async def add(self, row: QuoteRow) -> QuoteRow:
        """Commit the row and return it, or return the one that took its idempotency key first."""
        return await self._commits.submit(row)

    def add_all(self, rows: list[QuoteRow]) -> list[QuoteRow]:
        """As `add`, in one transaction unless an idempotency key turns out to be taken."""
        try:
            with self._database.writing() as connection:
                connection.execute(quotes.insert(), [vars(row) for row in rows])
        except IntegrityError:
            if len(rows) > 1:
                return [self.add_all([row])[0] for row in rows]
            [row] = rows
            if row.idempotency_key is None:
                raise
            first = self.with_key(row.tenant, row.idempotency_key)
            return [first] if first else self.add_all(rows)  # it has just been deleted
        return rows

    def with_key(self, tenant: str, key: str) -> QuoteRow | None:
        has_key = quotes.c.idempotency_key.in_(spellings(key))
        query = select(quotes).where(quotes.c.tenant == tenant, has_key)
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        return None if row is None else QuoteRow(*row)

    def document(self, tenant: str, quote_id: str) -> str | None:
        if not is_id(quote_id):
            return None
        query = select(quotes.c.document).where(quotes.c.id == quote_id, quotes.c.tenant == tenant)
        with self._database.reading() as connection:
            document: str | None = connection.scalar(query)
        return document

    def page(
        self, tenant: str, filters: Filters, limit: int, cursor: str | None
    ) -> tuple[list[str], str | None]:
        query = select(quotes.c.id, quotes.c.created_at, quotes.c.document)
        query = query.where(quotes.c.tenant == tenant)
        if filters.kind:
            query = query.where(quotes.c.kind == filters.kind)
        if filters.reference:
            query = query.where(quotes.c.reference == filters.reference)
        if filters.created_from:
            query = query.where(quotes.c.created_at >= filters.created_from)
        if filters.created_before:
            query = query.where(quotes.c.created_at < filters.created_before)
        with self._database.reading() as connection:
            rows, next_cursor = fetch_page(connection, query, quotes, limit, cursor)
        return [row.document for row in rows], next_cursor

    def delete(self, tenant: str, quote_id: str) -> bool:
        if not is_id(quote_id):
            return False
        statement = self._removal().where(quotes.c.id == quote_id, quotes.c.tenant == tenant)
        with self._database.writing() as connection:
            found = connection.execute(statement).rowcount > 0
        if found:
            self._database.erase_deleted()
        return found

    def _removal(self) -> Delete | Update:
        """On SQLite a row is blanked, and stays until a purge, which rewrites the whole file.

        Deleting it would make SQLite move its neighbours between pages. That can leave copies of
        them in unused space, where their own deletion would not reach. Adding a row at the end
        and making one shorter move nothing.
        """
        return quotes.update().values(_BLANK) if self._database.is_sqlite else quotes.delete()

    def try_a_write(self) -> None:
        """Store and delete a row of a large quote's size, which cannot be compressed."""
        filler = secrets.token_urlsafe(48 * 1024)
        row = QuoteRow(new_id("q"), _NOBODY, "trial", None, datetime.now(UTC), None, None, filler)
        with self._database.writing() as connection:
            connection.execute(quotes.insert(), vars(row))
            connection.execute(self._removal().where(quotes.c.id == row.id))

    def purge(self, before: datetime, tenant: str | None = None) -> int:
        """Delete the quotes made before a moment, in small transactions; returns how many.

        This moves rows, so follow it with a thorough `Database.erase_deleted`.
        """
        self._delete_all(quotes.c.tenant == _NOBODY)
        owned = quotes.c.tenant != _NOBODY if tenant is None else quotes.c.tenant == tenant
        return self._delete_all(owned & (quotes.c.created_at < before))

    def _delete_all(self, condition: ColumnElement[bool]) -> int:
        old = select(quotes.c.id).where(condition).limit(5000)
        deleted = 0
        while True:
            with self._database.writing() as connection:
                count = connection.execute(quotes.delete().where(quotes.c.id.in_(old))).rowcount
            if not count:
                return deleted
            deleted += count
