"""Run `lifequote` as a user would: as a process of its own, on loopback."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx

LIFEQUOTE = str(Path(sys.executable).parent / "lifequote")


def environment(database_url=None, **settings):
    """This process's environment, with only these `LIFEQUOTE_*` settings."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("LIFEQUOTE_")}
    chosen = {"rate_limit": 0, "database_url": database_url or "", **settings}
    return kept | {f"LIFEQUOTE_{name.upper()}": str(value) for name, value in chosen.items()}


def run_command(*arguments, database_url=None, cwd=None, stdin=None, **settings):
    return subprocess.run(
        [LIFEQUOTE, *map(str, arguments)],
        env=environment(database_url, **settings),
        cwd=cwd,
        input=stdin,
        capture_output=True,
        text=True,
        timeout=120,
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=90):
    """Poll for something that must come about; returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.05)
    return found


class Server:
    """`lifequote serve`, started at once. As a context it waits until ready, and stops after."""

    def __init__(self, database_url, folder, *arguments, **settings):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.log = folder / f"server-{port}.log"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                [LIFEQUOTE, "serve", "--port", str(port), *arguments],
                env=environment(database_url, **settings),
                cwd=folder,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    def client(self, key=None, **options):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        return httpx.Client(
            base_url=self.url, headers=headers, timeout=120, trust_env=False, **options
        )

    def is_ready(self):
        assert self.process.poll() is None, self.log.read_text()
        with contextlib.suppress(httpx.TransportError), self.client() as client:
            return client.get("/readyz").status_code == 200
        return False

    def stop(self):
        self.process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(20)
        self.kill()

    def kill(self):
        """`kill -9` the server and all its children."""
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def __enter__(self):
        try:
            wait_until(self.is_ready, "the server")
        except BaseException:
            self.kill()
            raise
        return self

    def __exit__(self, *error):
        self.stop()
