"""Dates in local spellings, and as spreadsheet serial numbers."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from typing import Literal

from app.files.grid.cells import Cell, NumberFrom1904, quoted, refuse_error, text_of
from app.files.grid.words import normalised
from domain.errors import InputError

DateOrder = Literal["dmy", "mdy"]

_MONTH_NAMES = (
    "january januari januar janner janvier enero janeiro",
    "february februari pebruari februar fevrier febrero fevereiro",
    "march maret marz maerz mrz mars marzo marco maart mrt",
    "april avril abril",
    "may mei mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet julio julho",
    "august agustus agt ags aout agosto augustus",
    "september septembre septiembre setiembre setembro",
    "october oktober octobre octubre outubro",
    "november nopember novembre noviembre novembro",
    "december desember dezember decembre diciembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # June or July
}
_FILLERS = frozenset(("de", "del", "of", "st", "nd", "rd", "th", "er", "o"))
_WEEKDAY = re.compile(r"^[^\W\d]{3,}\.?, ?(?=.*\d\D+\d)")
_TIME = re.compile(r"[T ,]+\d\d?:\d\d.*")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_SERIAL_ZERO, _SERIAL_ZERO_OF_1904 = date(1899, 12, 30), date(1904, 1, 1)
_SERIALS = range(2500, 150_000)  # from 1906, so that a year is never taken for one
_YEARS = range(1600, 2301)


def month_of(cell: Cell) -> int | None:
    """The number of the month that a cell names."""
    return _MONTHS.get(normalised(cell))


def date_order(cells: Iterable[Cell]) -> DateOrder | None:
    """The order that these cells show; None if they show neither or both."""
    shown: set[DateOrder] = set()
    for cell in cells:
        if isinstance(cell, str) and (found := _YEAR_LAST.match(cell)):
            shown |= {"dmy"} if int(found[1]) > 12 else {"mdy"} if int(found[3]) > 12 else set()
    return shown.pop() if len(shown) == 1 else None


def read_date(
    cell: Cell,
    order: DateOrder | None = None,
    *,
    periods: bool = False,
    latest_year: int | None = None,
) -> date:
    """A day. With `periods`, a month, quarter or year stands for its first day.

    A year of two digits is the latest that is not after `latest_year`, by default this year.
    """
    if isinstance(cell, date):
        return cell
    text = text_of(cell)
    try:
        if len(text) == 10 and text[4] == text[7] == "-":
            day = date.fromisoformat(text)
        else:
            text = _WEEKDAY.sub("", _TIME.sub("", text[:80]))
            zero = _SERIAL_ZERO_OF_1904 if isinstance(cell, NumberFrom1904) else _SERIAL_ZERO
            year, month, of_month = _day(text, order, zero) or (_period(text) if periods else ())
            day = date(_full_year(year, latest_year), month, of_month)
    except InputError:
        raise
    except (ValueError, OverflowError):
        day = date.min
    if day.year not in _YEARS:
        refuse_error(cell)
        hint = f" in the order {order}" if order and _YEAR_LAST.match(text) else ""
        raise InputError(f"{quoted(cell)} is not a date{hint}. Write it as YYYY-MM-DD.")
    return day


def _full_year(year: int, latest: int | None) -> int:
    if year >= 100:
        return year
    latest = latest or datetime.now(UTC).year
    return latest - (latest - year) % 100


def _words(text: str) -> list[str]:
    return [x for x in re.findall(r"\d+|[^\W\d]+", normalised(text)) if x not in _FILLERS]


def _day(text: str, order: DateOrder | None, serial_zero: date) -> tuple[int, ...]:
    """Year, month and day; empty if the text names no single day."""
    if found := _YEAR_LAST.fullmatch(text):
        a, b = int(found[1]), int(found[3])
        order = order or date_order([text]) or ("dmy" if found[2] == "." else None)
        if order is None and a != b:
            message = (
                f"{quoted(text)} may have the day or the month first. "
                "Set `date_order` to `dmy` or `mdy`."
            )
            raise InputError(message, code="ambiguous_date")
        return (int(found[4]), a, b) if order == "mdy" else (int(found[4]), b, a)
    if found := re.fullmatch(r"(\d{4})([-/. ]?)(\d\d)\2(\d\d)|(\d{4})[-/.](\d+)[-/.](\d+)", text):
        return tuple(int(part) for part in found.groups() if part and part.isdigit())
    if re.fullmatch(r"\d{4,6}(?:[.,]\d+)?", text):
        serial = int(re.split("[.,]", text)[0])
        return (serial_zero + timedelta(serial)).timetuple()[:3] if serial in _SERIALS else ()
    match _words(text):
        case [year, name, day] if name in _MONTHS and len(year) == 4:
            return int(year), _MONTHS[name], int(day)
        case [first, second, year] if len(year) in (2, 4):
            name, day = (first, second) if first in _MONTHS else (second, first)
            return (int(year), _MONTHS[name], int(day)) if name in _MONTHS else ()
    return ()


def _period(text: str) -> tuple[int, ...]:
    if found := re.fullmatch(r"(\d{4})(?:[-/.]?(\d\d)|[-/](\d))?", text):
        return int(found[1]), int(found[2] or found[3] or 1), 1
    if re.fullmatch(r"\d{4}\.1", text):  # as a number, 2010.10 loses its last 0
        return int(text[:4]), 10, 1
    if found := re.fullmatch(r"(\d\d?)[-/.](\d{4})", text):
        return int(found[2]), int(found[1]), 1
    match _words(text):
        case [name, year] if name in _MONTHS and len(year) in (2, 4):
            return int(year), _MONTHS[name], 1
        case [year, name] if name in _MONTHS and len(year) == 4:
            return int(year), _MONTHS[name], 1
        case [year, "m" | "mm", month] if len(year) == 4:
            return int(year), int(month), 1
        case [year, "q" | "t" | "kw", part] | ["q" | "t", part, year] if len(year) == 4:
            return int(year), 3 * int(part) - 2, 1
    return ()
