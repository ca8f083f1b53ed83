"""One database, and the store of each thing that is kept in it."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import migrations
from app.settings import Settings
from app.storage.database import Database
from app.storage.keys import KeyStore
from app.storage.portfolios import PortfolioStore
from app.storage.quotes import QuoteStore
from app.storage.tables import TableStore


class Stores:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(
            settings.database_url, settings.database_timeout_seconds, settings.database_connections
        )
        self.keys = KeyStore(self.database)
        self.tables = TableStore(self.database)
        self.quotes = QuoteStore(self.database)
        self.portfolios = PortfolioStore(self.database)

    def migrate(self) -> None:
        """On a connection of its own, as a migration may outlast the time-out of requests."""
        with closing(Database(self.settings.database_url)) as own, own.writing() as connection:
            migrations.upgrade(connection)

    def check_writable(self) -> None:
        """Raise the reason why a quote could not be stored now, if there is one."""
        self.database.check_writable()
        if self.database.was_full:
            self.quotes.try_a_write()
            self.database.was_full = False

    def close(self) -> None:
        self.database.close()


@contextmanager
def open_stores(settings: Settings) -> Iterator[Stores]:
    """The stores, with the database migrated, for a program that serves no requests."""
    with closing(Stores(settings)) as stores:
        stores.migrate()
        yield stores
