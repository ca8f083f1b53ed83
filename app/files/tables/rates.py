"""Turn a column of q, p, l or m into yearly probabilities of death."""

import contextlib
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from app.files.grid.cells import at_place, quoted, text_of
from app.files.grid.numbers import (
    DecimalMark,
    decimal_mark,
    divided,
    has_typed_unit,
    has_unit,
    read_number,
)
from app.files.tables.building import from_survivors, mortality_table
from app.files.tables.candidate import Reading
from app.files.tables.curve import Curve, Entry
from app.files.tables.form import TableForm
from app.files.tables.headings import Heading
from app.files.tables.scales import rate_scale, survival_scale
from app.files.tables.vocabulary import Function, years_after_x
from domain.errors import InputError, Notice
from domain.mortality.table import OLDEST_AGE

HOLDS = {"q": "qx", "rate": "qx", "p": "px", "l": "lx", "L": "lx", "m": "mx"}
_MEANINGS = {
    "qx": "probabilities of death",
    "px": "probabilities of surviving a year",
    "lx": "survivors",
    "mx": "central death rates",
}


def read_curve(curve: Curve, function: Function | None, form: TableForm) -> Reading:
    holds = form.holds or HOLDS.get(function or "q")
    if holds == "improvement":
        name = quoted(next(iter(curve.heading.names), ""))
        raise InputError(f"The column {name} is not headed as an improvement scale.", "holds")
    if holds is None:
        name = quoted(next(iter(curve.heading.names), ""))
        message = f"The column {name} holds neither qx, px, lx nor mx. If it does, set `holds`."
        raise InputError(message, "column")
    entries, warnings = curve.entries()
    entries, moved = _at_their_own_ages(entries, curve)
    warnings += moved
    if not curve.block.named_ages:
        message = "No column is headed as ages, so the one that counts up by year was taken."
        warnings.append(Notice("ages_assumed", message))
    warnings += assumptions(curve.heading, function, holds, form)
    mark = form.decimal or decimal_mark(entry.cell for entry in entries)
    if holds == "lx":
        entries, opening = _from_first_alive(entries)
        survivors = read_survivors(entries, form, mark, curve.mark)
        table, closing = from_survivors(entries[0].age, survivors)
        return Reading(table, holds, 1, (*warnings, *opening, *closing))
    rates, per, notices = probabilities(entries, holds, curve.heading, form, mark or curve.mark)
    return Reading(mortality_table(entries[0].age, rates), holds, per, (*warnings, *notices))


def _at_their_own_ages(entries: list[Entry], curve: Curve) -> tuple[list[Entry], list[Notice]]:
    """The figures under `l(x+2)` are for two years after the age x of their row."""
    name, block = next(iter(curve.heading.names), ""), curve.block
    years = years_after_x(name)
    if not years or any("+" in text_of(row.at(block.ages_in)) for row in block.above[-1:]):
        return entries, []
    if entries[-1].age + years > OLDEST_AGE:
        message = (
            f"{entries[-1].place}: {quoted(name)} passes age {OLDEST_AGE}. End the table there."
        )
        raise InputError(message, "file")
    message = f"The heading is {quoted(name)}, so {years} was added to the age of each row."
    return [x._replace(age=x.age + years) for x in entries], [Notice("ages_assumed", message)]


def probabilities(
    entries: Sequence[Entry],
    holds: str,
    heading: Heading,
    form: TableForm,
    mark: DecimalMark | None,
) -> tuple[list[float], int, list[Notice]]:
    """The probabilities of death, and what the figures were per."""
    values = numbers(entries, mark)
    bare = [
        (x.age, value) for x, value in zip(entries, values, strict=True) if not has_unit(x.cell)
    ]
    notices: list[Notice] = []
    if not bare:
        per = 1000 if "‰" in str(entries[0].cell) else 100
        # A workbook holds the 0.5% that it shows as the probability 0.005, so both are true.
        if form.per not in (None, per, per if has_typed_unit(entries[0].cell) else 1):
            raise InputError("The cells carry their own % or ‰ sign, so leave this out.", "scale")
    elif form.per:
        per = form.per
    elif holds == "px":
        per, notices = survival_scale([value for _, value in bare], heading)
    else:
        per, notices = rate_scale([age for age, _ in bare], [value for _, value in bare], heading)
    rates = [
        _death_rate(entry, value if has_unit(entry.cell) else divided(value, per), holds)
        for entry, value in zip(entries, values, strict=True)
    ]
    return rates, per, notices


