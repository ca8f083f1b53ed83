"""Find the tables that a request names when no service is running."""

from collections.abc import Callable, Iterable

from app.files.tables import library
from app.settings import Settings
from app.shapes.mistakes import Path
from app.shapes.tables import TableRecord, Tables
from domain.errors import within


def local_table(table_id: str, tenant: str, settings: Settings) -> TableRecord:
    """Only an uploaded table opens the database."""
    if record := library.find(table_id):
        return record
    from app.storage.stores import open_stores  # SQLAlchemy is slow to import

    with open_stores(settings) as stores:
        return stores.tables.get(tenant, table_id)


def local_tables(wanted: Iterable[tuple[Path, str]], tenant: str, settings: Settings) -> Tables:
    """The tables that a request names, from the library or from the tenant's uploads."""
    return find_tables(wanted, lambda table_id: local_table(table_id, tenant, settings))


def find_tables(wanted: Iterable[tuple[Path, str]], find: Callable[[str], TableRecord]) -> Tables:
    """Look up each id with `find`. An unknown one is refused at its place in the request."""
    tables = {}
    for path, table_id in wanted:
        with within(*path):
            tables[table_id] = find(table_id)
    return tables
