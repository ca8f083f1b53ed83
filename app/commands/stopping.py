"""End `lifequote serve` on time, and with an exit code that says whether it was asked to end."""

import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from types import FrameType

import typer

_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)
_TIDYING_SECONDS = 1.5
"""After the grace for requests: time to send their 503s, and to hand back a portfolio job."""


def exit_at_once_on_signal() -> None:
    """uvicorn takes over these signals, and raises them again once it has shut down.

    An ordinary exit would then wait for any thread that is still computing for a client who has
    had its 503. Nothing is lost by not waiting: the log is unbuffered, and commits are durable.
    """
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda number, frame: os._exit(0))


def limit_shutdown(grace_seconds: int) -> None:
    """Call once uvicorn has set its handlers. Not even a frozen database then delays the exit."""

    def handle(shut_down: Callable[..., object], number: int, frame: FrameType | None) -> None:
        deadline = threading.Timer(grace_seconds + _TIDYING_SECONDS, os._exit, [0])
        deadline.daemon = True
        deadline.start()
        shut_down(number, frame)

    for number in _STOP_SIGNALS:
        if callable(shut_down := signal.getsignal(number)):
            signal.signal(number, partial(handle, shut_down))


@contextmanager
def failing_unless_signalled() -> Iterator[None]:
    """uvicorn's parent process returns alike when told to stop and when a worker cannot start."""
    heard, told = socket.socketpair()
    with heard, told:
        heard.setblocking(False)
        told.setblocking(False)
        before = signal.set_wakeup_fd(told.fileno(), warn_on_full_buffer=False)
        try:
            yield
        finally:
            signal.set_wakeup_fd(before)
        with suppress(BlockingIOError):
            if set(heard.recv(65536)) & set(_STOP_SIGNALS):
                return
    raise typer.Exit(1)
