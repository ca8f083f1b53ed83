"""A quote as tables in a terminal."""

from collections.abc import Iterator
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from app.quotes.schemas import Quote

_LISTS_SHOWN = ("alpha_cuts", "reports")
_LEFT_TO_JSON = {"quality", "percentiles", "by_method", "universal_life", "sensitivity"}


def print_quote(quote: Quote) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    result, assumed = quote["result"], quote["assumptions"]
    figures = _table("figure", "value")
    figures.columns[0].justify = "left"
    for row in _figures(result):
        figures.add_row(*row)
    console.print(f"{_words(quote['kind']).capitalize()} quote as of {assumed['valuation_date']}")
    for table in assumed["tables"]:
        console.print(f"Table: {table['name']} ({table['id']})")
    console.print(figures)
    for name in _LISTS_SHOWN:
        if rows := result.get(name):
            listed = _table(*map(_words, rows[0]))
            for each in rows:
                listed.add_row(*map(_shown, each.values()))
            console.print(_words(name).capitalize(), listed)
    for warning in quote["warnings"]:
        console.print(f"Warning: {warning['message']}", style="yellow")
    console.print("Use --json for the cash flows and every assumption.", style="dim")


def _table(*headings: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    for heading in headings:
        table.add_column(heading, justify="right", overflow="fold")
    return table


def _figures(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in values.items():
        label = prefix + _words(name)
        if name in _LEFT_TO_JSON or isinstance(value, list):
            continue
        if not isinstance(value, dict):
            yield label, _shown(value)
        elif "mode" in value:
            yield label, " / ".join(_shown(value[end]) for end in ("low", "mode", "high"))
        else:
            yield from _figures(value, f"{label}: ")


def _words(name: str) -> str:
    return name.replace("_", " ")


def _shown(value: Any) -> str:
    if not isinstance(value, float):
        return "none" if value is None else str(value)
    return f"{value:,.2f}" if abs(value) >= 1000 else f"{value:.6g}"
