"""Connections to SQLite or PostgreSQL, with one way to read and one to write."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import partial
from typing import Any

from sqlalchemy import (
    URL,
    Connection,
    DateTime,
    Dialect,
    Engine,
    MetaData,
    TypeDecorator,
    create_engine,
    event,
    exc,
    make_url,
)

ANSWER_SECONDS = 3
"""A database that takes longer to connect, or to answer the simplest query, is away."""

_A_DAY = 86_400

metadata = MetaData()


class DatabaseAway(Exception):
    """The database gave no answer in time."""


AWAY = (DatabaseAway, exc.OperationalError, exc.InterfaceError, exc.TimeoutError)
"""The errors after which the same call may work later."""

FAILURES = (DatabaseAway, exc.SQLAlchemyError)
"""Every error of the database, a wrong address and the errors in `AWAY` included."""


def reason(error: Exception) -> str:
    """The driver's own words, without the statement."""
    return str(getattr(error, "orig", error)).partition("\n")[0]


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
        address = _read_url(url)
        self.is_sqlite = address.get_backend_name() == "sqlite"
        self._timeout_seconds = timeout_seconds
        self._sqlite_writer = threading.Lock()
        if self.is_sqlite:
            self.engine = _sqlite_engine(address, timeout_seconds)
        else:
            from app.storage.postgres import postgres_engine

            self.engine = postgres_engine(address, connections, ANSWER_SECONDS, timeout_seconds)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction, durable once the block ends."""
        if not self.is_sqlite:
            with self.engine.begin() as connection:
                yield connection
            return
        # Threads queue here, as SQLite's own wait for its lock is a sleep and another try.
        if not self._sqlite_writer.acquire(timeout=self._timeout_seconds):
            raise DatabaseAway("another write holds the database")
        try:
            with self.engine.begin() as connection:
                # SQLite waits for the write lock only if it is asked for before the first read.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection
        finally:
            self._sqlite_writer.release()

    def close(self) -> None:
        self.engine.dispose()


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


def _sqlite_engine(address: URL, wait_seconds: int) -> Engine:
    engine = create_engine(address, hide_parameters=True, pool_size=10, max_overflow=-1)
    event.listen(engine, "connect", partial(_prepare_sqlite, wait_seconds))
    return engine


def _prepare_sqlite(wait_seconds: int, connection: sqlite3.Connection, record: Any) -> None:
    connection.isolation_level = None
    connection.execute(f"PRAGMA busy_timeout = {1000 * wait_seconds}")
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA synchronous = FULL")
    connection.execute("PRAGMA secure_delete = ON")
    # The switch to WAL does not honour the busy timeout when processes start together.
    deadline = time.monotonic() + wait_seconds
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)
