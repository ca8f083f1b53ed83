"""The `lifequote` command. Each feature's `cli` module imports its heavy parts only when run."""

from typing import Annotated

import typer

from app.access import cli as access
from app.portfolios import cli as portfolios
from app.quotes import cli as quotes
from app.tables import cli as tables

commands = typer.Typer(
    help="Price life settlements and life insurance.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for feature in (quotes, portfolios, tables, access):
    commands.add_typer(feature.commands)


@commands.command()
def serve(
    host: Annotated[str, typer.Option(help="Address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(help="Port to listen on.")] = 8000,
    workers: Annotated[int, typer.Option(min=1, help="Number of processes.")] = 1,
) -> None:
    """Migrate the database, and serve the API and the quote desk."""
    import uvicorn

    uvicorn.run("app.main:create_app", factory=True, host=host, port=port, workers=workers)


def main() -> None:
    commands()
