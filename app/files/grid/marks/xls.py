"""Find the marked cells of an xls workbook, with xlrd."""

import io
from collections.abc import Iterator

import xlrd

from app.files.grid.marks.kinds import MarkedCell, Veil, WorkbookMarks, error_named, telling_styles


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

    fonts = book.font_list
    struck = {
        at
        for at, style in enumerate(book.xf_list)
        if style.font_index < len(fonts) and fonts[style.font_index].struck_out
    }

    def marked(name: str) -> Iterator[MarkedCell]:
        sheet = book.sheet_by_name(name)
        yield from ((at + 1, 0, Veil.HIDDEN_ROW) for at, x in sheet.rowinfo_map.items() if x.hidden)
        yield from ((1, at, Veil.HIDDEN_COLUMN) for at, x in sheet.colinfo_map.items() if x.hidden)
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if struck and sheet.cell_xf_index(row, column) in struck:
                    yield row + 1, column, Veil.STRUCK
                if kind == xlrd.XL_CELL_ERROR:
                    yield row + 1, column, error_named(sheet.cell_value(row, column))
                elif kind == xlrd.XL_CELL_NUMBER and (
                    shown := styles.get(sheet.cell_xf_index(row, column))
                ):
                    yield row + 1, column, shown
        book.unload_sheet(name)

    return WorkbookMarks(book.datemode == 1, marked)
