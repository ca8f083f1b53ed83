"""Real processes, killed and frozen."""

import contextlib
import json
import threading
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from sqlalchemy import select, text

from app.examples import example
from app.storage.database import Database
from app.storage.errors import AWAY
from app.storage.quotes import quotes
from tests.support.access import SETTLEMENT, begun_post, connect, migrated, read_reply
from tests.support.faults import OwnPostgres
from tests.support.replies import checked
from tests.support.servers import Server, wait_until

REQUEST = example("settlement")


def stored(database_url):
    with migrated(database_url) as services, services.database.reading() as connection:
        return dict(connection.execute(select(quotes.c.id, quotes.c.document)).all())


def post(client, key):
    return client.post(SETTLEMENT, json=REQUEST, headers={"Idempotency-Key": key})


def test_kill_9_under_load_loses_no_acknowledged_quote_and_retries_add_none(postgres_url, tmp_path):
    acknowledged, sent = {}, []

    def keep_posting(client, thread):
        with contextlib.suppress(httpx.TransportError):
            for number in range(5000):
                sent.append(key := f"{thread}-{number}")
                acknowledged[key] = post(client, key).raise_for_status()

    with (
        Server(postgres_url, tmp_path) as doomed,
        Server(postgres_url, tmp_path) as survivor,
        doomed.client() as first,
        survivor.client() as second,
        ThreadPoolExecutor(8) as pool,
    ):
        load = [pool.submit(keep_posting, first, thread) for thread in range(8)]
        wait_until(lambda: len(acknowledged) >= 100, "load")
        doomed.kill()
        for each in load:
            each.result()
        kept = stored(postgres_url)
        assert all(kept[reply.json()["id"]] == reply.text for reply in acknowledged.values())

        retried = {key: post(second, key).raise_for_status().text for key in sent}
        assert all(retried[key] == reply.text for key, reply in acknowledged.items())
        assert len(stored(postgres_url)) == len(sent) > len(acknowledged)


def test_concurrent_retries_across_two_replicas_store_one_quote(postgres_url, tmp_path):
    together = threading.Barrier(8)

    def retry(client, key):
        together.wait()
        return post(client, key)

    with (
        Server(postgres_url, tmp_path) as one,
        Server(postgres_url, tmp_path) as two,
        one.client() as first,
        two.client() as second,
        ThreadPoolExecutor(8) as pool,
    ):
        for key in "abcdefghij":
            replies = list(pool.map(retry, [first, second] * 4, [key] * 8))
            assert len({reply.raise_for_status().text for reply in replies}) == 1
            assert sum("idempotent-replayed" in reply.headers for reply in replies) == 7
    assert len(stored(postgres_url)) == 10


def assert_away(client):
    for reply in (client.post(SETTLEMENT, json=REQUEST), client.get("/readyz")):
        assert checked(reply, 503)["code"] == "database_unavailable"
        assert int(reply.headers["retry-after"]) > 0
    assert client.get("/healthz").status_code == client.get("/metrics").status_code == 200


def test_the_service_outlives_a_database_that_crashes_hangs_or_restarts_unseen(tmp_path):
    with (
        OwnPostgres() as database,
        Server(database.url, tmp_path) as server,
        server.client() as client,
    ):
        first = checked(client.post(SETTLEMENT, json=REQUEST))
        # Well short of the time-out of a statement, so that waiting for that one fails the test.
        client.timeout = 20

        database.crash()
        assert_away(client)
        database.start()
        assert checked(client.get(f"/v1/quotes/{first['id']}")) == first

        with database.frozen():
            assert_away(client)
        wait_until(server.is_ready, "recovery")
        checked(client.post(SETTLEMENT, json=REQUEST))

        database.crash()
        database.start()
        wait_until(server.is_ready, "recovery")
        for _ in range(5):
            checked(client.post(SETTLEMENT, json=REQUEST))


def test_a_statement_is_given_up_when_it_runs_long_or_its_server_freezes():
    with OwnPostgres() as server, contextlib.closing(Database(server.url, 1)) as database:
        with pytest.raises(AWAY, match="statement timeout"), database.reading() as connection:
            connection.execute(text("SELECT pg_sleep(60)"))
        with pytest.raises(AWAY, match="no answer"), database.reading() as held, server.frozen():
            held.execute(text("SELECT 1"))
        with database.reading() as connection:
            assert connection.scalar(text("SELECT 1")) == 1


@pytest.mark.parametrize("workers", ["1", "2"])
def test_sigterm_finishes_the_request_in_flight(postgres_url, tmp_path, workers):
    body = json.dumps(REQUEST).encode()
    headers = ["Content-Type: application/json", f"Content-Length: {len(body)}"]
    with (
        Server(postgres_url, tmp_path, "--workers", workers) as server,
        begun_post(server, SETTLEMENT, *headers, "Expect: 100-continue") as line,
    ):
        assert line.recv(100).startswith(b"HTTP/1.1 100")
        server.process.terminate()
        wait_until(lambda: "Waiting for connections" in server.log.read_text(), "the shutdown")
        line.sendall(body)
        status, reply = read_reply(line)
        assert (status, server.process.wait(60)) == (201, 0)
        with pytest.raises(ConnectionRefusedError):
            connect(server)
    assert list(stored(postgres_url).values()) == [reply]


def test_sqlite_serves_several_workers_and_their_metrics_add_up(tmp_path):
    url = f"sqlite:///{tmp_path}/shared.db"

    def write_and_read(number):
        reply = post(client, str(number // 2)).raise_for_status()
        return client.get(reply.headers["location"]).raise_for_status().json()["id"]

    # A new connection each time, so that every worker gets its share.
    fresh = httpx.Limits(max_keepalive_connections=0)
    with Server(url, tmp_path, "--workers", "3") as server, server.client(limits=fresh) as client:
        wait_until(lambda: server.log.read_text().count("startup complete") == 3, "the workers")
        with ThreadPoolExecutor(16) as pool:
            ids = set(pool.map(write_and_read, range(300)))
        counted = f'requests_total{{method="POST",route="{SETTLEMENT}",status="201"}} 300.0'
        wait_until(lambda: counted in client.get("/metrics").text, "the last count")
    assert len(ids) == 150
    assert ids == set(stored(url))
