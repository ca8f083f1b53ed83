"""Mortality tables: the library's, and those read from a user's files."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from app.files.tables import library, reader
from app.files.tables.form import TableForm
from app.settings import Settings
from app.shapes.errors import read_form
from app.shapes.mistakes import Path
from app.shapes.tables import TableRecord, Tables
from app.tables.offline import find_tables
from app.tables.presenters import summary, table_reply
from domain.errors import InputError
from lifequote._display import Summary
from lifequote._errors import one_error_type
from lifequote._figures import frame
from lifequote._inputs import FilePath, as_form, read_file

if TYPE_CHECKING:
    import pandas as pd

_held: dict[str, TableRecord] = {}
"""Every table that this process has used, by id. Tables never change."""


class Table:
    """A mortality table or an improvement scale. It goes into a request wherever an id would."""

    def __init__(self, record: TableRecord) -> None:
        self._record = record
        self.id, self.name = record.id, record.name
        self.json: dict[str, Any] = dict(table_reply(record))
        """The table as `GET /v1/tables/{id}` gives it."""
        self.warnings: list[dict[str, str]] = self.json["warnings"]

    @property
    def rates(self) -> "pd.DataFrame":
        """By age: the ultimate yearly probability of death `qx`, or a scale's rates by year."""
        if scale := self.json["improvement"]:
            return _by_age(scale["rates"], scale["first_year"] or 0)
        by_age = _by_age({age: [rate] for age, rate in self.json["rates"].items()}, 0)
        return by_age.set_axis(["qx"], axis="columns")

    @property
    def select_rates(self) -> "pd.DataFrame":
        """By age at selection, with a column for each year of the select period from 1."""
        return _by_age(self.json["select_rates"], 1)

    def __repr__(self) -> str:
        return self._summary().text()

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        return Summary(self.name, summary(self._record), self.warnings)

    def _as_text(self) -> str:
        _held[self.id] = self._record  # a table that was unpickled is new to this process
        return self.id


def _by_age(rows: dict[str, list[float | None]], first_column: int) -> "pd.DataFrame":
    rates = frame(list(rows.values())).astype(float).set_axis([int(age) for age in rows])
    return rates.rename(columns=lambda index: first_column + index).rename_axis("age")


def table(table_id: str) -> Table:
    """A built-in or library table, such as `soa:3265` or `tmpi-2023-male`."""
    with one_error_type():
        return Table(_find(str(table_id)))


def read_table(source: "FilePath | pd.DataFrame | pd.Series[Any]", **options: Any) -> Table:
    """Read a table from a file, a DataFrame, or a Series whose index is named `age`.

    The options are the form fields of `POST /v1/tables`, such as `sheet`, `sex` and `column`.
    """
    with one_error_type():
        settings = Settings()
        data, name, known = read_file(source, "max_table_bytes", settings)
        form = read_form(TableForm, as_form(known | options))
        found = reader.read_table(data, name, form, settings)
    digest = TableRecord("", "", "", found.content).content_hash
    record = TableRecord(f"tbl_{digest[:32]}", **vars(found))
    _held[record.id] = record
    return Table(record)


def tables_for(wanted: Iterable[tuple[Path, str]]) -> Tables:
    """The tables that a request names, from the library or from those read in this process."""
    return find_tables(wanted, _find)


def _find(table_id: str) -> TableRecord:
    record = _held.get(table_id) or library.find(table_id)
    if record is None:
        message = (
            f"There is no table {table_id!r}. Search with the command `lifequote tables list`, or "
            "read your own with lifequote.read_table."
        )
        raise InputError(message, code="unknown_table")
    return _held.setdefault(table_id, record)
