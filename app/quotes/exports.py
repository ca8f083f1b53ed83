"""A stored quote as a workbook: its figures, a sheet for each table, and its assumptions."""

import io
from typing import Any

from app.files.records import (
    Rows,
    as_rows,
    assumption_rows,
    flatten,
    is_table,
    leaves,
    warning_rows,
)
from app.files.spreadsheets import write_workbook
from app.quotes.kind import QuoteKind


def quote_workbook(
    kind: QuoteKind[Any], quote: dict[str, Any], schedule: list[dict[str, Any]]
) -> bytes:
    head = {name: quote[name] for name in ("id", "kind", "created_at", "engine_version")}
    labels = {name: quote["request"].get(name) for name in ("reference", "currency")}
    result = {name: value for name, value in quote["result"].items() if name not in kind.schedules}
    figures = list(leaves({**head, **labels, **result}))
    sheets: list[tuple[str, Rows]] = [
        ("Summary", [["figure", "value"], *([n, v] for n, v in figures if not is_table(v))]),
        ("Cash flows", as_rows(schedule)),
        *(
            (_sheet_name(name), as_rows([flatten(row) for row in value]))
            for name, value in figures
            if is_table(value)
        ),
        ("Assumptions", assumption_rows(quote["assumptions"])),
        ("Warnings", warning_rows(quote["warnings"])),
    ]
    buffer = io.BytesIO()
    write_workbook(buffer, sheets)
    return buffer.getvalue()


def _sheet_name(name: str) -> str:
    return name.replace("_", " ").replace(".", " ").capitalize()[:31]
