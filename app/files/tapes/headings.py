"""What the headings of a tape mean."""

import re
from dataclasses import dataclass

from app.files.grid.cells import Cell, text_of
from app.files.grid.words import SEX_HEADING, normalised, stated_scale
from domain.portfolio.tape import Field

LISTED = "premium"
"""The name of the columns that each hold one month's premium."""

_EXPECTANCY = r"(?:l ?e|life exp(?:ectancy)?)"
_MULTIPLIER = (
    r"(?:mortality )?(?:multiplier|multiple|mult)|mortality(?: rating| factor| ratio)?|mm"
    r"|impairment(?: factor| rating)?"
)
_OF_POLICY = {
    "policy_id": r"(?:policy|pol|case|contract)(?: id| no| nr| num| number| ref| reference)?|id",
    "death_benefit": r"(?:(?:net|current|policy|total) )?"
    r"(?:face(?: amount| amt| value)?|(?:death )?benefit(?: amount)?|db)|ndb|sum (?:as|in)sured",
    "annual_premium": r"(?:(?:current|est|estimated|projected|optimi[sz]ed) )?"
    r"(?:(?:annual|annuali[sz]ed|yearly) )?prem(?:iums?)?"
    r"(?: amount| amt| annual| p ?a| per year)?",
    "premium_growth": r"(?:annual )?(?:prem(?:ium)? )?(?:growth|increase|escalation)(?: rate)?",
    "retained_benefit": r"retained(?: death)? benefit|rdb",
    "loan": r"(?:policy |outstanding )?loans?(?: balance| amount)?",
    "maturity_age": r"maturity age|age at maturity",
    "pays_on": r"pays on",
}
OF_LIFE = {
    "insured_id": r"(?:insured|life)(?: id| no| nr| num| number| ref| reference)",
    "sex": SEX_HEADING.pattern + r"(?: m f)?",
    "smoker": r"(?:smoker|smoking|tobacco)(?: status| use| user| class| y n)?",
    "date_of_birth": r"date of birth|birth ?date|birthday|d ?o ?b|born",
    "age": r"(?:current |attained )?age",
    "multiplier": _MULTIPLIER,
    "multiplier_low": rf"(?:{_MULTIPLIER}) low",
    "multiplier_high": rf"(?:{_MULTIPLIER}) high",
}
OF_REPORT = {
    "life_expectancy_months": rf"(?:mean |median )?{_EXPECTANCY}(?: mean| median)?",
    "life_expectancy_date": rf"(?:{_EXPECTANCY}(?: report| cert| certificate)?|report|underwriting"
    rf"|uw) (?:date|as of(?: date)?)|date of {_EXPECTANCY}",
    "life_expectancy_statistic": rf"{_EXPECTANCY} (?:statistic|type)",
    "life_expectancy_weight": rf"(?:{_EXPECTANCY}|report) weight",
}
_NAMES = {name: re.compile(words) for name, words in (_OF_POLICY | OF_LIFE | OF_REPORT).items()}

