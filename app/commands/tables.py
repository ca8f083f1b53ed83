"""`lifequote tables list`, `show`, `import` and `export`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from app.commands.terminal import opened, plain_errors

if TYPE_CHECKING:
    from app.shapes.tables import TableRecord

commands = typer.Typer()
_tables = typer.Typer(help="Search, read and import mortality tables.", no_args_is_help=True)
commands.add_typer(_tables, name="tables")

TableId = Annotated[str, typer.Argument(metavar="ID", help="A table's id, such as soa:3265.")]
Tenant = Annotated[str, typer.Option(metavar="NAME", help="Whose uploaded tables these are.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print the whole table as JSON.")]


@_tables.command("list")
def list_tables(
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORDS]...", help="Words to look for, in any order."),
    ] = None,
    limit: Annotated[
        int, typer.Option(min=1, metavar="COUNT", help="The most tables to list.")
    ] = 50,
    tenant: Tenant = "default",
) -> None:
    """Search uploads, built-in tables and the library."""
    from app.tables.search import search

    with opened() as stores:
        page = search(stores.tables, tenant, " ".join(words or []), limit, None)
    width = max((len(each["id"]) for each in page["data"]), default=0)
    for each in page["data"]:
        ages = f"{each['first_age']}-{each['last_age']}"
        typer.echo(f"{each['id']:{width}}  {ages:>7}  {each['name']}")
    if page["next_cursor"] or not page["data"]:
        remark = "There are more: add a word, or raise --limit." if page["data"] else "None found."
        typer.echo(remark, err=True)


@_tables.command()
def show(table_id: TableId, as_json: AsJson = False, tenant: Tenant = "default") -> None:
    """Describe a table."""
    _print(_find(table_id, tenant), as_json)


@_tables.command()
def export(table_id: TableId, tenant: Tenant = "default") -> None:
    """Print a table as CSV, which imports as the same table."""
    from app.tables.presenters import table_csv

    typer.echo(table_csv(_find(table_id, tenant)).encode(), nl=False)


@_tables.command("import")
def import_table(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="The table, as text, a workbook, JSON or XTbML.")
    ],
    name: Annotated[str | None, typer.Option(metavar="TEXT", help="The table's name.")] = None,
    source: Annotated[str | None, typer.Option(metavar="TEXT", help="Who published it.")] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The sheet to read.")] = None,
    column: Annotated[
        str | None,
        typer.Option(metavar="HEADING", help="The heading or letter of the column to read."),
    ] = None,
    sex: Annotated[
        str | None,
        typer.Option("--sex", metavar="SEX", help="Which to read: male, female or unisex."),
    ] = None,
    year: Annotated[
        str | None,
        typer.Option("--year", metavar="YEAR", help="The year to read, such as 2021 or 2018-2020."),
    ] = None,
    table: Annotated[
        str | None, typer.Option(metavar="TITLE", help="The title or label of the table to read.")
    ] = None,
    scale: Annotated[
        str | None,
        typer.Option(
            metavar="UNIT",
            help="The rates' unit: probability, percent, per_mille, per_10000 or per_100000.",
        ),
    ] = None,
    holds: Annotated[
        str | None,
        typer.Option(metavar="KIND", help="What the column holds: qx, px, lx, mx or improvement."),
    ] = None,
    select_ages: Annotated[
        str | None,
        typer.Option(
            metavar="AGE", help="The age of a row of select rates: selection or attained."
        ),
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's encoding, such as cp1250.")
    ] = None,
    decimal: Annotated[
        str | None, typer.Option(metavar="MARK", help="The decimal mark: point or comma.")
    ] = None,
    as_json: AsJson = False,
    tenant: Tenant = "default",
) -> None:
    """Read a table from a file and store it.

    The last line printed is its id. Options are needed only where the file leaves a doubt.
    """
    from app.files.tables.form import TableForm
    from app.files.tables.reader import read_table
    from app.shapes.errors import read_form

    given = {"name": name, "source": source, "sheet": sheet, "column": column, "sex": sex}
    given |= {
        "year": year,
        "table": table,
        "scale": scale,
        "holds": holds,
        "select_ages": select_ages,
    }
    with opened() as stores:
        form = read_form(TableForm, given | {"encoding": encoding, "decimal": decimal})
        stores.settings.check("max_table_bytes", file.stat().st_size, "Bytes in the file")
        found = read_table(file.read_bytes(), file.name, form, stores.settings)
        record, _ = stores.tables.upload(tenant, found)
    _print(record, as_json)


def _find(table_id: str, tenant: str) -> "TableRecord":
    from app.settings import Settings
    from app.tables.offline import local_table

    with plain_errors():
        return local_table(table_id, tenant, Settings())


def _print(record: "TableRecord", as_json: bool) -> None:
    from app.shapes.replies import to_json
    from app.tables.presenters import table_reply

    reply = table_reply(record)
    if as_json:
        typer.echo(to_json(reply))
        return
    select = f", select for {reply['select_years']} years" if reply["select_years"] else ""
    facts = {
        "Name": reply["name"],
        "Source": reply["source"],
        "Ages": f"{reply['first_age']} to {reply['last_age']}{select}",
        "Rates": "  ".join(
            f"q{x} = {q:.6g}" for x, q in reply["rates"].items() if int(x) % 30 == 5
        ),
        "Read as": ", ".join(f"{key} {x!r}" for key, x in record.read_as.items() if x is not None),
        "Hash": reply["content_hash"],
    }
    lines = [f"{key + ':':9}{text}" for key, text in facts.items() if text]
    typer.echo("\n".join([*lines, *(f"Warning: {x.message}" for x in record.warnings), record.id]))
