"""Bring a database up to this version's schema. Files in `versions/` are named `NNNN_words.py`."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

_HERE = Path(__file__).parent
_LOCK = 0x6C696665  # any number that all processes agree on


class NewerDatabase(Exception):
    """A later version has migrated the database, and this one might misread it."""


def latest_revision() -> str:
    return max(file.name[:4] for file in (_HERE / "versions").glob("[0-9]*.py"))


def current_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return revision


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Call within a write transaction. Of several processes, one migrates and the others wait."""
    if connection.dialect.name == "postgresql":
        connection.execute(text("SELECT pg_advisory_xact_lock(:lock)"), {"lock": _LOCK})
    current, latest = current_revision(connection), latest_revision()
    if current == latest:
        return
    if current is not None and current > latest:
        raise NewerDatabase(
            f"The database is at revision {current}, and this lifequote knows only up to {latest}. "
            "Install the newer version, or restore a backup made before the upgrade."
        )
    # Alembic is slow to import, and an ordinary start has no need of it.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_HERE).replace("%", "%%"))
    command.upgrade(config, revision)
