"""A table as JSON, and as CSV that reads back the same."""

from typing import Literal, cast

import numpy as np

from app.files.spreadsheets import csv_text
from app.files.tables.building import mortality_table
from app.files.tables.form import TableReadAs
from app.shapes.replies import warnings_reply
from app.shapes.tables import TableRecord
from app.tables.replies import ImprovementReply, TableReply, TableSummary
from domain.mortality.improvement import ImprovementScale
from domain.mortality.laws import Makeham
from domain.mortality.table import MortalityTable

_LAST_AGE_OF_A_LAW = 130


def summary(record: TableRecord) -> TableSummary:
    content = _tabulated(record)
    kind: Literal["table", "law", "scale"] = (
        "law" if isinstance(record.content, Makeham) else "table"
    )
    return {
        "id": record.id,
        "name": record.name,
        "source": record.source,
        "kind": "scale" if isinstance(content, ImprovementScale) else kind,
        "first_age": content.first_age,
        "last_age": content.first_age + len(content.rates) - 1,
        "select_years": _select_years(content) if isinstance(content, MortalityTable) else 0,
    }


def table_reply(record: TableRecord) -> TableReply:
    content, law = _tabulated(record), record.content
    rates, select, improvement = {}, {}, None
    if isinstance(content, MortalityTable):
        rates = {str(age): rate for age, rate in enumerate(content.rates, content.first_age)}
        select = {str(age): list(row) for age, row in sorted(content.select_rates.items())}
    else:
        by_age = {
            str(age): row for age, row in enumerate(content.rates.tolist(), content.first_age)
        }
        improvement = ImprovementReply(first_year=content.first_year or None, rates=by_age)
    return {
        **summary(record),
        "content_hash": record.content_hash,
        "sex": record.traits.sex,
        "smoker": record.traits.smoker,
        "age_basis": record.traits.age_basis,
        "rates": rates,
        "select_rates": select,
        "law": {"a": law.a, "b": law.b, "c": law.c} if isinstance(law, Makeham) else None,
        "improvement": improvement,
        "read_as": cast(TableReadAs, record.read_as) or None,
        "warnings": warnings_reply(record.warnings),
    }


def table_csv(record: TableRecord) -> str:
    """`qx` is the ultimate rate at the row's age; `select_k` is year k from selection at it."""
    content = _tabulated(record)
    if isinstance(content, ImprovementScale):
        years = range(content.first_year, content.first_year + content.rates.shape[1])
        names = [f"improvement_{year}" if content.first_year else "improvement" for year in years]
        by_age = enumerate(content.rates.tolist(), content.first_age)
        return csv_text([["age", *names], *([age, *row] for age, row in by_age)])
    ultimate, period = dict(enumerate(content.rates, content.first_age)), _select_years(content)
    rows: list[list[object]] = [["age", "qx", *(f"select_{k + 1}" for k in range(period))]]
    for age in sorted({*ultimate, *content.select_rates}):
        select = content.select_rates.get(age, ())
        rows.append([age, ultimate.get(age), *select, *[None] * (period - len(select))])
    return csv_text(rows)


def _tabulated(record: TableRecord) -> MortalityTable | ImprovementScale:
    if isinstance(record.content, Makeham):
        return mortality_table(
            0, record.content.rates(np.arange(_LAST_AGE_OF_A_LAW + 1.0)).tolist()
        )
    return record.content


def _select_years(table: MortalityTable) -> int:
    return max(map(len, table.select_rates.values()), default=0)
