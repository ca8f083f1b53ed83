"""Listing and fetching among 1,000,000 stored quotes, beside the same among 10,000.

The larger database takes about 5 GB of disk while this runs.
"""

import hashlib
import json
import random
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection

import numpy as np
import psycopg

from benchmarks.measure import duration, report
from benchmarks.processes import HOST, LIFEQUOTE, fetch, scratch_postgres, serving
from benchmarks.service import QUOTE, REQUEST

SIZES = (10_000, 1_000_000)
REQUESTS = 1000

# Copies of one real quote, a second apart, ten to each reference; one in a hundred is a premium.
_FILL = """
INSERT INTO quotes (id, tenant, kind, reference, created_at, document)
SELECT 'q_' || md5(n::text), tenant, CASE WHEN n %% 100 = 0 THEN 'premium' ELSE kind END,
       'case ' || n / 10, created_at - n * interval '1 second', document
FROM (SELECT * FROM quotes LIMIT 1) AS first, generate_series(1, %s - 1) AS n
"""


def _by_day(number: int) -> str:
    return f"/v1/quotes?created_to={datetime.now(UTC) - timedelta(seconds=number):%Y-%m-%d}"


PATHS: dict[str, Callable[[int], str]] = {
    "Fetching one": lambda n: f"/v1/quotes/q_{hashlib.md5(str(n).encode()).hexdigest()}",
    "Listing the newest": lambda n: "/v1/quotes",
    "Listing a rare kind": lambda n: "/v1/quotes?kind=premium",
    "Listing by reference": lambda n: f"/v1/quotes?reference=case+{n // 10}",
    "Listing from an old day": _by_day,
}


@contextmanager
def service_with(quotes: int) -> Iterator[int]:
    with scratch_postgres() as url, serving(LIFEQUOTE, url) as running:
        fetch(HTTPConnection(HOST, running.port), QUOTE, REQUEST.read_bytes())
        with psycopg.connect(url, autocommit=True) as connection:
            connection.execute(_FILL, [quotes])
            connection.execute("VACUUM ANALYZE quotes")
        yield running.port


def main() -> None:
    choose = random.Random(1).randrange
    with ExitStack() as stack:
        ports = [stack.enter_context(service_with(size)) for size in SIZES]
        connections = [HTTPConnection(HOST, port) for port in ports]
        for name, path in PATHS.items():
            seconds = np.empty((REQUESTS, len(SIZES)))
            for request, side in np.ndindex(seconds.shape):
                address, start = path(choose(1, SIZES[side])), time.perf_counter()
                reply = fetch(connections[side], address)
                seconds[request, side] = time.perf_counter() - start
                assert json.loads(reply).get("data") != []
            (small, large), (_, worst) = np.percentile(seconds, [50, 99], axis=0)
            detail = f"p50 {duration(large)} and {duration(small)}; p99 {duration(worst)}"
            report(f"{name}: 1,000,000 quotes over 10,000", large / small, at_most=2, detail=detail)


if __name__ == "__main__":
    main()
