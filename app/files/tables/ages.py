"""Ages as tables write them: `35`, `35-36`, `35 Jahre`, `Y35`, `under 1`, `110+`."""

import re
from functools import lru_cache
from typing import NamedTuple

from app.files.grid.cells import Cell
from app.files.grid.words import normalised
from domain.mortality.table import OLDEST_AGE

_UNDER_ONE = re.compile(
    r"(?:under|less than|below|unter|moins d[e ]?|menos de|menor(?:es)? de|jonger dan|kurang dari"
    r"|y lt) ?(?:1|one|un|um)(?: [a-z]+){0,3}"
)
_AGE = re.compile(
    r"(?:(?:ages?|alter|usia|umur|edad|idade|de|von|x|y|y ge) ?)?(?P<age>\d{1,3})(?P<rest>\D.*)?"
)
_UP_TO = re.compile(r"(?: ?[a-z]+){0,3} (?P<end>\d{1,3})(?: [a-z]+){0,3}")
_OPEN = re.compile(r"over|older|above|more|plus|mehr|alter|mas|mais|ouder|meer|atas|lebih|\bge")
_NOT_YEARS = re.compile(r"\b(?:month|week|day|hour|mois|jour|mes|dia|monat|woche|tag|bulan|hari)")
_FOOTNOTE = re.compile(r"(?<=\S) ?(?:[¹²³⁴*†]+\)?|\(\d\)|\^\w)$")


class Age(NamedTuple):
    years: int
    is_open: bool = False
    """This age and all above it."""
    is_band: bool = False
    """Several years of age, such as 5-9."""


@lru_cache(4096)
def read_age(cell: Cell) -> Age | None:
    if isinstance(cell, float):
        return Age(int(cell)) if cell.is_integer() and 0 <= cell <= OLDEST_AGE else None
    if not isinstance(cell, str) or len(cell) > 50:
        return None
    text = without_footnote(cell).replace("<=", "≤")
    if re.fullmatch(r"\d{1,3}([.,]0+)?|\d([.,]\d+)?[eE]\+?0?\d", text, re.ASCII):
        return read_age(float(text.replace(",", ".")))
    if re.fullmatch(r"[\d.,]*", text):
        return None
    words = normalised(text)
    if re.match(r"< ?1\b", text) or _UNDER_ONE.fullmatch(words):
        return Age(0)
    found = _AGE.fullmatch(words)
    if (
        not found
        or re.search(r"^[-<.,]|\d[.,:/]\d|[%‰]|\de[-+]?\d", text)
        or _NOT_YEARS.search(words)
    ):
        return None
    years, rest = int(found["age"]), found["rest"] or ""
    if _OPEN.search(rest):  # a number after "and over" is a footnote mark
        rest = rest.rstrip("0123456789 ")
    up_to = _UP_TO.fullmatch(rest)
    end = int(up_to["end"]) if up_to else years
    if years > OLDEST_AGE or end < years or (not up_to and re.search(r"\d", rest)):
        return None
    is_open = bool(re.search("[+>≥]", text) or _OPEN.search(rest) or words.startswith("y ge"))
    return Age(years, is_open, end > years + 1)


def without_footnote(text: str) -> str:
    return _FOOTNOTE.sub("", text)
