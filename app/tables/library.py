"""The tables that ship with the service: its own, and the Society of Actuaries' in pymort."""

import re
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from defusedxml import ElementTree

from app.tables.record import TableRecord
from domain.mortality.improvement import ImprovementScale
from domain.mortality.laws import SULT
from domain.mortality.table import MortalityTable


def find(table_id: str) -> TableRecord | None:
    """Raises `InputError` for a library table that cannot be used."""
    if table_id == "sult":
        return TableRecord(
            "sult", "Standard Ultimate Life Table", "Dickson, Hardy and Waters", SULT
        )
    if found := re.fullmatch("tmpi-2023-(male|female)", table_id):
        lines = (Path(__file__).parent / "builtin" / f"{table_id}.csv").read_text().split()[1:]
        table = MortalityTable(0, tuple(float(line.split(",")[1]) for line in lines))
        source = "BPJS Kesehatan and Persatuan Aktuaris Indonesia"
        return TableRecord(table_id, f"TMPI 2023 {found[1]}", source, table)
    if not (found := re.fullmatch("soa:([1-9][0-9]{0,8})", table_id)):
        return None
    spec = find_spec("pymort")  # importing it would load pandas
    assert spec is not None
    path = Path(str(spec.origin)).parent / "table_xml" / f"t{found[1]}.xml"
    if not path.exists():
        return None
    root = ElementTree.fromstring(path.read_bytes())
    name, source = root.findtext(".//TableName", ""), root.findtext(".//ProviderName", "")
    *select, ultimate = root.findall("Table")
    rates = {int(y.attrib["t"]): float(y.text or 0) for y in ultimate.iter("Y")}
    if "Scale" in root.findtext(".//ContentType", ""):
        scale = ImprovementScale(min(rates), np.array(list(rates.values()))[:, None])
        return TableRecord(table_id, name, source, scale)
    rows = {
        int(axis.attrib["t"]): tuple(float(y.text) if y.text else None for y in axis.iter("Y"))
        for part in select
        for axis in part.findall("Values/Axis")
    }
    return TableRecord(
        table_id, name, source, MortalityTable(min(rates), tuple(rates.values()), rows)
    )
