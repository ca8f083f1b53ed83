"""Count each caller's requests in windows of a minute: in this process, or in a shared Redis."""

import asyncio
import ipaddress
import logging
import math
import time
from collections import OrderedDict
from dataclasses import dataclass

from app.http.problems import Problem

WINDOW_SECONDS = 60

_MOST_WINDOWS = 100_000
_STORE_ANSWER_TURNS, _TURN_SECONDS = 20, 0.05
_STORE_RETRY_SECONDS = 5

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Window:
    ends: float
    count: int = 0


class LocalCounts:
    """Counts each caller's requests in this process's memory.

    The memory store of the `limits` package is not used, because it starts a thread that scans all
    callers every 10 ms.
    """

    def __init__(self) -> None:
        self._windows: OrderedDict[str, _Window] = OrderedDict()

    def hit(self, name: str, most: int, now: float) -> float | None:
        """Count a request. If it is one too many: the seconds until the window ends."""
        windows = self._windows
        while windows and (
            next(iter(windows.values())).ends <= now or len(windows) > _MOST_WINDOWS
        ):
            windows.popitem(last=False)
        window = windows.get(name) or windows.setdefault(name, _Window(now + WINDOW_SECONDS))
        window.count += 1
        return window.ends - now if window.count > most else None


class _SharedCounts:
    def __init__(self, url: str) -> None:
        try:
            from limits.aio.storage import RedisStorage
            from redis import RedisError
        except ImportError:
            raise OSError("LIFEQUOTE_RATE_LIMIT_STORE needs lifequote's `redis` extra.") from None
        self._store = RedisStorage(f"async+{url}", implementation="redispy", key_prefix="lifequote")
        self.failures = (RedisError, OSError)

    async def hit(self, name: str, most: int) -> float | None:
        """The wait is in short turns, so that a stall of this process uses up only one of them."""
        asked = asyncio.create_task(self._ask(name, most))
        try:
            for _ in range(_STORE_ANSWER_TURNS):
                await asyncio.wait([asked], timeout=_TURN_SECONDS)
                if asked.done():
                    return asked.result()
            raise TimeoutError
        finally:
            asked.cancel()

    async def _ask(self, name: str, most: int) -> float | None:
        if await self._store.incr(name, WINDOW_SECONDS) <= most:
            return None
        return await self._store.get_expiry(name) - time.time()


class RateLimiter:
    def __init__(self, store_url: str | None) -> None:
        self._local = LocalCounts()
        self._shared = _SharedCounts(store_url) if store_url else None
        self._retry_at = -math.inf

    async def count(self, name: str, most: int, variable: str) -> None:
        """Raises a 429, which names `variable`, past `most` requests in the window."""
        wait = await self._hit(name, most, time.monotonic())
        if wait is not None:
            seconds = min(max(math.ceil(wait), 1), WINDOW_SECONDS)
            detail = f"The limit is {most:,} requests a minute ({variable}). Wait {seconds} s."
            raise Problem(429, "rate_limited", detail, {"Retry-After": str(seconds)})

    async def _hit(self, name: str, most: int, now: float) -> float | None:
        if self._shared and now >= self._retry_at:
            try:
                return await self._shared.hit(name, most)
            except self._shared.failures as error:
                self._retry_at = time.monotonic() + _STORE_RETRY_SECONDS
                kind = type(error).__name__
                _log.warning("The rate limit store is away (%s); counting in this process.", kind)
        return self._local.hit(name, most, now)


def subscriber(address: str) -> str:
    """An IPv6 user has a whole /64 of addresses, so these count as one client."""
    address = address.removeprefix("::ffff:")
    try:
        return str(ipaddress.ip_network(f"{address}/64", False)) if ":" in address else address
    except ValueError:
        return address
