"""Time and memory of the file reader, when a file is four times as large."""

import io
import math
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from app.files.grid.reader import read_grid
from app.files.spreadsheets import csv_text, write_workbook
from app.files.tables.form import TableForm
from app.files.tables.reader import read_table
from app.settings import MB, Settings
from benchmarks.measure import duration, peak_megabytes, report

_YEARS, _GROWTH = 150, 4
_SLACK = 1.5


def _rows(years: int) -> Iterator[list[object]]:
    """A life table for each sex and year, stacked."""
    yield ["Year", "Sex", "Age", "mx", "qx", "lx", "ex"]
    for year in range(1650, 1650 + years):
        for sex, level in (("Male", 3e-5), ("Female", 2e-5)):
            for age in range(111):
                force = level * 1.1**age * 1800 / year
                rates = (round(force, 6), round(-math.expm1(-force), 6))
                yield [year, sex, age, *rates, 100_000 - 900 * age, round(80 * 0.97**age, 2)]


def _file(kind: str, years: int) -> bytes:
    if kind == "CSV":
        return csv_text(_rows(years)).encode()
    file = io.BytesIO()
    write_workbook(file, [("Tables", _rows(years))])
    return file.getvalue()


def _measure(data: bytes, job: str) -> tuple[float, float]:
    """Seconds, and megabytes above what the process held before."""
    settings, before, start = Settings(), peak_megabytes(), time.perf_counter()
    if job == "table":
        read_table(data, "", TableForm(year="1700", sex="female"), settings)
    else:
        sum(1 for sheet in read_grid(data, settings).sheets for _ in sheet.rows())
    return time.perf_counter() - start, peak_megabytes() - before


def main() -> None:
    # A fork server keeps the peak of this process out of its children's.
    with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
        for kind in ("CSV", "xlsx"):
            small, large = _file(kind, _YEARS), _file(kind, _GROWTH * _YEARS)
            for job in ("rows", "table"):
                seconds, memory = pool.submit(_measure, small, job).result()
                more_seconds, more_memory = pool.submit(_measure, large, job).result()
                what, most = f"{kind} to {job}, {_GROWTH} times the file", _GROWTH * _SLACK
                detail = f"{duration(more_seconds)} for {len(large) / MB:.1f} MB"
                report(f"{what}: time", more_seconds / seconds, at_most=most, detail=detail)
                if job == "table":
                    detail = f"{more_memory:.0f} MB"
                    report(f"{what}: memory", more_memory / memory, at_most=most, detail=detail)


if __name__ == "__main__":
    main()
