"""A Dask cluster that cannot do the work says so."""

import pytest

from app.portfolios.jobs.cluster import ClusterUnusable, open_cluster
from domain import ENGINE_VERSION
from tests.support.portfolios import POLICY, dask_cluster, dask_worker, ended, job_when, post_tape
from tests.support.replies import checked, warning_codes
from tests.support.servers import Server


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """Of a scheduler without workers."""
    with dask_cluster(tmp_path_factory.mktemp("dask"), workers=0) as (address, _):
        yield address


def test_a_job_says_that_it_waits_for_workers_until_one_joins(address, tmp_path):
    with (
        Server(f"sqlite:///{tmp_path}/jobs.db", tmp_path, dask_scheduler=address) as server,
        server.client() as client,
    ):
        job = checked(post_tape(client, [POLICY]))
        job_when(client, job, lambda now: "no_workers" in warning_codes(now))
        assert "has no workers" in server.log.read_text()
        with dask_worker(address, tmp_path):
            done = ended(client, job)
    assert done["status"] == "done"
    assert "no_workers" not in warning_codes(done)


def test_a_worker_of_another_version_runs_nothing(address, tmp_path):
    older, trace = tmp_path / "older.py", tmp_path / "ran"
    older.write_text("import domain\ndomain.ENGINE_VERSION = '0.0.9'\n")
    with dask_worker(address, tmp_path, "--preload", str(older)), open_cluster(address) as cluster:
        expected = f"has lifequote 0.0.9, and this job needs {ENGINE_VERSION}"
        with pytest.raises(ClusterUnusable, match=expected):
            cluster.result(cluster.submit(trace.touch))
    assert not trace.exists()
