"""Quotes over HTTP beside a bare echo. Needs `wrk`."""

import json
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from http.client import HTTPConnection

import psutil

from app.examples import FOLDER
from benchmarks.measure import duration, report
from benchmarks.processes import COMMAND, ECHO, HOST, LIFEQUOTE, fetch, scratch_postgres, serving

QUOTE = "/v1/quotes/settlement"
REQUEST = FOLDER / "settlement.json"
ROUNDS, SECONDS = 5, 3
ROUTES = {
    "Summaries a second, not stored": (f"{QUOTE}?store=false&view=summary", 1 / 3),
    "Whole quotes a second, not stored": (f"{QUOTE}?store=false", 0.20),
    "Whole quotes a second, in PostgreSQL": (QUOTE, 0.12),
}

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


def main() -> None:
    subprocess.run([COMMAND, "compile"], check=True, stdout=subprocess.DEVNULL)
    with scratch_postgres() as url, serving(LIFEQUOTE, url) as ours, serving(ECHO) as bare:
        quote = json.loads(fetch(HTTPConnection(HOST, ours.port), QUOTE, REQUEST.read_bytes()))
        assert round(quote["result"]["price"], 3) == 354.711
        load(ours.port, QUOTE)  # meanwhile the server loads its machine code
        targets = [(bare.port, "/echo"), *((ours.port, path) for path, _ in ROUTES.values())]
        rounds = [[load(*target) for target in targets] for _ in range(ROUNDS)]
        memory = [psutil.Process(each.pid).memory_info().rss / 2**20 for each in (ours, bare)]
    echo, *quotes = (statistics.median_low(each) for each in zip(*rounds, strict=True))
    report("Bare FastAPI echo", 1, detail=str(echo))
    for (name, (_, target)), found in zip(ROUTES.items(), quotes, strict=True):
        share = found.per_second / echo.per_second
        report(f"{name}, over the echo's", share, at_least=target, detail=str(found))
    report(
        "Memory of the service after that load", memory[0], "MB", detail=f"echo {memory[1]:.0f} MB"
    )


if __name__ == "__main__":
    main()
