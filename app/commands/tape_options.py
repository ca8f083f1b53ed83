"""The options of every command that reads a tape."""

from pathlib import Path
from typing import Annotated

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
