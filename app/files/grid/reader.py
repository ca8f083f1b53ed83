"""The one way in for every file: bytes to sheets of cells. The content decides, not the name."""

import re
from collections.abc import Iterator
from typing import Annotated

from typing_extensions import TypedDict

from app.files.grid.cells import Grid, Row, Sheet, quoted, unreadable
from app.files.grid.delimited import read_delimited
from app.files.grid.encoding import detect_encoding, open_text
from app.files.grid.html_tables import read_html
from app.files.grid.json_records import read_json_grid
from app.files.grid.words import normalised
from app.files.grid.workbooks import is_workbook, read_workbook
from app.settings import Settings
from app.shapes.base import doc
from domain.errors import InputError

_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:[\[{"\]]|-?[\d.eE+-]+\s*[,\]]))')


class FileReadAs(TypedDict):
    format: Annotated[str, doc("The file's format, such as `csv`, `text`, `xlsx` or `xtbml`.")]
    encoding: Annotated[str | None, doc("The text encoding; null for a workbook.")]
    separator: Annotated[str | None, doc("What stands between cells; null if nothing does.")]
    sheet: Annotated[str | None, doc("The sheet that was read; null if the format has none.")]


def read_grid(data: bytes, settings: Settings, encoding: str | None = None) -> Grid:
    """Text and workbooks are read row by row, on demand; JSON and HTML are parsed whole."""
    if is_workbook(data):
        return read_workbook(data, settings)
    encoding = detect_encoding(data, encoding)
    head = open_text(data, encoding).read(8192)
    if not head.strip() and len(head) < 8192:
        raise unreadable("The file is empty.")
    if _JSON.match(head):
        return read_json_grid(open_text(data, encoding).read(), encoding, settings)
    if re.match(r"\s*<[?!a-zA-Z]", head):
        if not re.search(r"<(?:html|!doctype html|table[^>]*>\s*<(?:t[rhb]|c))", head, re.I):
            raise unreadable("This is XML of an unknown kind. Send CSV, xlsx, xls, ods or JSON.")
        return read_html(open_text(data, encoding).read(), encoding)
    return read_delimited(data, encoding)


def pick_sheets(grid: Grid, wanted: str | None) -> list[Sheet]:
    """The sheet that the caller named, whatever its case and accents; otherwise all of them."""
    if wanted is None:
        return grid.sheets
    found = [sheet for sheet in grid.sheets if sheet.name == wanted] or [
        sheet
        for sheet in grid.sheets
        if sheet.name and normalised(sheet.name) == normalised(wanted)
    ]
    if not found:
        names = ", ".join(quoted(sheet.name) for sheet in grid.sheets[:60] if sheet.name)
        cure = f"The sheets are: {names}." if names else "This file has no sheets; leave it out."
        raise InputError(f"There is no sheet {quoted(wanted)}. {cure}", "sheet")
    return found


def held_rows(sheets: list[Sheet], settings: Settings) -> Iterator[tuple[str, list[Row]]]:
    """Sheets in memory, for tables and series: as many cells as the largest CSV could hold.

    A sheet counts as a full rectangle, since the work of searching it grows with that.
    """
    room = settings.max_table_bytes // 2
    for sheet in sheets:
        rows, width = [], 0
        for row in sheet.rows():
            while row.cells[-1] == "":
                row.cells.pop()
            rows.append(row)
            width = max(width, len(row.cells))
            if width * len(rows) > room:
                message = (
                    f"The file spans more than {settings.max_table_bytes // 2:,} cells, half of "
                    f"{settings.variable('max_table_bytes')}. Send a part of it."
                )
                raise InputError(message, "file", code="limit_exceeded")
        room -= width * len(rows)
        yield sheet.name, rows


def file_read_as(grid: Grid, sheet: str) -> FileReadAs:
    return {
        "format": grid.format,
        "encoding": grid.encoding,
        "separator": grid.separator,
        "sheet": sheet or None,
    }