def numbers(entries: Sequence[Entry], mark: DecimalMark | None) -> list[float]:
    values = []
    for entry in entries:
        with at_place(entry.place):
            values.append(read_number(entry.cell, mark))
    return values


def _death_rate(entry: Entry, value: float, holds: str) -> float:
    if value < 0 or (value > 1 and holds != "mx"):
        message = (
            f"{entry.place}: {quoted(entry.cell)} at age {entry.age} reads as {value:g}, but a "
            "probability lies between 0 and 1. Correct it, or set `scale` to `percent` or "
            "`per_mille`."
        )
        raise InputError(message, "file")
    if holds == "mx":
        return min(1.0, value / (1 + value / 2))
    return float(1 - Decimal(repr(value))) if holds == "px" else value


def _from_first_alive(entries: list[Entry]) -> tuple[list[Entry], list[Notice]]:
    """Tables by generation write 0 for the ages before their first year."""
    start = next((at for at, entry in enumerate(entries) if entry.cell not in (0, "0")), 0)
    first = entries[start]
    message = f"{first.place}: the survivors are 0 before age {first.age}, where the table starts."
    return entries[start:], [Notice("ages_without_rates", message)] if start else []


def read_survivors(
    entries: list[Entry],
    form: TableForm,
    shown: DecimalMark | None,
    likely: DecimalMark | None = None,
) -> list[float]:
    """Of `99.511` as a fraction or as thousands, the reading in which survivors never rise.

    `shown` is the decimal mark if it is known, and `likely` the one to try first if not.
    """
    if form.per not in (None, 1):
        raise InputError("This column holds survivors, which have no scale.", "scale")
    marks: list[DecimalMark] = [shown] if shown else [likely or "point", "comma", "point"]
    for mark in marks[:-1]:
        with contextlib.suppress(InputError):
            return _falling(entries, numbers(entries, mark))
    return _falling(entries, numbers(entries, marks[-1]))


def _falling(entries: list[Entry], values: list[float]) -> list[float]:
    for (before, alive), (entry, later) in pairwise(zip(entries, values, strict=True)):
        if later > alive:
            message = (
                f"{entry.place}: survivors rise from {quoted(before.cell)} at age {before.age} to "
                f"{quoted(entry.cell)} at age {entry.age}. They can only fall."
            )
            raise InputError(message, "file")
    if values[-1] < 0 or values[0] == 0:
        entry = entries[-1] if values[-1] < 0 else entries[0]
        raise InputError(f"{entry.place}: survivors start above 0, and never go below it.", "file")
    return values


def assumptions(
    heading: Heading, function: Function | None, holds: str, form: TableForm
) -> list[Notice]:
    """What had to be guessed about a column that was found to be `function`."""
    notices = []
    if heading.sex_is_coded:
        notices.append(Notice("sex_codes_assumed", "Sex 1 was read as male, and 2 as female."))
    if holds == "mx":
        message = "These are central death rates, converted by q = m / (1 + m / 2)."
        notices.append(Notice("central_rates", message))
    named = heading.function or heading.title_function
    if not form.holds and (function in ("rate", "L") or function != named or function is None):
        message = (
            f"The heading does not settle what the column holds. It was read as {_MEANINGS[holds]} "
            f"({holds}); set `holds` to qx, px, lx or mx to say otherwise."
        )
        notices.append(Notice("function_assumed", message))
    return notices
