"""`lifequote worker`."""

from contextlib import suppress

import typer

from app.blas import one_blas_thread
from app.commands.terminal import opened

commands = typer.Typer()


@commands.command()
def worker() -> None:
    """Run queued portfolio jobs until stopped.

    Any number of workers can share one database.
    """
    from app.portfolios.jobs.processes import make_way

    make_way()
    one_blas_thread()
    from app.http import logs
    from app.portfolios.jobs.settings import JobSettings
    from app.portfolios.jobs.worker import work

    with opened() as stores:
        settings, job_settings = stores.settings, JobSettings()
    logs.write("info", "worker_started")
    with suppress(KeyboardInterrupt):
        work(settings, job_settings)
