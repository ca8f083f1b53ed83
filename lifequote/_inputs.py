"""Python's and pandas' values as the JSON and the files that the routes take."""

import json
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np

from app.settings import Settings
from domain.errors import InputError

FilePath: TypeAlias = str | PathLike[str]


@runtime_checkable
class _StandsForText(Protocol):
    def _as_text(self) -> str: ...


def as_json(value: Any) -> Any:
    """A value that has no JSON form is left as it is, for the request's model to refuse by name."""
    if isinstance(value, _StandsForText):
        return value._as_text()
    if isinstance(value, Mapping):
        return {str(name): as_json(each) for name, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [as_json(each) for each in value]
    if isinstance(value, np.datetime64 | np.ndarray) and value.dtype.kind == "M":
        value = value.astype("datetime64[D]")
    if isinstance(value, date):
        return value.isoformat().partition("T")[0]  # every date in a request is a whole day
    if isinstance(value, Decimal):
        return float(value)
    if is_frame(value):
        return as_json(_records(value))
    return as_json(value.tolist()) if hasattr(value, "tolist") else value


def _records(table: Any) -> list[dict[str, Any]]:
    """A DataFrame's rows. An empty cell counts as left out, as it does in a tape."""
    rows = zip(table.to_dict("records"), table.notna().to_dict("records"), strict=True)
    return [{name: row[name] for name in row if is_filled[name]} for row, is_filled in rows]


def merged(request: Mapping[str, Any] | None, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """A request as JSON. A keyword replaces the request's field of the same name."""
    if not isinstance(request, Mapping | None):
        raise InputError("Give the request as a dict, or as keywords.")
    document: dict[str, Any] = as_json({**(request or {}), **keywords})
    return document


def as_form(options: Mapping[str, Any]) -> dict[str, str | None]:
    """Keywords as the text of form fields, in which a mapping or a list is JSON."""
    return {
        name: value if isinstance(value, str | None) else json.dumps(value, default=str)
        for name, value in as_json(options).items()
    }


def is_frame(value: Any) -> bool:
    """Whether this is a DataFrame, found without importing pandas."""
    return hasattr(value, "to_csv") and hasattr(value, "columns")


def read_file(source: Any, limit: str, settings: Settings) -> tuple[bytes, str, dict[str, str]]:
    """The bytes of a file or a DataFrame, its name, and the form fields known to suit it."""
    if hasattr(source, "to_csv"):
        table = source if is_frame(source) else source.to_frame()
        return _as_csv(table), "DataFrame", {"encoding": "utf-8", "decimal": "point"}
    if not isinstance(source, str | PathLike):
        raise InputError("Give a DataFrame, or the path of a file.", "file")
    path = Path(source).expanduser()
    try:
        settings.check(limit, path.stat().st_size, "Bytes in the file", "file")
        return path.read_bytes(), path.name, {}
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.", "file") from None


def _as_csv(table: Any) -> bytes:
    """The index is written too, if it has a name that no column has."""
    with_index = any(name is not None and name not in table.columns for name in table.index.names)
    # pandas holds whole numbers as floats once a cell is empty, and the id 2.0 is not the id 2.
    text: str = table.to_csv(index=with_index, float_format=lambda x: str(x).removesuffix(".0"))
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        line = text.count("\n", 0, error.start) + 1
        message = (
            f"Line {line} of the DataFrame, counting its heading, holds text that is not Unicode. "
            "Read its file again in the right encoding."
        )
        raise InputError(message, "file") from None
