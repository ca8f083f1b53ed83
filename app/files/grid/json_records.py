"""JSON as sheets: a list of records, of rows or of values, or an object of columns."""

import json
from collections.abc import Iterator
from functools import partial
from itertools import zip_longest
from typing import Any

from app.files.grid.cells import Cell, Grid, Row, Sheet, clean
from app.settings import Settings
from app.shapes.strict_json import parse_json
from domain.errors import InputError, within

_MOST_FIELDS = 2000
_NESTED = (list, dict)


def read_json_grid(text: str, encoding: str, settings: Settings) -> Grid:
    """Row 1 holds the field names, so the first record is row 2."""
    sheets = [
        Sheet(name, partial(_rows, part)) for name, part in _parts(parse_file(text, settings), "")
    ]
    return Grid("json", sheets, encoding)


def parse_file(text: str, settings: Settings) -> Any:
    """One document, or one on each line."""
    lines = text.strip().split("\n", 2)
    with within("file"):
        if len(lines) > 1 and all(
            x.startswith("{") and x.rstrip().endswith("}") for x in lines[:2]
        ):
            text = f"[{','.join(line for line in text.split(chr(10)) if line.strip())}]"
        return parse_json(text, settings)


def _parts(value: Any, name: str) -> Iterator[tuple[str, Any]]:
    """Every tabular part of a document, named by the fields that lead to it."""
    if isinstance(value, list) and value:
        yield name, value
    elif isinstance(value, dict):
        columns = {key: part for key, part in value.items() if _is_column(part)}
        if columns:
            yield name, columns
        elif _is_column(value):
            yield name, {name or "value": value}
        elif value and all(isinstance(x, dict) and key[:1].isdigit() for key, x in value.items()):
            yield name, [{"": key, **record} for key, record in value.items()]
            return
        for key, part in value.items():
            if key not in columns:
                yield from _parts(part, f"{name}/{clean(key)}".lstrip("/"))


def _is_column(part: Any) -> bool:
    """A list of plain values, or plain values by age or date."""
    if isinstance(part, dict) and all(key[:1].isdigit() for key in part):
        part = list(part.values())
    return isinstance(part, list) and bool(part) and not any(isinstance(x, _NESTED) for x in part)


def _rows(part: Any) -> Iterator[Row]:
    for number, values in enumerate(_values(part), 1):
        cells = list(map(_cell, values))
        if cells.count("") < len(cells):
            yield Row(number, cells)


def _values(part: Any) -> Iterator[Any]:
    if isinstance(part, dict):
        yield from _by_column(part)
    elif all(isinstance(record, dict) for record in part):
        names = _bounded(list(dict.fromkeys(name for each in map(_flat, part) for name in each)))
        yield names
        yield from ([record.get(name) for name in names] for record in map(_flat, part))
    else:
        yield from (row if isinstance(row, list) else [row] for row in part)


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """`{"qx": {"male": 0.1}}` has the column `qx male`."""
    flat = {}
    for name, value in record.items():
        if isinstance(value, dict):
            flat.update({f"{name} {key}": inner for key, inner in value.items()})
        else:
            flat[name] = value
    return flat


def _by_column(columns: dict[str, Any]) -> Iterator[Any]:
    keyed = {name: part for name, part in columns.items() if isinstance(part, dict)}
    if not keyed:
        yield _bounded(list(columns))
        yield from zip_longest(*columns.values())
        return
    yield ["", *_bounded(list(keyed))]
    for key in dict.fromkeys(key for part in keyed.values() for key in part):
        yield [key, *(part.get(key) for part in keyed.values())]


def _bounded(names: list[str]) -> list[str]:
    if len(names) > _MOST_FIELDS:
        raise InputError(f"Give records with at most {_MOST_FIELDS:,} fields in all.", "file")
    return names


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, float) or (type(value) is int and abs(value) < 10**15):
        return float(value)
    return json.dumps(value)
