"""The words for whether a policy is in force, and whether an insured is alive."""

import re
from collections.abc import Mapping, Sequence
from enum import IntEnum

from app.files.grid.cells import quoted
from app.files.grid.numbers import is_number
from app.files.grid.words import normalised
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.headings import without_the_insured
from app.files.tapes.words.units import words_of


class Status(IntEnum):
    """Where two columns differ, the higher counts."""

    in_force = 0
    dead = 1
    """An insured has died, which ends the policy unless another lives on."""
    exited = 2
    """The policy has lapsed, or was sold or surrendered."""
    matured = 3


STATED = {"in_force": Status.in_force, "not_in_force": Status.exited, "dead": Status.dead}
"""The values of the form's `statuses`."""

_WORDS = {
    Status.in_force: r"in ?force|active|live|alive|living|surviving"
    r"|(?:premiums? )?(?:current|paying)"
    r"|paid up|held|owned|performing|(?:in )?grace(?: period)?|(?:in )?good standing|reinstated"
    r"|unreali[sz]ed|open|^if$|aktif",
    Status.dead: r"(?:pre)?deceased|dead|died|deaths?|passed away|meninggal",
    Status.exited: r"lapsed?|lapses|sold|sales|surrender(?:ed|s)?|terminated|terminations|expired"
    r"|cancell?ed|rescinded|disposed(?: of)?|disposals|exited|inactive|written off"
    r"|(?:not|no longer) (?:in ?force|active|held|owned)|out of force|sale$|cash surrender(?:ed)?"
    r"|allowed to lapse|reali[sz]ed|reali[sz]ations|divested",
    Status.matured: r"matured|maturity|maturities|paid out|death benefit (?:paid|received)"
    r"|(?:death )?claims?(?: paid| pending| filed| submitted| receivable| received| in process)?"
    r"|claimed",
}
_PHRASE = re.compile(
    "|".join(rf"\b(?P<{status.name}>{_WORDS[status]})\b" for status in reversed(Status))
)
_FILLER = re.compile(
    r"\b(?:polic(?:y|ies)|cases?|contracts?|insureds?|lives|section|status|and|or|the|in|on|during"
    r"|portfolio|list|of|is|flag|indicator|y n|yes no|ytd|to date|q\d|\d+|[a-d]|i+|as|at|since"
    r"|positions?|holdings?|investments?|assets?|that|have|has|still|currently|table|last|report|quarter|month"
    r"|part (?:\d|i+|[a-d])|following|for cash(?: value)?|proceeds (?:outstanding|received|due)"
    r"|inception|this|year|period|previously|recently|already|to (?:a )?third party"
    r"|closed|reported|notified|without value|awaiting (?:proceeds|payment)|memo|book|waiver|been"
    r"|paid (?:to|through|thru)(?= \d)"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|tember|ober"
    r"|ember)?)\b"
)
_WITH_A_REMARK = re.compile(r"(.*?\w+ed\b.*?)(?: ?\(| - |[:,] | (?:for|by|due to|via) )(.+)")
_HEDGES = re.compile(
    r"(?i)\b(?:pending|expected|may|if|except|reinstat\w+|active|in.?force|one|first|second|1st|2nd"
    r"|surviv\w+|spouse|part\w*|error|none|no$|unconfirmed|possibl\w+)\b|\?"
)
_HINTS_AT_AN_END = re.compile(
    r"\b(?:pending|closed|removed|excluded|former|other|ended|past|historic\w*|reali[sz]ed|exits?"
    r"|dispos\w+|contested|withdrawn|not|no longer|paid|collected|settled|dropped|abandoned"
    r"|forfeited|void|liquidated|transferred|archived?|divested|redeemed)\b"
)
PROCEEDS = "claims?|proceeds|sale price"
"""What heads an amount that a policy has only once it has ended."""
_YES = ("y", "yes", "true", "1", "x")
_NO = ("n", "no", "false", "0")
_ONE_HAS_DIED = re.compile(
    r"(?:(?:in ?force|active) )?(?:(?:insured|ins|life) ?(?:[1a]|(?P<second>[2b]))"
    r"|(?:primary|(?P<other>secondary))(?: insured)?) (?:is |has )?(?:deceased|died|dead)(?: \d+)*"
)
_MOST_ASKED = 20


def status_of(text: str, stated: Mapping[str, str]) -> Status | None:
    """What a cell or a section's title says, if it says nothing else. None if that is unknown."""
    words = normalised(text)
    if stated.get(text) in STATED:
        return STATED[stated[text]]
    if (parts := _WITH_A_REMARK.fullmatch(text[:200])) and not _HEDGES.search(parts[2]):
        head = status_of(parts[1], {})  # "Matured (proceeds received)"
        if head in (Status.exited, Status.matured):
            return head
    found = {Status[x.lastgroup or ""] for x in _PHRASE.finditer(words)}
    if not found or _FILLER.sub("", _PHRASE.sub("", words)).strip():
        return None
    return None if Status.in_force in found and len(found) > 1 else max(found)


def who_has_died(text: str) -> int | None:
    """The insured, from 0, whom a status such as "In force - Insured 1 deceased" names."""
    found = _ONE_HAS_DIED.fullmatch(normalised(text))
    return int(bool(found["second"] or found["other"])) if found else None


def says_no(text: str) -> bool:
    return normalised(text) in _NO or (is_number(text) and not re.search("[1-9]", text))


def may_say_ended(text: str) -> bool:
    """Whether a title that is not understood could be that of policies no longer in force."""
    words = normalised(text)
    has_phrase = any(x.lastgroup != Status.in_force.name for x in _PHRASE.finditer(words))
    return has_phrase or _HINTS_AT_AN_END.search(words) is not None


def ticked_status(text: str, heading: str) -> Status | None:
    """What yes or no says under a heading such as "Deceased?", or an amount under "Proceeds"."""
    words = normalised(text)
    asked = status_of(without_the_insured(words_of(heading))[0], {})
    if (
        asked != Status.in_force
        and re.search(rf"(?i)\b(?:{PROCEEDS})\b", heading)
        and is_number(text)
    ):
        return Status.exited if re.search("[1-9]", text) else Status.in_force
    if asked is None or words not in _YES + _NO:
        return None
    if words in _YES:
        return asked
    if asked != Status.in_force:
        return Status.in_force
    return Status.dead if re.search(r"(?i)alive|living", heading) else Status.exited


def unknown_status(place: str, texts: Sequence[str], column: str | None = None) -> Question:
    """Ask about the first of these texts. Later questions take up the others."""
    others = ", ".join(map(quoted, texts[1:_MOST_ASKED]))
    message = f"{place}: it is not clear whether {quoted(texts[0])} means in force."
    message += f" These are not understood either: {others}." if others else ""
    answers = [
        Answer("It is in force", "statuses", {texts[0]: "in_force"}),
        Answer("It is not in force", "statuses", {texts[0]: "not_in_force"}),
    ]
    if column:
        answers.append(Answer("The insured has died", "statuses", {texts[0]: "dead"}))
        answers.append(Answer("The column is no status", "columns", {column: ""}))
    return Question("unknown_status", message, answers, column)
