"""The day, month or year that a listed premium is for, and when it then falls due."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Literal, NamedTuple

from app.files.grid.cells import Cell, text_of
from app.files.grid.dates import DateOrder, date_order, read_date
from app.files.grid.words import normalised
from app.files.tapes.questions import ask_if_in_doubt
from app.files.tapes.words.units import is_unit
from domain.dates import exact_months, whole_months
from domain.errors import InputError

PeriodKind = Literal["day", "calendar_month", "calendar_year", "month", "year", "number"]

PREMIUM_WORD = re.compile(r"(?i)(?<![a-z])prem(?:iums?|i|s)?(?![a-z])")
_FILLER = re.compile(
    r"(?i)(?<![a-z])(?:prem(?:iums?|i|s)?|due|annual|yearly|monthly|quarterly|project(?:ed|ion)|est"
    r"|estimated|optimi[sz]ed|planned|scheduled|minimum|min|amount|for|in|on|by|schedule|usd|eur|gbp"
    r"|(?:the )?(?:(?:half.)?year|yr|quarter|qtr|period) (?:end(?:ing|ed)?|beginning|starting|to)"
    r"|f?ye(?=.*[a-z/-]))"
    r"(?![a-z])\.?"
)
_COUNTED = re.compile(
    r"(?:(?P<month>(?:policy )?month|mth|mo|m)|(?P<year>(?:policy |pol |calendar )?(?:year|yr)"
    r"|[pc]?y))? ?(?P<number>\d{1,4})",
    re.ASCII,
)
_ORDINAL_YEAR = re.compile(r"(?:(\d{1,2})(?:st|nd|rd|th)|first) (?:policy )?(?:year|yr)")
_SHORT_YEAR = re.compile(r"(?i)(?:cy ?['\u2019]?|['\u2019])(\d\d)|(20\d\d) ?[efp]")
"""Such as CY27, or 2027E for an estimate."""
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"({'|'.join(_MONTHS)})[a-z]*"
_PART_OF_A_YEAR = re.compile(
    rf"(?:(20\d\d) )?{_MONTH} (?:to |through |thru )?{_MONTH}(?(1)| (20\d\d))"
)
"""Such as "2026 (Jun-Dec)" or "June to December 2026", once normalised."""
_ACROSS_YEARS = re.compile(
    rf"(20\d\d) {_MONTH} (20\d\d) {_MONTH}|{_MONTH} (20\d\d) (?:to |through )?{_MONTH} (20\d\d)"
)
"""Such as "Jul 2026 - Jun 2027", or the name "premium_2026_jul_2027_jun"."""
_QUARTER_OR_HALF = re.compile(
    r"(?:(20\d\d) ?)?(q[1-4]|[1-4]q|h[12]|[12]h)(?(1)| ?(?:20)?([2-9]\d))"
)
WHOLE_YEAR = range(12)
_CALENDAR_YEARS = range(1950, 2200)
_YEARS_AHEAD = 80  # for a year of two digits


class Period(NamedTuple):
    kind: PeriodKind
    """A "number" is a count without a word for what it counts. It is taken for a month."""
    value: int
    """The ordinal of a day or of a month's first day; or a year; or a count."""
    months: range = WHOLE_YEAR
    """The months of a year that the premium is for, counted from 0; from 12, of the next."""

    @property
    def name(self) -> str:
        """How `columns` names a column with this period."""
        if self.kind in ("day", "calendar_month"):
            day = date.fromordinal(self.value).isoformat()
            return f"premium_{day if self.kind == 'day' else day[:7]}".replace("-", "_")
        if self.months != WHOLE_YEAR:
            first, last = _MONTHS[self.months[0]], _MONTHS[self.months[-1] % 12]
            next_year = f"{self.value + 1}_" * (self.months[-1] >= 12)
            return f"premium_{self.value}_{first}_{next_year}{last}"
        word = f"{self.kind}_" if self.kind in ("month", "year") else ""
        return f"premium_{word}{self.value}"

    @property
    def is_year(self) -> bool:
        return self.kind in ("calendar_year", "year")

    @property
    def is_date(self) -> bool:
        return self.kind in ("day", "calendar_month")

    @property
    def first_month(self) -> int:
        """Of a calendar year or a part of one, counted from the year 0."""
        return 12 * self.value + self.months[0]


