"""Read a column whose heading is not known, if its cells leave no doubt about what it is."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import median

from app.files.grid.cells import text_of
from app.files.grid.numbers import is_missing
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, named
from app.files.tapes.words.choices import ANY_MODE, NON_SMOKER_IN_WORDS, SMOKER_IN_WORDS
from app.files.tapes.words.headings import Meaning, meaning_of
from app.files.tapes.words.meanings import EXPECTANCY
from app.files.tapes.words.statuses import Status, status_of
from app.files.tapes.words.units import PER_PAYMENT, Unit, split_unit, without_period
from app.files.tapes.words.vocabulary import QUALIFIER, UNDERWRITER

_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:riders?|option|guarantee|nlg|loans?|spouse|owner|beneficiary|agent|broker|other|related"
    r"|expected|projected|proposed|target|strategy|plan\w*|recommend\w*|last|next|interest)\b"
)
_ONLY_OF_A_POLICY = re.compile(r"\b(?:matured|surrendered|sold|death claim)\b")
_OF_A_STANDING = re.compile(
    r"(?:(?:current|policy|asset) )*(?:stage|phase|state|position|standing|situation|condition"
    r"|disposition|outcome|category|bucket|flag)"
)
_PLAINLY_IN_FORCE = re.compile(r"(?i)in.?force|active|live|open|held|owned")
_OF_PAYING = re.compile(r"\b(?:prem\w*|pay\w*|pmt|bill\w*|how often)\b")
_A_PAYMENT = re.compile(r"(?:payments?|pmt|outlay|billed)(?: amount| amt)?|amount (?:billed|due)")
_SMOKING = re.compile(f"{SMOKER_IN_WORDS}|{NON_SMOKER_IN_WORDS}")
_AROUND = (
    r"(?:require\w+|needed|total|level|next|amount|cost|of|to|maturity|keep|stay|in|force|current"
    r"|min|minimum|policy|the|for|payable|payment|due|outlay|budget|run rate|estimate|expense)"
)
_A_PREMIUM = re.compile(rf"(?:{_AROUND} )*(?:prem(?:iums?)?|carry(?:ing)? costs?)(?: {_AROUND})*")
"""Any other word, such as "rider" or "twice", may make it another amount or period."""
_USUAL_MONTHS = 24, 125


def recognise_by_cells(columns: Sequence[Column]) -> None:
    """Only where the tape has no other such column, and only one column fits."""
    unread = [x for x in columns if _is_open(x)]
    tests = {"status": _holds_statuses, "premium_mode": _holds_modes, "smoker": _holds_smoking}
    for name, fits in tests.items():
        found = [] if named(columns, name) else list(filter(fits, unread))
        if len(found) == 1:
            found[0].meaning = Meaning(name)
    _find_reports(unread, columns)
    _find_rating(unread, columns)
    _find_premium(columns)
    for premium in named(columns, "annual_premium"):
        _take_period_from_cells(premium)


def _find_reports(unread: Sequence[Column], columns: Sequence[Column]) -> None:
    """An underwriter's name alone, such as "AVS", heads its life expectancies."""
    known = {x.known.underwriter for x in named(columns, EXPECTANCY)}
    for column in unread:
        heading = " ".join(column.all_texts)
        is_bare = UNDERWRITER.fullmatch(normalised(heading)) and not column.unit.per
        meaning = meaning_of(f"{heading} LE") if is_bare and holds_months(column) else None
        if meaning and meaning.underwriter not in known:
            column.meaning = meaning


def holds_months(column: Column) -> bool:
    """An underwriter also gives ratings: small multiples, or per cents that are round or high."""
    figures = [x for x in column.figures if x > 0]
    least, most = _USUAL_MONTHS
    if not figures or any("%" in text_of(cell) for cell in column.filled):
        return False
    return least <= median(figures) < most and min(figures) < 100 and any(x % 25 for x in figures)


