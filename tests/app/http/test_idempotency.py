from datetime import UTC, datetime

import pytest

from app.examples import example
from app.storage.quotes import quotes
from tests.support.access import SETTLEMENT, migrated
from tests.support.portfolios import POLICY, post_tape
from tests.support.replies import checked, refusals


def post(client, key):
    return client.post(SETTLEMENT, json=example("settlement"), headers={"Idempotency-Key": key})


@pytest.mark.parametrize(
    ("bare", "quoted"),
    [("order 7", '"order 7"'), (r'a"b\c', r'"a\"b\\c"'), ("k" * 255, f'"{"k" * 255}"')],
    ids=["plain", "escaped", "longest"],
)
def test_a_quoted_key_is_the_same_key_as_the_bare_one(client, bare, quoted):
    first, retry = post(client, quoted), post(client, bare)
    assert checked(first) == checked(retry)
    assert retry.headers["idempotent-replayed"] == "true"


def test_a_key_that_is_too_long_is_refused(client):
    assert "255" in refusals(post(client, "k" * 256))["/Idempotency-Key"]


def test_portfolios_read_a_quoted_key_alike(client):
    jobs = [post_tape(client, [POLICY], {"Idempotency-Key": key}) for key in ('"tape 7"', "tape 7")]
    assert checked(jobs[0])["id"] == checked(jobs[1])["id"]


def test_a_key_that_the_first_release_stored_with_its_quotes_is_still_found(tmp_path):
    row = {"id": "q_1", "tenant": "acme", "kind": "premium", "document": "{}"}
    with migrated(f"sqlite:///{tmp_path}/old.db") as stores:
        with stores.database.writing() as connection:
            insert = quotes.insert().values(created_at=datetime.now(UTC), idempotency_key='"abc"')
            connection.execute(insert, row)
        assert stores.quotes.with_key("acme", "abc").id == "q_1"
