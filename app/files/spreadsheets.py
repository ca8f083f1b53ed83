"""Write CSV and xlsx so that a caller's text never becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any

from app.files.long_sheets import LARGE, LongTable, cell_text, splice

CSV = "text/csv"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_FORMULA_STARTS = ("=", "+", "-", "@")
_PLAIN_CELL = re.compile(r'\w[^",\r\n]*')


def csv_text(rows: Iterable[Sequence[Any]]) -> str:
    """Text that a spreadsheet would run gets an apostrophe in front."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_inert(cell) for cell in row] for row in rows)
    return buffer.getvalue()


def csv_cells(texts: Iterable[str]) -> list[str]:
    """Each text as `csv_text` writes it within a row."""
    is_plain = _PLAIN_CELL.fullmatch
    return [x if not x or is_plain(x) else csv_text([[x]]).removesuffix("\r\n") for x in texts]


def _inert(cell: Any) -> Any:
    runs = isinstance(cell, str) and cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if runs else cell


def write_workbook(
    target: IO[bytes], sheets: Iterable[tuple[str, Iterable[Sequence[Any]] | LongTable]]
) -> None:
    """Each sheet is a name and its rows, the first of which is the heading. Rows are streamed."""
    long_tables = {}
    with io.BytesIO() as frame:
        with _workbook(frame) as workbook:
            heading = workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#E8EEF4"})
            large = workbook.add_format({"num_format": "#,##0.00"})
            for number, (name, rows) in enumerate(sheets, 1):
                sheet = workbook.add_worksheet(name)
                if isinstance(rows, LongTable):
                    long_tables[number] = rows
                    _fill(sheet, [rows.heading], heading, large)
                    sheet.write_blank(1, 0, None, large)
                else:
                    _fill(sheet, rows, heading, large)
        splice(frame, long_tables, target)


@contextmanager
def _workbook(target: IO[bytes]) -> Iterator[Any]:
    import xlsxwriter

    options = {
        "constant_memory": True,
        "strings_to_formulas": False,
        "strings_to_urls": False,
        "default_date_format": "yyyy-mm-dd",
        "remove_timezone": True,
    }
    try:
        with xlsxwriter.Workbook(target, options) as workbook:
            yield workbook
    except xlsxwriter.exceptions.FileCreateError as error:  # its scratch files have filled the disk
        raise OSError(str(error)) from error


def _fill(sheet: Any, rows: Iterable[Sequence[Any]], heading: Any, large: Any) -> None:
    sheet.freeze_panes(1, 0)
    for index, row in enumerate(rows):
        if index == 0:
            sheet.set_column(0, len(row) - 1, 44 if len(row) <= 3 else 19)
        for column, cell in enumerate(row):
            if isinstance(cell, str):  # `write` would take "{=...}" for a formula
                sheet.write_string(index, column, cell_text(cell), None if index else heading)
            else:
                is_large = isinstance(cell, float) and abs(cell) >= LARGE
                sheet.write(index, column, cell, large if is_large else None)
