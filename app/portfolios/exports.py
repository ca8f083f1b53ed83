"""A valued portfolio as files: its policies as CSV, its rejected rows as CSV, or a workbook."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import chain, islice
from typing import IO, Any

import numpy as np
import orjson

from app.files.long_sheets import Column, LongTable
from app.files.records import as_rows, assumption_rows, leaves, warning_rows
from app.files.spreadsheets import csv_cells, csv_text, write_workbook
from app.portfolios.blocks import Valued
from domain.arrays import Floats
from domain.fuzzy.triangle import LEVELS
from domain.portfolio.cautions import codes
from domain.portfolio.tape import Rejection
from domain.portfolio.valuation import PolicyValues

Rows = Iterator[Sequence[Any]]

_ROWS_A_SHEET = 1_048_575  # a worksheet's most, less the heading
_ROWS_A_WRITE = 2000
_LINE_END = "\r\n"
_POLICY_HEADINGS = (
    *("row", "policy_id", "insured_id", "insured_id_2", "age", "death_benefit", "annual_premium"),
    *("multiplier", "life_expectancy_months", "price", "price_low", "price_high", "warnings"),
)


@dataclass(frozen=True)
class Export:
    document: Mapping[str, Any]
    """The portfolio as the API gives it."""
    blocks: Callable[[], Iterable[Valued]]

    def policies_csv(self, target: IO[bytes]) -> None:
        target.write(csv_heading())
        target.writelines(map(csv_lines, self.blocks()))

    def rejected_csv(self, target: IO[bytes]) -> None:
        _write_csv(target, self._rejections())

    def workbook(self, target: IO[bytes]) -> None:
        document, result = self.document, self.document["result"]
        tables = {
            "Cash flows": [x | {"date": _day(x["date"])} for x in result["cash_flows"]],
            "Alpha cuts": result["alpha_cuts"],
            "Stresses": result["stresses"],
            "By life expectancy": result.get("by_life_expectancy"),
            "Premiums if no deaths": result.get("premiums_if_no_deaths"),
            "Concentration": result["concentration"]["largest"],
        }
        assumptions = {**document["assumptions"], "read_as": document["read_as"]}
        sheets = chain[tuple[str, Iterable[Sequence[Any]] | LongTable]](
            [("Summary", self._summary())],
            self._policy_sheets(result["policies"]),
            ((name, as_rows(rows)) for name, rows in tables.items() if rows),
            [("Assumptions", assumption_rows(assumptions))],
            _sheets("Rejected rows", self._rejections(), result["rejected"]),
            [("Warnings", warning_rows(document["warnings"]))],
        )
        write_workbook(target, sheets)

    def _summary(self) -> Iterable[Sequence[Any]]:
        document, result = self.document, self.document["result"]
        labels = {
            **{name: document.get(name) for name in ("id", "filename", "engine_version")},
            **{
                x: document["assumptions"].get(x)
                for x in ("reference", "currency", "valuation_date")
            },
        }
        widest = result["alpha_cuts"][0]
        totals = {name: result[name] for name in ("policies", "rejected", "death_benefit", "price")}
        figures = {**totals, "price_low": widest["low"], "price_high": widest["high"], **result}
        rows = leaves(labels | figures)
        return [("figure", "value"), *(x for x in rows if not isinstance(x[1], list | None))]

    def policy_rows(self) -> Rows:
        yield _POLICY_HEADINGS
        for block in self.blocks():
            cells = (
                [text or None for text in column] if isinstance(column, list) else column.tolist()
                for column in _columns(block.policies)
            )
            yield from zip(*cells, strict=True)

    def _policy_sheets(self, count: int) -> Iterator[tuple[str, LongTable]]:
        for name, start in _sheet_starts("Policies", count):
            stop = min(count, start + _ROWS_A_SHEET)
            yield name, LongTable(_POLICY_HEADINGS, stop - start, self._policies(start, stop))

    def _policies(self, start: int, stop: int) -> Iterator[list[Column]]:
        """Block by block, the columns of the priced policies from one position up to another."""
        for block in self.blocks():
            wanted = block.policies.take(slice(max(start, 0), max(stop, 0)))
            if len(wanted.rows):
                yield _columns(wanted)
            start, stop = start - len(block.policies.rows), stop - len(block.policies.rows)

    def _rejections(self) -> Rows:
        yield Rejection._fields
        if self.document["result"]["rejected"]:
            for block in self.blocks():
                yield from block.rejections


def _columns(policies: PolicyValues) -> list[Column]:
    """Under `_POLICY_HEADINGS`."""
    return [policies.rows, *_ids(policies), *_figures(policies).T, _warnings(policies)]


def _ids(policies: PolicyValues) -> list[list[str]]:
    return [policies.policy_ids.tolist(), *policies.insured_ids.T.tolist()]


def _figures(policies: PolicyValues) -> Floats:
    terms = (policies.ages, policies.death_benefits, policies.annual_premiums)
    mortality = (policies.multipliers, policies.expectancies)
    return np.column_stack([*terms, *mortality, policies.prices, policies.cuts[:, :, 0]])


def _warnings(policies: PolicyValues) -> list[str]:
    return list(map(_codes, policies.cautions.tolist()))


@cache
def _codes(cautions: int) -> str:
    return " ".join(codes(cautions))


def csv_heading() -> bytes:
    inner = [f"{end}_{level:g}" for level in LEVELS[1:-1] for end in ("low", "high")]
    return csv_text([[*_POLICY_HEADINGS, *inner]]).encode()


def csv_lines(block: Valued) -> bytes:
    """Each of a block's policies, with its cuts at every level."""
    policies = block.policies
    if not len(policies.rows):
        return b""
    inner_cuts = policies.cuts[:, :, 1:-1].transpose(0, 2, 1).reshape(len(policies.rows), -1)
    parts = zip(
        map(str, policies.rows.tolist()),
        *map(csv_cells, _ids(policies)),
        _number_lines(_figures(policies)),
        _warnings(policies),
        _number_lines(inner_cuts),
        strict=True,
    )
    return (_LINE_END.join(map(",".join, parts)) + _LINE_END).encode()


def _number_lines(figures: Floats) -> list[str]:
    """Each row's numbers with all their digits. orjson writes them ten times as fast as `csv`."""
    nested = orjson.dumps(np.ascontiguousarray(figures), option=orjson.OPT_SERIALIZE_NUMPY)
    return nested[2:-2].decode().split("],[")


def _day(day: date | str) -> date:
    """A stored result has its dates as text."""
    return date.fromisoformat(str(day))


def _sheet_starts(name: str, count: int) -> Iterator[tuple[str, int]]:
    """The name of each sheet that so many rows need, and the position of its first row."""
    for number, start in enumerate(range(0, count or 1, _ROWS_A_SHEET), 1):
        yield name if number == 1 else f"{name} {number}", start


def _sheets(name: str, rows: Rows, count: int) -> Iterator[tuple[str, Iterable[Sequence[Any]]]]:
    heading = next(rows)
    for each, _ in _sheet_starts(name, count):
        yield each, chain([heading], islice(rows, _ROWS_A_SHEET))


def _write_csv(target: IO[bytes], rows: Rows) -> None:
    while some := list(islice(rows, _ROWS_A_WRITE)):
        target.write(csv_text(some).encode())
