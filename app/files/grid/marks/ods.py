"""Find the marked cells of an OpenDocument workbook."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from app.files.grid.cells import UNCALCULATED, is_error
from app.files.grid.marks.archive import Archive
from app.files.grid.marks.kinds import (
    MOST_COLUMNS,
    Mark,
    MarkedCell,
    Shown,
    Veil,
    WorkbookMarks,
    hidden_columns,
    shown_with,
)

_OASIS = "{urn:oasis:names:tc:opendocument:xmlns:%s:1.0}"
_OFFICE, _TABLE, _STYLE, _TEXT = (_OASIS % name for name in ("office", "table", "style", "text"))
_NUMBER = _OASIS % "datastyle"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
# A workbook without any of these has no marked cell, and is not parsed a second time.
_SIGNS = (b"percentage", b"error", b"formula", b"%", "‰".encode(), b"display-factor")
_HIDING = re.compile(rb"visibility=.(?:collapse|filter)")
_STRIKING = re.compile(rb"text-line-through-style=.(?!none)")

_Names = set[str | None]


def read_marks(data: bytes) -> WorkbookMarks:
    archive = Archive(data)
    content, shared = archive.read("content.xml"), archive.read("styles.xml")
    from_1904 = re.search(rb"null-date\s[^>]*date-value=.1904-01-01", content) is not None
    sheets: dict[str, list[MarkedCell]] = {}
    struck = _striking_styles(shared, content)
    has_marks = any(sign in content for sign in _SIGNS) or b"display-factor" in shared
    if has_marks or struck or _HIDING.search(content):
        sheets = dict(_sheets(content, _shortening_styles(shared, content), struck))
    return WorkbookMarks(from_1904, lambda name: sheets.get(name, []))


def _shortening_styles(*parts: bytes) -> _Names:
    """The number styles and cell styles that show numbers in thousands or millions."""
    if not any(b"display-factor" in part for part in parts):
        return set()
    return _styles_with(parts, lambda x: float(x.get(_NUMBER + "display-factor", 1)) > 1)


def _striking_styles(*parts: bytes) -> _Names:
    if not any(map(_STRIKING.search, parts)):
        return set()
    return _styles_with(
        parts, lambda x: x.get(_STYLE + "text-line-through-style", "none") != "none"
    )


def _styles_with(parts: Iterable[bytes], has_it: Callable[[Element], bool]) -> _Names:
    """The names of the styles that have a property, or are based on one that has."""
    names: _Names = set()
    for part in filter(None, parts):
        for _, element in iterparse(io.BytesIO(part)):
            if element.tag == _TABLE + "table-column":  # the styles come before the sheets
                break
            own = element.get(_STYLE + "data-style-name")
            basis = own or element.get(_STYLE + "parent-style-name", "")
            if basis in names or any(map(has_it, element)):
                names.add(element.get(_STYLE + "name"))
    return names - {None}


def _sheets(
    content: bytes, shortening: _Names, struck: _Names
) -> Iterator[tuple[str, list[MarkedCell]]]:
    marked, column_styles, row = list[MarkedCell](), list[str | None](), 1
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag == _TABLE + "table-row":
            rows = range(row, row + int(element.get(_TABLE + "number-rows-repeated", 1)))
            for column, mark in _in_row(element, column_styles, shortening, struck):
                marked += [(number, column, mark) for number in rows]
            row = rows.stop
            element.clear()
        elif element.tag == _TABLE + "table-column":
            first = len(column_styles)
            column_styles += [element.get(_TABLE + "default-cell-style-name")] * _repeats(element)
            marked += hidden_columns(first, len(column_styles) - 1) if _is_hidden(element) else ()
        elif element.tag == _TABLE + "table":
            yield element.get(_TABLE + "name", ""), marked
            marked, column_styles, row = [], [], 1


def _in_row(
    row: Element, column_styles: list[str | None], shortening: _Names, struck: _Names
) -> Iterator[tuple[int, Mark]]:
    if _is_hidden(row) and any(map(len, row)):  # a million empty rows may be hidden as one
        yield 0, Veil.HIDDEN_ROW
    column = 0
    for cell in row:
        default = column_styles[column] if column < len(column_styles) else None
        style = cell.get(_TABLE + "style-name", default)
        columns = range(column, column + _repeats(cell))
        if mark := _mark(cell, style in shortening):
            yield from ((index, mark) for index in columns)
        if style in struck and len(cell):
            yield from ((index, Veil.STRUCK) for index in columns)
        column = columns.stop


def _is_hidden(element: Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


def _repeats(element: Element) -> int:
    return min(int(element.get(_TABLE + "number-columns-repeated", 1)), MOST_COLUMNS)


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
