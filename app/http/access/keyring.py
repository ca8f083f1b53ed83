"""The keys as a server last read them, so that checking one needs no query."""

import math
import time
from dataclasses import dataclass, field, replace
from typing import Any

from app.http.shared_call import SharedCall
from app.storage.keys import Key, KeyStore

MEMORY_SECONDS = 0.5
"""No request is judged by keys read longer than this before it came."""


@dataclass(frozen=True)
class KnownKeys:
    read_at: float = -math.inf
    """On the monotonic clock, from just before the query."""
    version: tuple[Any, ...] = ()
    any_ever: bool = True
    by_hash: dict[str, Key] = field(default_factory=dict)
    origins: frozenset[str] = frozenset()


class Keyring:
    """Holds the keys in memory, and reads them again once they are too old.

    Requests share one query, so neither unknown keys nor an outage can pile up threads.
    """

    def __init__(self, store: KeyStore) -> None:
        self._store = store
        self._reading = SharedCall(self._read)
        self.last_read = KnownKeys()

    async def current(self, seconds_old: float = MEMORY_SECONDS) -> KnownKeys:
        oldest = time.monotonic() - seconds_old
        while self.last_read.read_at < oldest:
            await self._reading.join()
        return self.last_read

    def _read(self) -> None:
        read_at, version = time.monotonic(), self._store.version()
        if version == self.last_read.version:
            self.last_read = replace(self.last_read, read_at=read_at)
            return
        keys = self._store.all()
        live = {key.key_hash: key for key in keys if key.revoked_at is None}
        origins = frozenset(origin for key in live.values() for origin in key.origins)
        self.last_read = KnownKeys(read_at, version, bool(keys), live, origins)
