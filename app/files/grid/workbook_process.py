"""Read a workbook in a process of its own: bytes on standard input, pickled sheets on output.

calamine lays a sheet out as a full rectangle, so two cells in far corners ask for hundreds of
gigabytes, and a failed allocation ends the process. Here that is not the service's process.
This module imports little of the project, so that the process starts at once.
"""

import contextlib
import io
import math
import pickle
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import islice
from typing import TYPE_CHECKING, Any

from app.files.grid.cells import FullAmount, Merge, Percentage
from app.files.grid.marks.kinds import Mark, MarkedCell, Shown, WorkbookMarks

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

UNREADABLE, PROTECTED = 3, 4
_BATCH_ROWS = 2000

_NumberedRow = tuple[int, list[Any]]
_Sheet = tuple[str, list[bytes], list[Merge], bool]
"""The name, pickled batches of numbered rows, the merged cells, and whether it is hidden."""


def _limit(memory_bytes: int, seconds: int) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system has these
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))


def _read(data: bytes, kind: str) -> tuple[bool, list[_Sheet]]:
    """Whether dates count from 1904, and the sheets that hold anything."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    marks: WorkbookMarks = import_module(f"app.files.grid.marks.{kind}").read_marks(data)
    sheets = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        rows = _with_marks(_rows(sheet), marks.of_sheet(about.name))
        filled = ((number, row) for number, row in rows if row.count("") < len(row))
        batches = []
        while batch := list(islice(filled, _BATCH_ROWS)):
            batches.append(pickle.dumps(batch))
        if batches:
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append((about.name, batches, _merges(sheet), hidden))
    return marks.counts_from_1904, sheets


def _rows(sheet: "CalamineSheet") -> Iterator[_NumberedRow]:
    if sheet.start is not None:
        margin = [""] * sheet.start[1]  # rows come from the top, but cells from the first used
        yield from ((number, margin + row) for number, row in enumerate(sheet.iter_rows(), 1))


def _merges(sheet: "CalamineSheet") -> list[Merge]:
    return [
        Merge(range(top + 1, bottom + 2), range(left, right + 1))
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or []
    ]


def _with_marks(
    rows: Iterable[_NumberedRow], marked: Iterable[MarkedCell]
) -> Iterator[_NumberedRow]:
    by_row: defaultdict[int, dict[int, Mark]] = defaultdict(dict)
    for number, column, mark in marked:
        by_row[number][column] = mark
    for number, row in rows:
        yield number, _marked_row(row, by_row.pop(number)) if number in by_row else row
    # These rows hold nothing that calamine counts as a value.
    yield from ((number, _marked_row([], by_row[number])) for number in sorted(by_row))


def _marked_row(row: list[Any], marks: dict[int, Mark]) -> list[Any]:
    row += [""] * (max(marks) + 1 - len(row))
    for column, mark in marks.items():
        value = row[column]
        if isinstance(mark, str):
            row[column] = mark
        elif type(value) in (float, int) and math.isfinite(value):
            row[column] = _as_shown(value, mark)
    return row


def _as_shown(value: float, shown: Shown) -> Percentage | FullAmount:
    if shown is Shown.SHORTENED:
        return FullAmount(value)
    sign = "‰" if shown is Shown.WITH_PER_MILLE_SIGN else "%"
    return Percentage.of(value, sign, times=100 if shown is Shown.AS_PERCENT else 1)


def main() -> int:
    from python_calamine import CalamineError, PasswordError

    _limit(int(sys.argv[2]), int(sys.argv[3]))
    try:
        pickle.dump(_read(sys.stdin.buffer.read(), sys.argv[1]), sys.stdout.buffer)
    except PasswordError:
        return PROTECTED
    except CalamineError:
        return UNREADABLE
    return 0


if __name__ == "__main__":
    sys.exit(main())
