"""Run a loop as plain Python while its work is small, and as machine code once that pays.

Loading numba takes most of a second, and a new installation then compiles for ten seconds or more.
A whole quote runs uncompiled in far less, and a small tape in a few seconds, so small work never
waits for the compiler. Both ways give the same figures.
"""

import functools
import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Literal, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
R = TypeVar("R")

_WORTH_COMPILING = 600_000
"""This much work takes plain Python about as long as numba takes to load. Work is counted as the
array elements that a loop is given, each of which takes about a microsecond."""
_WORK_OF_A_SMALL_TAPE = 4_000_000
_MOST_UNCOMPILED = 12_000_000
"""A process that goes on to more and more small tapes compiles once it has done this much, which
takes about as long as compiling does."""
_WORK_OF_A_CALL = 100

_formulas: list[Callable[..., Any]] = []


class _Loop:
    def __init__(self, python: Callable[..., Any], work: Callable[..., int]) -> None:
        self.python, self.work = python, work
        self.machine_code: Callable[..., Any] | None = None
        self.is_queued = False

    def compile(self, arguments: tuple[Any, ...]) -> Callable[..., Any]:
        """The machine code for arguments of these types."""
        with _compiler.lock:
            from domain.machine_code import compile_loop

            self.machine_code = compile_loop(self.python, arguments, _formulas)
            return self.machine_code

    @functools.cached_property
    def is_on_disk(self) -> bool:
        """Whether numba's cache holds some version of the loop, found without loading numba."""
        source = Path(self.python.__code__.co_filename)
        folder = Path(os.getenv("NUMBA_CACHE_DIR") or source.parent)
        return any(folder.glob(f"*/{source.stem}.{self.python.__name__}-*.nbi"))

    def run_as_python(self, *arguments: Any) -> Any:
        # Machine code divides by zero and overflows in silence, and the loops rely on that.
        with np.errstate(all="ignore"):
            return self.python(*arguments)


class _Compiler:
    """Decides, for this process, how a loop runs while it has no machine code."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.forced: Literal["python", "machine_code"] | None = None
        self.background: ThreadPoolExecutor | None = None
        self.never_waits: threading.Thread | None = None
        self.uncompiled_work, self.allowance = 0, _WORTH_COMPILING

    def choose(self, loop: _Loop, arguments: tuple[Any, ...]) -> Callable[..., Any]:
        if self.forced:
            return loop.run_as_python if self.forced == "python" else loop.compile(arguments)
        work = _WORK_OF_A_CALL + loop.work(*arguments)
        if (background := self.background) is None:
            self.uncompiled_work += work
            is_small = self.uncompiled_work < self.allowance
            if is_small and self.uncompiled_work >= _WORTH_COMPILING:
                is_small = not loop.is_on_disk  # loading it is quicker than going on in Python
        else:
            is_small = work < _WORTH_COMPILING or threading.current_thread() is self.never_waits
            if is_small and not loop.is_queued:
                loop.is_queued = True
                with suppress(RuntimeError):  # the service is stopping
                    background.submit(loop.compile, arguments)
        return loop.run_as_python if is_small else loop.compile(arguments)


_compiler = _Compiler()


def compiled(loop: Callable[P, R], passes: int = 1) -> Callable[P, R]:
    """Mark a loop that numba may compile. It must also work as plain Python.

    Each new combination of argument types compiles again, and its caller waits for that. So pass
    writable C-ordered arrays, and pass every argument by position.
    """
    return _compiled(loop, lambda *arguments: passes * _elements(arguments))


def compiled_with(work: Callable[..., int]) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """As `compiled`, where the arrays' size says little. `work` takes the loop's arguments."""
    return lambda loop: _compiled(loop, work)


def _elements(arguments: tuple[Any, ...]) -> int:
    return sum(x.size for x in arguments if isinstance(x, np.ndarray))


def _compiled(loop: Callable[P, R], work: Callable[..., int]) -> Callable[P, R]:
    state = _Loop(loop, work)

    @functools.wraps(loop)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        result: R
        if state.machine_code is None or _compiler.forced == "python":
            result = _compiler.choose(state, args)(*args, **kwargs)
            return result
        try:
            result = state.machine_code(*args, **kwargs)
        except Exception as error:
            from domain.machine_code import CACHE_ERRORS

            if not isinstance(error, CACHE_ERRORS):
                raise
            result = state.compile(args)(*args, **kwargs)  # new types, and a faulty cache
        return result

    return call


def compiled_search(loop: Callable[P, R]) -> Callable[P, R]:
    """As `compiled`, for a loop that goes over its arrays some ten times, as a search does."""
    return compiled(loop, passes=10)


def expect_large_work() -> None:
    """From now on, run every loop in this process as machine code."""
    _compiler.allowance = 0


def expect_tape(is_small: bool) -> None:
    """Call before a whole tape. A small one gets room to finish without compiling anything.

    A larger one would soon need the compiler anyway, and so starts with it.
    """
    room = min(_compiler.uncompiled_work + _WORK_OF_A_SMALL_TAPE, _MOST_UNCOMPILED)
    _compiler.allowance = room if is_small else 0


def inlined(formula: Callable[P, R]) -> Callable[P, R]:
    """Lets compiled loops call a plain function. numba's cache needs the two in one file."""
    _formulas.append(formula)
    return formula


@contextmanager
def running_as(way: Literal["python", "machine_code"]) -> Iterator[None]:
    """Run every loop one way, whatever its work: to compile ahead, or to compare the two."""
    before, _compiler.forced = _compiler.forced, way
    try:
        yield
    finally:
        _compiler.forced = before


@contextmanager
def compiling_in_background() -> Iterator[ThreadPoolExecutor]:
    """For a service: each loop is compiled on another thread, from its first call on.

    Meanwhile the thread that enters this context never waits for the compiler, and other threads
    wait only with large work. Gives the compiler's own queue of jobs.
    """
    background = ThreadPoolExecutor(1, "compiler")
    _compiler.background, _compiler.never_waits = background, threading.current_thread()
    try:
        yield background
    finally:
        _compiler.background = None
        background.shutdown(wait=False, cancel_futures=True)
