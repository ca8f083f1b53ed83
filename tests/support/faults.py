"""A PostgreSQL, a PgBouncer and a Redis of a test's own, which it may stop and freeze."""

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
from sqlalchemy import make_url

from tests.support.databases import unavailable
from tests.support.servers import free_port, wait_until

# PostgreSQL and PgBouncer refuse to run as root, and no other user can enter pytest's folders.
_USER = "nobody" if os.geteuid() == 0 else None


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

    def __enter__(self):
        self._folder = tempfile.mkdtemp(prefix="lifequote-postgres-")
        if _USER:
            shutil.chown(self._folder, _USER)
        options = ["-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]
        assert self._launch("initdb", *options).wait() == 0
        self.start()
        return self

    def __exit__(self, *error):
        self.crash()
        shutil.rmtree(self._folder)

    def start(self):
        self._process = self._launch("postgres", "-h", "127.0.0.1", "-p", str(self._port), "-k", "")
        wait_until(lambda: _accepts(self._process, self.url), "PostgreSQL")

    def crash(self):
        """An immediate shutdown: no checkpoint, so the next start has to recover."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    def restart_as_standby(self):
        """As the old primary comes back after a failover: it answers, and takes no writes."""
        self._process.send_signal(signal.SIGINT)
        self._process.wait()
        Path(self._folder, "standby.signal").touch()
        self.start()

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
            user=_USER,
            cwd="/",
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )


def _accepts(process, url):
    assert process.poll() is None
    with contextlib.suppress(psycopg.OperationalError), psycopg.connect(url):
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

    @contextlib.contextmanager
    def frozen(self):
        self._process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self._process.send_signal(signal.SIGCONT)

    def _answers(self):
        with contextlib.suppress(redis.ConnectionError), redis.from_url(self.url) as client:
            return client.ping()
        return False


class OwnPgBouncer:
    """In transaction mode, with so few sessions that its clients must share them."""

    def __init__(self, database_url, sessions=2):
        self._behind, self._sessions, self._port = make_url(database_url), sessions, free_port()
        self.url = f"postgresql://{self._behind.username}@127.0.0.1:{self._port}/pooled"

    def __enter__(self):
        program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
        if not program:
            unavailable("pgbouncer is not installed.")
        self._folder = tempfile.mkdtemp(prefix="lifequote-pgbouncer-")
        if _USER:
            shutil.chown(self._folder, _USER)
        settings = Path(self._folder, "pgbouncer.ini")
        settings.write_text(self._settings())
        self._process = subprocess.Popen([program, "-q", settings], user=_USER, cwd="/")
        wait_until(lambda: _accepts(self._process, self.url), "PgBouncer")
        return self

    def __exit__(self, *error):
        self._process.kill()
        self._process.wait()
        shutil.rmtree(self._folder)

    def _settings(self):
        behind = self._behind.translate_connect_args(database="dbname", username="user")
        return (
            f"[databases]\npooled = {' '.join(f'{name}={x}' for name, x in behind.items())}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self._port}\n"
            "unix_socket_dir =\nauth_type = any\npool_mode = transaction\n"
            f"default_pool_size = {self._sessions}\n"
        )