def period_of(cell: Cell, today: date, order: DateOrder | None) -> Period | None:
    """The period that a heading or a cell names, with or without words such as "Premium"."""
    if isinstance(cell, str):
        cell = _bare(cell)
        if found := _SHORT_YEAR.fullmatch(cell):
            return Period("calendar_year", int(found[2] or f"20{found[1]}"))
    words = normalised(cell)
    if span := _span_of_months(words):
        return span if 0 < len(span.months) <= 12 else None
    if found := _ORDINAL_YEAR.fullmatch(words):
        return Period("year", int(found[1] or 1))
    if found := _COUNTED.fullmatch(words):
        number = int(found["number"])
        if number in _CALENDAR_YEARS and not found["month"]:
            return Period("calendar_year", number)
        return Period("month" if found["month"] else "year" if found["year"] else "number", number)
    kinds: tuple[PeriodKind, ...] = ("day", "calendar_month")
    for kind in kinds:
        try:
            day = read_date(
                cell, order, periods=kind != "day", latest_year=today.year + _YEARS_AHEAD
            )
        except InputError as error:
            ask_if_in_doubt(error, "The date of a premium")
        else:
            return Period(kind, day.toordinal())
    return None


def _span_of_months(words: str) -> Period | None:
    """The months from one to another, or those of a quarter or a half-year."""
    if found := _PART_OF_A_YEAR.fullmatch(words):
        months = range(_MONTHS.index(found[2]), _MONTHS.index(found[3]) + 1)
        return Period("calendar_year", int(found[1] or found[4]), months)
    if found := _ACROSS_YEARS.fullmatch(words):
        start, end = (int(x) for x in found.groups() if x and x.isdigit())
        first, last = (_MONTHS.index(x) for x in found.groups() if x in _MONTHS)
        return Period("calendar_year", start, range(first, 12 * (end - start) + last + 1))
    if found := _QUARTER_OR_HALF.fullmatch(words):
        length, number = 3 if "q" in found[2] else 6, int(found[2].strip("qh"))
        months = range(length * (number - 1), length * number)
        return Period("calendar_year", int(found[1] or f"20{found[3]}"), months)
    return None


def order_of_dues(cells: Iterable[Cell]) -> DateOrder | None:
    """The order of day and month that due dates show, if only by all sharing one day."""
    texts = {_bare(text_of(cell)) for cell in cells}
    if shown := date_order(texts):
        return shown
    found = [x for text in texts if (x := re.fullmatch(r"(\d\d?)[-/](\d\d?)[-/]\d+", text))]
    firsts, seconds = ({int(x[part]) for x in found} for part in (1, 2))
    if len(firsts) == 1 and len(seconds) >= 12:
        return "dmy"
    return "mdy" if len(seconds) == 1 and len(firsts) >= 12 else None


def due_months(periods: Sequence[Period], today: date) -> list[list[float]]:
    """For each period, the months from now at which its equal parts fall due; some may be past.

    A month falls due on the valuation date's day, and a year in each of its months. Counted
    months and years start now, whether the tape calls the first 0 or 1.
    """
    first_month = min([1, *(x.value for x in periods if x.kind in ("month", "number"))])
    first_year = min([1, *(x.value for x in periods if x.kind == "year")])

    def start(period: Period) -> float:
        match period.kind:
            case "day":
                return exact_months(today, date.fromordinal(period.value))
            case "calendar_month":
                return whole_months(today.replace(day=1), date.fromordinal(period.value))
            case "calendar_year":
                return 12 * (period.value - today.year) + 1 - today.month
            case "year":
                return 12 * (period.value - first_year)
        return period.value - first_month

    return [[float(start(x) + n) for n in (x.months if x.is_year else [0])] for x in periods]


def _bare(text: str) -> str:
    text = re.sub(r"\([^()]*\)|[$€£]\S*", lambda x: "" if is_unit(x[0]) else x[0], text[:200])
    text = re.sub(r"(?i)\b(?:thousands|millions|'?000'?s)\b", "", text)
    return _FILLER.sub("", text).strip(" _:-").replace("_", "-")
