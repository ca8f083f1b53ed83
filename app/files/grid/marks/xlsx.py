"""Find the marked cells of an xlsx workbook.

A sheet's XML is searched for those few cells. Parsing it a second time would take longer than
all the rest of the reading.
"""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element

from app.files.grid.cells import UNCALCULATED, column_letters
from app.files.grid.marks.archive import Archive
from app.files.grid.marks.kinds import (
    Mark,
    MarkedCell,
    Shown,
    Veil,
    WorkbookMarks,
    hidden_columns,
    telling_styles,
)

_ATTRIBUTE = re.compile(rb"""\s([rst])\s*=\s*["']([^"']*)""")
_ADDRESS = re.compile(rb"\$?([A-Za-z]+)\$?(\d+)")
# Each `~` stands for the prefix, such as `x:`, that some programs put before every tag.
_FORMULA = rb"<~f\b[^>]*+(?:(?<=/)>|>[^<]*+</~f>)"
_NO_RESULT = rb"\s*(?:<~v\s*/>|<~v></~v>|</~c>)"
_CELL = (
    rb"<~c(?=[\s>])(?P<attributes>[^>]*+)(?<!/)>\s*"
    rb"(?P<formula>" + _FORMULA + rb")?\s*(?:<~v\b[^>]*>(?P<value>[^<]*))?"
)


def read_marks(data: bytes) -> WorkbookMarks:
    archive = Archive(data)
    workbook, links = archive.tree("xl/workbook.xml"), archive.links("workbook.xml")
    parts = {
        sheet.get("name"): links.get(link, "")
        for sheet in workbook.iterfind("{*}sheets/{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id")
    }
    from_1904 = any(x.get("date1904") in ("1", "true") for x in workbook.iterfind("{*}workbookPr"))
    tree = archive.tree("xl/styles.xml")
    styles, struck = _styles(tree), _struck_styles(tree)
    return WorkbookMarks(from_1904, lambda name: _marked(archive.read(parts[name]), styles, struck))


def _struck_styles(styles: Element) -> set[int]:
    fonts = {
        str(at)
        for at, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(x.get("val") not in ("0", "false") for x in font.iterfind("{*}strike"))
    }
    every = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {at for at, style in every if style.get("fontId") in fonts}


def _styles(styles: Element) -> dict[int, Shown]:
    codes = {
        int(each.get("numFmtId", 0)): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    format_ids = (int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return telling_styles(format_ids, codes)


def _marked(xml: bytes, styles: dict[int, Shown], struck: set[int]) -> Iterator[MarkedCell]:
    found = re.search(rb"<(\w+:)?sheetData\b", xml)
    prefix = (found and found[1]) or b""
    if re.search(rb"<%bc(?! r=)(?=[\s>/])(?![^>]*\sr\s*=)" % prefix, xml):
        xml = _with_addresses(xml, prefix)
    yield from _hidden(xml, prefix)
    any_cell = re.compile(_CELL.replace(b"~", prefix))
    for sign in _signs({*styles, *struck}):
        for hint in re.finditer(sign.replace(b"~", prefix), xml):
            # A sign lies in a cell's own tag, or starts the tag that follows it.
            cell = any_cell.match(xml, xml.rfind(b"<", 0, hint.start()))
            attributes = dict(_ATTRIBUTE.findall(cell["attributes"])) if cell else {}
            address = _ADDRESS.match(attributes.get(b"r", b""))
            if cell and address and (mark := _mark(cell, attributes, styles)):
                yield int(address[2]), _column(address[1]), mark
            if address and int(attributes.get(b"s") or 0) in struck:
                yield int(address[2]), _column(address[1]), Veil.STRUCK


def _hidden(xml: bytes, prefix: bytes) -> Iterator[MarkedCell]:
    for hint in re.finditer(rb"""hidden\s*=\s*["'](?:1|true)["'][^<>]*""", xml):
        tag = xml[xml.rfind(b"<", 0, hint.start()) : hint.end()]
        numbers = {key: int(x) for key, x in re.findall(rb"""\s(\w+)\s*=\s*["'](\d+)["']""", tag)}
        name = tag.split()[0].removeprefix(b"<" + prefix)
        if name == b"col":
            yield from hidden_columns(numbers.get(b"min", 1) - 1, numbers.get(b"max", 0) - 1)
        elif name == b"row" and b"r" in numbers:
            yield numbers[b"r"], 0, Veil.HIDDEN_ROW


def _signs(styles: set[int]) -> Iterator[bytes]:
    """Patterns for the cells that may be marked. Each starts with plain text, which is fast."""
    yield rb"""t\s*=\s*["']e["']"""
    yield _FORMULA + _NO_RESULT
    if 0 in styles:  # the style of every cell that names none
        yield rb"r\s*="
    elif styles:
        yield rb"""s\s*=\s*["'](?:%b)["']""" % b"|".join(b"%d" % style for style in styles)


def _mark(
    cell: re.Match[bytes], attributes: dict[bytes, bytes], styles: dict[int, Shown]
) -> Mark | None:
    kind = attributes.get(b"t", b"n")
    if kind == b"e":
        return (cell["value"] or b"").decode(errors="replace").strip() or "#N/A"
    if cell["formula"] and not cell["value"] and kind == b"n":
        return UNCALCULATED
    return styles.get(int(attributes.get(b"s") or 0))


@cache
def _column(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number - 1


def _with_addresses(xml: bytes, prefix: bytes) -> bytes:
    """Give an address to each cell that has none. Such a row or cell follows the one before."""
    row, column = 0, -1

    def addressed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = dict(_ATTRIBUTE.findall(tag[2])).get(b"r", b"")
        if tag[1] == b"row":
            row, column = int(given or row + 1), -1
            return tag[0] if given else b'<%brow r="%d"%b' % (prefix, row, tag[2])
        if address := _ADDRESS.match(given):
            column = _column(address[1])
        else:
            column += 1
            letters = column_letters(column).encode()
            return b'<%bc r="%b%d"%b' % (prefix, letters, row, tag[2])
        return tag[0]

    return re.sub(rb"<%b(row|c)(?=[\s>/])([^>]*)" % prefix, addressed, xml)
