"""The first command and requests of a new installation, beside importing its libraries."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

from benchmarks.measure import duration, report
from benchmarks.processes import COMMAND, HOST, LIFEQUOTE, fetch, serving
from benchmarks.service import QUOTE, REQUEST

ROUNDS = 7
_IMPORTS = [sys.executable, "-c", "import fastapi, sqlalchemy, numpy, scipy"]
_MOST_COMPILE_SECONDS = 12


def seconds(job: Callable[[], object]) -> float:
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def while_compiling(database_url: str) -> tuple[float, list[float]]:
    """Seconds for a new server's first quote, and for each of its health checks from then on."""
    with serving(LIFEQUOTE, database_url) as server:
        connection = HTTPConnection(HOST, server.port)
        first = seconds(partial(fetch, connection, QUOTE, REQUEST.read_bytes()))
        checks, end = [], time.perf_counter() + _MOST_COMPILE_SECONDS
        while time.perf_counter() < end:
            checks.append(seconds(partial(fetch, connection, "/healthz")))
            time.sleep(0.01)
    return first, checks


def main() -> None:
    imports, commands, starts = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        database_url = f"sqlite:///{Path(folder) / 'bench.db'}"
        for number in range(ROUNDS):
            os.environ["NUMBA_CACHE_DIR"] = f"{folder}/empty-{number}"
            imports.append(seconds(partial(run, *_IMPORTS)))
            commands.append(seconds(partial(run, COMMAND, "quote", REQUEST)))
            with serving(LIFEQUOTE, database_url) as server:
                starts.append(server.seconds_to_ready)
        os.environ["NUMBA_CACHE_DIR"] = f"{folder}/empty"
        first, checks = while_compiling(database_url)
    imported = statistics.median(imports)
    for name, times in (("First `lifequote quote`", commands), ("Start of the server", starts)):
        taken = statistics.median(times)
        detail = f"{duration(taken)} and {duration(imported)}"
        report(f"{name}, over importing the libraries", taken / imported, at_most=2, detail=detail)
    report("A new server's first quote, over that import", first / imported, detail=duration(first))
    report(
        "Its slowest /healthz while compiling, over that import",
        max(checks) / imported,
        detail=f"{duration(max(checks))}; median {duration(statistics.median(checks))}",
    )


if __name__ == "__main__":
    main()
