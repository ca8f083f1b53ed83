"""Let concurrent requests share one question to the database, and stop waiting for its answer."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from app.storage.database import ANSWER_SECONDS
from app.storage.errors import DatabaseAway


class SharedCall:
    """A blocking call that runs once for all the requests that wait for it together.

    It has one thread of its own. So an outage cannot pile up threads, and other work cannot delay
    it.
    """

    def __init__(self, ask: Callable[[], None]) -> None:
        self._ask, self._thread = ask, ThreadPoolExecutor(1, "shared")
        self._call: tuple[Future[None], asyncio.Future[None], float] | None = None

    async def join(self) -> None:
        """Wait for the call that is under way, or for a new one, and raise its error."""
        if self._call is None or self._call[0].done():
            asked = self._thread.submit(self._ask)
            answered = asyncio.wrap_future(asked)
            # A failure that comes after all have stopped waiting is no news to asyncio's log.
            answered.add_done_callback(asyncio.Future.exception)
            self._call = asked, answered, time.monotonic() + ANSWER_SECONDS
        asked, answered, deadline = self._call
        await asyncio.wait([answered], timeout=max(deadline - time.monotonic(), 0.01))
        if not asked.done():  # the thread knows sooner than an event loop that is late
            raise DatabaseAway(f"no answer in {ANSWER_SECONDS} seconds")
        asked.result()
