from concurrent.futures import ThreadPoolExecutor

from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

import app.storage.stores  # noqa: F401  (each store adds its tables to the metadata)
import migrations
from app.storage.database import metadata
from tests.support.access import migrated
from tests.support.servers import run_command


def drift(connection):
    options = {"compare_type": True, "compare_server_default": True}
    return compare_metadata(MigrationContext.configure(connection, opts=options), metadata)


def test_the_migrations_make_exactly_the_schema_that_the_code_uses(database_url):
    with migrated(database_url) as services, services.database.writing() as connection:
        assert drift(connection) == []
        connection.execute(text("ALTER TABLE quotes ADD COLUMN stray INTEGER"))
        assert [change[0] for change in drift(connection)] == ["remove_column"]


def test_processes_that_start_together_migrate_once(database_url):
    with ThreadPoolExecutor(3) as pool:
        ended = list(
            pool.map(lambda _: run_command("migrate", database_url=database_url), range(3))
        )
    said = f"The database is at revision {migrations.latest_revision()}.\n"
    assert [(each.returncode, each.stdout, each.stderr) for each in ended] == [(0, said, "")] * 3


def test_a_database_from_a_later_version_is_refused_and_left_alone(database_url):
    with migrated(database_url) as services:
        with services.database.writing() as connection:
            connection.execute(text("UPDATE alembic_version SET version_num = '9000'"))
        ended = run_command("migrate", database_url=database_url)
        assert ended.returncode == 1
        assert ended.stderr.startswith("Error: The database is at revision 9000")
        with services.database.reading() as connection:
            assert migrations.current_revision(connection) == "9000"
