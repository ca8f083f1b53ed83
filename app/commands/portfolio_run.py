"""The steps of `lifequote portfolio`: read its options, value the tape and write the files."""

import shutil
from contextlib import ExitStack, nullcontext, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

import typer
from rich.console import Console
from rich.progress import Progress

from app.commands.portfolio_printing import print_portfolio
from app.commands.preview_printing import print_preview
from app.files.replacing import replacing
from app.files.tapes.reader import TapeForm
from app.portfolios.blocks import unpack_values
from app.portfolios.exports import Export, csv_heading, csv_lines
from app.portfolios.in_memory import ValuedTape, value_tape
from app.portfolios.intake import Order
from app.portfolios.jobs.settings import JobSettings
from app.portfolios.json_policies import is_whole_request, json_order
from app.portfolios.preview import preview
from app.portfolios.preview_requests import with_any_yield
from app.portfolios.requests import FormDocuments
from app.settings import Settings
from app.shapes.errors import read_form, validate
from app.shapes.replies import to_json
from app.shapes.strict_json import parse_json
from app.tables.offline import local_tables
from domain.errors import InputError, within


def check_output(output: Path | None, tape: Path) -> None:
    """Before the work, and not after it."""
    if output is None:
        return
    if output.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError("Give --output a name that ends in .xlsx or .csv.")
    if not output.parent.is_dir():
        raise InputError(f"There is no folder {output.parent} for --output.")
    if tape.resolve() in (output.resolve(), _rejected_beside(output).resolve()):
        raise InputError("--output would overwrite the tape; choose another name.")


def read_tape(tape: Path) -> bytes | dict[str, Any]:
    """The file's bytes, or its JSON if it is a whole request."""
    Settings().check("max_tape_bytes", tape.stat().st_size, "Bytes in the tape")
    data = tape.read_bytes()
    return parse_json(data, Settings()) if is_whole_request(data) else data


def read_json_option(source: str | None) -> Any:
    """The value of `--assumptions`: JSON text, or the name of a file that holds it."""
    text = source or "{}"
    with within("assumptions"):
        is_text = text.lstrip().startswith("{")
        return parse_json(text if is_text else Path(text).read_bytes(), Settings())


def read_assumptions(
    data: bytes | dict[str, Any],
    source: str | None,
    rate: str | None,
    day: str | None,
    seed: int | None,
    paths: int | None,
    needs_yield: bool = True,
) -> Any:
    """A JSON tape's own assumptions, then `--assumptions`, then the other options over those."""
    given = read_json_option(source)
    if not isinstance(given, dict):
        return given
    if isinstance(data, dict) and isinstance(own := data.get("assumptions"), dict):
        given = own | given
    if rate is not None:
        given["discount_rate"] = _estimate(rate)
    if not needs_yield:
        given = with_any_yield(given)
    if "discount_rate" not in given:
        raise InputError("Give the buyer's yield, such as --discount-rate 14%.")
    if day is not None:
        given["valuation_date"] = day
    for name, value in (("seed", seed), ("paths", paths)):
        if value is not None and isinstance(given.setdefault("simulation", {}), dict):
            given["simulation"][name] = value
    return given


def _estimate(text: str) -> Any:
    def number(part: str) -> float | str:
        with suppress(ValueError):
            return float(part)
        return part

    parts = list(map(number, text.split(",")))
    if len(parts) not in (1, 3):
        raise InputError("Give --discount-rate one yield or three, such as 12.5% or 12%,14%,17%.")
    return dict(zip(("low", "mode", "high"), parts, strict=True)) if parts[1:] else parts[0]


def read_columns(pairs: list[str], text: str | None) -> Any:
    """What `--column` and `--columns` say together."""
    if not all("=" in each for each in pairs):
        raise InputError("Write --column as HEADING=NAME, such as --column Face=death_benefit.")
    with within("columns"):
        given = parse_json(text or "{}", Settings())
    return dict(each.rsplit("=", 1) for each in pairs) | given if isinstance(given, dict) else given


def read_order(
    data: bytes | dict[str, Any], form: dict[str, str | None], renames: Any, given: Any
) -> Order:
    parsed = validate(FormDocuments, {"assumptions": given, "columns": renames}, Settings())
    if isinstance(data, dict):
        request = data | {"assumptions": given}
        request["date_order"] = form["date_order"] or request.get("date_order")
        return replace(json_order(request, Settings()), renames=parsed.columns)
    return Order(data, read_form(TapeForm, form), parsed.columns, parsed.assumptions)


def show_preview(order: Order, as_json: bool) -> None:
    """Exits with 1 while a question is open, as valuing the tape would."""
    shown = preview(order, Settings())
    if as_json:
        typer.echo(to_json(shown))
    else:
        print_preview(shown)
    if shown["questions"]:
        raise typer.Exit(1)


def value_and_report(
    order: Order, name: str, tenant: str, output: Path | None, as_json: bool
) -> None:
    console = Console(stderr=True)
    progress = Progress(console=console, transient=True, disable=not console.is_terminal)
    is_csv = output is not None and output.suffix.lower() == ".csv"
    # A CSV's lines are made while the tape is being valued, in a file that has no name, so that
    # even a killed command leaves nothing behind.
    with progress, TemporaryFile() if is_csv else nullcontext() as lines:
        valued = _value(order, tenant, progress, lines)
        export = Export({"filename": name, **valued.findings}, valued.blocks)
        written = _write(export, lines, output, progress) if output else []
    if as_json:
        typer.echo(to_json(valued.findings))
    else:
        print_portfolio(valued.findings, written)


def _value(order: Order, tenant: str, progress: Progress, lines: IO[bytes] | None) -> ValuedTape:
    settings, task = Settings(), progress.add_task("Reading", total=None)

    def show(rows: int, share: float) -> None:
        progress.update(task, description=f"Valuing {rows:,} policies", total=1, completed=share)

    def keep_lines(packed: bytes) -> None:
        if lines:
            lines.write(csv_lines(unpack_values(packed)))

    tables = local_tables(order.assumptions.table_ids(), tenant, settings)
    return value_tape(order, tables, settings, JobSettings(), show, keep_lines)


def _write(export: Export, lines: IO[bytes] | None, output: Path, progress: Progress) -> list[Path]:
    progress.add_task("Writing", total=None)
    writers = {output: export.workbook}
    if lines:
        writers = {output: partial(_copy_csv, lines)}
        rejected = _rejected_beside(output)
        if export.document["result"]["rejected"] or rejected.exists():  # or an old one misleads
            writers[rejected] = export.rejected_csv
    with ExitStack() as drafts:  # neither file is replaced until both are written
        for path, write in writers.items():
            target = drafts.enter_context(replacing(path))
            write(target)
            target.flush()
    return list(writers)


def _copy_csv(lines: IO[bytes], target: IO[bytes]) -> None:
    target.write(csv_heading())
    lines.seek(0)
    shutil.copyfileobj(lines, target)


def _rejected_beside(output: Path) -> Path:
    return output.with_name(f"{output.stem}-rejected.csv")
