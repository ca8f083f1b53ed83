"""A database that holds the miscopied AM92: new work gets the right table, and old work its own."""

from contextlib import closing

import pytest
from sqlalchemy import text

from app.files.tables import library
from app.portfolios.jobs.runner import run_job
from app.portfolios.jobs.settings import JobSettings
from app.storage.database import Database
from app.storage.leases import claim
from app.storage.tables import TableStore
from tests.support.portfolios import POLICY, ended, post_tape
from tests.support.replies import checked
from tests.support.servers import Server

AM92 = "soa:2360"
FIRST_YEAR, MISCOPIED, PUBLISHED = 0.005774, 0.00776, 0.00868


def quote_and_job(client, table_id):
    body = {
        "insured": {"age": 60, "mortality": {"table": table_id}},
        "interest": 0.04,
        "product": {"type": "term", "benefit": 100_000, "term": 2},
    }
    job = post_tape(client, [POLICY | {"age": 60}], mortality={"table": table_id})
    return checked(client.post("/v1/quotes/premium", json=body), 201), checked(job, 202)


def miscopied_table(client):
    table = library.find(AM92).content
    select = {"60": [FIRST_YEAR, MISCOPIED]}
    body = {"first_age": table.first_age, "rates": table.rates, "select_rates": select}
    return checked(client.post("/v1/tables", json=body), 201)


def pass_off_as_am92(database_url, table_id):
    """Leave the database as release 0.1.0 would have, had this upload been its copy of AM92."""
    statements = [
        "UPDATE mortality_tables SET id = :new, tenant = '', read_as = '{}' WHERE id = :old",
        "UPDATE quotes SET document = replace(document, :old, :new)",
        "UPDATE portfolios SET plan = replace(plan, :old, :new)",
        "UPDATE portfolios SET findings = replace(findings, :old, :new)",
    ]
    with closing(Database(database_url)) as database, database.writing() as connection:
        for statement in statements:
            connection.execute(text(statement), {"old": table_id, "new": AM92})


def premium(second_year):
    return pytest.approx(1e5 * (FIRST_YEAR / 1.04 + (1 - FIRST_YEAR) * second_year / 1.04**2))


def run_queued_jobs(database_url):
    with closing(Database(database_url)) as database:
        while lease := claim(database, 600):
            run_job(lease, TableStore(database), JobSettings(job_processes=1))


def test_old_work_keeps_its_copy_and_new_work_gets_the_corrected_one(tmp_path):
    database_url = f"sqlite:///{tmp_path / 'old.db'}"
    with Server(database_url, tmp_path, run_jobs=False) as server, server.client() as client:
        old_table = miscopied_table(client)
        old_quote, queued = quote_and_job(client, old_table["id"])
        pass_off_as_am92(database_url, old_table["id"])

        new_quote, new_job = quote_and_job(client, AM92)
        assert old_quote["result"]["single_premium"] == premium(MISCOPIED)
        assert new_quote["result"]["single_premium"] == premium(PUBLISHED)
        for quote in (old_quote, new_quote):
            assert checked(client.post(f"/v1/quotes/{quote['id']}/replay"))["differences"] == []

        old_copy = {"content_hash": old_table["content_hash"]}
        for query, rate in ((old_copy, MISCOPIED), ({}, PUBLISHED)):
            table = checked(client.get(f"/v1/tables/{AM92}", params=query))
            assert (table["id"], table["select_rates"]["60"][1]) == (AM92, rate)
        assert client.get("/v1/tables/sult", params=old_copy).status_code == 404

        _, on_old_rates = quote_and_job(client, miscopied_table(client)["id"])
        run_queued_jobs(database_url)
        prices = [ended(client, x)["result"]["price"] for x in (queued, on_old_rates, new_job)]
        assert prices[0] == prices[1] != prices[2]
