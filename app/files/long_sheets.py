"""The rows of a long worksheet, written as XML a column at a time.

XlsxWriter makes a dozen calls for each cell, so a long tape would take longer to write than to
value. It writes the rest of the workbook and each heading, and these rows are then spliced in.
"""

import re
import shutil
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from html import escape
from itertools import chain
from string import ascii_uppercase
from typing import IO

import numpy as np
import orjson

from domain.arrays import Floats, Ints

Column = Floats | Ints | list[str]
"""Finite numbers, or texts. An empty text leaves its cell blank."""

LARGE = 100
"""From this size on, a figure that is not a count is shown with separators and two decimals."""

_MOST_CHARACTERS = 32_767  # in a cell, where an emoji counts as two
_NOT_XML = r"\x00-\x08\x0b-\x1f\ufffe\uffff"
# A workbook spells what XML cannot hold as `_x0007_`, and so must spell such text itself too.
_TO_SPELL = re.compile(rf"[{_NOT_XML}]|_(?=x[0-9a-fA-F]{{4}}[_{_NOT_XML}])")
_PLAIN = re.compile(rf"[^&<>{_NOT_XML}]*")
_SECOND_ROWS_STYLE = re.compile(rb'<c r="A2" s="(\d+)"')


@dataclass(frozen=True)
class LongTable:
    """A sheet of up to 26 columns, whose `rows` rows come in blocks. No block is empty."""

    heading: Sequence[str]
    rows: int
    blocks: Iterable[Sequence[Column]]


def cell_text(text: str) -> str:
    """As much as a cell holds, with "?" for what is not Unicode, as in some files' names."""
    if text.isascii():
        return text[:_MOST_CHARACTERS]
    return text.encode("utf-16-le", "replace")[: 2 * _MOST_CHARACTERS].decode("utf-16-le", "ignore")


def splice(workbook: IO[bytes], tables: Mapping[int, LongTable], target: IO[bytes]) -> None:
    """Copy a workbook, with each table's rows under the heading of its sheet, counted from 1.

    Each of those sheets must hold its heading, and in A2 a blank in the format for large figures.
    """
    by_name = {f"xl/worksheets/sheet{number}.xml": table for number, table in tables.items()}
    with (
        zipfile.ZipFile(workbook) as source,
        zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for name in source.namelist():
            with source.open(name) as part, archive.open(name, "w") as copy:
                if name in by_name:
                    _write_all(copy, _sheet(part.read(), by_name[name]))
                else:
                    shutil.copyfileobj(part, copy)


def _write_all(file: IO[bytes], pieces: Iterator[bytes]) -> None:
    """Each piece is compressed on a second thread, while the next is being made."""
    with ThreadPoolExecutor(1) as compressor:
        written = compressor.submit(file.write, next(pieces))
        for piece in pieces:
            written.result()
            written = compressor.submit(file.write, piece)
        written.result()


def _sheet(frame: bytes, table: LongTable) -> Iterator[bytes]:
    """The frame's first row is the heading. Its second only shows a format, and is dropped."""
    [large_style] = map(int, _SECOND_ROWS_STYLE.findall(frame))
    corner = f"{ascii_uppercase[len(table.heading) - 1]}{table.rows + 1}"
    heading = frame[: frame.index(b"</row>")] + b"</row>"
    yield re.sub(rb"<dimension [^>]*>", f'<dimension ref="A1:{corner}"/>'.encode(), heading)
    first = 2
    for columns in table.blocks:
        rows = list(map(str, range(first, first + len(columns[0]))))
        cells = [
            _texts(letter, rows, x)
            if isinstance(x, list)
            else _numbers(letter, rows, x, large_style)
            for letter, x in zip(ascii_uppercase[: len(columns)], columns, strict=True)
        ]
        starts, ends = [f'<row r="{row}">' for row in rows], ["</row>"] * len(rows)
        yield "".join(chain(*zip(starts, *cells, ends, strict=True))).encode()
        first += len(rows)
    yield frame[frame.index(b"</sheetData>") :]


def _numbers(letter: str, rows: list[str], column: Floats | Ints, style: int) -> list[str]:
    if not np.isfinite(column).all():
        raise ValueError("A worksheet holds only finite numbers.")
    digits = orjson.dumps(np.ascontiguousarray(column), option=orjson.OPT_SERIALIZE_NUMPY)
    are_large = ((np.abs(column) >= LARGE) & (column.dtype == float)).tolist()
    styles, numbers = ("", f' s="{style}"'), digits[1:-1].decode().split(",")
    return [
        f'<c r="{letter}{row}"{styles[is_large]}><v>{number}</v></c>'
        for row, is_large, number in zip(rows, are_large, numbers, strict=True)
    ]


def _texts(letter: str, rows: list[str], column: Iterable[str]) -> list[str]:
    return [
        f'<c r="{letter}{row}" t="inlineStr"><is>{_element(text)}</is></c>' if text else ""
        for row, text in zip(rows, column, strict=True)
    ]


def _element(text: str) -> str:
    text = cell_text(text)
    if "_x" in text or not _PLAIN.fullmatch(text):
        text = escape(_TO_SPELL.sub(lambda found: f"_x{ord(found[0]):04X}_", text), quote=False)
    return f"<t>{text}</t>" if text == text.strip() else f'<t xml:space="preserve">{text}</t>'
