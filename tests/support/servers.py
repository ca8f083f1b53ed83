"""Run `lifequote` as a user would: as a process of its own, on loopback."""

import atexit
import contextlib
import os
import signal
import socket
import ssl
import subprocess
import sys
import threading
import time
from pathlib import Path

import httpx

LIFEQUOTE = str(Path(sys.executable).parent / "lifequote")
PATIENCE_SECONDS = 240
"""Only to end a test that hangs. Portfolios run at low priority: slowly, on a busy machine."""
# Below the ports that a system hands out by itself, to connections and to those who ask for port 0.
_PORTS = range(21_000, 32_000)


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
        timeout=PATIENCE_SECONDS,
    )


def free_port():
    """A port that stays this process's, however long its server takes to start or to come back.

    Holding the UDP port of the same number keeps other test processes from choosing it.
    """
    for port in _PORTS:
        claim = socket.socket(type=socket.SOCK_DGRAM)
        try:
            claim.bind(("127.0.0.1", port))
            with socket.socket() as probe:
                probe.bind(("127.0.0.1", port))
        except OSError:
            claim.close()
        else:
            atexit.register(claim.close)
            return port
    raise OSError("No port is free.")


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_until(condition, what):
    """Poll for something that must come about; returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}."
        time.sleep(0.05)
    return found


class _ConnectionsByThread(httpx.BaseTransport):
    """In a pool that threads share, httpx may close a connection that another has just taken."""

    def __init__(self, **options):
        # httpx's own context loads every certificate, which takes longer than most requests.
        self._options = {"verify": ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), **options}
        self._pools = {}

    def handle_request(self, request):
        thread = threading.get_ident()
        if thread not in self._pools:
            self._pools[thread] = httpx.HTTPTransport(**self._options)
        return self._pools[thread].handle_request(request)

    def close(self):
        for pool in self._pools.values():
            pool.close()


class Server:
    """`lifequote serve`, started at once. As a context it waits until ready, and stops after."""

    def __init__(self, database_url, folder, *arguments, program=(LIFEQUOTE,), **settings):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.log = folder / f"server-{port}.log"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                [*program, "serve", "--port", str(port), *arguments],
                env=environment(database_url, **settings),
                cwd=folder,
                stdout=log,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    def client(self, key=None, **options):
        """Threads may share it. The options are those of `httpx.HTTPTransport`."""
        return httpx.Client(
            base_url=self.url,
            headers={"Authorization": f"Bearer {key}"} if key else {},
            timeout=PATIENCE_SECONDS,
            trust_env=False,
            transport=_ConnectionsByThread(**options),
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
