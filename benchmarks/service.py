"""Quotes over HTTP beside a bare echo, and start-up beside the imports. Needs `wrk`."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import psutil

from app.examples import FOLDER
from benchmarks.measure import duration, report
from benchmarks.processes import ECHO, HOST, LIFEQUOTE, fetch, scratch_postgres, serving

QUOTE = "/v1/quotes/settlement"
REQUEST = FOLDER / "settlement.json"
ROUNDS, SECONDS = 3, 4

_WRK_SCRIPT = """
wrk.method = "POST"
wrk.headers["Content-Type"] = "application/json"
wrk.body = io.open([[%s]]):read("*a")
function done(summary, latency)
  local e = summary.errors
  print(summary.requests / summary.duration * 1e6, latency:percentile(50) / 1e6,
        latency:percentile(99) / 1e6, e.connect + e.read + e.write + e.status + e.timeout)
end
"""


@dataclass(frozen=True, order=True)
class Load:
    per_second: float
    p50: float
    p99: float

    def __str__(self) -> str:
        return f"{self.per_second:,.0f}/s, p50 {duration(self.p50)}, p99 {duration(self.p99)}"


def load(port: int, path: str) -> Load:
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
        script.write(_WRK_SCRIPT % REQUEST)
        script.flush()
        command = ["wrk", "-t1", "-c16", f"-d{SECONDS}s", "-s", script.name]
        output = subprocess.check_output([*command, f"http://{HOST}:{port}{path}"], text=True)
    *figures, errors = map(float, output.splitlines()[-1].split())
    if errors:
        raise RuntimeError(f"{errors:.0f} requests to {path} failed.")
    return Load(*figures)


def throughput() -> None:
    with scratch_postgres() as url, serving(LIFEQUOTE, url) as ours, serving(ECHO) as bare:
        quote = json.loads(fetch(HTTPConnection(HOST, ours.port), QUOTE, REQUEST.read_bytes()))
        assert round(quote["result"]["price"], 3) == 354.711
        targets = [(bare.port, "/echo"), (ours.port, f"{QUOTE}?store=false"), (ours.port, QUOTE)]
        rounds = [[load(*target) for target in targets] for _ in range(ROUNDS)]
        memory = [psutil.Process(each.pid).memory_info().rss / 2**20 for each in (ours, bare)]
    echo, unstored, stored = (statistics.median_low(each) for each in zip(*rounds, strict=True))
    report("Bare FastAPI echo", 1, detail=str(echo))
    for name, found, target in (("not stored", unstored, 1 / 3), ("in PostgreSQL", stored, 1 / 5)):
        share = found.per_second / echo.per_second
        report(
            f"Quotes a second, {name}, over the echo's", share, at_least=target, detail=str(found)
        )
    report(
        "Memory of the service after that load", memory[0], "MB", detail=f"echo {memory[1]:.0f} MB"
    )


def start_up() -> None:
    imports, starts = [], []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(8):
            with serving(LIFEQUOTE, f"sqlite:///{Path(folder) / 'bench.db'}") as running:
                starts.append(running.seconds_to_ready)
            began = time.perf_counter()
            subprocess.check_call(
                [sys.executable, "-c", "import fastapi, sqlalchemy, numpy, scipy"]
            )
            imports.append(time.perf_counter() - began)
    ready, imported = statistics.median(starts[1:]), statistics.median(imports[1:])
    detail = f"{duration(ready)} and {duration(imported)}"
    report("Start-up over importing the four libraries", ready / imported, at_most=2, detail=detail)


def main() -> None:
    throughput()
    start_up()


if __name__ == "__main__":
    main()
