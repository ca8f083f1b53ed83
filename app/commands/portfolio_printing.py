"""A portfolio's main figures in a terminal."""

from collections.abc import Iterator
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table

from app.portfolios.replies import Findings, PortfolioResult

_REJECTIONS_SHOWN = 10


def print_portfolio(findings: Findings, written: list[Path]) -> None:
    console, result = Console(markup=False, emoji=False, highlight=False), findings["result"]
    assert result is not None
    console.print(f"Portfolio as of {findings['assumptions']['valuation_date']}")
    table = Table("figure", box=box.SIMPLE_HEAD)
    table.add_column("value", justify="right", overflow="fold")
    for row in _figures(result):
        table.add_row(*row)
    console.print(table)
    for each in result["rejected_rows"][:_REJECTIONS_SHOWN]:
        console.print(
            f"Left out: row {each['row']}, {each['column']}: {each['reason']}", style="red"
        )
    for warning in findings["warnings"]:
        console.print(f"Warning: {warning['message']}", style="yellow")
    for path in written:
        console.print(f"Wrote {path}", soft_wrap=True)


def _figures(result: PortfolioResult) -> Iterator[tuple[str, str]]:
    widest = result["alpha_cuts"][0]
    yield "policies priced", f"{result['policies']:,}"
    yield "rows left out", f"{result['rejected']:,}"
    yield "death benefit", f"{result['death_benefit']:,.2f}"
    yield "price", f"{result['price']:,.2f}"
    yield "range of the price", f"{widest['low']:,.2f} to {widest['high']:,.2f}"
    if "offer" in result and (irr := result["offer"]["irr"]) is not None:
        yield "yield at the offer", f"{irr:.2%}"
    for stress in result["stresses"]:
        label = f"price with {stress['kind'].replace('_', ' ')} {100 * stress['change']:+g}%"
        yield label, f"{stress['price']:,.2f}"
    if simulation := result["simulation"]:
        spreads = (
            ("value", simulation["value"], ",.2f"),
            ("yield", simulation["irr"], ".2%"),
            ("peak cash", simulation["peak_cash"], ",.2f"),
        )
        for name, spread, style in spreads:
            if spread:
                low, high = spread["percentiles"]["p5"], spread["percentiles"]["p95"]
                yield f"{name} on 90% of paths", f"{low:{style}} to {high:{style}}"
        yield "seed", str(simulation["seed"])
