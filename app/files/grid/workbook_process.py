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

from app.files.grid.cells import FullAmount, Merge, Percentage, Veils
from app.files.grid.marks.kinds import MarkedCell, Shown, Veil, WorkbookMarks

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

UNREADABLE, PROTECTED = 3, 4
_BATCH_ROWS = 2000

_NumberedRow = tuple[int, list[Any]]
_Sheet = tuple[str, list[bytes], list[Merge], bool, Veils]
"""The name, pickled batches of numbered rows, the merges, whether it is hidden, and its veils."""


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
        marked = _Marked(marks.of_sheet(about.name))
        rows = marked.applied_to(_rows(sheet))
        filled = ((number, row) for number, row in rows if row.count("") < len(row))
        batches = []
        while batch := list(islice(filled, _BATCH_ROWS)):
            batches.append(pickle.dumps(batch))
        if batches:
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append((about.name, batches, _merges(sheet), hidden, marked.veils()))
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


class _Marked:
    """One sheet's marks. `veils` is complete once `applied_to` has run to its end."""

    def __init__(self, marked: Iterable[MarkedCell]) -> None:
        self._by_row: defaultdict[int, dict[int, Shown | str]] = defaultdict(dict)
        self._veiled: dict[Veil, dict[int, list[int]]] = {veil: {} for veil in Veil}
        self._hidden_rows, self._struck_cells = set[int](), set[tuple[int, int]]()
        for number, column, mark in marked:
            if isinstance(mark, Veil):
                self._veiled[mark].setdefault(number, []).append(column)
            else:
                self._by_row[number][column] = mark

    def applied_to(self, rows: Iterable[_NumberedRow]) -> Iterator[_NumberedRow]:
        by_row = self._by_row
        struck, hidden = self._veiled[Veil.STRUCK], self._veiled[Veil.HIDDEN_ROW]
        for number, row in rows:
            if number in hidden and row.count("") < len(row):
                self._hidden_rows.add(number)
            if number in struck:
                filled = (at for at in struck[number] if at < len(row) and row[at] != "")
                self._struck_cells.update((number, at) for at in filled)
            yield number, _marked_row(row, by_row.pop(number)) if number in by_row else row
        # These rows hold nothing that calamine counts as a value.
        yield from ((number, _marked_row([], by_row[number])) for number in sorted(by_row))

    def veils(self) -> Veils:
        columns = frozenset(x for row in self._veiled[Veil.HIDDEN_COLUMN].values() for x in row)
        return Veils(frozenset(self._hidden_rows), columns, frozenset(self._struck_cells))


def _marked_row(row: list[Any], marks: dict[int, Shown | str]) -> list[Any]:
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
