"""`lifequote quote`."""

from typing import Annotated

import typer

from app.commands import retention
from app.commands.terminal import plain_errors

commands = typer.Typer()
commands.add_typer(retention.commands)

# The field that marks a request of each kind; one with none of them is a settlement.
_MARKS = {"product": "premium", "contract": "unit_linked"}


@commands.command()
def quote(
    file: Annotated[
        typer.FileBinaryRead,
        typer.Argument(metavar="FILE", help="A JSON request, or - to read standard input."),
    ],
    as_json: Annotated[bool, typer.Option("--json", help="Print the whole quote as JSON.")] = False,
    include: Annotated[
        str,
        typer.Option(
            metavar="PARTS", help="Extra parts, separated by commas: errors, periods, sensitivity."
        ),
    ] = "",
    tenant: Annotated[
        str, typer.Option(metavar="NAME", help="Whose uploaded tables to use.")
    ] = "default",
) -> None:
    """Price a settlement, premium or unit-linked request.

    This needs no server, and stores nothing.
    """
    from app.commands.quote_printing import print_quote
    from app.kinds import KINDS
    from app.quotes.pricing import make_quote, new_context
    from app.settings import Settings
    from app.shapes.context import read_include
    from app.shapes.errors import validate
    from app.shapes.replies import to_json
    from app.shapes.strict_json import parse_json
    from app.tables.offline import local_tables

    with plain_errors():
        settings = Settings()
        as_sent = parse_json(file.read(), settings)
        fields = as_sent if isinstance(as_sent, dict) else {}
        kind = KINDS[next((_MARKS[name] for name in _MARKS if name in fields), "settlement")]
        request = validate(kind.request, as_sent, settings)
        tables = local_tables(request.table_ids(), tenant, settings)
        context = new_context(request, tables, settings, read_include(include))
        priced = make_quote(kind, request, as_sent, context)
    if as_json:
        typer.echo(to_json(priced))
    else:
        print_quote(priced)
