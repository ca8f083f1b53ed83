"""What an earlier version stored must still open, read and replay."""

import json
import shutil
from contextlib import closing
from datetime import UTC, datetime

import pytest
from sqlalchemy import MetaData, select

import migrations
from app.storage.database import Database
from tests.support.documents import RELEASES, finished
from tests.support.replies import checked, holds
from tests.support.servers import Server


def restore(file, database_url, scratch):
    """Make the schema of the file's own revision in the empty database, and copy the rows over."""
    source_url = f"sqlite:///{shutil.copy(file, scratch / 'released.db')}"
    if database_url.startswith("sqlite"):
        return source_url
    with (
        closing(Database(source_url)) as source,
        closing(Database(database_url)) as target,
        source.reading() as old,
        target.writing() as new,
    ):
        migrations.upgrade(new, migrations.current_revision(old))
        tables = MetaData()
        tables.reflect(old, only=lambda name, _: name != "alembic_version")
        for table in tables.sorted_tables:
            for row in old.execute(select(table)):
                new.execute(table.insert(), {name: in_utc(x) for name, x in row._asdict().items()})
    return database_url


def in_utc(value):
    return value.replace(tzinfo=UTC) if isinstance(value, datetime) else value


each_release = pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda x: x.name)


@each_release
def test_the_jobs_that_a_release_left_unfinished_are_finished(release, database_url, tmp_path):
    results = json.loads((release / "unfinished.json").read_text())
    url = restore(release / "unfinished.db", database_url, tmp_path)
    with Server(url, tmp_path) as server, server.client() as client:
        for job_id, then in results.items():
            job = finished(client, job_id)
            assert job["status"] == "done", job["error"]
            assert holds(job["result"], then, tolerance=1e-7)
            rows = client.get(f"/v1/portfolios/{job_id}/results.csv").text.splitlines()[1:]
            assert len(rows) == then["policies"]
            client.get(f"/v1/portfolios/{job_id}/results.xlsx").raise_for_status()


@each_release
def test_a_releases_database_migrates_opens_and_replays(release, database_url, tmp_path):
    stored = json.loads((release / "stored.json").read_text())
    url = restore(release / "lifequote.db", database_url, tmp_path)
    with Server(url, tmp_path) as server, server.client(stored["key"]) as client:
        for address, then in stored["replies"].items():
            now = client.get(address).raise_for_status()
            assert now.text == then or holds(now.json(), json.loads(then)), address
        for number, quote_id in enumerate(stored["quotes"]):
            assert checked(client.post(f"/v1/quotes/{quote_id}/replay"))["differences"] == []
            quote = checked(client.get(f"/v1/quotes/{quote_id}"))
            retried = client.post(
                f"/v1/quotes/{quote['kind'].replace('_', '-')}",
                json=quote["request"],
                headers={"Idempotency-Key": str(number)},
            )
            assert retried.json() == quote
