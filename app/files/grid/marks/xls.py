"""Find the marked cells of an xls workbook, with xlrd."""

import io
from collections.abc import Iterator

import xlrd

from app.files.grid.marks.kinds import MarkedCell, WorkbookMarks, error_named, telling_styles


def read_marks(data: bytes) -> WorkbookMarks:
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),  # by default it writes to standard output, which carries the sheets
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    codes = {key: each.format_str or "" for key, each in book.format_map.items()}
    styles = telling_styles((style.format_key for style in book.xf_list), codes)

    def marked(name: str) -> Iterator[MarkedCell]:
        sheet = book.sheet_by_name(name)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    yield row + 1, column, error_named(sheet.cell_value(row, column))
                elif kind == xlrd.XL_CELL_NUMBER and (
                    shown := styles.get(sheet.cell_xf_index(row, column))
                ):
                    yield row + 1, column, shown
        book.unload_sheet(name)

    return WorkbookMarks(book.datemode == 1, marked)
