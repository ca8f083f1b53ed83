"""Servers and scratch databases on this machine, for the benchmarks that go over HTTP."""

import os
import socket
import subprocess
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path

import psycopg
from sqlalchemy import make_url

HOST = "127.0.0.1"
POSTGRES_URL = os.environ.get("TEST_POSTGRES_URL", f"postgresql://postgres@{HOST}:5432/postgres")
COMMAND = str(Path(sys.executable).parent / "lifequote")
LIFEQUOTE = [COMMAND, "serve"]
ECHO = [sys.executable, "-m", "uvicorn", "benchmarks.echo:app", "--no-access-log"]


@dataclass(frozen=True)
class Running:
    port: int
    pid: int
    seconds_to_ready: float


@contextmanager
def scratch_postgres() -> Iterator[str]:
    name = f"lifequote_bench_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES_URL, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            yield make_url(POSTGRES_URL).set(database=name).render_as_string(hide_password=False)
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def serving(command: list[str], database_url: str = "") -> Iterator[Running]:
    """One worker, without a rate limit. It writes its log as usual, and the log is thrown away."""
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        port = probe.getsockname()[1]
    settings = {"LIFEQUOTE_DATABASE_URL": database_url, "LIFEQUOTE_RATE_LIMIT": "0"}
    start = time.perf_counter()
    with subprocess.Popen(
        [*command, "--port", str(port)],
        env=os.environ | settings,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        try:
            while not _is_ready(port):
                if process.poll() is not None or time.perf_counter() - start > 60:
                    raise RuntimeError(f"{command} did not start.")
                time.sleep(0.005)
            yield Running(port, process.pid, time.perf_counter() - start)
        finally:
            process.terminate()


def fetch(connection: HTTPConnection, path: str, body: bytes | None = None) -> bytes:
    """GET, or POST if there is a body. Anything but a success is an error."""
    connection.request("POST" if body else "GET", path, body, {"Content-Type": "application/json"})
    reply = connection.getresponse()
    content = reply.read()
    if reply.status >= 300:
        raise ConnectionError(f"{path} answered {reply.status}: {content[:200]!r}")
    return content


def _is_ready(port: int) -> bool:
    with suppress(ConnectionError):
        fetch(HTTPConnection(HOST, port), "/readyz")
        return True
    return False
