"""Prometheus metrics. No label takes a caller's text, so the number of series is bounded."""

import os
from functools import cache

from prometheus_client import REGISTRY, CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

_REQUESTS = Counter("lifequote_requests", "Requests answered.", ["method", "route", "status"])
_SECONDS = Histogram(
    "lifequote_request_duration_seconds",
    "Time from a request's headers to the end of its reply.",
    ["method", "route"],
    buckets=(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30),
)
QUEUE_SECONDS = Histogram(
    "lifequote_queue_wait_seconds",
    "Time that heavy work waited for its turn.",
    buckets=(0.01, 0.1, 1, 10, 60),
)


def record(method: str, route: str, status: int, seconds: float) -> None:
    requests, durations = _series(method, route, status)
    requests.inc()
    durations.observe(seconds)


@cache
def _series(method: str, route: str, status: int) -> tuple[Counter, Histogram]:
    return _REQUESTS.labels(method, route, status), _SECONDS.labels(method, route)


def exposition() -> bytes:
    """Summed over the workers, if `lifequote serve` gave them a folder to count in."""
    if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
        return generate_latest(REGISTRY)
    registry = CollectorRegistry()
    MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)
