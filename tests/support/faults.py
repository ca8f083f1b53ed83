"""A PostgreSQL and a Redis of a test's own, which it may stop and freeze."""

import contextlib
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psutil
import psycopg
import redis

from tests.support.databases import unavailable
from tests.support.servers import free_port, wait_until


def _postgres_programs():
    on_path = shutil.which("initdb")
    found = [Path(on_path)] if on_path else sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not found:
        unavailable("PostgreSQL's initdb is not installed.")
    return found[-1].parent


class OwnPostgres:
    def __init__(self):
        self._programs, self._port = _postgres_programs(), free_port()
        self.url = f"postgresql://postgres@127.0.0.1:{self._port}/postgres"
        # PostgreSQL refuses to run as root, and no other user can enter pytest's folders.
        self._user = "nobody" if os.geteuid() == 0 else None

    def __enter__(self):
        self._folder = tempfile.mkdtemp(prefix="lifequote-postgres-")
        if self._user:
            shutil.chown(self._folder, self._user)
        options = ["-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        assert self._launch("initdb", *options).wait() == 0
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()
        shutil.rmtree(self._folder)

    def start(self):
        self._process = self._launch("postgres", "-h", "127.0.0.1", "-p", str(self._port), "-k", "")
        wait_until(self._accepts, "PostgreSQL")

    def crash(self):
        """An immediate shutdown: no checkpoint, so the next start has to recover."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    @contextlib.contextmanager
    def frozen(self):
        """Its sockets stay open, and nothing answers."""
        parent = psutil.Process(self._process.pid)
        parent.suspend()
        children = parent.children()
        try:
            _each(children, psutil.Process.suspend)
            yield
        finally:
            _each([*children, parent], psutil.Process.resume)

    def _launch(self, program, *options):
        return subprocess.Popen(
            [self._programs / program, "-D", self._folder, *options],
            user=self._user,
            cwd="/",
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

    def _accepts(self):
        assert self._process.poll() is None
        with contextlib.suppress(psycopg.OperationalError), psycopg.connect(self.url):
            return True
        return False


def _each(processes, act):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            act(process)


class OwnRedis:
    def __enter__(self):
        if not shutil.which("redis-server"):
            unavailable("redis-server is not installed.")
        port = free_port()
        self.url = f"redis://127.0.0.1:{port}"
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
        self._process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        wait_until(self._answers, "Redis")
        return self

    def __exit__(self, *error):
        self.stop()

    def stop(self):
        self._process.kill()
        self._process.wait()

    def _answers(self):
        with contextlib.suppress(redis.ConnectionError), redis.from_url(self.url) as client:
            return client.ping()
        return False
