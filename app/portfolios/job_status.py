"""A job's row as the API shows it."""

from typing import Any

import orjson

from app.portfolios.replies import PortfolioHead
from app.storage.portfolios import Job


def head_of(job: Job) -> PortfolioHead:
    # Summing up counts as one more block, so that only a job that is done shows 1.
    progress = 1.0 if job.status == "done" else job.blocks_done / (job.blocks + 1)
    return {
        "id": job.id,
        "status": job.status,
        "progress": progress,
        "rows": job.rows,
        "reference": job.reference,
        "filename": job.filename,
        "created_at": job.created_at,
        "finished_at": job.finished_at,
    }


def document_of(job: Job) -> dict[str, Any]:
    """A `Portfolio`, with the dates within its findings as text."""
    return {**head_of(job), **orjson.loads(job.findings)}
