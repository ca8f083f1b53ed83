"""The words in the columns that hold one of a few choices."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from app.files.grid.cells import Cell, quoted
from app.files.grid.words import normalised
from domain.errors import InputError

_CLASS = "(?:(?:super )?(?:standard|preferred|std|pref)(?: plus)? )?"
_SMOKES = "(?:smoker|smoking|tobacco|nicotine)"
SMOKER_IN_WORDS = f"{_CLASS}{_SMOKES}"
NON_SMOKER_IN_WORDS = f"{_CLASS}(?:(?:non|not|no) ?{_SMOKES}|ns|nt)"
_HOW_PAID = "(?: (?:eft|pac|ach|dd|db|bank|draft|direct|debit|bill(?:ed|ing)?|pay(?:ments?)?))*"
MODES_IN_WORDS = {
    payments: f"(?:(?:per|every|each|once a|once per) )?(?:{words}){_HOW_PAID}"
    for payments, words in {
        12.0: "mo?n?th(?:ly)?|mon?|12 ?x",
        4.0: "quarter(?:ly)?|qr?tr?(?:ly)?|(?:3|three) month(?:s|ly)|4 ?x",
        2.0: "semi(?: ?annual(?:ly)?| ann)?|half ?year(?:ly)?|(?:6|six) month(?:s|ly)"
        "|twice (?:a year|yearly)|2 ?x|bi ?annual(?:ly)?",
        1.0: "annual(?:ly)?|ann?l?|annum|year(?:ly)?|yr(?:ly)?|(?:12|twelve) months|1 ?x",
    }.items()
}
ANY_MODE = re.compile("|".join(MODES_IN_WORDS.values()))
JOINT_COVER = re.compile(
    r"(?i)(?:joint|survivorship|(?:second|2nd|last|first).(?:to.die|death|survivor)|s[gvi]?ul|jls)\b"
)
"""How a product or a kind of cover starts, if it is on two lives."""


@dataclass(frozen=True)
class Choice:
    words: Mapping[float, str]
    """For each value, the pattern of the normalised words that stand for it."""
    cure: str

    @cached_property
    def any_word(self) -> re.Pattern[str]:
        return re.compile("|".join(self.words.values()))

    def read(self, cell: Cell) -> float:
        words = normalised(cell)
        for value, pattern in self.words.items():
            if re.fullmatch(pattern, words):
                return value
        raise InputError(f"{quoted(cell)} is not understood here. Write {self.cure}.")


CHOICES = {
    "smoker": Choice(
        {
            1.0: f"true|t|yes|y|1|s|sm|current(?: smoker| user)?|{SMOKER_IN_WORDS}"
            "|ja|oui|si|ya|wahr|vrai",
            0.0: f"false|f|no|n|0|never(?: smoked| smoker| used)?|{NON_SMOKER_IN_WORDS}"
            "|nein|non|tidak|falsch|faux",
        },
        "yes or no",
    ),
    "life_expectancy_statistic": Choice({1.0: "median", 0.0: "mean"}, "mean or median"),
    "pays_on": Choice(
        {
            1.0: "(?:joint )?first(?: death| to die)?",
            0.0: "(?:joint )?(?:second|last)(?: death| to die| survivor)?|survivorship"
            "|single(?: life)?|individual",
        },
        "first_death or second_death",
    ),
    "insured_role": Choice(
        {
            0.0: "(?:primary|first|1st|main|single|sole)(?: insured| life)?"
            "|(?:insured |life )?[1a]|insured",
            1.0: "(?:secondary|second|2nd|joint|spouse|co)(?: insured| life)?"
            "|(?:insured |life )?[2b]",
        },
        "primary or secondary",
    ),
    # A number in a mode column is read as its negative, to mark it as not yet understood. Only
    # the whole column shows whether it counts payments a year or the months between them.
    "premium_mode": Choice(
        {
            12.0: f"{MODES_IN_WORDS[12]}|m",
            4.0: f"{MODES_IN_WORDS[4]}|q",
            2.0: f"{MODES_IN_WORDS[2]}|s|sa|s a|h|hy",
            1.0: f"{MODES_IN_WORDS[1]}|a|y",
            **{-float(number): f"0?{number}" for number in (1, 2, 3, 4, 6, 12)},
            0.0: "(?:fully )?paid up",
        },
        "monthly, quarterly, semi-annual or annual",
    ),
}
