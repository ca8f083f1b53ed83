"""Fixtures that every test can use: real databases, and real servers on them."""

import hypothesis
import pytest

from tests.support.databases import fresh_database
from tests.support.servers import Server

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("seeded")


def _shared_client(backend, tmp_path_factory):
    folder = tmp_path_factory.mktemp(backend)
    with (
        fresh_database(backend, folder) as url,
        Server(url, folder) as server,
        server.client() as client,
    ):
        yield client


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    """A client of one open service on SQLite. Tests share it, so none may create a key there."""
    yield from _shared_client("sqlite", tmp_path_factory)


@pytest.fixture(scope="session")
def postgres_client(tmp_path_factory):
    """The same on PostgreSQL."""
    yield from _shared_client("postgresql", tmp_path_factory)


@pytest.fixture(params=["client", "postgres_client"], ids=["sqlite", "postgresql"])
def each_client(request):
    """Runs a test once on each database."""
    return request.getfixturevalue(request.param)


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """An empty database of each kind, for this test alone."""
    with fresh_database(request.param, tmp_path) as url:
        yield url


@pytest.fixture
def postgres_url(tmp_path):
    """An empty PostgreSQL database, for this test alone."""
    with fresh_database("postgresql", tmp_path) as url:
        yield url
