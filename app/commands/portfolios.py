"""`lifequote portfolio`."""

from pathlib import Path
from typing import Annotated

import typer

from app.blas import one_blas_thread
from app.commands.terminal import plain_errors

commands = typer.Typer()


@commands.command()
def portfolio(
    tape: Annotated[Path, typer.Argument(help="CSV, xlsx, xls, ods or JSON: a row a policy.")],
    discount_rate: Annotated[
        str | None,
        typer.Option(help="The buyer's yield: 14%, 0.14, or low,mode,high as in 12%,14%,17%."),
    ] = None,
    valuation_date: Annotated[str | None, typer.Option(help="YYYY-MM-DD; or today.")] = None,
    assumptions: Annotated[
        str | None, typer.Option(help="A JSON file, or JSON text, with any other assumptions.")
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .xlsx or .csv; by default NAME-results.xlsx, here."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the result as JSON; write a file only with -o.")
    ] = False,
    seed: Annotated[int | None, typer.Option(help="The simulation's seed.")] = None,
    paths: Annotated[int | None, typer.Option(help="Paths to simulate; 0 for none.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(help="HEADING=NAME says what a heading means; HEADING= leaves it out."),
    ] = None,
    date_order: Annotated[str | None, typer.Option(help="dmy or mdy, where in doubt.")] = None,
    decimal: Annotated[str | None, typer.Option(help="point or comma, where in doubt.")] = None,
    sheet: Annotated[str | None, typer.Option(help="The workbook's sheet to read.")] = None,
    encoding: Annotated[str | None, typer.Option(help="A text file's; or detected.")] = None,
    tenant: Annotated[str, typer.Option(help="Whose uploaded tables to use.")] = "default",
) -> None:
    """Value a tape, and write a workbook or CSV. Needs no server, and stores nothing."""
    one_blas_thread()
    from app.commands import portfolio_run as run

    with plain_errors():
        if output is None and not as_json:
            output = Path(f"{tape.stem}-results.xlsx")
        run.check_output(output, tape)
        data = run.read_tape(tape)
        given = run.read_assumptions(data, assumptions, discount_rate, valuation_date, seed, paths)
        form = {"date_order": date_order, "decimal": decimal, "sheet": sheet, "encoding": encoding}
        order = run.read_order(data, form, column or [], given)
        run.value_and_report(order, tape.name, tenant, output, as_json)
