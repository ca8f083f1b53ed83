"""`lifequote portfolio`."""

from pathlib import Path
from typing import Annotated

import typer

from app.blas import one_blas_thread
from app.commands import tape_options as options
from app.commands.terminal import plain_errors
from app.garbage import collect_garbage_rarely
from domain.errors import InputError

commands = typer.Typer()


@commands.command()
@options.reads_a_tape
def portfolio(
    tape: options.Tape,
    reading: options.Reading,
    discount_rate: Annotated[
        str | None,
        typer.Option(
            metavar="RATE",
            help="The buyer's yield, such as 14% or 0.14, or a range such as 12%,14%,17%.",
        ),
    ] = None,
    valuation_date: Annotated[
        str | None,
        typer.Option(metavar="YYYY-MM-DD", help="The day of the valuation; by default today."),
    ] = None,
    assumptions: Annotated[
        str | None,
        typer.Option(metavar="JSON", help="Any other assumptions, as a file or as text."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="The .xlsx or .csv to write. By default, a workbook named after the tape.",
        ),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the result as JSON; write a file only with -o.")
    ] = False,
    preview: Annotated[
        bool, typer.Option("--preview", help="Show how the tape is read, and price nothing.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(metavar="NUMBER", help="The simulation's seed.")
    ] = None,
    paths: Annotated[
        int | None, typer.Option(metavar="COUNT", help="How many paths to simulate; 0 for none.")
    ] = None,
) -> None:
    """Value a tape, and write a workbook or CSV.

    This needs no server, and stores nothing in the database.
    """
    one_blas_thread()
    collect_garbage_rarely()
    from app.commands import portfolio_run as run

    with plain_errors():
        if preview and output:
            raise InputError("A preview writes no file; leave out --output.")
        if output is None and not as_json and not preview:
            output = Path(f"{tape.stem}-results.xlsx")
        run.check_output(output, tape)
        data = run.read_tape(tape)
        given = run.read_assumptions(
            data, assumptions, discount_rate, valuation_date, seed, paths, needs_yield=not preview
        )
        renames = run.read_columns(reading.column or [], reading.columns)
        order = run.read_order(data, reading.form, renames, given)
        if preview:
            run.show_preview(order, as_json)
        else:
            run.value_and_report(order, tape.name, reading.tenant, output, as_json)
