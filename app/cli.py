"""The `lifequote` command."""

from typing import Annotated

import typer

from app.commands import experience, keys, portfolios, quotes, tables, worker
from app.commands.terminal import opened
from domain import ENGINE_VERSION

commands = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # The boxed help shows each argument's Python type.
)
for group in (quotes, portfolios, experience, worker, tables, keys):
    commands.add_typer(group.commands)


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"lifequote {ENGINE_VERSION}")
        raise typer.Exit


@commands.callback()
def options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Price life settlements and life insurance."""


@commands.command()
def serve(
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="The address to listen on.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="NUMBER", help="The port to listen on.")
    ] = 8000,
    workers: Annotated[
        int, typer.Option(min=1, metavar="COUNT", help="How many processes answer requests.")
    ] = 1,
) -> None:
    """Serve the API and the quote desk.

    The database is lifequote.db in this folder, unless LIFEQUOTE_DATABASE_URL names another.
    """
    from app.commands import server

    server.serve(host, port, workers)


@commands.command()
def migrate() -> None:
    """Bring the database up to this version.

    Every command that uses the database also does this when it starts.
    """
    from migrations import latest_revision

    with opened():
        typer.echo(f"The database is at revision {latest_revision()}.")


@commands.command("compile")
def compile_loops() -> None:
    """Compile the pricing loops ahead of time.

    They are kept in numba's cache, so that later runs only load them.
    """
    from app.warmup import exercise_loops
    from domain.compiled import running_as

    with running_as("machine_code"):
        exercise_loops()
    typer.echo("The pricing loops are compiled.")


def main() -> None:
    commands()