def _find_premium(columns: Sequence[Column]) -> None:
    """On a tape with no other premium, a "Monthly Payment" can be nothing else."""
    if named(columns, "annual_premium") or any(x.period for x in columns):
        return
    has_mode = bool(named(columns, "premium_mode"))
    unread = [x for x in columns if not (x.meaning or x.is_left_out) and x.holds_numbers]
    found = [x for x in unread if _is_regular_payment(x, has_mode)]
    if len(found) == 1:
        found[0].meaning = Meaning("annual_premium", is_loose=True)


def _is_regular_payment(column: Column, has_mode: bool) -> bool:
    """Without a period, "Total Premium" and "Premium Paid" would be sums of past premiums."""
    words, unit = split_unit(" ".join(column.all_texts))
    if _A_PAYMENT.fullmatch(words):
        are_counts = not any(x > 12 for x in column.figures)
        return not are_counts and (has_mode or bool(unit.per_year))
    if words == "amount" and unit.per_year == PER_PAYMENT:
        return has_mode
    if words == "premium paid":
        return (unit.per_year or 1) > 1 and not unit.months
    is_regular = bool(unit.per_year and not unit.months) or (has_mode and "total" not in words)
    return is_regular and bool(_A_PREMIUM.fullmatch(words)) and not unit.per


def _find_rating(unread: Sequence[Column], columns: Sequence[Column]) -> None:
    """An underwriter's rating counts on a tape that has no other, and no report."""
    if named(columns, "multiplier", EXPECTANCY):
        return
    said = {x: meaning_of(UNDERWRITER.sub("", normalised(" ".join(x.all_texts)))) for x in unread}
    found = [x for x, y in said.items() if y and y.name == "multiplier" and x.holds_numbers]
    if len(found) == 1 and UNDERWRITER.search(normalised(found[0].heading)):
        found[0].meaning = said[found[0]]


def _take_period_from_cells(premium: Column) -> None:
    """Where every cell names the same period, as "$4,000/mo" does, that is the column's."""
    periods = {without_period(text_of(cell))[1] for cell in premium.filled}
    if len(periods) == 1 and not premium.is_documented:
        premium.unit = premium.unit.over(Unit(per_year=periods.pop()))


def _is_open(column: Column) -> bool:
    words = normalised(" ".join(column.all_texts))
    is_other = _OF_SOMETHING_ELSE.search(words) or QUALIFIER.search(words)
    return bool(column.filled) and not (column.meaning or column.is_left_out or is_other)


def _holds_statuses(column: Column) -> bool:
    """A rider too can be active or lapsed, but only a policy matures or is sold.

    A "Stage" that is mostly "Active" is a status too, whatever its other words are.
    """
    if _OF_A_STANDING.fullmatch(normalised(column.heading)):
        counts = Counter(text_of(cell) for cell in column.top if not is_missing(cell))
        in_force = sum(n for text, n in counts.items() if _PLAINLY_IN_FORCE.fullmatch(text))
        if 2 * in_force >= counts.total() > in_force:
            return True
    texts = list(map(text_of, column.filled))
    if any(status_of(text, {}) is None for text in texts):
        return False
    has_both = any(status_of(text, {}) == Status.in_force for text in texts)
    return has_both and any(_ONLY_OF_A_POLICY.search(normalised(text)) for text in texts)


def _holds_smoking(column: Column) -> bool:
    """Every cell says it, as "Preferred Smoker" does, and the heading names no one insured."""
    says = column.holds(_SMOKING, every=True) and column.holds(re.compile(".*(?:smok|tobacco).*"))
    says |= set(map(normalised, column.filled)) == {"s", "ns"}
    return says and not re.search(
        r"\d|first|second|primary", normalised(" ".join(column.all_texts))
    )


def _holds_modes(column: Column) -> bool:
    is_about_paying = _OF_PAYING.search(normalised(column.heading)) is not None
    is_about_paying |= normalised(column.heading) in ("terms", "basis", "period", "schedule")
    return is_about_paying and column.holds(ANY_MODE, every=True)
