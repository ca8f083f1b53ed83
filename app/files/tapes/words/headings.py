"""What the text of one heading means."""

import re
from dataclasses import dataclass
from functools import lru_cache

from app.files.tapes.words.meanings import (
    ANY_DATE,
    EXPECTANCY,
    MEANINGS,
    OF_LIFE,
    OF_REPORT,
    REPEATABLE,
    REPORT_DATE,
    kind_of,
    name_of,
)
from app.files.tapes.words.units import NO_UNIT, Unit, split_unit
from app.files.tapes.words.vocabulary import (
    EXPECTANCY_WORDS,
    IDLE,
    LOOSE,
    SHORT_FORMS,
    UNDERWRITER,
    USUAL,
)
from domain.portfolio.tape import Field

_PATTERNS = [
    (name, re.compile(words), vocabulary is LOOSE)
    for vocabulary in (USUAL, LOOSE)
    for name, words in vocabulary.items()
]
_LIFE = "(?:life assured|insured|ins|life|i|l)"
_FIRST = (
    rf"{_LIFE} (?:1|a|one)|(?:first|1st|primary)(?: insured| life(?! exp)(?: assured)?)?"
    r"|^(?:male|husband)(?! (?:or )?female)(?: insured)?(?= )"
)
_SECOND = (
    rf"{_LIFE} (?:2|b|two)|(?:second|2nd|secondary|spouse)(?: insured| life(?! exp)(?: assured)?)?"
    r"|(?:joint|co|other|additional|add ?l) insured"
    r"|^(?:female|wife)(?! (?:or )?male)(?: insured)?(?= )"
    r"|joint(?= (?:sex|gender|dob|date of birth|birth))"
)
_WHOSE = re.compile(rf"\b(?:(?:of|for) )?(?:{_FIRST}|(?P<second>{_SECOND}))(?: s)?\b")
_THE_INSURED = re.compile(r"^insured (?:s )?(?!id|no|nr|num|ref|status|type|amount)| of insured$")
_NUMBERED_REPORT = re.compile(r"^(?:le )?(?:report|underwriter|provider|uw|le) ([1-9]|[a-d]) ")
_ASIDE = re.compile(
    r"(?i)\((?:(?:if|where) (?:any|applicable|known|deceased)|optional|required"
    r"|100 ?= ?standard|standard ?= ?100)\)"
)
_LETTERED = re.compile(r" ?\(([AB])\)$")
_AS_OF_A_DAY = re.compile(r"(.+?) (?:as of|as at|at|on) (?:[a-z]+ )?\d[\w ]*\d\d")
_UNDATED = ("status", "insured_status", "death_benefit", "loan")
"""What is read alike whatever day it is stated for, as an age or a report is not."""
_NUMBER = re.compile(r" ([1-9]\d?)\b", re.ASCII)


@dataclass(frozen=True)
class Meaning:
    name: str
    insured: int | None = None
    """Counted from 0; None if the heading does not say."""
    number: int | None = None
    """Which of the insured's reports, from 0; None if the heading does not say."""
    underwriter: str = ""
    is_loose: bool = False

    @property
    def field(self) -> Field:
        return Field(self.name, self.insured or 0, self.number or 0)


def meaning_of(heading: str) -> Meaning | None:
    return next(iter(meanings_of(heading)), None)


@lru_cache(maxsize=4096)
def meanings_of(heading: str) -> tuple[Meaning, ...]:
    """The likeliest comes first. Only a loose heading, such as "Maturity", has several."""
    heading = _LETTERED.sub(lambda x: f" {_place_of(x[1].lower()) + 1}", _ASIDE.sub("", heading))
    words, unit = split_unit(heading)
    return _meanings_in(words, unit) or _reworded(words, unit)


def _reworded(words: str, unit: Unit) -> tuple[Meaning, ...]:
    """Try it with short forms spelt out, without idle words, and with its last word first."""
    spelt = [SHORT_FORMS.get(word, word) for word in words.split()]
    bare = IDLE.sub("", " ".join(spelt)).split()
    for each in (spelt, bare, _without_the_policy(bare), bare[-1:] + bare[:-1]):
        if each and (found := _meanings_in(" ".join(each), unit)):
            return found
    if dated := _AS_OF_A_DAY.fullmatch(words):
        return tuple(x for x in _meanings_in(dated[1], unit) if x.name in _UNDATED)
    return ()


def _without_the_policy(words: list[str]) -> list[str]:
    return re.sub(r"\b(?:of )?policy\b", "", " ".join(words)).split()


