"""Fixtures that every test can use: real databases, and real servers on them."""

import hypothesis
import pytest

from tests.support.databases import fresh_database
from tests.support.servers import Server, run_command

hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("seeded")

_SERVER_FIXTURES = {"client", "postgres_client", "database_url", "postgres_url", "browser"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Only the tests that need no server.")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        slow = {item for item in items if _needs_a_server(item)}
        config.hook.pytest_deselected(items=list(slow))
        items[:] = [item for item in items if item not in slow]


def _needs_a_server(item):
    """Whether a test uses a server's fixture, or is in a module that starts processes itself."""
    starts_its_own = any(x is Server or x is run_command for x in vars(item.module).values())
    fixtures = set(item.fixturenames)
    return starts_its_own or "each_client" in fixtures or not fixtures.isdisjoint(_SERVER_FIXTURES)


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
