"""Portfolio jobs in the database, as their owners see them."""

from datetime import UTC, datetime
from typing import Any, Literal

from sqlalchemy import (
    Column,
    ColumnElement,
    ForeignKey,
    Index,
    Integer,
    Row,
    String,
    Table,
    Text,
    func,
    select,
)
from sqlalchemy.exc import IntegrityError

from app.storage.database import Database, Timestamp, metadata
from app.storage.erasable import ErasableBytes, ErasableText
from app.storage.ids import is_id, spellings
from app.storage.paging import fetch_page

UNFINISHED = ("queued", "running")
Job = Row[Any]
"""A row of the table `portfolios`."""
PartKind = Literal["tape", "values", "totals"]

portfolios = Table(
    "portfolios",
    metadata,
    Column("id", String(64), primary_key=True),
    Column("tenant", String(200), nullable=False),
    Column("reference", String(200)),
    Column("filename", String(200)),
    Column("created_at", Timestamp, nullable=False),
    Column("finished_at", Timestamp),
    Column("idempotency_key", String(255)),
    Column("request_hash", String(64)),
    Column("status", String(16), nullable=False),
    Column("rows", Integer, nullable=False),
    Column("blocks", Integer, nullable=False),
    Column("blocks_done", Integer, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("lease", String(64)),
    Column("leased_until", Timestamp),
    Column("plan", ErasableText, nullable=False),
    Column("findings", Text, nullable=False),  # erasable too, as it follows the plan
    Index("portfolios_by_time", "tenant", "created_at", "id"),
    Index("portfolios_by_status", "status", "created_at"),
    Index("portfolios_by_idempotency_key", "tenant", "idempotency_key", unique=True),
)

parts = Table(
    "portfolio_parts",
    metadata,
    Column(
        "portfolio_id",
        String(64),
        ForeignKey("portfolios.id", ondelete="CASCADE"),
        primary_key=True,
    ),
    Column("kind", String(16), primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("data", ErasableBytes, nullable=False),
)

_jobs = portfolios.c


class PartGone(Exception):
    """The job was cancelled or deleted while its data was being read."""


def part_is(job_id: str, kind: PartKind) -> ColumnElement[bool]:
    return (parts.c.portfolio_id == job_id) & (parts.c.kind == kind)


class PortfolioStore:
    def __init__(self, database: Database) -> None:
        self._database = database

    def add(self, fields: dict[str, Any], blocks: list[bytes]) -> Job:
        """Queue a job and return it, or return the one that took its idempotency key first."""
        fresh = {"status": "queued", "blocks": len(blocks), "blocks_done": 0, "attempts": 0}
        insert = portfolios.insert().values(**fields, **fresh, created_at=datetime.now(UTC))
        try:
            with self._database.writing() as connection:
                job = connection.execute(insert.returning(portfolios)).one()
                for number, data in enumerate(blocks):
                    part = {"portfolio_id": job.id, "kind": "tape", "number": number, "data": data}
                    connection.execute(parts.insert(), part)
        except IntegrityError:
            key = fields["idempotency_key"]
            if key is None:
                raise
            return self.with_key(fields["tenant"], key) or self.add(fields, blocks)
        return job

    def get(self, tenant: str, job_id: str) -> Job | None:
        return self._first(tenant, _jobs.id == job_id) if is_id(job_id) else None

    def with_key(self, tenant: str, key: str) -> Job | None:
        return self._first(tenant, _jobs.idempotency_key.in_(spellings(key)))

    def _first(self, tenant: str, condition: ColumnElement[bool]) -> Job | None:
        with self._database.reading() as connection:
            query = select(portfolios).where(_jobs.tenant == tenant, condition)
            return connection.execute(query).first()

    def unfinished(self, tenant: str) -> int:
        query = select(func.count()).where(_jobs.tenant == tenant, _jobs.status.in_(UNFINISHED))
        with self._database.reading() as connection:
            return connection.execute(query).scalar_one()

    def page(
        self, tenant: str, filters: dict[str, str | None], limit: int, cursor: str | None
    ) -> tuple[list[Job], str | None]:
        """Without plans and findings, which are long."""
        query = select(*(each for each in _jobs if each.name not in ("plan", "findings")))
        wanted = (_jobs[name] == value for name, value in filters.items() if value)
        query = query.where(_jobs.tenant == tenant, *wanted)
        with self._database.reading() as connection:
            rows, next_cursor = fetch_page(connection, query, portfolios, limit, cursor)
        return list(rows), next_cursor

    def part(self, job_id: str, kind: PartKind, number: int = 0) -> bytes:
        query = select(parts.c.data).where(part_is(job_id, kind), parts.c.number == number)
        with self._database.reading() as connection:
            data: bytes | None = connection.scalar(query)
        if data is None:
            raise PartGone
        return data

    def cancel(self, job_id: str) -> Job | None:
        """None if the job had already ended. Its worker notices, and can save nothing more."""
        statement = (
            portfolios.update()
            .where(_jobs.id == job_id, _jobs.status.in_(UNFINISHED))
            .values(status="cancelled", finished_at=datetime.now(UTC), lease=None)
        )
        with self._database.writing() as connection:
            job = connection.execute(statement.returning(portfolios)).first()
        if job:
            self.discard(job_id, "tape", "values", "totals")
            self._database.erase_deleted()
        return job

    def delete(self, job_id: str) -> None:
        self._delete(job_id)
        self._database.erase_deleted()

    def purge(self, before: datetime, tenant: str | None = None) -> int:
        """Delete the portfolios made before a moment, finished or not; returns how many."""
        old = select(_jobs.id).where(_jobs.created_at < before)
        if tenant is not None:
            old = old.where(_jobs.tenant == tenant)
        with self._database.reading() as connection:
            job_ids = connection.scalars(old).all()
        for job_id in job_ids:
            self.cancel(job_id)
            self._delete(job_id)
        return len(job_ids)

    def _delete(self, job_id: str) -> None:
        self.discard(job_id, "values")
        with self._database.writing() as connection:
            connection.execute(portfolios.delete().where(_jobs.id == job_id))

    def discard(self, job_id: str, *kinds: PartKind) -> None:
        """A few parts at a time, as on SQLite a long delete would hold up every quote."""
        for kind in kinds:
            some = select(parts.c.number).where(part_is(job_id, kind)).limit(8)
            statement = parts.delete().where(part_is(job_id, kind), parts.c.number.in_(some))
            while True:
                with self._database.writing() as connection:
                    if not connection.execute(statement).rowcount:
                        break
