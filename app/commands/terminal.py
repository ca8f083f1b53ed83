"""What commands share: the database, and errors as plain lines with a failing exit code."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer

from domain.errors import InputError

if TYPE_CHECKING:
    from app.storage.stores import Stores


@contextmanager
def plain_errors() -> Iterator[None]:
    """Print an error that the user can mend, and exit with 1. Any other error passes through."""
    try:
        yield
    except Exception as error:
        lines = _explain(error)
        if not lines:
            raise
        typer.echo("Error: " + "\n".join(lines), err=True)
        raise typer.Exit(1) from None


def _explain(error: Exception) -> list[str]:
    from pydantic import ValidationError

    from app.shapes.errors import BadInput, from_input_error
    from app.storage.errors import FAILURES, reason
    from migrations import NewerDatabase

    if isinstance(error, InputError):
        error = from_input_error(error)
    if isinstance(error, BadInput):
        return error.lines() + [
            "  "
            + " ".join(f"--{name.replace('_', '-')} {value!r}" for name, value in choice.items())
            for choice in error.choices or []
        ]
    if isinstance(error, ValidationError):  # requests are validated elsewhere: these are settings
        return [f"LIFEQUOTE_{str(x['loc'][0]).upper()}: {x['msg']}." for x in error.errors()]
    if isinstance(error, FAILURES):
        return [f"Cannot use the database at LIFEQUOTE_DATABASE_URL: {reason(error)}"]
    return [str(error)] if isinstance(error, OSError | NewerDatabase) else []


@contextmanager
def opened() -> Iterator["Stores"]:
    """The configured database, migrated, for the length of a command."""
    from app.settings import Settings
    from app.storage.stores import open_stores

    with plain_errors(), open_stores(Settings()) as stores:
        yield stores
