"""PostgreSQL, reached directly or through a pooler such as PgBouncer in transaction mode.

Behind a pooler each transaction may get another session, which other programs use too. So nothing
is kept in the session: no prepared statement, and no setting that outlives its transaction.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

import psycopg
from sqlalchemy import URL, Connection, create_engine, event, exc
from sqlalchemy.engine import ExceptionContext

from app.storage.errors import DatabaseAway, DatabaseFull, DatabaseReadOnly, reason
from app.storage.watchdog import Driver, Watchdog
from domain.errors import InputError


class Postgres:
    def __init__(
        self, address: URL, connections: int, answer_seconds: int, statement_seconds: int
    ) -> None:
        """Connecting, and beginning a transaction, get only `answer_seconds`."""
        self._answer_seconds, self._statement_seconds = answer_seconds, statement_seconds
        self._watchdog = Watchdog()
        self.engine = create_engine(
            address.set(drivername="postgresql+psycopg"),
            hide_parameters=True,
            pool_size=connections,
            max_overflow=connections,
            pool_timeout=statement_seconds,
        )
        event.listen(self.engine, "do_connect", self._connect)
        event.listen(self.engine, "before_cursor_execute", self._before_statement)
        event.listen(self.engine, "commit", self._before_statement)
        event.listen(self.engine, "checkin", lambda driver, record: self._watchdog.forget(driver))
        event.listen(self.engine, "handle_error", _explain)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._begin() as connection:
            driver = _driver(connection)
            self._watchdog.expect(driver, self._statement_seconds + self._answer_seconds)
            try:
                yield connection
            except exc.OperationalError:
                if self._watchdog.has_cut(driver):
                    raise DatabaseAway("no answer within the time-out") from None
                raise

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        with self.reading() as connection:
            yield connection
            connection.commit()

    def check_writable(self) -> None:
        with self.reading() as connection:
            if connection.exec_driver_sql("SHOW transaction_read_only").scalar() == "on":
                self.engine.dispose()  # a new connection may find the new primary
                raise DatabaseReadOnly("transaction_read_only is on")

    def erase_deleted(self, thoroughly: bool) -> bool:
        """PostgreSQL reuses the space of deleted rows in its own time, and cannot be hurried."""
        return True

    def close(self) -> None:
        self._watchdog.stop()
        self.engine.dispose()

    def _connect(self, dialect: Any, record: Any, args: Any, options: dict[str, Any]) -> Driver:
        # Without an encoding, a SQL_ASCII database would give bytes in place of text.
        ours = {"connect_timeout": self._answer_seconds, **options, "client_encoding": "utf8"}
        driver = psycopg.connect(*args, **ours, prepare_threshold=None)
        self._watchdog.expect(driver, self._answer_seconds)
        return driver

    def _before_statement(self, connection: Connection, *details: Any) -> None:
        self._watchdog.renew(_driver(connection))

    def _begin(self, may_retry: bool = True) -> Connection:
        """Setting the time-out also finds a pooled connection that has died since its last use."""
        connection = self.engine.connect()
        self._watchdog.expect(_driver(connection), self._answer_seconds)
        try:
            milliseconds = 1000 * self._statement_seconds
            connection.exec_driver_sql(f"SET LOCAL statement_timeout = {milliseconds}")
        except BaseException as error:
            connection.close()
            if may_retry and isinstance(error, exc.DBAPIError) and error.connection_invalidated:
                return self._begin(may_retry=False)
            raise
        return connection


def _driver(connection: Connection) -> Driver:
    return cast(Driver, connection.connection.driver_connection)


def _explain(context: ExceptionContext) -> Exception | None:
    error = context.original_exception
    if isinstance(error, psycopg.errors.ReadOnlySqlTransaction):
        context.is_disconnect = True  # a new connection may find the new primary
        return DatabaseReadOnly(reason(error))
    if isinstance(error, psycopg.errors.DiskFull):
        return DatabaseFull(reason(error))
    # Every text is checked for length in characters, and only SQL_ASCII counts bytes.
    if isinstance(
        error, psycopg.errors.UntranslatableCharacter | psycopg.errors.StringDataRightTruncation
    ):
        return InputError(
            "The database is not in UTF-8, and cannot hold some text of this request. Keep the "
            "reference and other labels to plain letters, or move the database to UTF-8.",
            code="text_not_storable",
        )
    return None
