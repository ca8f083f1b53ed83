"""The words and the cells that suggest what a column may hold, when its heading is not known."""

import re
from collections.abc import Callable, Iterator
from statistics import median
from typing import NamedTuple

from app.files.grid.cells import text_of
from app.files.grid.numbers import has_unit, is_missing
from app.files.grid.words import normalised
from app.files.tapes.columns.by_cells import holds_months
from app.files.tapes.columns.column import Column
from app.files.tapes.words.choices import ANY_MODE, SMOKER_IN_WORDS
from app.files.tapes.words.meanings import EXPECTANCY, REPORT_DATE
from app.files.tapes.words.statuses import PROCEEDS, Status, status_of
from app.files.tapes.words.units import words_of
from app.files.tapes.words.vocabulary import EXPECTANCY_WORDS, UNDERWRITER

Test = Callable[[Column], bool]

_MODE_CODES = {"m", "q", "s", "sa", "h", "a", "y"}


class _Suspicion(NamedTuple):
    """A column may hold `name` if its cells fit, and its heading has `words` but not `unless`."""

    name: str
    fits: Test
    words: str = ""
    unless: str = ""


def _amounts(column: Column) -> bool:
    is_zero = all(re.fullmatch(r"\D*[0.,]+\D*", text_of(x)) for x in column.filled)
    return column.holds_numbers and not is_zero


def _dates(column: Column) -> bool:
    return column.holds_dates


def _recent_dates(column: Column) -> bool:
    """Amounts such as 24000 and 96000 could be serial dates, but not those of reports."""
    figures = _figures(column)
    is_recent = not figures or 36_500 < median(figures) < 55_000 or min(figures) > 1e7
    return column.holds_dates and is_recent


def _figures(column: Column) -> list[float]:
    return [x for x in column.figures if x > 0]


def _like_ratings(column: Column) -> bool:
    """Per cents from 100 up, with their sign or in round figures."""
    figures = _figures(column)
    if not figures or not column.holds_numbers:
        return False
    if all(map(has_unit, column.filled)):
        return median(figures) > 1
    is_round = column.unit.per == 100 or not any(x % 5 for x in figures)
    return is_round and 100 < median(figures) <= 600 and not column.unit.scale


def _like_multiples(column: Column) -> bool:
    figures = _figures(column)
    return bool(figures) and 1 < median(figures) <= 6 and any(x % 1 for x in figures)


def _like_shares(column: Column) -> bool:
    """Per cents of which some are 100, and the others less."""
    is_percent = column.unit.per == 100 or all(map(has_unit, column.filled))
    figures = _figures(column)
    return is_percent and len(set(figures)) > 1 and max(figures) in (1, 100)


def _on_some_rows(fits: Test) -> Test:
    """A date or an amount that only some policies have may record how they ended."""
    return lambda column: fits(column) and any(map(is_missing, column.top))


def _endings(column: Column) -> bool:
    """Whether each cell is a status, and one of them that of a policy that has ended."""
    statuses = {status_of(text_of(cell), {}) for cell in column.filled[:50]}
    return None not in statuses and bool(statuses - {Status.in_force})


def _anything(column: Column) -> bool:
    return bool(column.filled)


def _part_shares(column: Column) -> bool:
    return column.holds_numbers and not column.holds(re.compile(r"1(?:00)?(?: 0+)?"), every=True)


def _modes(column: Column) -> bool:
    """In words; or in letters, if one is a Q and so can mean little else."""
    marks = {normalised(cell) for cell in column.filled}
    is_coded = len(marks) > 1 and "q" in marks and marks <= _MODE_CODES
    return bool(is_coded) or column.holds(ANY_MODE)


def _counts_payments(column: Column) -> bool:
    are_counts = bool(column.filled) and not (column.unit.per or any(map(has_unit, column.filled)))
    return are_counts and column.holds(re.compile("1|2|3|4|6|12"), every=True)


def _repeats_ids(column: Column) -> bool:
    """Rows that share an id may be the two insureds of one policy."""
    cells = [text_of(cell) for cell in column.top if cell != ""]
    has_digits = all(any(map(str.isdigit, text)) for text in cells[:1])
    return has_digits and len(cells) > len(set(cells)) >= max(2, len(cells) / 2)


def _some(pattern: str) -> Test:
    words = re.compile(pattern)
    return lambda column: any(words.fullmatch(normalised(cell)) for cell in set(column.top))