def _meanings_in(words: str, unit: Unit) -> tuple[Meaning, ...]:
    underwriter = ""
    if found := UNDERWRITER.search(words):
        underwriter = _short_name(found[1])
        words = " ".join(UNDERWRITER.sub("", words).split())
    words, insured = without_the_insured(re.sub(r"\ble 50\b", "le median", words))
    found_meanings = []
    for bare, number in _numberings(words):
        for name, pattern, is_loose in _PATTERNS:
            if pattern.fullmatch(bare) and _can_have(name, unit):
                found_meanings.append(_placed(name, insured, number, underwriter, is_loose))
    if not words and underwriter and unit.months:  # "AVS (months)"
        found_meanings.append(Meaning(EXPECTANCY, insured, None, underwriter, is_loose=True))
    report = _NUMBERED_REPORT.fullmatch(f"{words} ")
    if report and unit.months:  # "Underwriter 2 (months)"
        found_meanings.insert(0, Meaning(EXPECTANCY, insured, _place_of(report[1])))
    return tuple(each for each in found_meanings if each)


def is_documented(heading: str) -> bool:
    """Whether a heading is spelt exactly as the documentation names its column."""
    meaning = meaning_of(heading)
    return meaning is not None and meaning.name in MEANINGS and heading == name_of(meaning.field)


def unit_in(heading: str) -> Unit:
    """A documented name has no unit of its own, though it may end in "months"."""
    return NO_UNIT if is_documented(heading) else split_unit(heading)[1]


def _short_name(words: str) -> str:
    if re.search("21|twenty", words):
        return "21st"
    return words.upper() if len(words) <= 4 else words.capitalize()


def without_the_insured(words: str) -> tuple[str, int | None]:
    """Normalised words without those that say whose column it is, and that insured from 0."""
    whose = _WHOSE.search(words)
    if whose is None:
        return _THE_INSURED.sub("", words), None
    rest = " ".join(f"{words[: whose.start()]} {words[whose.end() :]}".split())
    rest = re.sub(r"^(?=id\b|status$)", "insured ", rest)
    return rest, int(bool(whose["second"]))


def _numberings(words: str) -> list[tuple[str, int | None]]:
    """The words without their number, and that number from 0. "Report 2 LE" has two readings."""
    readings: list[tuple[str, int | None]] = [(words, None)]
    if found := _NUMBER.search(words):
        readings = [(_NUMBER.sub("", words, count=1), int(found[1]) - 1)]
    if found := _NUMBERED_REPORT.match(words):
        rest = words[found.end() :]
        if re.search(rf"\b(?:{EXPECTANCY_WORDS}|date|weight)\b", rest):
            readings.append((rest, _place_of(found[1])))
    return readings


def _place_of(mark: str) -> int:
    """Counted from 0, whether reports are marked 1, 2 or a, b."""
    return int(mark) - 1 if mark.isdigit() else ord(mark) - ord("a")


def _can_have(name: str, unit: Unit) -> bool:
    """Whether a column can be in this unit: "Premium %" and "Age (months)" are something else."""
    kind = kind_of(name)
    if unit.per not in (None, 1) and kind != "ratio":
        return False
    if kind == "premium":
        return unit.months is None or unit.per_year is not None or unit.scale is not None
    if kind == "money":
        return unit.per_year is None and (unit.months is None or unit.scale is not None)
    if kind == "months" or name == "premium_mode":
        return True
    if kind == "age" or name == "premium_growth":
        return unit.months != 1 and unit.per_year in (None, 1)
    return unit.months is None and unit.per_year is None


def _placed(
    name: str, insured: int | None, number: int | None, underwriter: str, is_loose: bool
) -> Meaning | None:
    """A number after a life's column counts the insured; after a report's, the report."""
    if name == ANY_DATE and underwriter:
        name, is_loose = REPORT_DATE, False
    if name in OF_REPORT or name == ANY_DATE:
        is_unclear = underwriter and number is not None
        return None if is_unclear else Meaning(name, insured, number, underwriter, is_loose)
    if underwriter:
        return None
    if name == "status" and (insured is not None or number is not None):
        name = "insured_status"
    if name in OF_LIFE:
        insured = number if insured is None else insured
        return Meaning(name, insured, is_loose=is_loose) if (insured or 0) < 2 else None
    if insured is None and (number is None or name in REPEATABLE):
        return Meaning(name, is_loose=is_loose)
    return None
