"""SQLite with a write-ahead log: one writer at a time, and nothing left of what is deleted."""

import shutil
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, create_engine, event
from sqlalchemy.engine import ExceptionContext

from app.storage.errors import AWAY, DatabaseAway, DatabaseFull, DatabaseReadOnly, reason

_LEAST_FREE_BYTES = 256 * 1024
_READER_MILLISECONDS = 250
"""How long emptying the log waits for readers. Writers wait meanwhile."""

_RETRY_SECONDS = 2.0
# A quota or a limit on the size of files shows as a failed write, and not as a full disk.
_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)


class Sqlite:
    def __init__(self, address: URL, wait_seconds: int) -> None:
        self._wait_seconds = wait_seconds
        self._writer = threading.Lock()
        self._retrying, self._closed = threading.Lock(), threading.Event()
        self.engine = create_engine(address, hide_parameters=True, pool_size=10, max_overflow=-1)
        event.listen(self.engine, "connect", self._prepare)
        event.listen(self.engine, "handle_error", _explain)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self.engine.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self._only_writer(), self.engine.begin() as connection:
            # SQLite waits for the write lock only if it is asked for before the first read.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def check_writable(self) -> None:
        with self._impatient(0) as connection:
            file = connection.exec_driver_sql("PRAGMA database_list").one().file
            try:
                connection.exec_driver_sql("DELETE FROM quotes WHERE 0")
            except AWAY as error:
                if not _is_busy(getattr(error, "orig", None)):  # busy: another is writing
                    raise
        if shutil.disk_usage(Path(file).parent).free < _LEAST_FREE_BYTES:
            raise DatabaseFull("the disk has no space left")

    def erase_deleted(self, thoroughly: bool) -> bool:
        """Deleted rows are overwritten with zeros, but at first only in the log's newest pages.

        So this copies the log into the file, and empties it. When SQLite moves rows between pages
        it can leave a stray piece of one behind, which only `thoroughly` rewriting the file erases.
        The stores keep health data out of such pieces, but not labels.
        """
        if thoroughly:
            with self._only_writer(), self.reading() as connection:
                connection.exec_driver_sql("VACUUM")
        if any(self._empty_log() for _ in range(4 * self._wait_seconds if thoroughly else 2)):
            return True
        if self._retrying.acquire(blocking=False):
            threading.Thread(target=self._keep_trying, name="erasure", daemon=True).start()
        return False

    def close(self) -> None:
        self._closed.set()
        self.engine.dispose()

    def _empty_log(self) -> bool:
        """False if a reader, such as a backup, still needs the log, or the disk is full."""
        with suppress(*AWAY), self._only_writer(), self._impatient(_READER_MILLISECONDS) as brief:
            if not brief.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one().busy:
                return True
        time.sleep(0.05)  # another process's checkpoint makes this one give up without waiting
        return False

    def _keep_trying(self) -> None:
        while not self._closed.wait(_RETRY_SECONDS):
            # Released first, so that a delete which comes just after this try starts its own.
            self._retrying.release()
            if self._empty_log() or not self._retrying.acquire(blocking=False):
                return

    @contextmanager
    def _only_writer(self) -> Iterator[None]:
        """Threads queue here, as SQLite's own wait for its lock is a sleep and another try."""
        if not self._writer.acquire(timeout=self._wait_seconds):
            raise DatabaseAway("another write holds the database")
        try:
            yield
        finally:
            self._writer.release()

    @contextmanager
    def _impatient(self, milliseconds: int) -> Iterator[Connection]:
        """A connection that waits only this long for a lock."""
        with self.reading() as connection:
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {milliseconds}")
            try:
                yield connection
            finally:
                if not connection.invalidated:
                    connection.exec_driver_sql(f"PRAGMA busy_timeout = {1000 * self._wait_seconds}")

    def _prepare(self, connection: sqlite3.Connection, record: Any) -> None:
        connection.isolation_level = None
        connection.execute(f"PRAGMA busy_timeout = {1000 * self._wait_seconds}")
        connection.execute("PRAGMA foreign_keys = ON")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA secure_delete = ON")
        # The switch to WAL does not honour the busy timeout when processes start together.
        deadline = time.monotonic() + self._wait_seconds
        while True:
            try:
                connection.execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                if not _is_busy(error) or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


def _result_code(error: BaseException | None) -> int:
    """The extended code. Its lowest byte is the primary one."""
    return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_OK)


def _is_busy(error: BaseException | None) -> bool:
    return _result_code(error) & 0xFF == sqlite3.SQLITE_BUSY


def _explain(context: ExceptionContext) -> Exception | None:
    error = context.original_exception
    if _result_code(error) & 0xFF == sqlite3.SQLITE_READONLY:
        context.is_disconnect = True  # a file that was opened read-only stays so until reopened
        return DatabaseReadOnly(reason(error))
    return DatabaseFull(reason(error)) if _result_code(error) in _NO_ROOM else None
