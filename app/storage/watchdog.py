"""Cut a PostgreSQL connection whose server has gone silent, which wakes the thread that waits.

A frozen server or proxy keeps its sockets open and enforces no `statement_timeout`, and the driver
has no time-out of its own.
"""

import socket
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

import psycopg

Driver = psycopg.Connection[Any]


@dataclass
class _Wait:
    seconds: float
    since: float

    def is_over(self) -> bool:
        return time.monotonic() > self.since + self.seconds


class Watchdog:
    def __init__(self) -> None:
        self._waits: WeakKeyDictionary[Driver, _Wait] = WeakKeyDictionary()
        self._cut: WeakSet[Driver] = WeakSet()
        self._lock, self._stopped = threading.Lock(), threading.Event()
        self._thread: threading.Thread | None = None

    def expect(self, driver: Driver, seconds: float) -> None:
        with self._lock:
            self._waits[driver] = _Wait(seconds, time.monotonic())
            if self._thread is None:
                self._thread = threading.Thread(target=self._watch, name="watchdog", daemon=True)
                self._thread.start()

    def renew(self, driver: Driver) -> None:
        """Count the same seconds from now, as another statement begins."""
        if wait := self._waits.get(driver):
            wait.since = time.monotonic()

    def forget(self, driver: Driver | None) -> None:
        if driver is not None:
            with self._lock:
                self._waits.pop(driver, None)

    def has_cut(self, driver: Driver) -> bool:
        return driver in self._cut

    def stop(self) -> None:
        self._stopped.set()

    def _watch(self) -> None:
        while not self._stopped.wait(0.25):
            with self._lock:
                for driver in [each for each, wait in self._waits.items() if wait.is_over()]:
                    del self._waits[driver]
                    self._cut.add(driver)
                    _shut_socket(driver)


def _shut_socket(driver: Driver) -> None:
    with (
        suppress(OSError, psycopg.OperationalError),
        socket.fromfd(driver.fileno(), socket.AF_INET, socket.SOCK_STREAM) as copy,
    ):
        if not driver.closed:  # or else the number may have passed to another socket
            copy.shutdown(socket.SHUT_RDWR)
