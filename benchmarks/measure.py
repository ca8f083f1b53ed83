"""Timing and reporting that all benchmarks share. Each has a `main()` that prints its lines."""

import resource
import sys
import time
from collections.abc import Callable


def best_seconds(*jobs: Callable[[], object], rounds: int = 5, least: float = 0.1) -> list[float]:
    """Seconds for one call of each job: the best of several rounds, after one call to warm up.

    The jobs take turns within each round, so that a busy moment falls on all of them. A quick job
    is repeated for `least` seconds a round.
    """
    best = [float("inf")] * len(jobs)
    for job in jobs:
        job()
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            calls, start = 0, time.perf_counter()
            while (elapsed := time.perf_counter() - start) < least or not calls:
                job()
                calls += 1
            best[index] = min(best[index], elapsed / calls)
    return best


def peak_megabytes() -> float:
    """The most memory that this process has held. Measure each job in a process of its own."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def duration(seconds: float) -> str:
    for unit, scale in (("s", 1.0), ("ms", 1e3)):
        if seconds * scale >= 1:
            return f"{seconds * scale:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def report(
    what: str,
    figure: float,
    unit: str = "x",
    *,
    at_least: float | None = None,
    at_most: float | None = None,
    detail: str = "",
) -> None:
    """Print one measured figure, and whether it meets its target if it has one."""
    verdict = ""
    if at_least is not None:
        verdict = f"at least {at_least:,.4g}: {'met' if figure >= at_least else 'MISSED'}"
    if at_most is not None:
        verdict = f"at most {at_most:,.4g}: {'met' if figure <= at_most else 'MISSED'}"
    shown = f"{figure:,.0f}" if figure >= 100 else f"{figure:.3g}"
    print(f"{what:<62} {shown:>8} {unit:<3} {verdict:<24} {detail}".rstrip(), flush=True)
