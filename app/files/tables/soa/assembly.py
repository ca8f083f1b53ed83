"""Put the parts of a Society of Actuaries' document together, or say why that is not safe."""

import re
from dataclasses import replace
from itertools import pairwise

from app.files.grid.words import normalised
from app.files.tables.building import (
    SelectRates,
    from_survivors,
    improvement_scale,
    mortality_table,
)
from app.files.tables.soa.documents import Document, Part
from app.files.tables.vocabulary import states_attained_ages
from app.shapes.tables import Content
from domain.errors import InputError, Notice
from domain.mortality.improvement import ImprovementScale
from domain.mortality.table import OLDEST_AGE

_SCALE = "projection scale"
_SURVIVORS = "life table"
# After this many years, a select rate is above the ultimate rate at the age of selection.
_LONG_PERIOD = 10
_MORTALITY = re.compile(r"mortality|cso cet|group life|life table|^$")
# Filed under mortality, but with a name that says otherwise.
_MISFILED = re.compile(r"\bfactors\b|remarriage|plus waiver")
# The Continuous Mortality Investigation prints AM92's select rates by attained age. The library's
# copy keeps that layout without saying so, and is known by its rates at age 60. It also stops one
# row short of the printed table, and so lacks the second year of a life selected at 90.
_AM92_MARKS: dict[tuple[int, ...], float] = {(60, 1): 0.005774, (60, 2): 0.00776}
_AM92_LEFT_OUT: dict[tuple[int, ...], float] = {(91, 2): 0.110052}
_STATED_AGES = re.compile(r"Minimum (?:Ultimate )?Age:? (\d+)\W+Maximum (?:Ultimate )?Age:? (\d+)")


class _Unusable(Exception):
    """Its text completes the sentence "The table cannot be used: ..."."""


def is_offered(name: str, content_type: str) -> bool:
    """Whether the document says that it is mortality or an improvement scale."""
    kind = normalised(content_type)
    return kind == _SCALE or bool(
        _MORTALITY.search(kind) and not _MISFILED.search(normalised(name))
    )


def descriptions(document: Document) -> tuple[str, ...]:
    """The texts that say whom the table is for, the most telling first."""
    return document.name, document.parts[0].description, document.description


def variants(document: Document) -> list[Document]:
    """The document itself, or one for each part where those are whole tables, as in RP-2014."""
    parts = document.parts
    separate = all(x.axes == ("age",) and not _is_select(x) and _steps(x) == {1} for x in parts)
    if len(parts) == 1 or not separate:
        return [document]
    return [
        replace(document, name=x.description[:200] or f"{document.name}, part {at}", parts=(x,))
        for at, x in enumerate(parts, 1)
    ]


def assemble(document: Document) -> tuple[Content, str, tuple[Notice, ...]]:
    """The content, the function that the document gave, and any warnings."""
    try:
        return _assemble(document)
    except (_Unusable, InputError) as error:
        reason = (
            f"{error.message[0].lower()}{error.message[1:]}"
            if isinstance(error, InputError)
            else f"{error}."
        )
        message = f"{document.name or 'The table'} cannot be used: {reason}"
        raise InputError(message, code="unsupported_table") from None


def _assemble(document: Document) -> tuple[Content, str, tuple[Notice, ...]]:
    kind, parts = normalised(document.content_type), document.parts
    if not is_offered(document.name, kind):
        filed = "" if _MORTALITY.search(kind) else f", but {document.content_type}"
        raise _Unusable(f"it is not a table of mortality rates{filed}")
    for part in parts:
        _check(part)
    if kind == _SCALE:
        return _scale(document), "improvement", ()
    *select, ultimate = parts
    if len(select) > 1 or (select and not _is_select(select[0])):
        raise _Unusable("its parts are not one select table and its ultimate rates")
    first_age, values = _by_age(ultimate)
    if kind == _SURVIVORS and not select and values[0] > 1:
        if any(not 0 <= later <= alive for alive, later in pairwise(values)):
            raise _Unusable("its survivors rise with age")
        table, notices = from_survivors(first_age, values)
        return table, "lx", tuple(notices)
    rows = _select_rates(select[0]) if select else {}
    if period := _ultimate_lag(first_age, values, rows):
        message = (
            "The ultimate rates are labelled by age at selection. Each was moved to its attained "
            f"age, {period} years on."
        )
        notice = Notice("ultimate_ages_shifted", message)
        return mortality_table(first_age + period, values, rows), "qx", (notice,)
    return mortality_table(first_age, values, rows), "qx", ()


