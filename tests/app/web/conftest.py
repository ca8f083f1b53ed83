from types import SimpleNamespace

import pytest

from app.web.bundle import STATIC
from tests.support.browser import Visitor, chromium, settle, static_site
from tests.support.servers import Server, run_command


@pytest.fixture(scope="module")
def browser():
    """Not for the session: Playwright holds this thread's event loop, which others need."""
    with chromium() as started:
        yield started


@pytest.fixture
def visitor(browser):
    """Fails its test on any console error that the test has not excused."""
    visitor = Visitor(browser)
    yield visitor
    visitor.leave()


@pytest.fixture(scope="session")
def sources():
    """An origin that serves the desk's modules as they are, and outlasts every page."""
    with static_site(STATIC) as origin:
        yield origin


@pytest.fixture
def desk(visitor, client):
    """Opens a screen of the open service's desk."""
    return lambda screen="", **options: visitor.open(
        client.base_url.join(f"/#/{screen}"), **options
    )


@pytest.fixture
def priced(desk):
    """Opens a pricing screen, and waits for the price that it shows at once."""

    def open_priced(*screen, **options):
        page = desk(*screen, **options)
        settle(page)
        return page

    return open_priced


@pytest.fixture(scope="session")
def locked(tmp_path_factory):
    """A service that needs keys, and the folder of the one site that its browser key names."""
    folder, site = tmp_path_factory.mktemp("locked"), tmp_path_factory.mktemp("site")
    database_url = f"sqlite:///{folder / 'lifequote.db'}"

    def create_key(*options):
        made = run_command("keys", "create", "--tenant", "a", *options, database_url=database_url)
        assert made.returncode == 0, made.stderr
        return made.stdout.split()[-1]

    with static_site(site) as origin:
        keys = {"secret": create_key(), "public": create_key("--publishable", "--origin", origin)}
        with Server(database_url, folder) as server:
            yield SimpleNamespace(server=server, site=site, origin=origin, **keys)
