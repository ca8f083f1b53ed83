"""`lifequote serve --workers 2`, when a worker has to be replaced."""

import re

import psutil
import psycopg

from app.examples import example
from tests.support.access import SETTLEMENT, problem_code
from tests.support.faults import OwnPostgres
from tests.support.replies import checked
from tests.support.servers import PATIENCE_SECONDS, Server, wait_until


def kill_a_worker(server):
    psutil.Process(int(re.findall(r"server process \[(\d+)", server.log.read_text())[-1])).kill()


def wait_for_starts(server, count):
    wait_until(lambda: server.log.read_text().count("startup complete") == count, "the workers")


def test_a_worker_is_replaced_without_its_database_and_only_a_failed_start_ends_all(tmp_path):
    with (
        OwnPostgres() as database,
        Server(database.url, tmp_path, "--workers", "2") as server,
        server.client() as client,
    ):
        wait_for_starts(server, 2)
        database.crash()
        kill_a_worker(server)
        wait_for_starts(server, 3)
        assert problem_code(client.get("/readyz"), 503) == "database_unavailable"
        database.start()
        wait_until(server.is_ready, "recovery")
        checked(client.post(SETTLEMENT, json=example("settlement")))

        with psycopg.connect(database.url) as later_version:
            later_version.execute("UPDATE alembic_version SET version_num = '9999'")
        kill_a_worker(server)
        assert server.process.wait(PATIENCE_SECONDS) == 1
