"""Spend less time looking for garbage, in a process that lives for one tape."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Loading numba and reading rows make many objects, and hardly any cycles that are garbage."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # or Python looks through them all again, just before it exits
