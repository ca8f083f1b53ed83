"""`lifequote quotes purge` and `lifequote portfolios purge`."""

from datetime import UTC, datetime
from typing import Annotated, Literal

import typer

from app.commands.terminal import opened

commands = typer.Typer()
_quotes = typer.Typer(help="Look after stored quotes.", no_args_is_help=True)
_portfolios = typer.Typer(help="Look after stored portfolios.", no_args_is_help=True)
commands.add_typer(_quotes, name="quotes")
commands.add_typer(_portfolios, name="portfolios")

Before = Annotated[
    datetime,
    typer.Option(formats=["%Y-%m-%d"], help="Delete those made before this day (UTC)."),
]
Tenant = Annotated[str | None, typer.Option(help="Only this tenant's.")]


@_quotes.command("purge")
def purge_quotes(before: Before, tenant: Tenant = None) -> None:
    """Delete old quotes for good."""
    _purge("quotes", before, tenant)


@_portfolios.command("purge")
def purge_portfolios(before: Before, tenant: Tenant = None) -> None:
    """Delete old portfolios for good, with their tapes and results, finished or not."""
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
