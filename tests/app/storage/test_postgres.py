"""PostgreSQL as operators really run it: behind a pooler, and in whatever encoding it was made."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime

import psycopg
import pytest
from sqlalchemy import text

from app.examples import example
from app.storage.database import Database
from app.storage.errors import AWAY
from app.storage.quotes import QuoteRow
from domain.errors import InputError
from tests.support.access import SETTLEMENT, migrated
from tests.support.databases import fresh_database
from tests.support.faults import OwnPgBouncer
from tests.support.portfolios import POLICY, ended, post_tape
from tests.support.replies import checked
from tests.support.servers import Server


def test_quotes_and_portfolios_work_behind_pgbouncer(postgres_url, tmp_path):
    def store_and_fetch(number):
        headers = {"Idempotency-Key": str(number)}
        reply = client.post(SETTLEMENT, json=example("settlement"), headers=headers)
        return client.get(reply.raise_for_status().headers["location"]).text == reply.text

    with (
        OwnPgBouncer(postgres_url) as pooler,
        Server(pooler.url, tmp_path) as server,
        server.client() as client,
        ThreadPoolExecutor(8) as pool,
    ):
        job = checked(post_tape(client, [POLICY]))
        assert all(pool.map(store_and_fetch, range(200)))
        assert ended(client, job)["status"] == "done"


def test_the_time_out_holds_behind_pgbouncer_and_nothing_is_left_in_its_session(postgres_url):
    with (
        OwnPgBouncer(postgres_url, sessions=1) as pooler,
        closing(Database(pooler.url, 1)) as database,
        psycopg.connect(pooler.url, autocommit=True) as neighbour,
    ):
        usual = neighbour.execute("SHOW statement_timeout").fetchone()
        with pytest.raises(AWAY, match="statement timeout"), database.reading() as connection:
            connection.execute(text("SELECT pg_sleep(60)"))
        for _ in range(10):
            with database.writing() as connection:
                assert connection.scalar(text("SHOW statement_timeout")) == "1s"
        assert neighbour.execute("SHOW statement_timeout").fetchone() == usual != ("1s",)
        assert neighbour.execute("SELECT * FROM pg_prepared_statements").fetchall() == []


@pytest.mark.parametrize(("encoding", "too_much"), [("SQL_ASCII", "é" * 200), ("LATIN1", "保険")])
def test_a_database_that_is_not_utf8_works_and_refuses_only_what_it_cannot_hold(
    tmp_path, encoding, too_much
):
    def row(quote_id, label):
        return QuoteRow(quote_id, "acme", "premium", label, datetime.now(UTC), None, None, label)

    async def add_together(store):
        rows = [row("q_1", "Müller"), row("q_2", too_much), row("q_3", "plain")]
        return await asyncio.gather(*map(store.add, rows), return_exceptions=True)

    with fresh_database("postgresql", tmp_path, encoding) as url, migrated(url) as stores:
        refused = asyncio.run(add_together(stores.quotes))[1]
        kept = [stores.quotes.document("acme", f"q_{number}") for number in (1, 2, 3)]
    assert kept == ["Müller", None, "plain"]
    assert isinstance(refused, InputError)
    assert refused.code == "text_not_storable"
