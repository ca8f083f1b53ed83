"""Read a long tape, or write a long workbook, outside the process that answers quotes."""

import multiprocessing
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from app.http.problems import Problem
from app.http.services import Services
from app.http.work_queue import WorkQueue
from app.portfolios.jobs import processes
from app.shapes.errors import BadInput
from app.storage.errors import DatabaseAway
from domain.errors import InputError

T = TypeVar("T")

# Its threads only wait, perhaps for minutes, so they are not those of heavy quotes.
_WAITING = WorkQueue(4)


async def run_apart(services: Services, job: Callable[[], T], is_long: bool) -> T:
    """A long job must be one that can be pickled. A short one is not worth a new process."""
    if not is_long:
        return await services.work.run(job)
    started: list[BaseProcess] = []
    try:
        return await _WAITING.run(partial(_ask, job, started))
    finally:
        for process in started:  # still running only if the request was cancelled
            process.kill()


def _ask(job: Callable[[], T], started: list[BaseProcess]) -> T:
    ours, theirs = multiprocessing.Pipe()
    with ours:
        with theirs:
            started.append(processes.start(_answer, theirs))
        try:
            ours.send(job)
            kind, value = ours.recv()
        except (EOFError, OSError):
            detail = "The process that handled this file ended early, perhaps for want of memory."
            raise Problem(503, "process_failed", detail) from None
        finally:
            started[0].kill()
            started[0].join()
    if kind == "problem":
        raise Problem(**value)
    if kind == "error":
        raise value
    result: T = value
    return result


def _answer(pipe: Connection) -> None:
    answer: tuple[str, Any]
    try:
        answer = "result", pipe.recv()()
    except Problem as problem:
        fields = vars(problem).copy()
        answer = "problem", fields.pop("extra") | fields
    except (BadInput, InputError, OSError, DatabaseAway) as error:
        answer = "error", error
    pipe.send(answer)
