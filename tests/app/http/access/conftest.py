"""One service with keys: two tenants, and a browser key of the first."""

from types import SimpleNamespace

import pytest

from tests.support.access import SITE, new_key
from tests.support.databases import fresh_database
from tests.support.servers import Server


@pytest.fixture(scope="session")
def guarded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guarded")
    with fresh_database("sqlite", folder) as url:
        acme, rival = new_key(url, "acme"), new_key(url, "rival")
        browser = new_key(url, "acme", SITE)
        new_key(url, "rival", "https://rival.example")
        with (
            Server(url, folder) as server,
            server.client() as nobody,
            server.client(acme) as acme_client,
            server.client(rival) as rival_client,
            server.client(browser) as page,
        ):
            page.headers["Origin"] = SITE
            yield SimpleNamespace(
                server=server, nobody=nobody, acme=acme_client, rival=rival_client, page=page
            )