_UNITS = re.compile(
    r"(?: in)? (?:usd|eur|gbp|idr|cad|aud|chf|pct|percent|mths|mos?|months|yrs?|years"
    r"|yyyy mm dd|dd mm yyyy|mm dd yyyy)\b"
)
_IN_MONTHS = re.compile(r"\b(?:mths|mos?|months)\b")
_AMOUNTS = ("death_benefit", "annual_premium", "retained_benefit", "loan", "age", "maturity_age")
_UNDERWRITER = re.compile(
    r"\b(?:avs|(?:itm )?(?:21st|twenty ?first)(?: services)?|itm|fasano|lsi|emsi|isc|lapetus"
    r"|predictive)\b"
)
_WHOSE = re.compile(
    r"(?:insured|ins|life) (?P<number>[12]) (?!$)|(?P<word>first|primary|second|secondary|spouse) "
    r"(?:(?:insured|life) (?!exp))?|insured (?:s )?(?!id|no|nr|num|ref)"
)
_MONTH_NUMBER = re.compile(
    r"(?:(?:monthly )?prem(?:ium)?(?: month| m)?|month|m) (\d{1,4})(?: prem(?:ium)?)?"
)
_AROUND_A_DATE = re.compile(r"^prem(?:ium)?(?:[ _]due)?[ _:-]*|[ _]prem(?:ium)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Meaning:
    field: Field
    names_the_insured: bool = False
    underwriter: str = ""
    """Who wrote a report that has no number."""


def meaning_of(heading: Cell) -> Meaning | None:
    """A number after a life's column counts the insured; after a report's, the report."""
    words = re.sub(r"(?<=[a-z])(?=\d)", " ", normalised(heading))
    if found := _MONTH_NUMBER.fullmatch(words):
        return Meaning(Field(LISTED, 0, int(found[1])))
    other_unit = stated_scale(text_of(heading)) or _IN_MONTHS.search(words)
    underwriter = "".join(_UNDERWRITER.findall(words))
    words = " ".join(_UNDERWRITER.sub("", words).split())
    words = _UNITS.sub("", re.sub(r"\ble 50\b", "le median", words))
    words = "le date" if underwriter and words == "date" else words
    insured = None
    if whose := _WHOSE.match(words):
        second = whose["number"] == "2" or whose["word"] in ("second", "secondary", "spouse")
        insured = int(second) if whose["number"] or whose["word"] else None
        words = re.sub(r"^id\b", "insured id", words[whose.end() :])
    numbers = [int(word) for word in words.split() if re.fullmatch(r"[1-9]\d?", word, re.ASCII)]
    words = re.sub(r" [1-9]\d?\b", "", words, count=1)
    name = next((name for name, pattern in _NAMES.items() if pattern.fullmatch(words)), None)
    number = numbers[0] - 1 if numbers else 0
    if (underwriter and (numbers or name not in OF_REPORT)) or (other_unit and name in _AMOUNTS):
        return None
    if name in OF_REPORT:
        return Meaning(Field(name, insured or 0, number), insured is not None, underwriter)
    if name in OF_LIFE and number < 2:
        return Meaning(Field(name, insured or number))
    return Meaning(Field(name)) if name in _OF_POLICY and not (numbers or whose) else None


def reports_numbered(meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """Underwriters count from the left. Beside a plain `LE`, perhaps their blend, none is read."""
    reports = [x for x in meanings.values() if x.field.name == "life_expectancy_months"]
    has_plain = {x.field.insured for x in reports if not x.underwriter}
    numbers: dict[int, dict[str, int]] = {0: {}, 1: {}}
    for each in reports:
        if each.field.insured not in has_plain:
            seen = numbers[each.field.insured]
            seen.setdefault(each.underwriter, len(seen))
    numbered = {}
    for at, each in meanings.items():
        name, insured = each.field.name, each.field.insured
        if not each.underwriter:
            numbered[at] = each
        elif (number := numbers[insured].get(each.underwriter)) is not None:
            numbered[at] = Meaning(Field(name, insured, number), names_the_insured=True)
    return numbered


def date_in(heading: Cell) -> Cell:
    """What may be the date of a premium column; "" for a bare year, which names no month."""
    text = (
        _AROUND_A_DATE.sub("", heading).replace("_", "-") if isinstance(heading, str) else heading
    )
    return "" if re.fullmatch(r"\d{1,4}", text_of(text)) else text


def name_of(field: Field) -> str:
    """The heading that the documentation gives this column."""
    if field.name == LISTED:
        return f"{LISTED}_{field.number + 1}"
    if field.name in OF_REPORT:
        number = f"_{field.number + 1}" if field.number else ""
        return f"{'insured_2_' * field.insured}{field.name}{number}"
    return field.name + "_2" * field.insured
