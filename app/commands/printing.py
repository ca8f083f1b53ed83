"""The console, the tables and the warnings that every command prints in the same way."""

from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table

from app.shapes.replies import Warnings


def plain_console() -> Console:
    """A console that prints a user's text as it is, and reads no markup in it."""
    return Console(markup=False, emoji=False, highlight=False)


def table_of(headings: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> Table:
    """The first `labels` columns hold text. The others hold figures, and are set to the right."""
    table = Table(box=box.SIMPLE_HEAD)
    for index, heading in enumerate(headings):
        table.add_column(heading, justify="left" if index < labels else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    return table


def print_table(
    console: Console, headings: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1
) -> None:
    console.print(table_of(headings, rows, labels))


def print_warnings(console: Console, warnings: Warnings) -> None:
    for warning in warnings:
        console.print(f"Warning: {warning['message']}", style="yellow")
