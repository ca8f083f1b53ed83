"""How portfolio jobs are run, from `LIFEQUOTE_*` environment variables."""

import os

from pydantic import Field, PositiveInt
from pydantic_settings import BaseSettings

from app.settings import Settings


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class JobSettings(BaseSettings):
    model_config = Settings.model_config

    run_jobs: bool = True
    dask_scheduler: str | None = None
    job_processes: PositiveInt = Field(default_factory=_cores)
    job_block_policies: int = Field(5_000, ge=1, le=100_000)
    job_lease_seconds: float = Field(15.0, ge=1, le=3600)
    max_waiting_portfolios: PositiveInt = 100
