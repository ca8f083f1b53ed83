"""What is deleted must be gone from SQLite's file and its log, while the service still runs."""

import random
import re
import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest
from sqlalchemy import select

from app.examples import example
from app.storage.portfolios import parts
from app.storage.quotes import QuoteRow
from tests.support.access import SETTLEMENT, migrated
from tests.support.portfolios import POLICY, PORTFOLIOS, post_tape
from tests.support.replies import checked
from tests.support.servers import Server, run_command, wait_until

BORN = "1948-03-17"
REQUEST = example("settlement") | {"insured": {"date_of_birth": BORN, "sex": "female"}}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("erasure") / "quotes.db"


@pytest.fixture(scope="module")
def client(file):
    with (
        Server(f"sqlite:///{file}", file.parent, run_jobs=False) as server,
        server.client() as client,
    ):
        yield client


def on_disk(file):
    return b"".join(each.read_bytes() for each in file.parent.glob(f"{file.name}*"))


def purge(what, url, *options, before="2200-01-01"):
    ended = run_command(what, "purge", "--before", before, *options, database_url=url)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def test_a_deleted_quote_is_erased(client, file):
    address = client.post(SETTLEMENT, json=REQUEST).headers["location"]
    assert BORN.encode() in on_disk(file)
    assert client.delete(address).status_code == 204
    assert BORN.encode() not in on_disk(file)


def test_a_quote_that_a_backup_was_reading_is_erased_once_that_ends(client, file):
    address = client.post(SETTLEMENT, json=REQUEST).headers["location"]
    with closing(sqlite3.connect(file)) as backup:
        backup.execute("BEGIN")
        backup.execute("SELECT * FROM quotes").fetchall()
        assert client.delete(address).status_code == 204
        checked(client.post(SETTLEMENT, json=example("settlement")))
    wait_until(lambda: BORN.encode() not in on_disk(file), "the erasure")


def test_a_cancelled_portfolio_loses_its_tape_and_a_deleted_one_the_rest(client, file):
    job = checked(post_tape(client, [POLICY], reference="Fund of Mrs Sample"))
    with closing(sqlite3.connect(file)) as database:
        [(stored,)] = database.execute("SELECT data FROM portfolio_parts").fetchall()
    tape = stored.lstrip()
    pieces = tape[60:160], tape[160:260]  # One may lie across two pages.
    assert any(piece in on_disk(file) for piece in pieces)
    assert checked(client.delete(f"{PORTFOLIOS}/{job['id']}"))["status"] == "cancelled"
    assert not any(piece in on_disk(file) for piece in pieces)
    assert client.delete(f"{PORTFOLIOS}/{job['id']}").status_code == 204
    assert b"Mrs Sample" not in on_disk(file)


def test_purges_erase_quotes_and_portfolios_while_the_service_runs(client, file):
    checked(client.post(SETTLEMENT, json=REQUEST))
    checked(post_tape(client, [POLICY], reference="Fund of Mrs Sample"))
    purge("quotes", f"sqlite:///{file}")
    assert BORN.encode() not in on_disk(file)
    assert b"Mrs Sample" in on_disk(file)
    assert "Deleted 1 portfolios" in purge("portfolios", f"sqlite:///{file}")
    assert b"Mrs Sample" not in on_disk(file)


def test_a_portfolio_purge_keeps_what_is_newer_or_another_tenants(database_url):
    fields = {"idempotency_key": None, "rows": 1, "plan": "{}", "findings": "{}"}
    with migrated(database_url) as stores:
        store = stores.portfolios
        store.add(fields | {"id": "pf_old", "tenant": "acme"}, [b"old"])
        store.add(fields | {"id": "pf_other", "tenant": "other"}, [b"other"])
        moment = datetime.now(UTC)
        store.add(fields | {"id": "pf_new", "tenant": "acme"}, [b"new"])
        assert store.purge(moment, "acme") == 1
        assert store.get("acme", "pf_old") is None
        with stores.database.reading() as connection:
            tapes = connection.scalars(select(parts.c.data))
            assert sorted(tapes) == [b"new", b"other"]


