"""Jobs on PostgreSQL while workers, servers, Dask and the database itself die."""

import functools
import os
from contextlib import closing, contextmanager

import distributed
import psutil
import psycopg
import pytest

from app.examples import example
from app.portfolios.jobs.runner import MOST_ATTEMPTS
from app.storage.database import Database
from app.storage.leases import LeaseLost, claim
from tests.support.faults import OwnPostgres
from tests.support.holds import HOLDABLE, hold_portfolios
from tests.support.portfolios import (
    POLICY,
    PORTFOLIOS,
    are_gone,
    assert_same_figures,
    csv_rows,
    dask_cluster,
    ended,
    made_up,
    post_tape,
    under_way,
    valued,
    worker,
)
from tests.support.replies import checked
from tests.support.servers import Server, free_port, wait_until

TAPE = made_up(60)
SLOW = {"job_block_policies": 2, "job_lease_seconds": 2}


@pytest.fixture(autouse=True)
def hold(tmp_path):
    """Jobs stop at the tenth of the tape's thirty blocks, until this names another or None."""
    hold_portfolios(tmp_path, 10)
    return functools.partial(hold_portfolios, tmp_path)


@functools.cache
def undisturbed():
    return valued(TAPE).result


@contextmanager
def serving(database_url, folder, **settings):
    with (
        Server(database_url, folder, program=HOLDABLE, **SLOW, **settings) as server,
        server.client() as client,
    ):
        yield server, client


def assert_whole(client, job):
    job = ended(client, job)
    assert_same_figures(job["result"], undisturbed())
    priced = csv_rows(client.get(f"{PORTFOLIOS}/{job['id']}/results.csv").text)
    assert [row["policy_id"] for row in priced] == [row["policy_id"] for row in TAPE]


def stored_parts(database_url):
    with psycopg.connect(database_url) as connection:
        return {kind for (kind,) in connection.execute("SELECT kind FROM portfolio_parts")}


def test_another_worker_finishes_the_job_of_one_that_was_killed(postgres_url, tmp_path, hold):
    with serving(postgres_url, tmp_path, run_jobs=False) as (_, client):
        job = checked(post_tape(client, TAPE), 202)
        with worker(postgres_url, tmp_path, job_processes=2, **SLOW) as first:
            under_way(client, job)
            children = first.children(recursive=True)
            first.kill()
        wait_until(lambda: are_gone(children), "the killed worker's children to end")
        assert len(children) >= 2
        under_way(client, job)

        hold(None)
        with worker(postgres_url, tmp_path, job_processes=1, **SLOW):
            assert_whole(client, job)
        assert stored_parts(postgres_url) == {"values"}


def test_a_worker_taken_for_dead_can_save_nothing_more(database_url, tmp_path):
    with (
        serving(database_url, tmp_path, run_jobs=False) as (_, client),
        closing(Database(database_url)) as database,
    ):
        job = checked(post_tape(client, [POLICY]), 202)
        stale = claim(database, seconds=-1)
        fresh = claim(database, seconds=60)
        assert fresh.job.id == stale.job.id == job["id"]
        assert claim(database, seconds=60) is None
        for write in (
            stale.renew,
            lambda: stale.save(0, [b""], b""),
            lambda: stale.finish(b"", False),
        ):
            with pytest.raises(LeaseLost):
                write()

        fresh.release(counts_as_attempt=True)
        for _ in range(MOST_ATTEMPTS):
            claim(database, seconds=-1)
        with worker(database_url, tmp_path):
            assert ended(client, job)["error"]["code"] == "job_failed"


def test_a_running_job_is_cancelled_while_quotes_are_served(postgres_url, tmp_path, hold):
    with serving(postgres_url, tmp_path, job_processes=1) as (server, client):
        job = checked(post_tape(client, TAPE), 202)
        under_way(client, job)
        priorities = [x.nice() for x in psutil.Process(server.process.pid).children()]
        assert max(priorities) >= 10
        assert client.post("/v1/quotes/settlement", json=example("settlement")).status_code == 201

        cancelled = checked(client.delete(f"{PORTFOLIOS}/{job['id']}"), 200)
        hold(None)

        assert ended(client, post_tape(client, [POLICY]).json())["status"] == "done"
        assert ended(client, job) == cancelled
        assert cancelled["status"] == "cancelled"
        for each in checked(client.get(PORTFOLIOS))["data"]:
            assert client.delete(f"{PORTFOLIOS}/{each['id']}").status_code == 204
        assert stored_parts(postgres_url) == set()


def test_a_job_outlasts_a_stopped_and_a_killed_server_and_no_process_does(tmp_path, hold):
    url, job = f"sqlite:///{tmp_path / 'jobs.db'}", None
    for end, block in (("terminate", 10), ("kill", 20)):
        hold(0)
        with serving(url, tmp_path, job_processes=2) as (server, client):
            job = job or checked(post_tape(client, TAPE), 202)
            progress = client.get(f"{PORTFOLIOS}/{job['id']}").json()["progress"]
            hold(block)
            under_way(client, job, beyond=progress)
            children = psutil.Process(server.process.pid).children(recursive=True)
            getattr(server.process, end)()
            wait_until(functools.partial(are_gone, children), "the server's children to end")
            assert len(children) >= 3
    hold(None)
    with serving(url, tmp_path, job_processes=1) as (_, client):
        assert_whole(client, job)


def test_a_job_goes_on_when_the_database_comes_back(tmp_path, hold):
    with (
        OwnPostgres() as postgres,
        serving(postgres.url, tmp_path, job_processes=1) as (server, client),
    ):
        job = checked(post_tape(client, TAPE), 202)
        under_way(client, job)
        postgres.crash()
        hold(None)
        wait_until(lambda: "portfolios_paused" in server.log.read_text(), "the worker to notice")
        postgres.start()
        assert_whole(client, job)


def test_dask_finishes_a_job_when_one_of_two_workers_is_killed(postgres_url, tmp_path, hold):
    with (
        dask_cluster(tmp_path) as (address, [doomed, _]),
        distributed.Client(address, set_as_default=False) as dask,
        serving(postgres_url, tmp_path, dask_scheduler=address) as (_, client),
    ):
        dask.wait_for_workers(2)
        [name] = [name for name, pid in dask.run(os.getpid).items() if pid == doomed.pid]
        job = checked(post_tape(client, TAPE), 202)
        under_way(client, job)
        doomed.suspend()
        hold(None)
        wait_until(lambda: dask.processing()[name], "a block that will be lost with its worker")
        doomed.kill()
        assert_whole(client, job)


def test_a_job_goes_on_when_the_dask_scheduler_comes_back(postgres_url, tmp_path, hold):
    port = free_port()
    with serving(postgres_url, tmp_path, dask_scheduler=f"tcp://127.0.0.1:{port}") as (_, client):
        with dask_cluster(tmp_path, port, workers=1):
            job = checked(post_tape(client, TAPE), 202)
            under_way(client, job)
        hold(None)
        with dask_cluster(tmp_path, port, workers=1):
            assert_whole(client, job)
