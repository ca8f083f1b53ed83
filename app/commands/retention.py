"""`lifequote quotes purge` and `lifequote portfolios purge`."""

from datetime import UTC, datetime
from typing import Annotated, Literal

import typer

from app.commands.terminal import opened

commands = typer.Typer()
_quotes = typer.Typer(help="Delete old quotes from the database.", no_args_is_help=True)
_portfolios = typer.Typer(help="Delete old portfolios from the database.", no_args_is_help=True)
commands.add_typer(_quotes, name="quotes")
commands.add_typer(_portfolios, name="portfolios")

Before = Annotated[
    datetime,
    typer.Option(
        formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Delete those made before this day (UTC)."
    ),
]
Tenant = Annotated[str | None, typer.Option(metavar="NAME", help="Delete only this tenant's.")]


@_quotes.command("purge")
def purge_quotes(before: Before, tenant: Tenant = None) -> None:
    """Delete old quotes for good."""
    _purge("quotes", before, tenant)


@_portfolios.command("purge")
def purge_portfolios(before: Before, tenant: Tenant = None) -> None:
    """Delete old portfolios for good.

    Their tapes and results go with them, whether they are finished or not.
    """
    _purge("portfolios", before, tenant)


def _purge(what: Literal["quotes", "portfolios"], before: datetime, tenant: str | None) -> None:
    with opened() as stores:
        store = stores.quotes if what == "quotes" else stores.portfolios
        count = store.purge(before.replace(tzinfo=UTC), tenant)
        typer.echo(f"Deleted {count:,} {what} made before {before:%Y-%m-%d}.")
        if not stores.database.erase_deleted(thoroughly=True):
            raise OSError(
                "They are still readable in SQLite's files, which another program, such as a "
                "backup, is reading. Run this again when it has finished."
            )
