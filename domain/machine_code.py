"""Compile a loop with numba, through a cache on disk that may be read-only or damaged."""

import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
import numba.extending
from numba.core import caching

CACHE_ERRORS = (OSError, EOFError, pickle.UnpicklingError)
"""What numba raises for a cache file that is cut short, or that it cannot read or write."""

_LOCATORS = ("UserProvidedCacheLocator", "InTreeCacheLocator", "UserWideCacheLocator")

_numba: Any = numba
_dispatchers: dict[Callable[..., Any], Any] = {}


class ReadOnlyCache:
    """numba passes over a cache folder that it cannot write. This locator reads it all the same."""

    @staticmethod
    def from_function(loop: Callable[..., Any], file: str) -> Any:
        for name in _LOCATORS[0 if _numba.config.CACHE_DIR else 1 :]:
            kind = getattr(caching, name)
            if writable := kind.from_function(loop, file):
                return writable
            locator = kind(loop, file)
            if any(Path(locator.get_cache_path()).glob(f"*.{loop.__name__}-*.nbi")):
                return locator
        return None


def compile_loop(
    loop: Callable[..., Any], arguments: tuple[Any, ...], formulas: list[Callable[..., Any]]
) -> Callable[..., Any]:
    """The loop, ready for arguments of these types. The `formulas` that it may call are used up."""
    while formulas:
        _numba.extending.register_jitable(error_model="numpy", forceinline=True)(formulas.pop())
    types = tuple(map(_numba.typeof, arguments))
    machine_code: Any = _dispatchers.get(loop) or _dispatcher(loop, cache=True)
    if not (_load(machine_code, types) or _rebuild(machine_code, types)):
        machine_code = _dispatcher(loop, cache=False)
        machine_code.compile(types)
    _dispatchers[loop] = machine_code
    ready: Callable[..., Any] = machine_code
    return ready


def _dispatcher(loop: Callable[..., Any], cache: bool) -> Any:
    config = _numba.config
    operators_own = config.CACHE_LOCATOR_CLASSES
    config.CACHE_LOCATOR_CLASSES = operators_own or f"{__name__}.{ReadOnlyCache.__name__}"
    try:
        return _numba.njit(nogil=True, error_model="numpy", cache=cache)(loop)
    except (RuntimeError, OSError):  # there is no folder for a cache
        return _numba.njit(nogil=True, error_model="numpy")(loop)
    finally:
        config.CACHE_LOCATOR_CLASSES = operators_own


def _load(machine_code: Any, types: tuple[Any, ...]) -> bool:
    """Whether the code is ready. It is, too, if it was compiled and only could not be saved."""
    # A damaged pickle can raise anything. A fault of the loop shows again without the cache.
    with suppress(Exception):
        machine_code.compile(types)
    return types in machine_code.signatures


def _rebuild(machine_code: Any, types: tuple[Any, ...]) -> bool:
    """Empty a damaged cache and fill it again, unless other threads may be running its code."""
    if machine_code.signatures:
        return False
    with suppress(OSError):
        machine_code.recompile()
        return _load(machine_code, types)
    return False
