"""A quote as tables in a terminal."""

from collections.abc import Iterator
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from app.quotes.replies import Quote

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
    for name, rows in _lists(result):
        listed = _table(*rows[0])
        for cells in rows[1:]:
            listed.add_row(*map(_shown, cells))
        console.print(name, listed)
    for warning in quote["warnings"]:
        console.print(f"Warning: {warning['message']}", style="yellow")
    console.print("Use --json for the cash flows and every assumption.", style="dim")


def _lists(result: dict[str, Any]) -> Iterator[tuple[str, list[list[Any]]]]:
    """Each table's title, and its heading and rows."""
    for name in ("alpha_cuts", "reports"):
        if rows := result.get(name):
            heading = list(map(_words, rows[0]))
            yield _words(name).capitalize(), [heading, *(list(row.values()) for row in rows)]
    if methods := result.get("by_method"):
        yield "Annual premium by method", _methods(methods, result.get("simulation"))
    if grid := result.get("sensitivity"):
        heading = ["months", *(f"{rate:.2%}" for rate in grid["discount_rates"])]
        rows = zip(grid["life_expectancy_months"], grid["prices"], strict=True)
        yield "Price by life expectancy and yield", [heading, *([x, *each] for x, each in rows)]
    if compared := result.get("comparison"):
        rows = [
            [x["returns"]["model"], x["npv"]["mean"], *x["difference"].values()] for x in compared
        ]
        yield "Other models", [["model", "mean NPV", "difference", "standard error"], *rows]


def _methods(methods: dict[str, Any], simulation: dict[str, Any] | None) -> list[list[Any]]:
    rows: list[list[Any]] = [
        ["method", "exact", *(["simulated", "standard error"] if simulation else [])]
    ]
    for name, exact in methods.items():
        rows.append([_words(name), exact and exact["annual_premium"]])
        if simulation and (drawn := simulation["by_method"].get(name)):
            premium = drawn["annual_premium"] or {}
            rows[-1] += [premium.get("estimate"), premium.get("standard_error")]
    return rows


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
