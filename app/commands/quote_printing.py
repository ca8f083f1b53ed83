"""A quote as tables in a terminal."""

from collections.abc import Iterator
from typing import Any

from app.commands.printing import plain_console, print_table, print_warnings, table_of
from app.quotes.replies import Quote
from app.shapes.figures import short_figure

_LEFT_TO_JSON = {"quality", "percentiles", "by_method", "sensitivity", "note"}


def print_quote(quote: Quote) -> None:
    console = plain_console()
    result, assumed = quote["result"], quote["assumptions"]
    console.print(f"{_words(quote['kind']).capitalize()} quote as of {assumed['valuation_date']}")
    for table in assumed["tables"]:
        console.print(f"Table: {table['name']} ({table['id']})")
    print_table(console, ["figure", "value"], _figures(result))
    for name, (headings, *rows) in _lists(result):
        shown = ([_shown(cell) for cell in row] for row in rows)
        console.print(name, table_of(headings, shown, labels=0))
    if tax := result.get("proceeds", {}).get("tax"):
        console.print(tax["note"])
    print_warnings(console, quote["warnings"])
    console.print("Use --json for the cash flows and every assumption.", style="dim")


def _lists(result: dict[str, Any]) -> Iterator[tuple[str, list[list[Any]]]]:
    """Each table's title, and its heading and rows."""
    schedule = result.get("universal_life", {}).get("schedule", [])
    records = {
        "Alpha cuts": result.get("alpha_cuts"),
        "Reports": result.get("reports"),
        "The offer, if life is longer": result.get("offer", {}).get("if_longer"),
        "Universal life, by year from now": _years(schedule),
    }
    for title, listed in records.items():
        if listed:
            yield title, [list(map(_words, listed[0])), *(list(row.values()) for row in listed)]
    if methods := result.get("by_method"):
        yield "Annual premium by method", _methods(methods, result.get("simulation"))
    if grid := result.get("sensitivity"):
        heading = ["months", *(f"{rate:.2%}" for rate in grid["discount_rates"])]
        pairs = zip(grid["life_expectancy_months"], grid["prices"], strict=True)
        yield "Price by life expectancy and yield", [heading, *([x, *each] for x, each in pairs)]
    if compared := result.get("comparison"):
        rows = [
            [x["returns"]["model"], x["npv"]["mean"], *x["difference"].values()] for x in compared
        ]
        yield "Other models", [["model", "mean NPV", "difference", "standard error"], *rows]


def _years(schedule: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """From a monthly schedule: each year's premiums in total, and its last month's balances."""
    years = []
    for start in range(0, len(schedule), 12):
        months = schedule[start : start + 12]
        row = {"year": start // 12 + 1, "premiums": sum(month["premium"] for month in months)}
        row |= {name: x for name, x in months[-1].items() if name not in ("month", "premium")}
        years.append({name: round(x, 2) + 0 if x else x for name, x in row.items()})
    return years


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


def _figures(values: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in values.items():
        label = prefix + _words(name)
        if name in _LEFT_TO_JSON or isinstance(value, list):
            continue
        if not isinstance(value, dict):
            yield label, _shown(value)
        elif "mode" in value:
            yield label, " / ".join(_shown(value[end]) for end in ("low", "mode", "high"))
        elif value.keys() == {"low", "high"}:
            yield label, f"{_shown(value['low'])} to {_shown(value['high'])}"
        else:
            yield from _figures(value, f"{label}: ")


def _words(name: str) -> str:
    return name.replace("_", " ")


def _shown(value: Any) -> str:
    if not isinstance(value, float):
        return "none" if value is None else str(value)
    return short_figure(value)
