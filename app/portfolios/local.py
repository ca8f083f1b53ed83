"""Value a tape from the command line: the job's own steps, with memory in place of the database."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import typer
from rich.console import Console
from rich.progress import Progress

from app.files.tape import TapeForm
from app.files.upload import read_form
from app.portfolios.blocks import unpack_values
from app.portfolios.cores import open_cores
from app.portfolios.exports import Export
from app.portfolios.intake import Order, accept
from app.portfolios.json_policies import is_whole_request, json_order
from app.portfolios.printing import print_portfolio
from app.portfolios.replies import Findings
from app.portfolios.results import conclude
from app.portfolios.schemas import FormDocuments
from app.portfolios.settings import JobSettings
from app.routing import validate
from app.settings import Settings
from app.shapes.replies import to_json
from app.shapes.strict_json import parse_json
from app.terminal import local_tables
from domain.errors import InputError, within
from domain.portfolio.totals import Totals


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


def read_assumptions(
    data: bytes | dict[str, Any],
    source: str | None,
    rate: str | None,
    day: str | None,
    seed: int | None,
    paths: int | None,
) -> Any:
    """A JSON tape's own assumptions, then `--assumptions`, then the other options over those."""
    text = source or "{}"
    with within("assumptions"):
        is_text = text.lstrip().startswith("{")
        given = parse_json(text if is_text else Path(text).read_bytes(), Settings())
    if not isinstance(given, dict):
        return given
    if isinstance(data, dict) and isinstance(own := data.get("assumptions"), dict):
        given = own | given
    if rate is not None:
        given["discount_rate"] = _estimate(rate)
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


def read_order(
    data: bytes | dict[str, Any], form: dict[str, str | None], columns: list[str], given: Any
) -> Order:
    if not all("=" in each for each in columns):
        raise InputError("Write --column as HEADING=NAME, such as --column Face=death_benefit.")
    renames = dict(each.rsplit("=", 1) for each in columns)
    parsed = validate(FormDocuments, {"assumptions": given, "columns": renames})
    if isinstance(data, dict):
        request = data | {"assumptions": given}
        request["date_order"] = form["date_order"] or request.get("date_order")
        return replace(json_order(request, Settings()), renames=parsed.columns)
    return Order(data, read_form(TapeForm, form), parsed.columns, parsed.assumptions)


def value_and_report(
    order: Order, name: str, tenant: str, output: Path | None, as_json: bool
) -> None:
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        findings, values = value_tape(order, tenant, progress)
        if findings["error"]:
            raise InputError(findings["error"]["detail"])
        export = Export({"filename": name, **findings}, lambda: map(unpack_values, values))
        written = _write(export, output, progress) if output else []
    if as_json:
        typer.echo(to_json(findings))
    else:
        print_portfolio(findings, written)


def value_tape(order: Order, tenant: str, progress: Progress) -> tuple[Findings, list[bytes]]:
    """The findings, and the packed values of each block."""
    settings, job_settings = Settings(), JobSettings()
    tables = local_tables(order.assumptions.table_ids(), tenant, settings)
    task = progress.add_task("Reading", total=None)
    accepted = accept(order, tables, settings, job_settings.job_block_policies)
    assumed, blocks = accepted.plan.to_domain(tables), accepted.blocks
    progress.update(task, description=f"Valuing {accepted.rows:,} policies", total=len(blocks) + 1)
    totals, values = Totals.zero(assumed), []
    with open_cores(job_settings, len(blocks)) as cores:
        for packed, share in cores.value(range(len(blocks)), blocks.__getitem__, assumed):
            totals += share
            values.append(packed)
            progress.advance(task)
    valued = map(unpack_values, values)
    findings = conclude(accepted.findings, accepted.plan, assumed, totals, valued)
    progress.advance(task)
    return findings, values


def _write(export: Export, output: Path, progress: Progress) -> list[Path]:
    progress.add_task("Writing", total=None)
    writers = {output: export.workbook}
    if output.suffix.lower() == ".csv":
        writers = {output: export.policies_csv}
        rejected = _rejected_beside(output)
        if export.document["result"]["rejected"] or rejected.exists():  # or an old one misleads
            writers[rejected] = export.rejected_csv
    for path, write in writers.items():
        with path.open("wb") as target:
            write(target)
    return list(writers)


def _rejected_beside(output: Path) -> Path:
    return output.with_name(f"{output.stem}-rejected.csv")
