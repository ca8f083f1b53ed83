"""A database that answers, and cannot store: the reply and /readyz say why, and both recover."""

import psutil
import psycopg
import pytest

from app.examples import example
from app.settings import MB, Settings
from app.storage.errors import DatabaseReadOnly
from app.storage.stores import Stores
from tests.support.access import SETTLEMENT, migrated, problem_code
from tests.support.faults import OwnPostgres
from tests.support.portfolios import POLICY, post_tape
from tests.support.replies import checked
from tests.support.servers import Server, wait_until

REQUEST = example("settlement")
TABLE = {"first_age": 60, "rates": [0.1, 0.2, 1]}
# No test can fill a disk without privileges, so PostgreSQL raises the error of a full one.
FULL_DISK = """
CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS
    $$ BEGIN RAISE 'No space left on device' USING ERRCODE = 'disk_full'; END $$;
CREATE TRIGGER no_space BEFORE INSERT ON quotes EXECUTE FUNCTION no_space()
"""


def assert_recovers(client):
    assert client.get("/readyz").status_code == 200
    checked(client.post(SETTLEMENT, json=REQUEST), 201)


def test_postgresql_as_a_standby_and_with_a_full_disk(tmp_path):
    with (
        OwnPostgres() as database,
        Server(database.url, tmp_path) as server,
        server.client() as client,
    ):
        address = client.post(SETTLEMENT, json=REQUEST).headers["location"]
        database.restart_as_standby()
        wait_until(lambda: client.get(address).status_code == 200, "reads")
        for reply in (
            client.get("/readyz"),
            client.post(SETTLEMENT, json=REQUEST),
            client.post("/v1/tables", json=TABLE),
            post_tape(client, [POLICY]),
            client.delete(address),
        ):
            assert checked(reply, 503)["code"] == "database_read_only"
        checked(client.post(SETTLEMENT, json=REQUEST, params={"store": False}), 200)

        with psycopg.connect(database.url, autocommit=True) as admin:
            admin.execute("SELECT pg_promote()")
            assert_recovers(client)
            admin.execute(FULL_DISK)
            for reply in (client.post(SETTLEMENT, json=REQUEST), client.get("/readyz")):
                assert checked(reply, 503)["code"] == "database_full"
            admin.execute("DROP TRIGGER no_space ON quotes")
            assert_recovers(client)
            assert admin.execute("SELECT count(*) FROM quotes").fetchone() == (3,)


def test_sqlite_and_uploads_with_no_room_to_write(tmp_path):
    with (
        Server(f"sqlite:///{tmp_path}/quotes.db", tmp_path) as server,
        server.client() as client,
    ):
        address = client.post(SETTLEMENT, json=REQUEST).headers["location"]
        process = psutil.Process(server.process.pid)
        usual = process.rlimit(psutil.RLIMIT_FSIZE)
        process.rlimit(psutil.RLIMIT_FSIZE, ((tmp_path / "quotes.db-wal").stat().st_size, usual[1]))
        for reply in (client.post(SETTLEMENT, json=REQUEST), client.get("/readyz")):
            assert checked(reply, 503)["code"] == "database_full"
        assert problem_code(post_tape(client, b"x" * 2 * MB), 503) == "disk_full"
        checked(client.get(address), 200)
        process.rlimit(psutil.RLIMIT_FSIZE, usual)
        assert_recovers(client)


def test_a_read_only_sqlite_file_is_not_ready_and_a_busy_one_is(tmp_path):
    file = tmp_path / "quotes.db"
    with migrated(f"sqlite:///{file}") as stores:
        with stores.database.writing():
            stores.check_writable()
        read_only = Stores(Settings(database_url=f"sqlite:///file:{file}?mode=ro&uri=true"))
        for attempt in (read_only.check_writable, read_only.quotes.try_a_write):
            with pytest.raises(DatabaseReadOnly):
                attempt()
        read_only.close()
