"""`lifequote experience`."""

from typing import Annotated

import typer

from app.blas import one_blas_thread
from app.commands import tape_options as options
from app.commands.terminal import plain_errors

commands = typer.Typer()


@commands.command()
def experience(
    tape: options.Tape,
    study_end: Annotated[
        str, typer.Option(metavar="YYYY-MM-DD", help="The last day for which deaths are known.")
    ],
    assumptions: Annotated[
        str | None,
        typer.Option(metavar="JSON", help="A portfolio's assumptions, as a file or as text."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
    column: options.Column = None,
    columns: options.Columns = None,
    statuses: options.Statuses = None,
    sheets: options.Sheets = None,
    date_order: options.DateOrder = None,
    decimal: options.Decimal = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    tenant: options.Tenant = "default",
) -> None:
    """Compare a tape's actual and expected deaths.

    The last line gives the option that revalues a portfolio on them. This needs no server.
    """
    one_blas_thread()
    from app.commands.experience_run import study_and_report

    form = {"date_order": date_order, "decimal": decimal, "sheet": sheet, "encoding": encoding}
    form |= {"statuses": statuses, "sheets": sheets, "study_end": study_end, "columns": columns}
    with plain_errors():
        study_and_report(tape, form, assumptions, column or [], tenant, as_json)
