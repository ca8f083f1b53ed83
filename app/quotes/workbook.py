"""A stored quote as a workbook: its figures, a sheet for each table, and its assumptions."""

import io
from collections.abc import Iterator
from typing import Any

from app.quotes.kinds import KINDS
from app.quotes.schedule import flatten
from app.spreadsheets import write_workbook

Rows = list[list[Any]]


def quote_workbook(quote: dict[str, Any], schedule: list[dict[str, Any]]) -> bytes:
    head = {name: quote[name] for name in ("id", "kind", "created_at", "engine_version")}
    labels = {name: quote["request"].get(name) for name in ("reference", "currency")}
    shown = KINDS[quote["kind"]].schedules
    result = {name: value for name, value in quote["result"].items() if name not in shown}
    figures = list(leaves({**head, **labels, **result}))
    sheets: list[tuple[str, Rows]] = [
        ("Summary", [["figure", "value"], *([n, v] for n, v in figures if not _is_table(v))]),
        ("Cash flows", as_rows(schedule)),
        *(
            (_sheet_name(name), as_rows([flatten(row) for row in value]))
            for name, value in figures
            if _is_table(value)
        ),
        ("Assumptions", [["assumption", "value"], *map(list, leaves(quote["assumptions"], True))]),
        (
            "Warnings",
            [["code", "message"], *([w["code"], w["message"]] for w in quote["warnings"])],
        ),
    ]
    buffer = io.BytesIO()
    write_workbook(buffer, sheets)
    return buffer.getvalue()


def as_rows(records: list[dict[str, Any]]) -> Rows:
    """A heading, and a row for each record. A list within a record is spread over columns."""
    spread = [dict(leaves(record, True)) for record in records]
    names = list(dict.fromkeys(name for record in spread for name in record))
    return [names, *([record.get(name) for name in names] for record in spread)]


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def leaves(value: Any, into_tables: bool = False, name: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value under its dotted name; tables stay whole unless `into_tables`."""
    if _is_table(value) and not into_tables and ".quality." not in name:
        yield name, value
    elif isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from leaves(inner, into_tables, f"{name}.{key}" if name else str(key))
    else:
        yield name, value


def _sheet_name(name: str) -> str:
    return name.replace("_", " ").replace(".", " ").capitalize()[:31]
