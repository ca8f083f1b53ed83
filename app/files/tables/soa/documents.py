"""XTbML and its CSV export, read into the same parts without judging them."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from xml.etree.ElementTree import Element, ParseError

from app.files.grid.cells import Cell, Row, clean, quoted, text_of
from app.files.grid.numbers import DecimalMark, decimal_mark, is_missing, is_number, read_number
from app.files.grid.words import normalised
from domain.errors import InputError

_MOST_TAGS = 500_000
_MOST_PARTS = 100


@dataclass(frozen=True)
class Part:
    description: str
    axes: tuple[str, ...]
    """Their normalised names, such as `age` and `duration`."""
    scaling: str
    cells: dict[tuple[int, ...], float]
    """By their place on each axis. Blank cells are left out."""


@dataclass(frozen=True)
class Document:
    name: str
    provider: str
    content_type: str
    parts: tuple[Part, ...]
    description: str = ""


def from_upload(text: str) -> Document:
    from defusedxml import DefusedXmlException, ElementTree

    if text.count("<") > _MOST_TAGS:
        raise InputError(f"XTbML may hold at most {_MOST_TAGS:,} tags.", code="limit_exceeded")
    try:
        root = ElementTree.fromstring(text.lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        message = "XML with a document type or entities is refused. Remove the <!DOCTYPE>."
        raise InputError(message, code="unreadable_file") from None
    except ParseError as error:
        raise InputError(f"This XML is malformed: {error}.", code="unreadable_file") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return from_xml(root)


def from_xml(root: Element) -> Document:
    about = ("TableName", "ProviderName", "ContentType")
    name, provider, content_type = (_text(root, f"ContentClassification/{x}") for x in about)
    parts = list(map(_xml_part, root.findall("Table")))
    description = _text(root, "ContentClassification/TableDescription")
    return _document(name, provider, content_type, parts, description)


def _document(
    name: str, provider: str, content_type: str, parts: list[Part], description: str
) -> Document:
    if not 0 < len(parts) <= _MOST_PARTS:
        raise InputError(f"The file must hold from 1 to {_MOST_PARTS} <Table> parts.")
    return Document(name[:200], provider[:200], content_type[:200], tuple(parts), description)


def _text(element: Element, path: str) -> str:
    return " ".join(clean(element.findtext(path, "")).split())


def _xml_part(table: Element) -> Part:
    cells: dict[tuple[int, ...], float] = {}
    for outer in table.findall("Values/Axis"):
        start = (_place(outer.attrib["t"].strip()),) if "t" in outer.attrib else ()
        for cell in outer.findall("Y") + outer.findall("Axis/Y"):
            if text := (cell.text or "").strip():
                _put(cells, (*start, _place(cell.get("t", "").strip())), text)
    axes = tuple(
        normalised(_text(x, "AxisName") or x.get("id", ""))
        for x in table.findall("MetaData/AxisDef")
    )
    description, scaling = (
        _text(table, f"MetaData/{x}") for x in ("TableDescription", "ScalingFactor")
    )
    return Part(description, axes, scaling, cells)


@lru_cache(1024)
def _place(cell: Cell) -> int:
    number = read_number(cell, "point") if is_number(cell) else -1.0
    if not (number.is_integer() and 0 <= number < 10_000):
        raise InputError(f"{quoted(cell)} is not a whole age, duration or year.")
    return int(number)


def _put(
    cells: dict[tuple[int, ...], float],
    place: tuple[int, ...],
    cell: Cell,
    mark: DecimalMark = "point",
) -> None:
    try:
        value = read_number(cell, mark)
    except InputError as error:
        raise InputError(f"Age {place[0]}: {error.message}") from None
    if cells.setdefault(place, value) != value:
        raise InputError(f"Age {place[0]} is given twice.")


def from_export(rows: list[Row]) -> Document | None:
    """None if the rows are not such an export."""
    keys = [normalised(row.at(0)) if len(rows) < 50_000 else "" for row in rows]
    starts = [at for at, key in enumerate(keys) if key == "table"]
    if not starts or "row column" not in keys or "table name" not in keys:
        return None
    about = {key: text_of(row.at(1)) for key, row in zip(keys[: starts[0]], rows, strict=False)}
    parts = [_export_part(rows[a:b], keys[a:b]) for a, b in pairwise([*starts, len(rows)])]
    name, provider, content_type = (
        about.get(x, "") for x in ("table name", "provider name", "content type")
    )
    return _document(name, provider, content_type, parts, about.get("table description", ""))


def _export_part(rows: list[Row], keys: list[str]) -> Part:
    if "row column" not in keys:
        raise InputError(f"Row {rows[0].number}: this part has no heading Row\\Column.")
    at = keys.index("row column")
    about = {
        key.removeprefix("row column if applicable "): row
        for key, row in zip(keys[:at], rows, strict=False)
    }
    names = about.get("axis name") or about.get("id") or Row(0, ["", "age"])
    axes = tuple(normalised(cell) for cell in names.cells[1:3] if cell != "")
    header, body = rows[at], [row for row in rows[at + 1 :] if any(x != "" for x in row.cells[1:])]
    mark = decimal_mark(cell for row in body[:50] for cell in row.cells) or "point"
    used = {index for row in body for index, x in enumerate(row.cells) if index and is_number(x)}
    if any(not is_number(header.at(index)) for index in used):
        raise InputError(f"Row {header.number}: a column of rates has no duration above it.")
    cells: dict[tuple[int, ...], float] = {}
    for row in body:
        try:
            for index, cell in enumerate(row.cells[1:], 1):
                if is_number(header.at(index)) and not is_missing(cell):
                    place = (_place(row.at(0)), _place(header.at(index)))
                    _put(cells, place[: max(1, len(axes))], cell, mark)
        except InputError as error:
            raise InputError(f"Row {row.number}: {error.message}") from None
    description, scaling = (
        text_of(about.get(x, Row(0, [])).at(1)) for x in ("table description", "scaling factor")
    )
    return Part(description, axes, scaling, cells)
