"""`lifequote experience`."""

from typing import Annotated

import typer

from app.blas import one_blas_thread
from app.commands import tape_options as options
from app.commands.terminal import plain_errors
from app.garbage import collect_garbage_rarely

commands = typer.Typer()


@commands.command()
@options.reads_a_tape
def experience(
    tape: options.Tape,
    reading: options.Reading,
    study_end: Annotated[
        str, typer.Option(metavar="YYYY-MM-DD", help="The last day for which deaths are known.")
    ],
    assumptions: Annotated[
        str | None,
        typer.Option(metavar="JSON", help="A portfolio's assumptions, as a file or as text."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the result as JSON.")] = False,
) -> None:
    """Compare a tape's actual and expected deaths.

    The last line gives the option that revalues a portfolio on them. This needs no server.
    """
    one_blas_thread()
    collect_garbage_rarely()
    from app.commands.experience_run import study_and_report

    with plain_errors():
        study_and_report(tape, reading, study_end, assumptions, as_json)
