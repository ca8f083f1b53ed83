"""Decide when each request's computation runs, so that no caller holds up the others.

Heavy jobs wait in lanes, one for each key and route, and run off the event loop. A lane runs one
job at a time and there are two threads, so a flood in one lane leaves a thread for everyone else,
and busy lanes take turns. Small jobs run on the event loop itself, a few at a time.
"""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from starlette.requests import ClientDisconnect
from starlette.types import Receive

from app.http.metrics import QUEUE_SECONDS
from app.http.problems import Problem

T = TypeVar("T")

_THREADS = 2
_FULL_LANES = 4
"""All lanes together hold as many jobs as this many full ones."""

_SECONDS_A_TURN = 0.02
"""After small jobs have taken this long, the event loop looks at its sockets before the next."""

_CROWD = 64
"""A small job behind this many may wait a while, so it is dropped if its client leaves."""


class Client(NamedTuple):
    """Whom a job is for. The request's body must have been read before its job is queued."""

    lane: Hashable
    receive: Receive


current_client: ContextVar[Client] = ContextVar("client")


@dataclass
class _Lane:
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    jobs: int = 0


class WorkQueue:
    def __init__(self, most_in_lane: int) -> None:
        self._most = most_in_lane
        self._lanes: dict[Hashable, _Lane] = {}
        self._pool = ThreadPoolExecutor(_THREADS, "heavy")
        self._small_jobs: deque[tuple[Callable[[], Any], asyncio.Future[Any]]] = deque()

    async def run(self, job: Callable[[], T]) -> T:
        """Run a heavy job in its turn. Raises a 429 at once if there is no room to wait.

        If the client leaves, this raises `ClientDisconnect`, and a job that has not begun never
        does. A thread cannot be stopped, so one that has begun keeps its lane until it ends.
        """
        client = current_client.get()
        return await _unless_gone(client, self._enqueue(client.lane, job))

    async def run_small(self, job: Callable[[], T]) -> T:
        """Run a job of a few milliseconds here, as a hand-over to a thread would cost more."""
        loop = asyncio.get_running_loop()
        outcome: asyncio.Future[T] = loop.create_future()
        if not self._small_jobs:
            loop.call_soon(self._run_small_jobs)
        self._small_jobs.append((job, outcome))
        if len(self._small_jobs) > _CROWD:
            return await _unless_gone(current_client.get(), outcome)
        return await outcome

    def close(self) -> None:
        """Drop the jobs that wait. Nobody is left to take the result of one that is running."""
        self._pool.shutdown(wait=False, cancel_futures=True)

    def _run_small_jobs(self) -> None:
        """Run those that wait back to back, while their code is in the processor's cache."""
        until = time.perf_counter() + _SECONDS_A_TURN
        while self._small_jobs and time.perf_counter() < until:
            job, outcome = self._small_jobs.popleft()
            if outcome.cancelled():
                continue
            try:
                outcome.set_result(job())
            except StopIteration:  # the one error that a future refuses to carry
                outcome.set_exception(RuntimeError("A job raised StopIteration."))
            except BaseException as error:  # any that escaped would leave the others waiting
                outcome.set_exception(error)
        if self._small_jobs:
            asyncio.get_running_loop().call_soon(self._run_small_jobs)

    def _enqueue(self, name: Hashable, job: Callable[[], T]) -> asyncio.Task[T]:
        lane = self._lanes.get(name) or _Lane()
        held = sum(each.jobs for each in self._lanes.values())
        if lane.jobs >= self._most or held >= _FULL_LANES * self._most:
            detail = (
                "Too much heavy work is waiting (LIFEQUOTE_MAX_QUEUED_JOBS). Try again shortly."
            )
            raise Problem(429, "queue_full", detail, {"Retry-After": "2"})

        def leave_lane(ended: asyncio.Task[T]) -> None:
            lane.jobs -= 1
            if not lane.jobs:
                del self._lanes[name]
            _ignore_outcome(ended)

        self._lanes[name] = lane
        lane.jobs += 1
        task = asyncio.create_task(self._in_turn(lane, job))
        task.add_done_callback(leave_lane)
        return task

    async def _in_turn(self, lane: _Lane, job: Callable[[], T]) -> T:
        queued_at = time.perf_counter()

        def timed_job() -> T:
            QUEUE_SECONDS.observe(time.perf_counter() - queued_at)
            return job()

        async with lane.turn:
            submitted = self._pool.submit(timed_job)
            running = asyncio.wrap_future(submitted)
            running.add_done_callback(_ignore_outcome)
            try:
                return await asyncio.shield(running)
            except asyncio.CancelledError:
                if not submitted.cancel():
                    await asyncio.wait([running])
                raise


async def _unless_gone(client: Client, outcome: asyncio.Future[T]) -> T:
    """Wait for a job's outcome. If the client leaves, cancel it and raise `ClientDisconnect`."""
    left = asyncio.create_task(_until_gone(client.receive))
    either: list[asyncio.Future[Any]] = [outcome, left]
    try:
        await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        if left.done():
            raise left.exception() or ClientDisconnect()
        return outcome.result()
    finally:
        left.cancel()
        if not outcome.cancel():
            _ignore_outcome(outcome)


async def _until_gone(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass


def _ignore_outcome(ended: asyncio.Future[T]) -> None:
    """asyncio would log the error of a job whose client has left, and it may quote the request."""
    if not ended.cancelled():
        ended.exception()
