"""The time to read a tape, when it is four times as long."""

import time
from collections.abc import Callable, Iterator
from datetime import date

from app.files.spreadsheets import csv_text
from app.files.tapes.reader import TapeForm, TapeReader
from app.files.tapes.rows import Defaults
from app.settings import Settings
from benchmarks.measure import duration, report
from domain.fuzzy.triangle import Triangle

_POLICIES, _GROWTH = 20_000, 4
_SLACK = 1.5

Rows = Iterator[list[object]]


def _life(number: int) -> list[object]:
    return ["MF"[number % 2], f"{1 + number % 12}/{1 + number % 28}/{1935 + number % 19}", 150]


def _plain(count: int) -> Rows:
    yield ["Policy ID", "Face", "Annual Premium", "Gender", "DOB", "Rating"]
    for number in range(count):
        yield [f"P-{number}", 500_000 + number, 20_000 + number, *_life(number)]


def _brokers(count: int) -> Rows:
    """Sections with subtotals, amounts in thousands, and a row for each of two insureds."""
    yield ["All amounts in $000"]
    yield ["Policy ID", "Face", "Monthly Premium", "Gender", "DOB", "Rating"]
    for start in range(0, count, 20):
        yield ["Matured" if start % 100 else "In force"]
        for number in range(start, start + 20):
            yield [f"P-{number}", 500, 1.75, *_life(number)]
            yield [f"P-{number}", "", "", *_life(number + 1)]
        yield ["Subtotal", 10_000]


def _seconds(layout: Callable[[int], Rows], count: int) -> float:
    data, defaults = (
        csv_text(layout(count)).encode(),
        Defaults(True, Triangle(1, 1, 1), None, False),
    )
    start = time.process_time()
    reader = TapeReader(data, TapeForm(), {}, date(2026, 6, 15), defaults, Settings())
    rejected = sum(len(block.rejections) for block in reader.blocks(5000))
    assert (reader.rows, rejected) == (count, 0)
    return time.process_time() - start


def main() -> None:
    for name, layout in (("A plain tape", _plain), ("A broker's tape", _brokers)):
        short, long = _seconds(layout, _POLICIES), _seconds(layout, _GROWTH * _POLICIES)
        detail = f"{duration(long)} for {_GROWTH * _POLICIES:,} policies"
        what = f"{name}, {_GROWTH} times as long: time to read"
        report(what, long / short, at_most=_GROWTH * _SLACK, detail=detail)


if __name__ == "__main__":
    main()