def _ultimate_lag(first_age: int, ultimate: list[float], select: SelectRates) -> int:
    """The select period, where each ultimate rate is really the last column of a select row."""
    period = max(map(len, select.values()), default=0)
    if period < _LONG_PERIOD or sorted(select) != list(range(first_age, first_age + len(ultimate))):
        return 0
    ends = [(rate, select[age][-1]) for age, rate in enumerate(ultimate, first_age) if age >= 40]
    goes_on = [rate > last for rate, last in ends if last is not None]
    return period if goes_on and all(goes_on) else 0


def _check(part: Part) -> None:
    if part.scaling.strip("0.,"):
        raise _Unusable(f"its values carry the scaling factor {part.scaling[:20]}")
    if not part.cells or part.axes[:1] != ("age",) or len(part.axes) > 2:
        raise _Unusable("its rates are not laid out by age")
    if len(set(map(len, part.cells))) > 1:
        raise _Unusable("its values do not fit its axes")
    ages = sorted({place[0] for place in part.cells})
    for age, later in pairwise(ages):
        if later > age + 1:
            raise _Unusable(f"age {later} follows age {age}, so it is abridged or has a gap")


def _steps(part: Part) -> set[int]:
    return {later - age for age, later in pairwise(sorted({place[0] for place in part.cells}))}


def _is_select(part: Part) -> bool:
    return part.axes[-1].startswith("du") or "Select Age" in part.description


def _by_age(part: Part) -> tuple[int, list[float]]:
    """Ultimate rates may have a second axis that holds one duration."""
    if len({place[1:] for place in part.cells}) > 1:
        raise _Unusable(
            "it has select rates but no ultimate rates"
            if _is_select(part)
            else "its rates vary by calendar year or year of birth as well as by age"
        )
    places = sorted(part.cells)
    first, last = places[0][0], places[-1][0]
    if stated := _STATED_AGES.search(part.description):
        shifts = {int(stated[1][:4]) - first, int(stated[2][:4]) - last}
        if len(shifts) == 1 and shifts != {0}:
            raise _Unusable(
                f"its rates are labelled with ages {first} to {last}, but described as ages "
                f"{stated[1]} to {stated[2]}"
            )
    return first, [part.cells[place] for place in places]


def _select_rates(part: Part) -> SelectRates:
    """Durations count from 0 or from 1. A part by age alone is a select period of one year."""
    durations = sorted({place[1] if place[1:] else 1 for place in part.cells})
    if part.axes[1:] and not part.axes[1].startswith("du"):
        raise _Unusable("its rates vary by something other than age and duration")
    if durations[0] > 1 or durations[-1] - durations[0] >= min(len(durations), OLDEST_AGE):
        raise _Unusable("its select durations do not run year by year from the first")
    cells, attained = part.cells, states_attained_ages(part.description)
    if _AM92_MARKS.items() <= cells.items():
        cells, attained = _AM92_LEFT_OUT | cells, True
    rows: dict[int, list[float | None]] = {}
    for (age, *duration), rate in cells.items():
        year = duration[0] - durations[0] if duration else 0
        rows.setdefault(age - year if attained else age, [None] * len(durations))[year] = rate
    return rows


def _scale(document: Document) -> ImprovementScale:
    part, *others = document.parts
    places = sorted(part.cells)
    ages, years = (sorted({place[axis : axis + 1] for place in places}) for axis in (0, 1))
    first_year = years[0][0] if years[0] else 0
    by_year = not years[0] or (first_year > 1800 and years[-1][0] - first_year == len(years) - 1)
    if others or not by_year or len(places) != len(ages) * len(years):
        raise _Unusable("it is not a scale by age, or by age and calendar year")
    if "trend" in normalised(document.name).split():
        raise _Unusable("its factors belong to a formula of their own, not to yearly improvement")
    if max(part.cells.values()) <= 0 > min(part.cells.values()):
        raise _Unusable("it writes improvement as a negative number, unlike other scales")
    rows = [[part.cells[age + year] for year in years] for age in ages]
    return improvement_scale(ages[0][0], rows, first_year)
