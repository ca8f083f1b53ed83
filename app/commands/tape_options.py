"""The options of every command that reads a tape."""

from pathlib import Path
from typing import Annotated

import typer

Tape = Annotated[Path, typer.Argument(help="CSV, xlsx, xls, ods or JSON.")]
Column = Annotated[
    list[str] | None,
    typer.Option(
        metavar="TEXT",
        help="HEADING=NAME or LETTER=NAME:UNIT names a column; HEADING= leaves it out.",
    ),
]
Columns = Annotated[str | None, typer.Option(help="The same as JSON text.")]
Statuses = Annotated[
    str | None, typer.Option(help='What statuses mean, such as {"Pending": "in_force"}.')
]
Sheets = Annotated[
    str | None, typer.Option(help='What other sheets hold, such as {"Sheet2": "premiums"}.')
]
DateOrder = Annotated[str | None, typer.Option(help="dmy or mdy, where in doubt.")]
Decimal = Annotated[str | None, typer.Option(help="point or comma, where in doubt.")]
Sheet = Annotated[str | None, typer.Option(help="The workbook's sheet to read.")]
Encoding = Annotated[str | None, typer.Option(help="A text file's; or detected.")]
Tenant = Annotated[str, typer.Option(help="Whose uploaded tables to use.")]
