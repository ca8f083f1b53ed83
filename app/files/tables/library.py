"""The tables that ship with the service: its own, and the Society of Actuaries' in pymort."""

import html
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from app.files.grid.words import normalised
from app.files.tables.building import mortality_table
from app.files.tables.soa.assembly import assemble, descriptions, is_offered, variants
from app.files.tables.soa.documents import from_xml
from app.files.tables.traits import traits_in
from app.shapes.tables import TableRecord
from domain.errors import InputError
from domain.mortality.laws import SULT
from domain.mortality.plausibility import curve_warnings
from domain.mortality.table import MortalityTable

_TMPI = "BPJS Kesehatan and Persatuan Aktuaris Indonesia"
BUILT_IN = {
    "tmpi-2023-male": ("Tabel Mortalitas Penduduk Indonesia (TMPI) 2023, male", _TMPI),
    "tmpi-2023-female": ("Tabel Mortalitas Penduduk Indonesia (TMPI) 2023, female", _TMPI),
    "sult": ("Standard Ultimate Life Table (Makeham's law)", "Dickson, Hardy and Waters"),
}
REVISIONS = {"soa:2360": 2}
"""The tables whose reading has been corrected, each with the number of its present reading.

A database holds a copy of each reading that it has used. Raise the number whenever a change to
the code changes a library table's rates.
"""
_ID = re.compile(r"soa:([1-9][0-9]{0,8})(?::[1-9][0-9]?)?")
_HEAD_BYTES = 32_000


class Listing(NamedTuple):
    number: int
    name: str
    """Normalised, as is `about`: its publisher, description and keywords."""
    about: str


def find(table_id: str) -> TableRecord | None:
    """Raises `InputError` for a library table that cannot be used."""
    if table_id in BUILT_IN:
        return _built_in(table_id)
    found = _ID.fullmatch(table_id)
    if not found or not _path(int(found[1])).exists():
        return None
    records = {record.id: record for record in load(int(found[1]))}
    if table_id == f"soa:{found[1]}" and table_id not in records:
        parts = "; ".join(f"{record.id} ({record.name})" for record in records.values())
        message = f"{table_id} holds several tables. Use one of: {parts}."
        raise InputError(message, code="unsupported_table")
    return records.get(table_id)


def load(number: int) -> list[TableRecord]:
    """The table of this number, or its parts where each is a table."""
    records = []
    try:
        parts = variants(from_xml(ElementTree.parse(_path(number)).getroot()))
        for at, part in enumerate(parts, 1):
            content, _, warnings = assemble(part)
            if isinstance(content, MortalityTable):
                warnings += tuple(curve_warnings(content))
            table_id = f"soa:{number}:{at}" if len(parts) > 1 else f"soa:{number}"
            source = f"{part.provider}, in the Society of Actuaries' table library"
            traits = traits_in(descriptions(part))
            records.append(TableRecord(table_id, part.name, source, content, {}, warnings, traits))
    except InputError as error:
        raise InputError(f"soa:{number}: {error.message}", code="unsupported_table") from None
    return records


def numbers() -> list[int]:
    return sorted(int(path.stem[1:]) for path in _path(1).parent.glob("t*.xml"))


@cache
def listings() -> list[Listing]:
    """From the top of each file alone: parsing them all would take ten times as long."""
    found = []
    for number in numbers():
        with _path(number).open("rb") as file:
            head = file.read(_HEAD_BYTES).partition(b"<Values>")[0].decode(errors="ignore")
        name, kind = _tagged(head, "TableName"), _tagged(head, "ContentType")
        if is_offered(name, kind):
            tags = ("ProviderName", "Nation", "KeyWord", "TableDescription")
            about = " ".join(normalised(_tagged(head, tag)) for tag in tags)
            found.append(Listing(number, f"soa {number} {normalised(name)}", about))
    return found


def _tagged(head: str, tag: str) -> str:
    return html.unescape(" ".join(dict.fromkeys(re.findall(rf"<{tag}\b[^>]*>([^<]*)", head))))


@cache
def _folder() -> Path:
    spec = find_spec("pymort")  # importing it would load pandas
    assert spec is not None
    return Path(str(spec.origin)).parent / "table_xml"


def _path(number: int) -> Path:
    return _folder() / f"t{number}.xml"


def _built_in(table_id: str) -> TableRecord:
    if table_id == "sult":
        return TableRecord(table_id, *BUILT_IN[table_id], SULT)
    lines = (Path(__file__).parent / "builtin" / f"{table_id}.csv").read_text().split()[1:]
    table = mortality_table(0, [float(line.split(",")[1]) for line in lines])
    return TableRecord(table_id, *BUILT_IN[table_id], table, traits=traits_in([table_id]))
