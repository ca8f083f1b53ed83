"""Compile a loop with numba when it is first called, so that importing `domain` stays quick."""

import functools
import threading
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_lock = threading.Lock()
_unregistered: list[Callable[..., Any]] = []


def compiled(loop: Callable[P, R]) -> Callable[P, R]:
    """Each new combination of argument types compiles again: pass writable C-ordered arrays."""
    machine_code: Callable[P, R] | None = None

    @functools.wraps(loop)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        nonlocal machine_code
        if machine_code is None:
            with _lock:
                machine_code = machine_code or _compile(loop)
        return machine_code(*args, **kwargs)

    return call


def inlined(formula: Callable[P, R]) -> Callable[P, R]:
    """Lets compiled loops call a plain function. numba's cache needs the two in one file."""
    _unregistered.append(formula)
    return formula


def _compile(loop: Callable[P, R]) -> Callable[P, R]:
    import numba.extending

    jitable: Callable[..., Any] = numba.extending.register_jitable
    while _unregistered:
        jitable(error_model="numpy", forceinline=True)(_unregistered.pop())
    jit = functools.partial(numba.njit, nogil=True, error_model="numpy")
    machine_code: Callable[P, R]
    try:
        machine_code = jit(cache=True)(loop)
    except RuntimeError:  # no writable folder for numba's cache
        machine_code = jit()(loop)
    return machine_code
