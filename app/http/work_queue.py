"""Slow computation runs here, off the event loop, so that plain quotes are not held up.

Jobs wait in lanes, one for each key and route. A lane runs one job at a time and there are two
threads, so a flood in one lane leaves a thread for everyone else, and busy lanes take turns.
"""

import asyncio
import time
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

from app.http.metrics import QUEUE_SECONDS
from app.http.problems import Problem

T = TypeVar("T")

current_lane: ContextVar[Hashable] = ContextVar("lane", default=None)

_THREADS = 2
_FULL_LANES = 4
"""All lanes together hold as many jobs as this many full ones."""


@dataclass
class _Lane:
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    jobs: int = 0


class WorkQueue:
    def __init__(self, most_in_lane: int) -> None:
        self._most = most_in_lane
        self._lanes: dict[Hashable, _Lane] = {}
        self._pool = ThreadPoolExecutor(_THREADS, "heavy")

    async def run(self, job: Callable[[], T]) -> T:
        """Raises a 429 at once if there is no room to wait."""
        name, queued_at = current_lane.get(), time.perf_counter()
        lane = self._lanes.get(name) or _Lane()
        held = sum(each.jobs for each in self._lanes.values())
        if lane.jobs >= self._most or held >= _FULL_LANES * self._most:
            detail = (
                "Too much heavy work is waiting (LIFEQUOTE_MAX_QUEUED_JOBS). Try again shortly."
            )
            raise Problem(429, "queue_full", detail, {"Retry-After": "2"})

        def timed_job() -> T:
            QUEUE_SECONDS.observe(time.perf_counter() - queued_at)
            return job()

        self._lanes[name] = lane
        lane.jobs += 1
        try:
            async with lane.turn:
                return await asyncio.get_running_loop().run_in_executor(self._pool, timed_job)
        finally:
            lane.jobs -= 1
            if not lane.jobs:
                del self._lanes[name]

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)
