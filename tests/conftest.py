"""Fixtures that every test can use: real databases, and real servers on them."""

import inspect

import hypothesis
import pytest
from hypothesis.internal.conjecture import providers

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
# Hypothesis also draws the literals in whichever of our modules are loaded, and has no setting for
# that. A test's examples would then depend on the tests that ran before it, and on unrelated code.
providers.is_local_module_file = lambda path: False

_STARTERS = {"LIFEQUOTE", "Popen", "chromium", "fresh_database", "getfixturevalue"}
"""The names by which a test gets to the `lifequote` command, a server of any kind or a browser."""


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Only the tests that need no server.")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        slow = {item for item in items if _needs_a_server(item)}
        config.hook.pytest_deselected(items=list(slow))
        items[:] = [item for item in items if item not in slow]


def _needs_a_server(item):
    """Whether a test or one of its fixtures uses any of `_STARTERS`, even through a helper."""
    fixtures = [x.func for each in item._fixtureinfo.name2fixturedefs.values() for x in each]
    waiting, seen = [item.function, *fixtures], set()
    while waiting:
        value = inspect.unwrap(waiting.pop())
        if value in seen or not value.__module__.startswith("tests."):
            continue
        seen.add(value)
        if inspect.isclass(value):
            waiting += filter(inspect.isfunction, vars(value).values())
            continue
        names = set(_names_used(value.__code__))
        if names & _STARTERS:
            return True
        used = map(value.__globals__.get, names)
        waiting += (x for x in used if inspect.isfunction(x) or inspect.isclass(x))
    return False


def _names_used(code):
    yield from code.co_names
    for inner in filter(inspect.iscode, code.co_consts):
        yield from _names_used(inner)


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
