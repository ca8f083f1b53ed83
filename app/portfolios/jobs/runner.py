"""Run one claimed job from where it stands to its end."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import orjson

from app.http import logs
from app.portfolios.assumptions import Plan
from app.portfolios.blocks import pack_totals, unpack_totals, unpack_values
from app.portfolios.jobs.cluster import ClusterAway, ClusterUnusable
from app.portfolios.jobs.executors import NO_WORKERS, open_cores
from app.portfolios.jobs.settings import JobSettings
from app.portfolios.presenters import conclude
from app.portfolios.replies import Findings
from app.shapes.replies import to_json, warnings_reply
from app.storage.errors import AWAY
from app.storage.leases import Lease, LeaseLost
from app.storage.portfolios import PartGone, PortfolioStore
from app.storage.tables import TableStore
from domain.errors import Notice
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.totals import Totals

MOST_ATTEMPTS = 5
"""Without any progress in between. A job that kills its workers must not do so for ever."""

_SCHEDULER_AWAY = "scheduler_away"
_DELAYS = (NO_WORKERS.code, _SCHEDULER_AWAY)
_PAUSE_SECONDS = 1.0
_WORK_PER_SAVE = 10  # so that saving takes about a tenth of the time at most


def run_job(lease: Lease, tables: TableStore, settings: JobSettings) -> None:
    """Returns once the job has ended, or is free for another try. Errors of the database pass."""
    job = lease.job
    logs.write("info", "portfolio_claimed", id=job.id, blocks_done=job.blocks_done)
    with suppress(LeaseLost, PartGone):
        if job.attempts > MOST_ATTEMPTS:
            _fail(lease, "Its worker died each time, perhaps for want of memory.")
            return
        try:
            with _kept_alive(lease) as check:
                findings = _value(lease, tables, settings, check)
                lease.finish(to_json(findings), failed=findings["error"] is not None)
            logs.write("info", "portfolio_finished", id=job.id)
        except (LeaseLost, PartGone):
            raise
        except (*AWAY, KeyboardInterrupt, SystemExit):
            with suppress(LeaseLost, *AWAY):
                lease.release(counts_as_attempt=False)
            raise
        except Exception as error:
            _after_error(lease, error)


def _after_error(lease: Lease, error: Exception) -> None:
    why = str(error) if isinstance(error, ClusterUnusable) else "The worker's log has the cause."
    logs.write("error", "portfolio_error", id=lease.job.id, message=why, **logs.about(error))
    passing = isinstance(error, ClusterAway)
    if passing:
        _show_delay(lease, Notice(_SCHEDULER_AWAY, f"{why} The job waits until it does."))
    if passing or lease.job.attempts < MOST_ATTEMPTS:
        lease.release(counts_as_attempt=not passing)
        time.sleep(_PAUSE_SECONDS)
    else:
        _fail(lease, why)


def _findings(lease: Lease) -> Any:
    """The job's findings so far, without the reason for any earlier delay."""
    findings = orjson.loads(lease.job.findings)
    findings["warnings"] = [each for each in findings["warnings"] if each["code"] not in _DELAYS]
    return findings


def _show_delay(lease: Lease, why: Notice | None) -> None:
    """Tell the job's owner, among its warnings, why it is not moving; or that it moves again."""
    findings = _findings(lease)
    if why:
        logs.write("warning", "portfolio_waiting", id=lease.job.id, message=why.message)
        findings["warnings"] += warnings_reply([why])
    lease.note(to_json(findings))


def _fail(lease: Lease, why: str) -> None:
    error = {"code": "job_failed", "detail": f"The job was tried {MOST_ATTEMPTS} times. {why}"}
    lease.finish(to_json(_findings(lease) | {"error": error}), failed=True)


@contextmanager
def _kept_alive(lease: Lease) -> Iterator[Callable[[], None]]:
    """Renew the lease in the background. Gives a function that raises once it is lost."""
    over, lost = threading.Event(), threading.Event()

    def renew() -> None:
        while not over.wait(min(1.0, lease.seconds / 4)):
            try:
                with suppress(*AWAY):
                    lease.renew()
            except LeaseLost:
                lost.set()
                return

    def check() -> None:
        if lost.is_set():
            raise LeaseLost

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield check
    finally:
        over.set()


def _value(
    lease: Lease, tables: TableStore, settings: JobSettings, check: Callable[[], None]
) -> Findings:
    job, store = lease.job, PortfolioStore(lease.database)
    plan = Plan.model_validate(orjson.loads(job.plan))
    assumed = plan.to_domain(tables.cited(job.tenant, _findings(lease)["assumptions"]["tables"]))
    totals = (
        unpack_totals(store.part(job.id, "totals")) if job.blocks_done else Totals.zero(assumed)
    )
    if job.blocks_done < job.blocks:
        totals = _value_blocks(lease, assumed, totals, settings, check)
    blocks = (unpack_values(store.part(job.id, "values", n)) for n in range(job.blocks))
    return conclude(_findings(lease), plan, assumed, totals, blocks)


def _value_blocks(
    lease: Lease,
    assumed: Assumptions,
    totals: Totals,
    settings: JobSettings,
    check: Callable[[], None],
) -> Totals:
    job, unsaved, save_at = lease.job, [], 0.0
    numbers = range(job.blocks_done, job.blocks)
    tape = partial(PortfolioStore(lease.database).part, job.id, "tape")
    with open_cores(settings, len(numbers)) as cores:
        _show_delay(lease, None)
        valued = cores.value(numbers, tape, assumed, check, partial(_show_delay, lease))
        for number, (values, share) in zip(numbers, valued, strict=True):
            totals += share
            unsaved.append(values)
            if (began := time.monotonic()) >= save_at or number == numbers[-1]:
                lease.save(number + 1 - len(unsaved), unsaved, pack_totals(totals))
                unsaved, save_at = [], began + _WORK_PER_SAVE * (time.monotonic() - began)
    return totals
