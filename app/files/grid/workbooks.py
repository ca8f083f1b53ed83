"""xlsx, xlsb, xls and ods workbooks, within limits of size, memory and time."""

import io
import math
import os
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from functools import partial

from app.files.grid import workbook_process
from app.files.grid.cells import (
    Cell,
    FullAmount,
    Grid,
    NumberFrom1904,
    Percentage,
    Row,
    Sheet,
    clean,
    unreadable,
)
from app.settings import MB, Settings
from domain.errors import InputError

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAIN_PARTS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
_DAMAGED = "This workbook is damaged, cut short or too sprawling. Save it again as xlsx or CSV."

# The reading process gets a floor, and an allowance for each unpacked byte.
_LEAST_MEMORY, _MEMORY_PER_BYTE = 256 * MB, 12
_LEAST_SECONDS, _BYTES_PER_SECOND = 10, 2 * MB


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(data: bytes, settings: Settings) -> Grid:
    kind, size = _look_inside(data) if data.startswith(_ZIP) else ("xls", len(data))
    settings.check("max_unpacked_bytes", size, "Bytes in the workbook once unpacked", "file")
    # A size that the archive understates buys only a smaller allowance.
    memory = _LEAST_MEMORY + min(_MEMORY_PER_BYTE * size, 3 * settings.max_unpacked_bytes)
    limits = map(str, (memory, _LEAST_SECONDS + size // _BYTES_PER_SECOND))
    command = [sys.executable, "-P", "-m", workbook_process.__name__, kind, *limits]
    same_modules = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, input=data, env=same_modules, capture_output=True, check=False)
    if done.returncode == workbook_process.PROTECTED:
        raise unreadable("This workbook has a password. Save a copy without one.")
    if done.returncode < 0 or b"MemoryError" in done.stderr:
        message = (
            "This workbook takes far more memory or time than its size warrants "
            "to open. Delete cells far outside the table, or save it as CSV."
        )
        raise InputError(message, "file", code="limit_exceeded")
    if done.returncode:
        raise unreadable(_DAMAGED)
    from_1904, found = pickle.loads(done.stdout)
    sheets = [
        Sheet(clean(name), partial(_rows, batches, from_1904), merged, hidden, veils)
        for name, batches, merged, hidden, veils in found
    ]
    return Grid(kind, sheets)


def _look_inside(data: bytes) -> tuple[str, int]:
    """The format of an archive and its unpacked size, from its directory alone."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise unreadable(_DAMAGED) from None
    names = {part.filename.replace("\\", "/").lower() for part in parts}
    for name, kind in _MAIN_PARTS.items():
        if name in names:
            return kind, sum(part.file_size for part in parts)
    raise unreadable("This archive is not a workbook. Unpack it, and send the file inside.")


def _rows(batches: list[bytes], from_1904: bool) -> Iterator[Row]:
    for batch in batches:
        for number, values in pickle.loads(batch):
            cells = [x if type(x) is float and math.isfinite(x) else _cell(x) for x in values]
            if from_1904:
                cells = [NumberFrom1904(x) if type(x) is float else x for x in cells]
            if cells.count("") < len(cells):
                yield Row(number, cells)


def _cell(value: object) -> Cell:
    match value:
        case Percentage() | FullAmount():
            return value
        case str():
            return clean(value)
        case bool():
            return str(value).lower()
        case int():
            return float(value)
        case datetime():
            return value.date()
        case date():
            return value
    return str(value)
