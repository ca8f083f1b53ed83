"""Connections to SQLite or PostgreSQL, with one way to read and one to write."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from sqlalchemy import URL, Connection, DateTime, Dialect, MetaData, TypeDecorator, exc, make_url

from app.storage.errors import DatabaseFull
from app.storage.sqlite import Sqlite

if TYPE_CHECKING:
    from app.storage.postgres import Postgres

ANSWER_SECONDS = 3
"""A database that takes longer to connect, or to answer the simplest query, is away."""

_A_DAY = 86_400

metadata = MetaData()


class Timestamp(TypeDecorator[datetime]):
    """A moment in UTC, also on SQLite, which keeps no time zone."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


class Database:
    def __init__(self, url: str, timeout_seconds: int = _A_DAY, connections: int = 1) -> None:
        """The time-out is for one statement, or one wait for a lock or a connection.

        PostgreSQL keeps `connections` open, and opens as many again at a peak.
        """
        self._backend = _open(_read_url(url), timeout_seconds, connections)
        self.engine = self._backend.engine
        self.is_sqlite = isinstance(self._backend, Sqlite)
        self.was_full = False
        """Whether a write has found the disk full. The readiness check clears it."""

    def reading(self) -> AbstractContextManager[Connection]:
        return self._backend.reading()

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction, durable once the block ends."""
        try:
            with self._backend.writing() as connection:
                yield connection
        except DatabaseFull:
            self.was_full = True
            raise

    def check_writable(self) -> None:
        """Raise the error that a write would meet, as far as can be told without writing."""
        self._backend.check_writable()

    def erase_deleted(self, thoroughly: bool = False) -> bool:
        """Call after deleting health data. False if a reader keeps it on the disk for now."""
        return self._backend.erase_deleted(thoroughly)

    def close(self) -> None:
        self._backend.close()


def _open(address: URL, timeout_seconds: int, connections: int) -> "Sqlite | Postgres":
    if address.get_backend_name() == "sqlite":
        return Sqlite(address, timeout_seconds)
    from app.storage.postgres import Postgres  # its driver is slow to load

    return Postgres(address, connections, ANSWER_SECONDS, timeout_seconds)


def _read_url(url: str) -> URL:
    try:
        address = make_url(url)
    except (exc.ArgumentError, ValueError):
        pass  # its message might quote a password
    else:
        backend, is_file = (
            address.get_backend_name(),
            address.database not in (None, "", ":memory:"),
        )
        if backend in ("postgres", "postgresql") or (backend == "sqlite" and is_file):
            return address
    raise exc.ArgumentError("use sqlite:///FILE or postgresql://USER:PASSWORD@HOST/NAME")
