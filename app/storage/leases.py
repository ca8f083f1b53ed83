"""Portfolio jobs in the database, as workers see them.

A worker holds a job on a lease, which it keeps renewing. Every write names that lease, so a worker
that was taken for dead can save nothing after another has taken over. A wrong clock can therefore
delay a job, but never count a policy twice.
"""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Connection, or_, select

from app.storage.database import Database
from app.storage.ids import new_id
from app.storage.portfolios import UNFINISHED, Job, part_is, parts, portfolios

_jobs = portfolios.c


class LeaseLost(Exception):
    """The job was cancelled, or another worker has it."""


def _is_free() -> ColumnElement[bool]:
    unheld = or_(_jobs.lease.is_(None), _jobs.leased_until < datetime.now(UTC))
    return _jobs.status.in_(UNFINISHED) & unheld


def oldest_free_job(database: Database) -> str | None:
    query = select(_jobs.id).where(_is_free()).order_by(_jobs.created_at).limit(1)
    with database.reading() as connection:
        job_id: str | None = connection.scalar(query)
    return job_id


def claim(database: Database, seconds: float) -> "Lease | None":
    while job_id := oldest_free_job(database):
        taken = {"status": "running", "lease": new_id("lease"), "attempts": _jobs.attempts + 1}
        statement = portfolios.update().where(_jobs.id == job_id, _is_free())
        statement = statement.values(**taken, leased_until=_in(seconds))
        with database.writing() as connection:
            job = connection.execute(statement.returning(portfolios)).first()
        if job:
            return Lease(database, job, seconds)
    return None


def _in(seconds: float) -> datetime:
    return datetime.now(UTC) + timedelta(seconds=seconds)


@dataclass(frozen=True)
class Lease:
    """`job` is the row as it was claimed. Its `attempts` counts claims since the last progress."""

    database: Database
    job: Job
    seconds: float

    def renew(self) -> None:
        with self.database.writing() as connection:
            self._update(connection, leased_until=_in(self.seconds))

    def save(self, first: int, values: list[bytes], totals: bytes) -> None:
        """Blocks from number `first` and the totals that include them: both, or neither."""
        job_id = self.job.id
        rows = [("values", first + offset, data) for offset, data in enumerate(values)]
        with self.database.writing() as connection:
            self._update(connection, blocks_done=first + len(values), attempts=1)
            connection.execute(parts.delete().where(part_is(job_id, "totals")))
            used = part_is(job_id, "tape") & (parts.c.number < first + len(values))
            connection.execute(parts.delete().where(used))
            for kind, number, data in [*rows, ("totals", 0, totals)]:
                part = {"portfolio_id": job_id, "kind": kind, "number": number, "data": data}
                connection.execute(parts.insert(), part)

    def note(self, findings: bytes) -> None:
        """Replace what the job's owner sees while it is unfinished."""
        with self.database.writing() as connection:
            self._update(connection, findings=findings.decode())

    def finish(self, findings: bytes, failed: bool) -> None:
        ended = {"finished_at": datetime.now(UTC), "findings": findings.decode(), "lease": None}
        spent = parts.c.portfolio_id == self.job.id if failed else part_is(self.job.id, "totals")
        with self.database.writing() as connection:
            self._update(connection, status="failed" if failed else "done", **ended)
            connection.execute(parts.delete().where(spent))

    def release(self, counts_as_attempt: bool) -> None:
        """Let another worker go on at once."""
        attempts = _jobs.attempts - (0 if counts_as_attempt else 1)
        with self.database.writing() as connection:
            self._update(connection, lease=None, attempts=attempts)

    def _update(self, connection: Connection, **values: Any) -> None:
        ours = portfolios.update().where(_jobs.id == self.job.id, _jobs.lease == self.job.lease)
        if not connection.execute(ours.values(**values)).rowcount:
            raise LeaseLost
