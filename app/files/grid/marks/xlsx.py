"""Find the marked cells of an xlsx workbook.

A sheet's XML is searched for those few cells. Parsing it a second time would take longer than
all the rest of the reading.
"""

import re
from collections.abc import Iterator
from functools import cache

from app.files.grid.cells import UNCALCULATED, column_letters
from app.files.grid.marks.archive import Archive
from app.files.grid.marks.kinds import Mark, MarkedCell, Shown, WorkbookMarks, telling_styles

_ATTRIBUTE = re.compile(rb"""\s([rst])\s*=\s*["']([^"']*)""")
_ADDRESS = re.compile(rb"\$?([A-Za-z]+)\$?(\d+)")
# Each `~` stands for the prefix, such as `x:`, that some programs put before every tag.
_FORMULA = rb"\s*<~f\b[^>]*+(?:(?<=/)>|>[^<]*+</~f>)"
_NO_RESULT = rb"\s*(?:<~v\s*/>|<~v></~v>|</~c>)"
_CELL = (
    rb"<~c(?=[\s>])%b(?P<attributes>[^>]*+)(?<!/)>"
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
    styles = _styles(archive)
    return WorkbookMarks(from_1904, lambda name: _marked(archive.read(parts[name]), styles))


def _styles(archive: Archive) -> dict[int, Shown]:
    styles = archive.tree("xl/styles.xml")
    codes = {
        int(each.get("numFmtId", 0)): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    format_ids = (int(each.get("numFmtId", 0)) for each in styles.iterfind("{*}cellXfs/{*}xf"))
    return telling_styles(format_ids, codes)


def _marked(xml: bytes, styles: dict[int, Shown]) -> Iterator[MarkedCell]:
    found = re.search(rb"<(\w+:)?sheetData\b", xml)
    prefix = (found and found[1]) or b""
    if re.search(rb"<%bc(?! r=)(?=[\s>/])(?![^>]*\sr\s*=)" % prefix, xml):
        xml = _with_addresses(xml, prefix)
    for cell in re.finditer((_CELL % _may_be_marked(styles)).replace(b"~", prefix), xml):
        attributes = dict(_ATTRIBUTE.findall(cell["attributes"]))
        mark = _mark(cell, attributes, styles)
        if mark and (address := _ADDRESS.match(attributes[b"r"])):
            yield int(address[2]), _column(address[1]), mark


def _may_be_marked(styles: dict[int, Shown]) -> bytes:
    """A pattern that passes over ordinary cells, so that Python never has to look at them."""
    if 0 in styles:  # the style of every cell that names none
        return b""
    numbers = b"".join(b"|%d" % style for style in styles)
    by_attribute = rb"""(?:[^>"']*+["'][^"']*+["'])*?\s*[st]\s*=\s*["'](?:e%b)["']""" % numbers
    return rb"(?=%b|[^>]*+>%b%b)" % (by_attribute, _FORMULA, _NO_RESULT)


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
        elif address := _ADDRESS.match(given):
            column = _column(address[1])
        else:
            column += 1
            letters = column_letters(column).encode()
            return b'<%bc r="%b%d"%b' % (prefix, letters, row, tag[2])
        return tag[0]

    return re.sub(rb"<%b(row|c)(?=[\s>/])([^>]*)" % prefix, addressed, xml)
