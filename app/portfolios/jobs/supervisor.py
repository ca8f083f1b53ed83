"""Run portfolio jobs beside the service, in a process that exists only while there is work."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing.process import BaseProcess

from app.http.services import Services
from app.portfolios.jobs import processes
from app.portfolios.jobs.settings import JobSettings
from app.portfolios.jobs.worker import work
from app.storage.errors import FAILURES
from app.storage.leases import oldest_free_job

_POLL_SECONDS = 2.0
_STOP_SECONDS = 5.0

job_posted = threading.Event()
"""Set it to have this process look for work now, and not at its next poll."""


@contextmanager
def running_jobs(services: Services) -> Iterator[None]:
    settings, stopping = JobSettings(), threading.Event()
    if not settings.run_jobs:
        yield
        return
    watcher = threading.Thread(target=_watch, args=(services, settings, stopping), daemon=True)
    watcher.start()
    try:
        yield
    finally:
        stopping.set()
        job_posted.set()
        watcher.join()


def _watch(services: Services, settings: JobSettings, stopping: threading.Event) -> None:
    worker: BaseProcess | None = None
    while not stopping.is_set():
        # OSError: the system has no room for another process just now.
        with suppress(*FAILURES, OSError):
            if not (worker and worker.is_alive()) and oldest_free_job(services.database):
                worker = processes.start(partial(work, services.settings, settings, True))
        job_posted.wait(_POLL_SECONDS)
        job_posted.clear()
    if worker:
        worker.terminate()
        worker.join(_STOP_SECONDS)
        worker.kill()
        worker.join()
