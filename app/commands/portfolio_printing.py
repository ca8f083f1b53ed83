"""A portfolio's main figures in a terminal."""

from collections.abc import Iterator
from pathlib import Path

from rich.console import Console

from app.commands.printing import plain_console, print_table, print_warnings
from app.portfolios.replies import (
    Findings,
    PortfolioResult,
    PortfolioSimulation,
    RejectedRow,
    SimulatedFigures,
    SpreadReply,
    StressReply,
)
from app.shapes.replies import Warnings

_REJECTIONS_SHOWN = 10


def print_portfolio(findings: Findings, written: list[Path]) -> None:
    console, result = plain_console(), findings["result"]
    assert result is not None
    console.print(f"Portfolio as of {findings['assumptions']['valuation_date']}")
    print_table(console, ["figure", "value"], _figures(result))
    if simulation := result["simulation"]:
        print_table(console, ["simulation", "value"], _simulations(simulation))
    print_table(console, ["life expectancy", "policies", "death benefit", "price"], _bands(result))
    premiums = result.get("premiums_if_no_deaths") or []
    by_year = ((str(each["year"]), f"{each['premium']:,.2f}") for each in premiums)
    print_table(console, ["year", "premiums if nobody dies"], by_year)
    print_remarks(console, result["rejected_rows"], findings["warnings"])
    for path in written:
        console.print(f"Wrote {path}", soft_wrap=True)


def print_remarks(console: Console, rejected: list[RejectedRow], warnings: Warnings) -> None:
    for each in rejected[:_REJECTIONS_SHOWN]:
        console.print(
            f"Left out: row {each['row']}, {each['column']}: {each['reason']}", style="red"
        )
    print_warnings(console, warnings)


def _figures(result: PortfolioResult) -> Iterator[tuple[str, str]]:
    widest = result["alpha_cuts"][0]
    yield "policies priced", f"{result['policies']:,}"
    yield "rows left out", f"{result['rejected']:,}"
    if not_in_force := result.get("not_in_force"):
        yield "policies not in force", f"{not_in_force:,}"
    yield "death benefit", f"{result['death_benefit']:,.2f}"
    yield "price", f"{result['price']:,.2f}"
    yield "range of the price", f"{widest['low']:,.2f} to {widest['high']:,.2f}"
    if "offer" in result and (irr := result["offer"]["irr"]) is not None:
        yield "yield at the offer", f"{irr:.2%}"
    for stress in result["stresses"]:
        yield f"price with {_change(stress)}", f"{stress['price']:,.2f}"


def _change(stress: StressReply) -> str:
    if "months" in stress:
        return f"life expectancy {stress['months']:+g} months"
    return f"{stress['kind'].replace('_', ' ')} {100 * stress['change']:+g}%"


def _simulations(simulation: PortfolioSimulation) -> Iterator[tuple[str, str]]:
    if with_error := simulation.get("with_mortality_error"):
        yield "with mortality error", f"{simulation['mortality_error']:g}"
        yield from _simulated(with_error)
    yield "luck of deaths alone", ""
    yield from _simulated(simulation)
    yield "seed", str(simulation["seed"])


def _simulated(figures: SimulatedFigures) -> Iterator[tuple[str, str]]:
    yield "  value on 90% of paths", _middle(figures["value"], ",.2f")
    if figures["irr"]:
        yield "  yield on 90% of paths", _middle(figures["irr"], ".2%")
    yield "  peak cash on 90% of paths", _middle(figures["peak_cash"], ",.2f")
    yield "  chance of a loss", f"{figures['probability_of_loss']:.1%}"


def _middle(spread: SpreadReply, style: str) -> str:
    return f"{spread['percentiles']['p5']:{style}} to {spread['percentiles']['p95']:{style}}"


def _bands(result: PortfolioResult) -> Iterator[tuple[str, ...]]:
    for band in result.get("by_life_expectancy", []):
        start, end = band["from_years"], band["to_years"]
        yield (
            f"{start} to {end} years" if end else f"over {start} years",
            f"{band['policies']:,}",
            f"{band['death_benefit']:,.2f}",
            f"{band['price']:,.2f}",
        )
