"""Find the marked cells of an xlsb workbook, whose parts are runs of binary records."""

from collections.abc import Iterator

from app.files.grid.marks.archive import Archive
from app.files.grid.marks.kinds import (
    MarkedCell,
    Shown,
    Veil,
    WorkbookMarks,
    error_named,
    hidden_columns,
    telling_styles,
)

# The types of record, as Microsoft's specification [MS-XLSB] numbers them.
_ROW, _CELLS, _SHORT_CELLS = 0, frozenset([*range(1, 12), 62]), range(12, 19)
_NUMBER_CELLS, _ERROR_CELLS = (2, 5, 9, 13, 16), (3, 11, 14)
_NUMBER_FORMAT, _STYLE, _START_OF_CELL_STYLES = 44, 47, 617
_END_OF_CELLS, _PROPERTIES, _SHEET = 146, 153, 156
_FONT, _COLUMNS = 43, 60
_STRUCK_FONT, _HIDDEN_ROW, _HIDDEN_COLUMNS = 0x08, 0x10, 0x01  # bits in their records


def read_marks(data: bytes) -> WorkbookMarks:
    archive = Archive(data)
    links, parts, from_1904 = archive.links("workbook.bin"), {}, False
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _PROPERTIES:
            from_1904 = bool(record[0] & 1)
        elif kind == _SHEET:
            link, rest = _text(record[8:])
            parts[_text(rest)[0]] = links.get(link, "")
    styles, struck = _styles(archive.read("xl/styles.bin"))
    return WorkbookMarks(from_1904, lambda name: _marked(archive.read(parts[name]), styles, struck))


def _styles(part: bytes) -> tuple[dict[int, Shown], set[int]]:
    """The styles that mark a number, and those that strike a cell through."""
    codes, format_ids, font_ids, fonts = {}, list[int](), list[int](), list[bytes]()
    for kind, record in _records(part):
        if kind == _NUMBER_FORMAT:
            codes[_whole(record[:2])] = _text(record[2:])[0]
        elif kind == _START_OF_CELL_STYLES:  # those before are named styles, which no cell cites
            format_ids, font_ids = [], []
        elif kind == _FONT:
            fonts.append(record)
        elif kind == _STYLE:
            format_ids.append(_whole(record[2:4]))
            font_ids.append(_whole(record[4:6]))
    struck = {at for at, font in enumerate(fonts) if _whole(font[2:3]) & _STRUCK_FONT}
    return telling_styles(format_ids, codes), {at for at, x in enumerate(font_ids) if x in struck}


def _marked(part: bytes, styles: dict[int, Shown], struck: set[int]) -> Iterator[MarkedCell]:
    """A cell's record holds its column in four bytes, its style in three, a flag and its value.

    A short record leaves out the column, and is for the cell after the one before.
    """
    row, column = 0, -1
    for kind, record in _records(part):
        if kind in _CELLS:
            column, record = _whole(record[:4]), record[4:]
        elif kind in _SHORT_CELLS:
            column += 1
        elif kind == _ROW:
            row, column = _whole(record[:4]) + 1, -1
        elif kind == _END_OF_CELLS:
            return
        if kind == _ROW and _whole(record[11:12]) & _HIDDEN_ROW:
            yield row, 0, Veil.HIDDEN_ROW
        elif kind == _COLUMNS and _whole(record[16:17]) & _HIDDEN_COLUMNS:
            yield from hidden_columns(_whole(record[:4]), _whole(record[4:8]))
        elif struck and (kind in _CELLS or kind in _SHORT_CELLS) and _whole(record[:3]) in struck:
            yield row, column, Veil.STRUCK
        if kind in _ERROR_CELLS:
            yield row, column, error_named(record[4])
        elif styles and kind in _NUMBER_CELLS and (shown := styles.get(_whole(record[:3]))):
            yield row, column, shown


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    """The type and the content of each record."""
    at = 0
    while at < len(part):
        kind, at = _packed(part, at)
        size, at = _packed(part, at)
        yield kind, part[at : at + size]
        at += size


def _packed(part: bytes, at: int) -> tuple[int, int]:
    """A number stored in seven bits of each byte, lowest first, and the position after it."""
    if part[at] < 0x80:
        return part[at], at + 1
    higher, end = _packed(part, at + 1)
    return higher << 7 | part[at] & 0x7F, end


def _whole(field: bytes) -> int:
    return int.from_bytes(field, "little")


def _text(record: bytes) -> tuple[str, bytes]:
    """The text at the start of a record, and what follows it."""
    end = 4 + 2 * _whole(record[:4])
    return record[4:end].decode("utf-16-le", "replace"), record[end:]
