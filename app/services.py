"""What a running service holds, wired together once."""

from collections.abc import Iterable

from fastapi import Request
from fastapi.concurrency import run_in_threadpool

import migrations
from app.access.caller import DEFAULT_TENANT, Caller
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
        self.database = Database(settings.database_url)
        self.tables = TableStore(self.database)
        self.quotes = QuoteStore(self.database)
        self.work = WorkQueue()

    def migrate(self) -> None:
        with self.database.writing() as connection:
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
    return Caller(DEFAULT_TENANT, services_of(request).settings)
