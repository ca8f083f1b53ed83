"""What a running service holds, wired together once."""

from collections.abc import Iterable
from contextlib import closing

from fastapi import Request
from fastapi.concurrency import run_in_threadpool

import migrations
from app.access.caller import Caller
from app.access.keyring import Keyring
from app.access.store import KeyStore
from app.database import Database
from app.quotes.store import QuoteStore
from app.settings import Settings
from app.shapes.mistakes import Path
from app.tables.record import Tables
from app.tables.store import TableStore
from app.work import WorkQueue
from domain.errors import within


class Services:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(
            settings.database_url, settings.database_timeout_seconds, settings.database_connections
        )
        self.keys = KeyStore(self.database)
        self.keyring = Keyring(self.keys)
        self.tables = TableStore(self.database)
        self.quotes = QuoteStore(self.database)
        self.work = WorkQueue(settings.max_queued_jobs)

    def migrate(self) -> None:
        """On a connection of its own, as a migration may outlast the time-out of requests."""
        with closing(Database(self.settings.database_url)) as own, own.writing() as connection:
            migrations.upgrade(connection)

    async def load_tables(self, tenant: str, wanted: Iterable[tuple[Path, str]]) -> Tables:
        """The tables that a request names; an unknown one is refused at its place there."""
        tables = {}
        for path, table_id in wanted:
            with within(*path):
                tables[table_id] = self.tables.remembered(
                    tenant, table_id
                ) or await run_in_threadpool(self.tables.get, tenant, table_id)
        return tables

    def close(self) -> None:
        self.work.close()
        self.database.close()


def services_of(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


def caller_of(request: Request) -> Caller:
    """Only the routes behind the gate have a caller."""
    caller: Caller = request.scope["caller"]
    return caller
