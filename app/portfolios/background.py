"""Run portfolio jobs beside the service."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.services import Services


@contextmanager
def running_jobs(services: Services) -> Iterator[None]:
    yield
