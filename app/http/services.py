"""What a running service holds, wired together once."""

from collections.abc import Iterable

from fastapi import Request
from fastapi.concurrency import run_in_threadpool

from app.http.access.caller import Caller
from app.http.access.keyring import Keyring
from app.http.exchange import Exchange
from app.http.shared_call import SharedCall
from app.http.work_queue import WorkQueue
from app.settings import Settings
from app.shapes.mistakes import Path
from app.shapes.tables import Tables
from app.storage.stores import Stores
from domain.errors import within

_BRIEF_JOBS_FOR_A_LONG_ONE = 8


class Services(Stores):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.keyring = Keyring(self.keys)
        self.writable = SharedCall(self.check_writable)
        self.work = WorkQueue(settings.max_queued_jobs)
        """For jobs that may take many seconds, such as simulations, fits and files."""
        self.brief_work = WorkQueue(_BRIEF_JOBS_FOR_A_LONG_ONE * settings.max_queued_jobs)
        """For ordinary jobs, which come in bursts and must not wait behind long ones."""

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
        self.brief_work.close()
        super().close()


def services_of(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


def exchange_of(request: Request) -> Exchange:
    exchange: Exchange = request.scope["exchange"]
    return exchange


def caller_of(request: Request) -> Caller:
    """Only the routes behind the gate have a caller."""
    caller: Caller = request.scope["caller"]
    return caller
