"""Recognise the row of headings of a select table, whose years since selection run across."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from app.files.grid.cells import Cell, Row, text_of
from app.files.grid.words import normalised
from app.files.tables.ages import read_age
from app.files.tables.form import SelectAges
from app.files.tables.vocabulary import names_ages
from domain.mortality.table import OLDEST_AGE

_LONGEST_OPEN_PERIOD = 30  # a longer row of numbers that ends in "100+" is one of ages
_MOST_KEYS = 8
_AND_LATER = (
    r"(?:(?:years?|yrs?) ?)?(?:\+|plus|onwards?|ke atas|(?:and|or|&|und|et|ou|[yoe]|en|of|dan|atau)"
    r"[ _](?:over|more|above|later|up|after|beyond|mehr|plus|m[aá]s|mais|meer|lebih|seterusnya))"
)
_SIGN_OF_A_HEADING = re.compile(
    r"(?:q\(?x?\)?[ _]+)?(?:sel|ult|dur|thereafter)|(?:1,?000 ?)?[ql].{0,2}\[|\D{0,14}[>≥]"
    rf"|\D{{0,14}}\d\d?(?:st|nd|rd|th)?[ _]?{_AND_LATER}",
    re.I,
)
# These two follow the letter of a function, as in q[x]+1 and qx+2.
_SELECT_SYMBOL = r"[({]?\[x(?:-(\d\d?))?\](?:\+(\d\d?))?[)}]?"
_ULTIMATE_SYMBOL = r"[({]?x(?:\+(\d\d?))?[)}]?"
_ULTIMATE_AGE = re.compile(r"att\w* age|ult\w* age|x \d\d?")
_AGE_AT_SELECTION = re.compile(r"\b(?:iss\w*|entry|select\w*|masuk)\b")
_DURATION_WORD = (
    r"(?:(?:select )?dur[a-z]*|(?:policy |select )?(?:years?|yrs?)|select|sel(?![a-z])"
    r"|tahun(?: ke)?|dauer|jahre?|annees?|anos?|jaar)"
)
_DURATION = re.compile(rf"(?:{_DURATION_WORD} ?)?(\d{{1,3}})")
_DURATIONS = re.compile(
    r"(?:(?:select|policy|pol|curtate) ?)?(?:dur|durations?|durasi|dauer|duree|duur|duracion)"
    r"(?: (?:in )?(?:years?|yrs?|t|k))?|(?:policy|pol|select) ?(?:year|yr)|tahun polis"
    r"|(?:years?|time) (?:since|from) (?:selection|issue|entry)"
)
# Other spellings of a column's heading, and the usual one that each stands for.
_RESPELLINGS = [
    (re.compile(pattern, re.I), usual)
    for pattern, usual in (
        (r"_", " "),
        (r"^q\(?x?\)? +(?=sel|ult|dur)", ""),  # qx dur 0
        (r"^(?:[dtkx]|qx?) ?=? ?(?=[>≥\d])", ""),  # t=0, q0, and X0 as R renames 0
        (r"^(\d\d?)(?:st|nd|rd|th) (?:policy )?year\b", r"Year \1"),  # 2nd year
        (r"^(\d{1,3})[.,]0$", r"\1"),
        (r"(?:>=|≥) ?(\d\d?)$", r"\1+"),  # Duration >= 2
        (rf"(?<=\d) ?{_AND_LATER}(?: years?)?(?: ?\(.*)?$", "+"),  # 2 and over
        (r"^thereafter$", "Ultimate"),
    )
]
_WORDS_BEFORE_A_SYMBOL = re.compile(rf"^(?:{_DURATION_WORD}\d\d?\+?|ultimate)(?=[ql])")


class Duration(NamedTuple):
    number: int | None
    is_open: bool
    """It stands for all later years too."""


@dataclass(frozen=True)
class SelectLayout:
    ages_in: int
    durations: list[int]
    """The columns of the first, second, ... year after selection."""
    ultimate: int
    select_ages: SelectAges | None
    """Which age a row of select rates is for; None if the headings leave that open."""
    ultimate_ages_in: int | None = None
    """The column of attained ages for the ultimate rates, if they have their own."""
    ultimate_offset: int | None = None
    """The years from a row's age to that of its ultimate rate, if the headings give them."""
    ends_open: bool = False
    """The ultimate rates are headed as all later durations, as in `Durations 2+`."""
    is_bare: bool = False
    """No word says that the headings are durations, as in `0, 1, 2+`."""
    lacks_ultimate: bool = False
    """No heading says `Ultimate` or the like, so `ultimate` is only the last numbered year."""
    holds: str = "qx"
    """`qx`, or `lx` for survivors."""

    @property
    def columns(self) -> list[int]:
        return [*self.durations, self.ultimate]


