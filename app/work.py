"""Slow computation runs here, off the event loop, so that plain quotes are not held up."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

T = TypeVar("T")


class WorkQueue:
    def __init__(self) -> None:
        self._pool = ThreadPoolExecutor(1, "heavy")

    async def run(self, job: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._pool, job)

    def close(self) -> None:
        self._pool.shutdown()
