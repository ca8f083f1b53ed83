"""Split a column whose cells each say two things, as "85M" and "$4,000/mo" do."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from app.files.grid.cells import Cell, text_of
from app.files.tapes.columns.column import Column, is_figure, named
from app.files.tapes.words.headings import Meaning
from app.files.tapes.words.meanings import AGES
from app.files.tapes.words.units import without_period

_AGE = r"(?:[4-9]\d|1[01]\d)(?:\.\d+)?"
_PERSON = re.compile(
    rf"(?i)(?P<age>{_AGE})?(?: ?(?:yo|y/o|years? old))?\W*(?P<sex>male|female|m|f)\W*"
    rf"(?:age )?(?P<later_age>{_AGE})?\W*"
    r"(?P<smoker>(?:non\W?)?(?:smoker|smoking|tobacco)|ns|nt|sm?)?\)?"
)
_BY_SEX = re.compile(r"(?i)\b(?:(?P<male>male|husband)|female|wife)\b")
_MODES = {12: "monthly", 4: "quarterly", 2: "semi-annual", 1: "annual"}

_Part = Callable[[Cell], Cell]


def split_compounds(columns: list[Column]) -> None:
    """Each part becomes a column of its own, with the same letter and heading."""
    for column in [x for x in columns if not x.is_left_out and x.filled]:
        found = (split(column, columns) for split in (_of_a_person, _of_one_sex, _of_a_premium))
        if parts := next(filter(None, found), None):
            at, insured = columns.index(column), column.meaning.insured if column.meaning else None
            columns[at : at + 1] = [
                replace(
                    column,
                    meaning=Meaning(name, insured),
                    part=part,
                    top=list(map(part, column.top)),
                )
                for name, part in parts.items()
            ]


def _of_a_person(column: Column, columns: list[Column]) -> dict[str, _Part]:
    """A sex, with an age or a smoking habit that no other column gives."""
    if column.name != "sex" and (column.meaning or named(columns, "sex")):
        return {}
    found = [x for cell in column.filled if (x := _PERSON.fullmatch(text_of(cell)[:60]))]
    if 2 * len(found) <= len(column.filled):
        return {}
    insured = column.meaning.field.insured if column.meaning else 0
    own = [x for x in columns if x.meaning and x.meaning.field.insured == insured]
    names = ["sex"]
    if not named(own, *AGES) and any(x["age"] or x["later_age"] for x in found):
        names.append("age")
    if not named(own, "smoker") and any(x["smoker"] for x in found):
        names.append("smoker")
    return {name: partial(_about_a_person, name) for name in names} if names[1:] else {}


def _about_a_person(name: str, cell: Cell) -> Cell:
    """A cell in any other form is kept whole, so that its row is rejected."""
    found = _PERSON.fullmatch(text_of(cell)[:60])
    return (found[name] or (name == "age" and found["later_age"]) or "") if found else cell


def _of_one_sex(column: Column, columns: list[Column]) -> dict[str, _Part]:
    """A heading such as "Female DOB" gives the sex of each life that has a date there."""
    said = _BY_SEX.search(" ".join(column.all_texts))
    if not said or column.name not in AGES or column.known.insured is None:
        return {}
    if any(x.known.field.insured == column.known.insured for x in named(columns, "sex")):
        return {}
    return {column.name: _whole, "sex": partial(_sex_if_given, "M" if said["male"] else "F")}


def _whole(cell: Cell) -> Cell:
    return cell


def _sex_if_given(sex: str, cell: Cell) -> Cell:
    return sex if is_figure(cell) else ""


def _of_a_premium(column: Column, columns: list[Column]) -> dict[str, _Part]:
    """Amounts that each name their period, where the periods differ."""
    is_open = column.unit.per_year is None and not column.is_named_exactly
    if column.name != "annual_premium" or not is_open or named(columns, "premium_mode"):
        return {}
    if len({without_period(text_of(cell))[1] for cell in column.filled} - {None}) < 2:
        return {}
    return {"annual_premium": _amount, "premium_mode": _mode}


def _amount(cell: Cell) -> Cell:
    return without_period(cell)[0] if isinstance(cell, str) else cell


def _mode(cell: Cell) -> Cell:
    return _MODES.get(without_period(text_of(cell))[1] or 0, "")
