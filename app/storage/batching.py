"""Let concurrent requests share one call of a blocking function, such as one commit."""

import asyncio
from collections.abc import Callable
from typing import Generic, TypeVar

from domain.errors import InputError

T = TypeVar("T")

_MOST_A_BATCH = 100


class Batcher(Generic[T]):
    """Gathers items from concurrent requests, and processes them in one call.

    Nothing waits for a timer: a batch is whatever arrived while the last one was running.
    """

    def __init__(self, process: Callable[[list[T]], list[T]]) -> None:
        self._process = process
        self._waiting: list[tuple[T, asyncio.Future[T]]] = []
        self._runner: asyncio.Task[None] | None = None

    async def submit(self, item: T) -> T:
        """This item's outcome, once its whole batch has been processed."""
        outcome: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._waiting.append((item, outcome))
        if self._runner is None or self._runner.done():
            self._runner = asyncio.create_task(self._run())
        return await outcome

    async def _run(self) -> None:
        while self._waiting:
            batch, self._waiting = self._waiting[:_MOST_A_BATCH], self._waiting[_MOST_A_BATCH:]
            await self._settle(batch)

    async def _settle(self, batch: list[tuple[T, asyncio.Future[T]]]) -> None:
        try:
            results = await asyncio.to_thread(self._process, [item for item, _ in batch])
        except Exception as error:
            if isinstance(error, InputError) and len(batch) > 1:
                for each in batch:  # one caller's bad input must not fail the others
                    await self._settle([each])
                return
            for _, outcome in batch:
                if not outcome.cancelled():
                    outcome.set_exception(error)
        else:
            for (_, outcome), result in zip(batch, results, strict=True):
                if not outcome.cancelled():
                    outcome.set_result(result)
