"""What commands share: the database, and errors as plain lines with a failing exit code."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from domain.errors import InputError, within

if TYPE_CHECKING:
    from app.services import Services
    from app.settings import Settings
    from app.shapes.mistakes import Path
    from app.tables.record import TableRecord, Tables


@contextmanager
def plain_errors() -> Iterator[None]:
    from pydantic import ValidationError
    from sqlalchemy.exc import ArgumentError, DBAPIError

    from app.database import AWAY, reason
    from app.problems import Problem, from_input_error
    from migrations import NewerDatabase

    try:
        yield
    except (InputError, Problem) as error:
        problem = error if isinstance(error, Problem) else from_input_error(error)
        fields = problem.extra.get("errors", [{"pointer": "", "detail": problem.detail}])
        lines = [f"{each['pointer']}: {each['detail']}".removeprefix(": ") for each in fields]
        lines += [
            "  "
            + " ".join(f"--{name.replace('_', '-')} {value!r}" for name, value in choice.items())
            for choice in problem.extra.get("choices", [])
        ]
    except ValidationError as error:  # requests are validated elsewhere, so these are settings
        lines = [f"LIFEQUOTE_{str(x['loc'][0]).upper()}: {x['msg']}." for x in error.errors()]
    except (*AWAY, DBAPIError, ArgumentError) as error:
        lines = [f"Cannot use the database at LIFEQUOTE_DATABASE_URL: {reason(error)}"]
    except (OSError, NewerDatabase) as error:
        lines = [str(error)]
    else:
        return
    typer.echo("Error: " + "\n".join(lines), err=True)
    raise typer.Exit(1)


@contextmanager
def opened() -> Iterator["Services"]:
    """The configured database, migrated, for the length of a command."""
    from app.services import Services
    from app.settings import Settings

    with plain_errors():
        services = Services(Settings())
        try:
            services.migrate()
            yield services
        finally:
            services.close()


def local_table(table_id: str, tenant: str, settings: "Settings") -> "TableRecord":
    """A table for a command that needs no server. Only an uploaded one opens the database."""
    from app.services import Services
    from app.tables import library

    if record := library.find(table_id):
        return record
    services = Services(settings)
    try:
        services.migrate()
        return services.tables.get(tenant, table_id)
    finally:
        services.close()


def local_tables(
    wanted: Iterable[tuple["Path", str]], tenant: str, settings: "Settings"
) -> "Tables":
    """The tables that a request names; an unknown one is refused at its place there."""
    tables = {}
    for path, table_id in wanted:
        with within(*path):
            tables[table_id] = local_table(table_id, tenant, settings)
    return tables
