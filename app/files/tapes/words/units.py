"""The units of a tape's figures, as headings, titles and the sender state them."""

import re
from dataclasses import dataclass
from typing import Self

from app.files.grid.dates import DateOrder
from app.files.grid.words import normalised, stated_scale

PER_PAYMENT = 0
"""In place of a number of periods a year: the amount is due as often as the mode column says."""
EITHER = 0
"""In place of a divisor: large ratings are in per cent, and small ones are multiples."""


@dataclass(frozen=True)
class Unit:
    """Each part is None where nothing is said about it."""

    scale: int | None = None
    """The money that a figure of 1 stands for."""
    per_year: int | None = None
    """How many of a premium's periods make a year."""
    months: int | None = None
    """The months that a length of time of 1 stands for."""
    per: int | None = None
    """What a ratio is divided by: 100 for per cent."""
    order: DateOrder | None = None

    def over(self, wider: Self) -> Self:
        """With what this leaves unsaid taken from a statement that is further from the column."""
        own = {name: value for name, value in vars(self).items() if value is not None}
        return type(self)(**vars(wider) | own)


NO_UNIT = Unit()
NAMED_UNITS = {
    "ones": Unit(scale=1),
    "thousands": Unit(scale=10**3),
    "millions": Unit(scale=10**6),
    "billions": Unit(scale=10**9),
    "yearly": Unit(per_year=1),
    "half_yearly": Unit(per_year=2),
    "quarterly": Unit(per_year=4),
    "monthly": Unit(per_year=12),
    "per_payment": Unit(per_year=PER_PAYMENT),
    "months": Unit(months=1),
    "years": Unit(months=12),
    "decimal": Unit(per=1),
    "percent": Unit(per=100),
    "per_mille": Unit(per=1000),
    "either": Unit(per=EITHER),
    "dmy": Unit(order="dmy"),
    "mdy": Unit(order="mdy"),
}
"""The words with which `columns` states a unit, and with which a preview shows one."""

_CODES = "usd|eur|gbp|idr|cad|aud|chf|nzd|sgd|hkd|jpy|zar|rp"
CURRENCY = rf"(?:(?:us |u s )?(?:{_CODES}|dollars?|euros?|pounds|rupiah))"
_SIGN = re.compile(r"(?:\b(?:US|[AC])\s?)?[$€£¥]")
_ROUND_NUMBER = re.compile(
    r"(?i)(?:(?<=[(*])|^|\b(?:in|units of|multiples of)\s?|\bx\s?)\s?(?:usd\s*)?"
    r"1((?:[,. ]?000)+)(?![\d,])|\b1((?:[,.]?000)+)(?='?s\b)"
)
_AN_AMOUNT = re.compile(
    r"(?i)(?<![\d,.'])(?<!\b[il])(?<!\bins)(?<!\bins )(?<!insured )(?<!life )"
    r"(?:[1-9]\d{0,2}(?:[,.]\d{3})+|[1-9]\d{0,2}(?:[.,]\d+)?"
    r"\s?(?:k|mm?|mn|bn|thousand|million|billion)\b)"
)
_AMOUNT_AND_WORDS = re.compile(r"(.*\d) ?([/ ]\D+)")
_LETTERS = {"k": "thousands", "mm": "millions", "m": "lone_m", "y": "years", "x": "times"}
_AFTER_MONEY = r"(?:(?<=face )|(?<=amount )|(?<=benefit )|(?<=db )|(?<=value ))"
_PER = r"(?:per |a |each |every )?"


def _scaled(words: str, letters: str) -> str:
    with_currency = rf"{CURRENCY} ?(?:in )?(?:{letters})|(?<!\bp )(?:{letters}) ?{CURRENCY}"
    return rf"(?:{CURRENCY} ?)?(?:in )?(?:{words})(?: (?:of )?{CURRENCY})?|{with_currency}"


