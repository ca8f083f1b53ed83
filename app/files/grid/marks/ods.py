"""Find the marked cells of an OpenDocument workbook."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from app.files.grid.cells import UNCALCULATED, is_error
from app.files.grid.marks.archive import Archive
from app.files.grid.marks.kinds import Mark, MarkedCell, Shown, WorkbookMarks, shown_with

_OASIS = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_OFFICE, _TABLE, _STYLE, _TEXT = (_OASIS % name for name in ("office", "table", "style", "text"))
_NUMBER = _OASIS % "datastyle"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MOST_COLUMNS = 16_384
# A workbook without any of these has no marked cell, and is not parsed a second time.
_SIGNS = (b"percentage", b"error", b"formula", b"%", "‰".encode(), b"display-factor")


def read_marks(data: bytes) -> WorkbookMarks:
    archive = Archive(data)
    content, shared = archive.read("content.xml"), archive.read("styles.xml")
    from_1904 = re.search(rb"null-date\s[^>]*date-value=.1904-01-01", content) is not None
    sheets: dict[str, list[MarkedCell]] = {}
    if any(sign in content for sign in _SIGNS) or b"display-factor" in shared:
        sheets = dict(_sheets(content, _shortening_styles(shared, content)))
    return WorkbookMarks(from_1904, lambda name: sheets.get(name, []))


def _shortening_styles(*parts: bytes) -> set[str | None]:
    """The names of the number styles and cell styles that show numbers in thousands or millions."""
    names: set[str | None] = set()
    if not any(b"display-factor" in part for part in parts):
        return names
    for part in filter(None, parts):
        for _, element in iterparse(io.BytesIO(part)):
            if element.tag == _TABLE + "table-column":  # the styles come before the sheets
                break
            factors = (float(x.get(_NUMBER + "display-factor", 1)) for x in element)
            own = element.get(_STYLE + "data-style-name")
            basis = own or element.get(_STYLE + "parent-style-name", "")
            if basis in names or any(factor > 1 for factor in factors):
                names.add(element.get(_STYLE + "name"))
    return names - {None}


def _sheets(content: bytes, shortening: set[str | None]) -> Iterator[tuple[str, list[MarkedCell]]]:
    marked, column_styles, row = list[MarkedCell](), list[str | None](), 1
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag == _TABLE + "table-row":
            rows = range(row, row + int(element.get(_TABLE + "number-rows-repeated", 1)))
            for column, mark in _in_row(element, column_styles, shortening):
                marked += [(number, column, mark) for number in rows]
            row = rows.stop
            element.clear()
        elif element.tag == _TABLE + "table-column":
            style = element.get(_TABLE + "default-cell-style-name")
            column_styles += [style] * _repeats(element)
        elif element.tag == _TABLE + "table":
            yield element.get(_TABLE + "name", ""), marked
            marked, column_styles, row = [], [], 1


def _in_row(
    row: Element, column_styles: list[str | None], shortening: set[str | None]
) -> Iterator[tuple[int, Mark]]:
    column = 0
    for cell in row:
        default = column_styles[column] if column < len(column_styles) else None
        is_shortened = cell.get(_TABLE + "style-name", default) in shortening
        columns = range(column, column + _repeats(cell))
        if mark := _mark(cell, is_shortened):
            yield from ((index, mark) for index in columns)
        column = columns.stop


def _repeats(element: Element) -> int:
    return min(int(element.get(_TABLE + "number-columns-repeated", 1)), _MOST_COLUMNS)


def _mark(cell: Element, is_shortened: bool) -> Mark | None:
    kind, has_formula = cell.get(_OFFICE + "value-type"), _TABLE + "formula" in cell.attrib
    paragraph = cell.find(_TEXT + "p")
    text = "" if paragraph is None else "".join(paragraph.itertext()).strip()
    # OpenOffice saves an error as the number 0, and only the text that it shows tells of it.
    if cell.get(_CALC + "value-type") == "error" or (has_formula and is_error(text)):
        return text if is_error(text) else "#N/A"
    if kind is None:
        return UNCALCULATED if has_formula and paragraph is None else None
    if kind == "percentage":
        return Shown.AS_PERCENT
    return Shown.SHORTENED if is_shortened else shown_with(text) if kind == "float" else None