_OF_A_REPORT = f"{EXPECTANCY_WORDS}|{UNDERWRITER.pattern}"
_FORECAST = "expected|projected|estimated"
_PAPERWORK = r"report\w*|statement|track\w*|contact\w*"
_OTHER_DATES = (
    r"issued?|policy|purchased?|acqui\w+|birth|dob|prem\w*|paid|due|anniversary|effective|settle\w*"
    r"|closing|fund\w+|contest\w*|valuation|maturity|inception|contact\w*|illustration|statement"
    r"|voc|start|loan|value|status|payment|death|lapse|expir\w+|next|created|modified"
    r"|updated at|timestamp|exported"
)
_OTHER_RATIOS = r"id|no|number|ref\w*|code|fees?|cost|price|value|returns?|irr|prem\w*|days|weight"
_SUSPICIONS = [
    _Suspicion(
        "policy_id",
        _repeats_ids,
        r"id|no|nr|num|number|ref\w*|policy|pol",
        "insured|life|client|carrier|agent|broker|date|year|type|value",
    ),
    _Suspicion("date_of_death", _dates, "death|died|deceased|dod|claim|matured", _FORECAST),
    _Suspicion(
        "exit_date",
        _dates,
        r"lapsed?|sold|sale|surrender\w*|terminat\w+",
        f"{_FORECAST}|no lapse|value|charge",
    ),
    _Suspicion(
        "exit_date",
        _on_some_rows(_dates),
        r"end(?:ed)?|closed|removed|exit\w*|dispos\w+|cancel\w+|ceased",
        rf"{_FORECAST}|contest\w*|grace|guarantee|term|cover\w*|prem\w*",
    ),
    _Suspicion(
        "maturity_date",
        _dates,
        r"maturity|expiry|expiration|expires|(?:term|cover\w*) ends?",
        rf"{_FORECAST}|le|license|contest\w*|grace|hipaa",
    ),
    _Suspicion("maturity_age", _amounts, r"(?:maturity|expiry|cover\w*) (?:\w+ )?age", _FORECAST),
    _Suspicion(
        "status",
        _anything,
        "stat|status|sts|in ?force|alive|living|deceased|open closed|surviving|survivor",
        r"marital|smok\w+|tobacco|date|health|tax\w*|doc\w*|illustration|records?|years|since"
        r"|benefits?|hipaa|voc|review|mec|contest\w*|underwriting|uw|premium|payment|medical",
    ),
    _Suspicion("status", _endings, unless="rider|option|guarantee|benefit|type"),
    _Suspicion("status", _some("n|no|false|0"), "^(?:still )?(?:included?|held|owned|open|live)$"),
    _Suspicion("status", _some("y|yes|true|x|1"), "^(?:excluded?|removed?|closed|exited)$"),
    _Suspicion("status", _some("d|dc|dec|lap|mat"), "^(?:flag|code|marker)$"),
    _Suspicion("status", _on_some_rows(_amounts), PROCEEDS, f"{_FORECAST}|seller"),
    _Suspicion(
        "status",
        _some("y|yes|true|x"),
        r"death|died|claim\w*|mat|matur\w+|lapsed|sold|surrendered|terminated|active|reali[sz]ed",
        "rider|option|benefit option|extension|extended",
    ),
    _Suspicion("premium_mode", _modes, unless=_PAPERWORK),
    _Suspicion(
        "premium_mode",
        _counts_payments,
        r"prem\w*|pay\w*|pmts?|bill\w*|instal+ments|times|interval",
    ),
    _Suspicion("premium_mode", _anything, "mode|frequency|freq", _PAPERWORK),
    _Suspicion(
        "premium_growth",
        _amounts,
        r"growth|escalat\w+|increases?|step up|uplift|index(?:ation|ed)|inflation|rise",
        "value|face",
    ),
    _Suspicion(
        "annual_premium",
        _amounts,
        r"prem\w*|coi|thereafter",
        r"paid|to date|cumulative|total|reserves?|ytd|load|date|financ\w+|ratio|face|ndb|db|last",
    ),
    _Suspicion(
        "loan",
        _amounts,
        r"loans?|debt|liens?|indebtedness|encumbrances?|borrow\w+",
        "rate|id|no|number|date|ltv|to value",
    ),
    _Suspicion("retained_benefit", _amounts, "retained|rdb|retention"),
    _Suspicion(
        "share_owned",
        _part_shares,
        "own(?:ed|ership)|share|participation|stake|fraction(?:al)?|interest held",
        "portfolio|total|face|date|years|months",
    ),
    _Suspicion("share_owned", _like_shares, unless=rf"{_OTHER_RATIOS}|total|portfolio|prob\w*"),
    _Suspicion(
        REPORT_DATE, _dates, rf"{_OF_A_REPORT}|report|underwrit\w+|uw|cert\w*", r"expir\w+|next"
    ),
    _Suspicion(REPORT_DATE, _recent_dates, unless=_OTHER_DATES),
    _Suspicion(
        EXPECTANCY,
        _amounts,
        rf"{_OF_A_REPORT}|expectancy|survival|remaining life",
        r"date|mult\w*|mm|rating|mortality|id|no|number|age|count|probability|prem\w*",
    ),
    _Suspicion(EXPECTANCY, _amounts, r"^(?:months|mos|years|yrs)$|prognosis|life ?span|longevity"),
    _Suspicion(
        "multiplier",
        _amounts,
        r"mortality|mort|mult\w*|mm|rating|rated|debits?|impairment|table",
        "carrier|insurer|credit|best|date|mortality table",
    ),
    _Suspicion("multiplier", _like_multiples, "factor|health|risk|load(?:ing)?", _OTHER_RATIOS),
    _Suspicion(
        EXPECTANCY,
        holds_months,
        r"expect\w+|remaining|left|horizon|to (?:maturity|death)",
        r"age|irr|return|prem\w*",
    ),
    _Suspicion("multiplier", _like_ratings, unless=_OTHER_RATIOS),
    _Suspicion("smoker", _anything, r"smok\w+|tobacco|nicotine"),
    _Suspicion("smoker", _some(SMOKER_IN_WORDS)),
    _Suspicion("pays_on", _some("(?:joint )?first (?:to die|death)")),
    _Suspicion("date_of_birth", _dates, r"dob|birth\w*|born", "owner|beneficiary"),
    _Suspicion("age", _amounts, "age", "issue|maturity|at"),
]


def suspected(column: Column, is_short: bool) -> Iterator[str]:
    """The meanings that a column may have. `is_short` says that all its cells were looked at."""
    heading = words_of(column.heading)
    for name, fits, words, unless in _SUSPICIONS:
        is_worded = not words or re.search(rf"\b(?:{words})\b", heading)
        is_excused = unless and re.search(rf"\b(?:{unless})\b", heading)
        is_unseen = words and not column.sound and (column.has_errors or not is_short)
        if is_worded and not is_excused and (is_unseen or fits(column)):
            yield name