_PHRASES = [
    (re.compile(rf"\b(?:in )?(?:{words})\b"), unit)
    for words, unit in (
        ("dd? mm? (?:yy)?yy", Unit(order="dmy")),
        ("mm? dd? (?:yy)?yy", Unit(order="mdy")),
        ("yyyy ?mm ?dd|m f|y n|yes no", NO_UNIT),
        ("lone m", Unit(scale=10**6, months=1)),
        (_scaled("billions?|bn|miliar", "b"), Unit(scale=10**9)),
        (
            _scaled(f"millions?|mn|mio|mln|mil|juta|000 ?000 ?s?|{_AFTER_MONEY}mm?", "mm?s?"),
            Unit(scale=10**6),
        ),
        (
            _scaled(
                f"thousands?|thous?|tausend|tsd|ribu|t ?(?:{_CODES})|000 ?s?"
                f"|{_AFTER_MONEY}k|(?<=premium )k",
                "ks?",
            ),
            Unit(scale=10**3),
        ),
        (rf"(?:whole |actual |full )?{CURRENCY}", Unit(scale=1)),
        (
            rf"semi ?ann(?:ual(?:ly)?|l)?|half ?yearly|{_PER}half year|twice (?:a year|yearly)"
            rf"|{_PER}(?:6|six) month(?:s|ly|(?= prem))",
            Unit(per_year=2),
        ),
        (
            rf"quarterly|qtrly|qtly|{_PER}(?:quarter|qtr)"
            rf"|(?:every|per) (?:3|three) months|^(?:3|three) month(?:ly)?(?= prem)",
            Unit(per_year=4),
        ),
        (r"monthly|mthly|mnthly|pcm|(?<=\w )p ?m$", Unit(per_year=12)),
        (
            r"annual(?:ly|i[sz]ed)?|annl?|yearly|yrly|per annum|(?<=\w )p ?a$|ntm"
            r"|(?:next )?(?:12|twelve) ?(?:months?|mos?|m)",
            Unit(per_year=1),
        ),
        (r"modal|per (?:payment|mode|period|instal+ment)|periodic", Unit(per_year=PER_PAYMENT)),
        (r"months|mths|mos|mnths", Unit(months=1)),
        (r"years|yrs", Unit(months=12)),
        (rf"{_PER}(?:month|mth|mo)", Unit(per_year=12, months=1)),
        (rf"{_PER}(?:year|yr)", Unit(per_year=1, months=12)),
        (r"(?:pct|per ?cent(?:age)?)(?: of (?:standard|table))?", Unit(per=100)),
        (r"times|decimal", Unit(per=1)),
    )
]


def split_unit(text: str) -> tuple[str, Unit]:
    """The normalised words of a heading without its unit, and that unit."""
    words, unit = words_of(text), NO_UNIT
    for phrase, said in _PHRASES:
        words, found = phrase.subn("", words)
        if found:
            words, unit = " ".join(words.split()), unit.over(said)
    return words, unit if (unit.scale or 1) > 1 else unit.over(Unit(per=stated_scale(text)))


def words_of(text: str) -> str:
    """Normalised words that keep a unit's signs, and drop amounts such as "$7.5 million"."""
    text = _ROUND_NUMBER.sub(lambda x: f" {x[1] or x[2]}", _SIGN.sub(" usd ", text[:500]))
    text = re.sub(r"(?i)\((?:in )?(k|mm?|y|x)\)", lambda x: f" {_LETTERS[x[1].lower()]} ", text)
    text = re.sub(r"\b(LE|N?DB|DOB|UW)(?=[A-Z][a-z])", r"\1 ", text)
    return re.sub(r"(?<=[a-z])(?=\d)", " ", normalised(_AN_AMOUNT.sub(" figure ", text)))


def is_unit(text: str) -> bool:
    """Whether a cell holds nothing but a unit or a format, as the cells of a units row do."""
    words, unit = split_unit(text)
    is_bare = words in ("", "x", "in", "of standard", "omitted")
    return is_bare and (unit != NO_UNIT or re.fullmatch(r"\(.+\)|\w+[/-][\w/-]+", text) is not None)


def without_period(text: str) -> tuple[str, int | None]:
    """A cell such as "$4,000/mo" without its period, and how many of those make a year."""
    found = _AMOUNT_AND_WORDS.fullmatch(text[:80])
    words, unit = split_unit(f"premium {found[2]}") if found else ("", NO_UNIT)
    is_period = words == "premium" and unit.per_year and not unit.scale
    return (found[1], unit.per_year) if found and is_period else (text, None)


def unit_name(unit: Unit) -> str:
    """Such as "monthly thousands"; empty if nothing is said."""
    names = (name for name, named in NAMED_UNITS.items() if named.over(unit) == unit)
    return " ".join(sorted(names, key=lambda name: NAMED_UNITS[name].scale is not None))
