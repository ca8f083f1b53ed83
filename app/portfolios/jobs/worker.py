"""Take jobs from the database, one after another."""

import math
import signal
import sys
import time
from contextlib import closing

from app.http import logs
from app.portfolios.jobs.settings import JobSettings
from app.settings import Settings
from app.storage.database import Database
from app.storage.errors import AWAY, reason
from app.storage.leases import claim
from app.storage.tables import TableStore

_EAGER_SECONDS, _EAGER_POLL, _IDLE_POLL = 20.0, 0.2, 1.0


def work(settings: Settings, job_settings: JobSettings, until_idle: bool = False) -> None:
    """Runs until SIGTERM or Ctrl-C, which hand the job in hand back, or until there is no work."""
    from app.portfolios.jobs.runner import run_job

    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(0))
    busy_at, away_at = time.monotonic(), -math.inf
    with closing(Database(settings.database_url, settings.database_timeout_seconds, 2)) as database:
        tables = TableStore(database)
        while (eager := time.monotonic() < busy_at + _EAGER_SECONDS) or not until_idle:
            try:
                if lease := claim(database, job_settings.job_lease_seconds):
                    run_job(lease, tables, job_settings)
                    busy_at = time.monotonic()
                    continue
            except AWAY as error:
                if time.monotonic() > away_at + 60:
                    logs.write("warning", "portfolios_paused", message=reason(error))
                    away_at = time.monotonic()
            time.sleep(_EAGER_POLL if eager else _IDLE_POLL)