def test_no_copy_is_left_of_any_of_many_quotes_deleted_one_by_one(tmp_path):
    chance, file, now = random.Random(5), tmp_path / "many.db", datetime.now(UTC)
    rows = [
        QuoteRow(
            f"q_{n}", "acme", "premium", None, now, f"key {n}", "0" * 64,
            f"born {n:04} " * chance.randint(30, 170),
        )
        for n in range(600)
    ]  # fmt: skip
    deleted = chance.sample(range(600), 450)
    with migrated(f"sqlite:///{file}") as stores:
        stores.quotes.add_all(rows)
        assert all(stores.quotes.delete("acme", f"q_{n}") for n in deleted)
        found = {int(number) for number in re.findall(rb"born (\d{4})", on_disk(file))}
        assert found == set(range(600)) - set(deleted)
        assert stores.quotes.purge(datetime.now(UTC)) == 150
        with stores.database.reading() as connection:
            assert connection.exec_driver_sql("SELECT count(*) FROM quotes").scalar() == 0


def test_no_copy_is_left_of_any_of_many_portfolios_deleted_one_by_one(tmp_path):
    """The seed is one on which SQLite, left to itself, keeps a piece of the eighteenth."""
    chance, file, left = random.Random(24), tmp_path / "many.db", set(range(30))
    with migrated(f"sqlite:///{file}") as stores:
        for n in range(30):
            fields = {"id": f"pf_{n}", "tenant": "acme", "idempotency_key": None, "rows": 1}
            tape = [b"born %04d " % n * chance.randint(5, 60) for _ in range(3)]
            stores.portfolios.add(fields | {"plan": "{}", "findings": "{}"}, tape)
        for n in chance.sample(range(30), 22):
            stores.portfolios.cancel(f"pf_{n}")
            left.remove(n)
            assert {int(number) for number in re.findall(rb"born (\d{4})", on_disk(file))} == left


@pytest.mark.parametrize("repeats", [1, 100, 400, 1000])
def test_no_part_of_a_portfolio_is_on_a_page_whose_rows_sqlite_may_move(tmp_path, repeats):
    file, text = tmp_path / "pages.db", BORN * repeats
    fields = {"id": "pf_1", "tenant": "acme", "idempotency_key": None, "rows": 1}
    with migrated(f"sqlite:///{file}") as stores:
        job = stores.portfolios.add(fields | {"plan": text, "findings": text}, [text.encode()])
        assert job.plan == job.findings == stores.portfolios.part(job.id, "tape").decode() == text
    data = file.read_bytes()
    size = int.from_bytes(data[16:18])
    pages = [data[start : start + size] for start in range(0, len(data), size)]
    # A page of rows begins with its type, 13. An overflow page begins with the next one's number.
    assert {page[0] for page in pages if BORN.encode() in page} == {0}


def test_a_purge_leaves_no_stray_piece_of_rows_that_sqlite_has_moved(tmp_path):
    chance, file, now = random.Random(1), tmp_path / "many.db", datetime.now(UTC)
    rows = [
        QuoteRow(
            f"q_{n}", f"t{chance.randrange(6)}", "premium", f"{chance.random()} case {n:04}", now,
            None, None, f"case {n:04}".center(chance.randint(300, 1700)),
        )
        for n in range(4000)
    ]  # fmt: skip
    with migrated(f"sqlite:///{file}") as stores:
        stores.quotes.add_all(rows)
        for tenant in range(4):
            stores.quotes.purge(datetime.now(UTC), f"t{tenant}")
        assert stores.database.erase_deleted(thoroughly=True)
        found = {int(number) for number in re.findall(rb"case (\d{4})", on_disk(file))}
    assert found == {n for n, row in enumerate(rows) if row.tenant in ("t4", "t5")}
