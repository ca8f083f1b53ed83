"""Premiums under dates a year, half-year or quarter apart, which may each stand for that span."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise, takewhile

from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.periods import Period

_SPANS = {12: "year", 6: "half-year", 3: "quarter"}
SAYS_A_SPAN = re.compile(
    r"\b(?:(?P<_6>half years?|(?:6|six) months)|(?P<_12>years?|yr|12 months|twelve months)"
    r"|(?P<_3>quarters?|qtr|(?:3|three) months)|periods?)"
    r" (?:(?P<starts>beginning|starting|commencing|from)|end(?:ing|ed|s)?|to)\b|\b(?P<ye>f?ye)\b"
)
SAYS_DUE = re.compile(r"\b(?:due|payable|(?:payment|pay) dates?|anniversar\w+)\b")
_LATE_IN_A_MONTH = 28

_Periods = dict[Column, Period]


def settle_spans(dated: Sequence[Column], is_documented: bool) -> None:
    """Spread each over its span where the headings say which that is, and otherwise ask.

    A tape that `is_documented` follows the manual, so only the ends of months are in doubt.
    """
    days = {x: x.period for x in dated if x.period and x.period.is_date and not x.stated_name}
    columns = sorted(days, key=lambda x: days[x].value)
    if not columns:
        return
    words = normalised(" ".join(columns[-1].all_texts))
    said, lengths = SAYS_A_SPAN.search(words), _lengths([days[x] for x in columns])
    if said and len(days) == 1:
        lengths = [next((x for x in _SPANS if said[f"_{x}"]), 12 if said["ye"] else 1)]
    if not lengths or lengths[-1] not in _SPANS:
        return
    run = dict(zip(columns[-len(lengths) :], lengths, strict=True))
    ending = {x: span_of(days[x], length, ends=True) for x, length in run.items()}
    starting = {x: span_of(days[x], lengths[-1], ends=False) for x in run}
    is_exact = SAYS_DUE.search(words) or re.fullmatch(r"premium_[\d_-]+", columns[-1].heading)
    if said:
        for column, span in (starting if said["starts"] else ending).items():
            column.period = span
    elif not is_exact and (not is_documented or all(is_month_end(days[x]) for x in run)):
        raise _question(days, ending, starting, _SPANS[lengths[-1]])


def months_apart(days: Sequence[Period]) -> int | None:
    """12, 6 or 3, if that is the number of months between each date and the next."""
    gaps = set(_gaps(sorted(days)))
    return gaps.pop() if len(gaps) == 1 and gaps <= _SPANS.keys() else None


def _gaps(days: Sequence[Period]) -> list[int]:
    starts = [span_of(day, 1, ends=False).first_month for day in days]
    return [later - earlier for earlier, later in pairwise(starts)]


def _lengths(days: Sequence[Period]) -> list[int]:
    """The months up to each date of the even run that ends a list, which may start by month."""
    gaps = _gaps(days)
    run = list(takewhile(lambda gap: gap == gaps[-1], reversed(gaps)))
    if len(run) == len(gaps):
        return run + run[:1]
    return [max(1, min(gaps[-len(run) - 1], run[0])), *run] if len(run) > 1 else []


def is_month_end(day: Period) -> bool:
    return day.kind == "day" and date.fromordinal(day.value).day >= _LATE_IN_A_MONTH


def span_of(day: Period, length: int, ends: bool) -> Period:
    """So many whole months that end or start with a day or a month."""
    when = date.fromordinal(day.value)
    takes_its_month = is_month_end(day) or (ends and day.kind == "calendar_month")
    year, month = divmod(12 * when.year + when.month - 1 + takes_its_month - length * ends, 12)
    return Period("calendar_year", year, range(month, month + length))


def _question(days: _Periods, ending: _Periods, starting: _Periods, span: str) -> Question:
    first = next(iter(ending))
    readings = [
        (f"Each is paid through the {span} that ends then", ending),
        (f"Each is paid through the {span} that starts then", starting),
    ]
    if not is_month_end(days[first]):
        readings.reverse()
    readings.append(("Each is one payment, due then", {}))
    message = (
        f"The columns from {first.place} on are a {span} apart. Each may hold one payment, or all "
        f"the premiums of a {span}."
    )
    answers = [
        Answer(label, "columns", {x.key: period.name for x, period in (days | spans).items()})
        for label, spans in readings
    ]
    return Question("ambiguous_column", message, answers, first.key)