def select_layouts(row: Row, above: Row) -> list[SelectLayout]:
    """The select tables that this row heads, from left to right. Most rows head none."""
    has_sign = any(_SIGN_OF_A_HEADING.match(cell) for cell in row.cells if isinstance(cell, str))
    if not (has_sign or heads_ages(row) or heads_ages(above)):
        return []
    texts = [text_of(cell) for cell in row.cells[: 4 * OLDEST_AGE]]
    if not any(map(names_ages, texts)):  # the heading of the ages may take up two rows
        texts = [text or text_of(above.at(at)) for at, text in enumerate(texts)]
    texts = list(map(_respelt, texts))
    words = [normalised(text) for text in texts]
    ultimate_ages = [at for at, each in enumerate(words) if _ULTIMATE_AGE.fullmatch(each)]
    ages = [at for at, text in enumerate(texts) if names_ages(text) and at not in ultimate_ages]
    if ages and (
        found := _as_downloaded(words, ages[0])
        or _in_symbols("q", texts, ages[0], ultimate_ages)
        or _in_symbols("l", texts, ages[0], ultimate_ages)
    ):
        return [found]
    if not ages and not ultimate_ages:
        return []
    around = map(normalised, (*above.cells, *row.cells))
    is_named = any(re.search(rf"\b{_DURATION_WORD}(?![a-z])", each) for each in around)
    return _by_duration(texts, ages or ultimate_ages, ultimate_ages if ages else [], is_named)


def heads_ages(row: Row) -> bool:
    """Whether one of a row's first cells is a heading of ages. It is quick on rows of figures."""
    texts = (x for x in row.cells[:_MOST_KEYS] if isinstance(x, str) and x[:1].isalpha())
    return any(names_ages(text) and not read_age(text) for text in texts if len(text) < 40)


def names_durations(heading: str) -> bool:
    """Whether a heading can only mean the years since selection, as `Policy year` does."""
    return _DURATIONS.fullmatch(normalised(heading)) is not None


@lru_cache(4096)  # a long table has the same few in every row
def read_duration(cell: Cell) -> Duration | None:
    """Of `2`, `Duration 2`, `2 and over` or `Ultimate`."""
    text = _respelt(text_of(cell))
    words = normalised(text)
    if words.startswith("ult"):
        return Duration(None, True)
    found = _DURATION.fullmatch(words) if not text.startswith(("-", "<")) else None
    return Duration(int(found[1]), text.endswith("+")) if found else None


def _respelt(heading: str) -> str:
    for pattern, usual in _RESPELLINGS:
        heading = pattern.sub(usual, heading)
    if (span := re.fullmatch(r"(\d\d?) ?- ?(\d\d?)", heading)) and int(span[1]) + 1 == int(span[2]):
        return span[1]  # 0-1 is the year that starts at duration 0
    return re.sub(r"> ?(\d\d?)$", lambda found: f"{int(found[1]) + 1}+", heading)


def _counted(found: dict[int, int], first: int) -> list[int]:
    """The columns in the order of their numbers, if those run from `first` with no gap."""
    in_order = sorted(found, key=found.__getitem__)
    return in_order if sorted(found.values()) == list(range(first, first + len(found))) else []


def _as_downloaded(words: list[str], ages_in: int) -> SelectLayout | None:
    """`age, qx, select_1, select_2, ...`"""
    found = {at: int(x[7:]) for at, x in enumerate(words) if re.fullmatch(r"select \d{1,3}", x)}
    if not (durations := _counted(found, 1)) or "qx" not in words:
        return None
    return SelectLayout(ages_in, durations, words.index("qx"), "selection", ultimate_offset=0)


