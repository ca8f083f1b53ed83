"""The options of every command that reads a tape."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any

import typer

Tape = Annotated[
    Path, typer.Argument(metavar="TAPE", help="The policies, as CSV, a workbook or JSON.")
]
Column = Annotated[
    list[str] | None,
    typer.Option(
        metavar="HEADING=NAME",
        help="Say what a column holds, as in Sum=death_benefit or E=annual_premium:monthly. "
        "Notes= leaves that column out. Repeat for more.",
    ),
]
Columns = Annotated[
    str | None,
    typer.Option(metavar="JSON", help='Several columns at once, such as {"Sum": "death_benefit"}.'),
]
Statuses = Annotated[
    str | None,
    typer.Option(metavar="JSON", help='What statuses mean, such as {"Pending": "in_force"}.'),
]
Sheets = Annotated[
    str | None,
    typer.Option(metavar="JSON", help='What other sheets hold, such as {"Sheet2": "premiums"}.'),
]
DateOrder = Annotated[
    str | None, typer.Option(metavar="ORDER", help="Day or month first, if in doubt: dmy or mdy.")
]
Decimal = Annotated[
    str | None, typer.Option(metavar="MARK", help="The decimal mark, if in doubt: point or comma.")
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet to read.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="A text file's encoding; by default detected.")
]
Tenant = Annotated[str, typer.Option(metavar="NAME", help="Whose uploaded tables to use.")]


@dataclass(frozen=True)
class Reading:
    """How to read the tape, and whose tables to use."""

    column: Column = None
    columns: Columns = None
    statuses: Statuses = None
    sheets: Sheets = None
    date_order: DateOrder = None
    decimal: Decimal = None
    sheet: Sheet = None
    encoding: Encoding = None
    tenant: Tenant = "default"

    @property
    def form(self) -> dict[str, str | None]:
        """Those that are fields of the service's form, as they stand."""
        names = ("date_order", "decimal", "sheet", "encoding", "statuses", "sheets")
        return {name: getattr(self, name) for name in names}


def reads_a_tape(command: Callable[..., None]) -> Callable[..., None]:
    """Offer each field of the command's `reading` as an option of its own."""
    own, shared = dict(signature(command).parameters), signature(Reading).parameters
    del own["reading"]

    @wraps(command)
    def run(**given: Any) -> None:
        reading = Reading(**{name: given.pop(name) for name in shared})
        command(reading=reading, **given)

    parameters = [*own.values(), *shared.values()]
    vars(run)["__signature__"] = Signature(parameters)
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run
