"""The steps of `lifequote experience`: read its options, study the tape and print the result."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import cast

import typer

from app.commands.portfolio_printing import print_remarks
from app.commands.portfolio_run import read_columns, read_json_option, read_tape
from app.commands.printing import plain_console, print_table
from app.commands.tape_options import Reading
from app.portfolios.experience.fitting import study_tape
from app.portfolios.experience.orders import experience_order
from app.portfolios.experience.replies import (
    ExperienceGroup,
    ExperienceReply,
    ExperienceResult,
    RatioInterval,
)
from app.portfolios.experience.requests import ExperienceForm
from app.settings import Settings
from app.shapes.errors import read_form
from app.shapes.fuzzy import TriangleReply
from app.shapes.replies import to_json
from app.tables.offline import local_tables
from domain.errors import InputError


def study_and_report(
    tape: Path, reading: Reading, study_end: str, assumptions: str | None, as_json: bool
) -> None:
    fields = reading.form | {"study_end": study_end}
    settings, form, data = Settings(), read_form(ExperienceForm, fields), read_tape(tape)
    if not isinstance(data, bytes):
        raise InputError("This file is a whole request. Give a tape: its policies alone.")
    given, columns = (
        read_json_option(assumptions),
        read_columns(reading.column or [], reading.columns),
    )
    order = experience_order(data, form, given, columns, settings)
    tables = local_tables(order.assumptions.table_ids(), reading.tenant, settings)
    reply = study_tape(order, tables, settings)
    if as_json:
        typer.echo(to_json(reply))
    else:
        _print(reply)


def _print(reply: ExperienceReply) -> None:
    console, result = plain_console(), reply["result"]
    console.print(f"Experience up to {reply['assumptions']['study_end']}")
    print_table(console, ["figure", "value"], _figures(result))
    for name, groups in cast(dict[str, list[ExperienceGroup]], result["by"]).items():
        if groups:
            headings = ["lives", "actual", "expected", "ratio (90%)", "by face"]
            print_table(console, [name.replace("_", " "), *headings], map(_group, groups))
    print_remarks(console, result["rejected_rows"], reply["warnings"])
    if factor := result["life_expectancy_factor"]:
        rounded = {end: round(x, 4) for end, x in cast(dict[str, float], factor).items()}
        option = json.dumps({"life_expectancy_factor": rounded})
        console.print(f"To value on this record: --assumptions '{option}'", soft_wrap=True)


def _figures(result: ExperienceResult) -> Iterator[tuple[str, str]]:
    yield "lives", f"{result['lives']:,}"
    yield "rows left out", f"{result['rejected']:,}"
    yield "actual deaths", f"{result['actual']:,}"
    yield "expected deaths", f"{result['expected']:,.1f}"
    yield "ratio by lives (90% interval)", _ratio(result["ratio"], result["interval"])
    yield "ratio by face", _ratio(result["ratio_by_amount"], result["interval_by_amount"])
    yield "credibility", f"{result['credibility']:.0%}"
    yield "mortality factor", _factor(result["mortality_factor"])
    yield "life expectancy factor", _factor(result["life_expectancy_factor"])


def _group(group: ExperienceGroup) -> list[str]:
    counts = [f"{group['lives']:,}", f"{group['actual']:,}", f"{group['expected']:,.1f}"]
    ratios = [_ratio(group["ratio"], group["interval"]), _ratio(group["ratio_by_amount"], None)]
    return [group["group"], *counts, *ratios]


def _ratio(ratio: float | None, interval: RatioInterval | None) -> str:
    if ratio is None:
        return "none"
    ends = f" ({interval['low']:.0%} to {interval['high']:.0%})" if interval else ""
    return f"{ratio:.0%}{ends}"


def _factor(factor: TriangleReply | None) -> str:
    if factor is None:
        return "none"
    return f"{factor['mode']:.3f} ({factor['low']:.3f} to {factor['high']:.3f})"
