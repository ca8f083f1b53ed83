"""PostgreSQL connections that give up on a server that has gone silent.

A frozen server or proxy keeps its sockets open and enforces no `statement_timeout`, and the driver
would wait on it for ever.
"""

import math
import time
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen
from sqlalchemy import URL, Engine, create_engine, event

T = TypeVar("T")


class _Connection(psycopg.Connection[Any]):
    patience = math.inf
    """The seconds of silence after which the server is taken to be away."""

    def wait(self, gen: PQGen[T], *args: Any, **kwargs: Any) -> T:
        return super().wait(self._watched(gen), *args, **kwargs)

    def _watched(self, steps: PQGen[T]) -> PQGen[T]:
        """The driver resumes this with a false value after each interval in which nothing came."""
        try:
            awaited, heard_at = next(steps), time.monotonic()
            while True:
                if ready := (yield awaited):
                    heard_at = time.monotonic()
                elif time.monotonic() - heard_at > self.patience:
                    self.pgconn.finish()
                    raise psycopg.OperationalError(f"no answer in {self.patience:g} seconds")
                awaited = steps.send(ready)
        except StopIteration as end:
            result: T = end.value
            return result


def postgres_engine(
    address: URL, connections: int, answer_seconds: int, statement_seconds: int
) -> Engine:
    """Connecting, and the ping before each use of a connection, get only `answer_seconds`."""
    engine = create_engine(
        address.set(drivername="postgresql+psycopg"),
        hide_parameters=True,
        pool_pre_ping=True,
        pool_size=connections,
        max_overflow=connections,
        pool_timeout=statement_seconds,
    )

    @event.listens_for(engine, "do_connect")
    def connect(dialect: Any, record: Any, args: Any, options: dict[str, Any]) -> _Connection:
        connection = _Connection.connect(*args, **{"connect_timeout": answer_seconds, **options})
        connection.patience = answer_seconds
        connection.execute(f"SET statement_timeout = {1000 * statement_seconds}")
        connection.commit()
        return connection

    @event.listens_for(engine, "checkout")
    def after_ping(connection: _Connection, record: Any, proxy: Any) -> None:
        connection.patience = statement_seconds + answer_seconds

    @event.listens_for(engine, "checkin")
    def before_ping(connection: _Connection | None, record: Any) -> None:
        if connection is not None:
            connection.patience = answer_seconds

    return engine
