"""Child processes that yield the processor to quotes, and never outlive their parent."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from app.blas import one_blas_thread
from app.garbage import collect_garbage_rarely

# A fork would copy the parent's threads' locks and its database connections.
_FRESH = multiprocessing.get_context("spawn")
_NICENESS = 10


def start(job: Callable[..., object], *pipes: Connection) -> BaseProcess:
    """The job is unpickled, and so its modules are imported, at the lower priority."""
    process = _FRESH.Process(target=_run, args=(pickle.dumps(job), *pipes))
    process.start()
    return process


def pool(size: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(size, _FRESH, _settle_in)


def make_way() -> None:
    """Lower the priority of this process, and so of its children."""
    if hasattr(os, "nice"):
        os.nice(max(0, _NICENESS - os.nice(0)))


def _run(job: bytes, *pipes: Connection) -> None:
    make_way()
    one_blas_thread()
    _settle_in()
    os.environ.pop("PROMETHEUS_MULTIPROC_DIR", None)  # or each child leaves its files there
    pickle.loads(job)(*pipes)


def _settle_in() -> None:
    collect_garbage_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which stops us
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