def _in_symbols(
    letter: str, texts: list[str], ages_in: int, ultimate_ages: list[int]
) -> SelectLayout | None:
    """`x, q[x], q[x]+1, qx+2`, or by attained age `x, q[x], q[x-1]+1, qx`; and the same with l."""
    unspaced = (text.replace(" ", "").lower() for text in texts)
    symbols = list(enumerate(_WORDS_BEFORE_A_SYMBOL.sub("", text) for text in unspaced))
    select, ultimate = (
        {at: x for at, text in symbols if (x := re.fullmatch(f"(?:1,?000)?{letter}{rest}", text))}
        for rest in (_SELECT_SYMBOL, _ULTIMATE_SYMBOL)
    )
    durations = _counted({at: int(found[2] or 0) for at, found in select.items()}, 0)
    if not durations or len(ultimate) != 1:
        return None
    [(at, symbol)] = ultimate.items()
    select_ages: SelectAges = "attained" if any(x[1] for x in select.values()) else "selection"
    own_ages = next(iter(ultimate_ages), None)
    offset = int(symbol[1] or 0)
    return SelectLayout(ages_in, durations, at, select_ages, own_ages, offset, holds=f"{letter}x")


def _by_duration(
    texts: list[str], ages: list[int], ultimate_ages: list[int], is_named: bool
) -> list[SelectLayout]:
    """`Issue age, 1, 2, ..., Ultimate`, or `Age, Duration 0, Duration 1, Durations 2+`.

    `is_named` says that a word such as "duration" stands in this row or the one above.
    """
    words = [normalised(text) for text in texts]
    open_ends = [at for at, text in enumerate(texts) if _is_open_end(text)]
    ultimates = [
        at for at, x in enumerate(words) if x.startswith("ult") and at not in ultimate_ages
    ]
    ends = ultimates or open_ends
    numbers = {
        at: int(found[1])
        for at, each in enumerate(words)
        if at not in open_ends and (found := _DURATION.fullmatch(each))
    }
    if not ends:
        return _only_numbered(words, numbers, ages, is_named)
    layouts = []
    for start, end in pairwise([-1, *ends]):
        own = {at: x for at, x in numbers.items() if start < at < end or len(ends) == 1}
        if durations := _counted(own, 1) or _counted(own, 0):
            # `0, 1, 5+` leaves three years unsaid.
            if not ultimates and _number_in(words[end]) - max(own.values()) not in (0, 1):
                continue
            ages_in = max((at for at in ages if at < durations[0]), default=ages[0])
            own_ages = next((at for at in ultimate_ages if at == end + 1 or len(ends) == 1), None)
            select_ages = "selection" if own_ages is not None else said_ages(words[ages_in])
            layout = SelectLayout(ages_in, durations, end, select_ages, own_ages)
            layouts.append(
                layout if ultimates else replace(layout, ends_open=True, is_bare=not is_named)
            )
    return layouts


def _only_numbered(
    words: list[str], numbers: dict[int, int], ages: list[int], is_named: bool
) -> list[SelectLayout]:
    """`Age, 0, 1, 2`, where the numbers follow the ages and end the headings."""
    columns = _counted(numbers, 1) or _counted(numbers, 0)
    if not columns or columns != list(range(columns[0], columns[-1] + 1)):
        return []
    ages_in, after = columns[0] - 1, words[columns[-1] + 1 : columns[-1] + 2]
    if ages_in not in ages or any(after):
        return []
    select_ages = said_ages(words[ages_in])
    is_bare = not is_named and select_ages != "selection"
    if len(columns) < (3 if is_bare else 2):  # a bare 1 and 2 are likelier the sexes
        return []
    *years, last = columns
    return [SelectLayout(ages_in, years, last, select_ages, is_bare=is_bare, lacks_ultimate=True)]


def _number_in(words: str) -> int:
    return int(re.sub(r"\D", "", words))


def _is_open_end(text: str) -> bool:
    found = _DURATION.fullmatch(normalised(text)) if text.endswith("+") else None
    return found is not None and int(found[1]) <= _LONGEST_OPEN_PERIOD


def said_ages(heading: str) -> SelectAges | None:
    """Which age a normalised heading of ages names, if it says."""
    if heading.startswith("att"):
        return "attained"
    return "selection" if _AGE_AT_SELECTION.search(heading) else None
