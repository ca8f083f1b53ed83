"""Ask about the columns that were not understood, but look as if they could change the price."""

import re
from collections.abc import Sequence

from app.files.grid.cells import text_of
from app.files.tapes.columns.column import Column, is_date, named, naming
from app.files.tapes.columns.layout import fields_of
from app.files.tapes.columns.suspicions import suspected
from app.files.tapes.questions import Question
from app.files.tapes.words.meanings import (
    AGES,
    EXPECTANCY,
    LISTED,
    OF_LIFE,
    REPEATABLE,
    REPORT_DATE,
    name_of,
)
from app.files.tapes.words.statuses import PROCEEDS
from app.files.tapes.words.units import NO_UNIT, is_unit, split_unit, words_of
from domain.portfolio.tape import Field

_OF_ANOTHER = re.compile(r"\b(?:spouse|partner|joint|second\w*|2nd|2|wife|husband|female)\b")
_DERIVED = re.compile(
    r"\b(?:joint|combined|blend\w*|av(?:era)?ge?|weighted|min|max|orig\w*|prior|previous|old"
    r"|purchase|at|elapsed|since|stress\w*|adj\w*|\d\d)\b"
)
"""A life expectancy that comes from the reports which are read, or is older, adds nothing."""
_PREMIUM_NAMES = ("annual_premium", "premium_mode", "premium_growth")


def check_unread(columns: Sequence[Column], is_short: bool, prices: bool) -> None:
    """`is_short` says that every row was looked at, and `prices` that premiums matter."""
    for column in columns:
        if column.meaning or column.is_left_out or column.period:
            continue
        for name in suspected(column, is_short):
            fields = _open_fields(name, column, columns)
            if fields and (prices or name not in _PREMIUM_NAMES):
                if prices and column.holds_numbers and not named(columns, "annual_premium", LISTED):
                    fields = list(dict.fromkeys([*fields, Field("annual_premium")]))
                raise unread_column(column, fields)
        _check_units_by_row(column)


def unread_column(column: Column, fields: Sequence[Field], shown: str = "") -> Question:
    shown = shown or ", ".join(text_of(cell)[:40] for cell in column.filled[:3])
    message = (
        f"Column {column.place} is not understood, but it could change the price. It holds "
        f"{shown or 'nothing in its first rows'}."
    )
    answers = [naming(f"It is {name_of(x)}", [column], name_of(x)) for x in fields]
    if Field("annual_premium") in fields and column.unit.per_year is None:
        answers += [
            naming(f"It is a {x.replace('_', '-')} premium", [column], f"annual_premium:{x}")
            for x in ("half_yearly", "quarterly", "monthly")
        ]
    answers.append(naming("It does not count", [column], ""))
    return Question("unread_column", message, answers, column.key)


def _open_fields(name: str, column: Column, columns: Sequence[Column]) -> list[Field]:
    """What the column could be, given those that are read. None is open if it cannot matter."""
    read = fields_of(columns)
    insureds = sorted({0, *(x.insured for x in read)})
    reports = sorted((x for x in read if x.name == EXPECTANCY), key=lambda x: (x.insured, x.number))
    words = words_of(column.heading)
    if name == REPORT_DATE:
        fields = [Field(name, x.insured, x.number) for x in reports]
    elif name == EXPECTANCY:
        fields = [Field(name, x, sum(y.insured == x for y in reports)) for x in insureds]
        fields = [] if reports and _DERIVED.search(words) else fields
    elif name in AGES:
        has_second = any(Field(age, 1) in read for age in AGES)
        is_another = _OF_ANOTHER.search(words) or (name != "age" and Field(name) in read)
        fields = [Field(name, 1)] if is_another and not has_second else []
    elif name in OF_LIFE:
        reported = {x.insured for x in reports} if name == "multiplier" else set()
        fields = [Field(name, x) for x in insureds if x not in reported]
    else:
        fields = [] if _is_idle(name, column, columns, len(insureds)) else [Field(name)]
    return [x for x in fields if x not in read or name in REPEATABLE]


def _is_idle(name: str, column: Column, columns: Sequence[Column], insureds: int) -> bool:
    """Whether a term of the policy would change nothing on this tape."""
    if name == "annual_premium":
        words, unit = split_unit(column.heading)
        return bool(named(columns, LISTED)) and unit.per_year is None and "thereafter" not in words
    if name == "status" and column.holds_numbers and re.search(PROCEEDS, words_of(column.heading)):
        ends = [x.top for x in named(columns, "exit_date", "date_of_death")]
        ages = zip(*(x.top for x in named(columns, *AGES)), strict=True)  # a total has none
        rows = zip(column.figures, map(any, ages), *ends, strict=True)
        return bool(ends) and all(
            any(map(is_date, x)) for paid, age, *x in rows if paid > 0 and age
        )
    if name == "pays_on":
        return insureds == 1 and not named(columns, "insured_role")
    return name in _PREMIUM_NAMES and not named(columns, "annual_premium")


def _check_units_by_row(column: Column) -> None:
    """A column of units or of several currencies would make the rows' figures unlike."""
    texts = [cell for cell in column.filled if isinstance(cell, str)]
    if not texts or not all(is_unit(x) and split_unit(x)[1] != NO_UNIT for x in texts):
        return
    units = {split_unit(text)[1] for text in texts}
    if len(texts) > 1 or any((x.scale or 1) > 1 or x.months == 12 for x in units):
        message = (
            f"Column {column.place} gives a unit or a currency for each row "
            f"({', '.join(texts[:3])}), but a column is read in one unit and a tape in one "
            "currency. Convert the rows, and state each unit in its heading."
        )
        answers = [naming("The figures need no converting", [column], "")]
        raise Question("unread_column", message, answers, column.key)
