"""The `lifequote` command, with its work held at a known place until a test lets it go on.

A test that acts on work under way then need not be quicker than the work. A hold is a file in the
command's folder, and nothing else about the command is changed.
"""

import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

HOLDABLE = (sys.executable, __file__)
"""In place of the `lifequote` program."""

_BLOCK, _QUEUE = "held-block", "held-queue"


def hold_portfolios(folder, at_block):
    """Jobs read no block from this number on. None lets them run to their end."""
    if at_block is None:
        (folder / _BLOCK).unlink()
    else:
        (draft := folder / f"{_BLOCK}.new").write_text(str(at_block))
        draft.replace(folder / _BLOCK)


@contextmanager
def queues_held(folder):
    """A request's job that begins meanwhile keeps its thread, and does not end."""
    (folder / _QUEUE).touch()
    try:
        yield
    finally:
        (folder / _QUEUE).unlink()


def _obey_held_blocks():
    from app.storage.portfolios import PortfolioStore

    read = PortfolioStore.part

    def part(store, job_id, kind, number=0):
        with suppress(FileNotFoundError):
            while kind == "tape" and number >= int(Path(_BLOCK).read_text()):
                time.sleep(0.02)
        return read(store, job_id, kind, number)

    PortfolioStore.part = part


def _obey_held_queues():
    from app.http.metrics import QUEUE_SECONDS

    count_as_begun = QUEUE_SECONDS.observe

    def observe(seconds):
        count_as_begun(seconds)
        while Path(_QUEUE).exists():
            time.sleep(0.02)

    QUEUE_SECONDS.observe = observe


# multiprocessing loads this file into each child process, under the second name.
if __name__ in ("__main__", "__mp_main__"):
    _obey_held_blocks()
if __name__ == "__main__":
    from app.cli import main

    _obey_held_queues()
    main()
