"""Nested JSON documents as the flat rows of a spreadsheet."""

from collections.abc import Iterator
from typing import Any


def flatten(row: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """`{"fund": {"p5": 1}}` becomes `{"fund_p5": 1}`."""
    flat = {}
    for name, value in row.items():
        inner = isinstance(value, dict)
        flat.update(flatten(value, f"{prefix}{name}_") if inner else {prefix + name: value})
    return flat


Rows = list[list[Any]]


def as_rows(records: list[dict[str, Any]]) -> Rows:
    """A heading, and a row for each record. A list within a record is spread over columns."""
    spread = [dict(leaves(record, True)) for record in records]
    names = list(dict.fromkeys(name for record in spread for name in record))
    return [names, *([record.get(name) for name in names] for record in spread)]


def is_table(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def leaves(value: Any, into_tables: bool = False, name: str = "") -> Iterator[tuple[str, Any]]:
    """Each single value under its dotted name; tables stay whole unless `into_tables`."""
    if is_table(value) and not into_tables and ".quality." not in name:
        yield name, value
    elif isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value, 1):
            yield from leaves(inner, into_tables, f"{name}.{key}" if name else str(key))
    else:
        yield name, value


def assumption_rows(assumptions: dict[str, Any]) -> Rows:
    """A workbook's sheet of assumptions, with each value under its dotted name."""
    return [["assumption", "value"], *map(list, leaves(assumptions, True))]


def warning_rows(warnings: list[dict[str, str]]) -> Rows:
    return [["code", "message"], *([each["code"], each["message"]] for each in warnings)]
