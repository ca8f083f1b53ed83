"""A valued portfolio as files: its policies as CSV, its rejected rows as CSV, or a workbook."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import chain, islice
from typing import IO, Any

from app.files.records import as_rows, leaves
from app.files.spreadsheets import csv_text, write_workbook
from app.portfolios.blocks import Valued
from domain.fuzzy.triangle import LEVELS
from domain.portfolio.cautions import codes
from domain.portfolio.tape import Rejection

Rows = Iterator[Sequence[Any]]

_ROWS_A_SHEET = 1_048_575  # a worksheet's most, less the heading
_ROWS_A_WRITE = 2000
_INNER_LEVELS = range(1, len(LEVELS) - 1)


@dataclass(frozen=True)
class Export:
    document: Mapping[str, Any]
    """The portfolio as the API gives it."""
    blocks: Callable[[], Iterable[Valued]]

    def policies_csv(self, target: IO[bytes]) -> None:
        _write_csv(target, self.policy_rows(every_level=True))

    def rejected_csv(self, target: IO[bytes]) -> None:
        _write_csv(target, self._rejections())

    def workbook(self, target: IO[bytes]) -> None:
        document, result = self.document, self.document["result"]
        tables = {
            "Cash flows": [x | {"date": _day(x["date"])} for x in result["cash_flows"]],
            "Alpha cuts": result["alpha_cuts"],
            "Stresses": result["stresses"],
            "Concentration": result["concentration"]["largest"],
        }
        assumptions = leaves({**document["assumptions"], "read_as": document["read_as"]}, True)
        warnings = ([each["code"], each["message"]] for each in document["warnings"])
        sheets = chain(
            [("Summary", self._summary())],
            _sheets("Policies", self.policy_rows(every_level=False), result["policies"]),
            ((name, as_rows(rows)) for name, rows in tables.items() if rows),
            [("Assumptions", [("assumption", "value"), *assumptions])],
            _sheets("Rejected rows", self._rejections(), result["rejected"]),
            [("Warnings", [["code", "message"], *warnings])],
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

    def policy_rows(self, every_level: bool) -> Rows:
        inner = [(end, level) for level in _INNER_LEVELS for end in (0, 1)] if every_level else []
        yield [
            *("row", "policy_id", "insured_id", "insured_id_2", "age", "death_benefit"),
            *("annual_premium", "multiplier", "life_expectancy_months"),
            *("price", "price_low", "price_high", "warnings"),
            *(f"{('low', 'high')[end]}_{LEVELS[level]:g}" for end, level in inner),
        ]
        words = cache(lambda cautions: " ".join(codes(cautions)) or None)
        for block in self.blocks():
            x = block.policies
            ids = ([each or None for each in column] for column in x.insured_ids.T)
            figures = (x.ages, x.death_benefits, x.annual_premiums, x.multipliers, x.expectancies)
            yield from zip(
                x.rows.tolist(),
                x.policy_ids,
                *ids,
                *(column.tolist() for column in (*figures, x.prices, *x.cuts[:, :, 0].T)),
                map(words, x.cautions.tolist()),
                *(x.cuts[:, end, level].tolist() for end, level in inner),
                strict=True,
            )

    def _rejections(self) -> Rows:
        yield Rejection._fields
        if self.document["result"]["rejected"]:
            for block in self.blocks():
                yield from block.rejections


def _day(day: date | str) -> date:
    """A stored result has its dates as text."""
    return date.fromisoformat(str(day))


def _sheets(name: str, rows: Rows, count: int) -> Iterator[tuple[str, Iterable[Sequence[Any]]]]:
    heading = next(rows)
    for number, _ in enumerate(range(0, count or 1, _ROWS_A_SHEET), 1):
        yield (
            name if number == 1 else f"{name} {number}",
            chain([heading], islice(rows, _ROWS_A_SHEET)),
        )


def _write_csv(target: IO[bytes], rows: Rows) -> None:
    while some := list(islice(rows, _ROWS_A_WRITE)):
        target.write(csv_text(some).encode())
