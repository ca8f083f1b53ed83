"""Check the columns of a tape that each hold the premium of one month or year."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, named, naming
from app.files.tapes.columns.spans import settle_spans
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.headings import Meaning
from app.files.tapes.words.meanings import LISTED
from app.files.tapes.words.periods import PREMIUM_WORD, WHOLE_YEAR, Period, due_months
from app.files.tapes.words.vocabulary import OTHER_FIGURES, QUALIFIER

_LEAST_IN_A_SERIES = 3


def check_listed(columns: Sequence[Column], today: date, may_be_premiums: bool) -> None:
    """`may_be_premiums` says that the tape has no other source of premiums than bare years."""
    _check_bare(columns, today, may_be_premiums)
    rest_of_year = _as_rest_of_year(columns, today)
    _check_unread_series(columns, rest_of_year, today)
    listed = named(columns, LISTED)
    settle_spans(listed, named(columns, "death_benefit")[0].is_documented)
    _check_short_years(listed, today)
    dues = dict(zip(listed, due_months([_period(x) for x in listed], today), strict=True))
    _check_overlaps(dues)
    years = sorted((x for x in listed if _period(x).is_year), key=lambda x: dues[x][0])
    coming = [x for x in years if dues[x][-1] >= 0]
    annual = named(columns, "annual_premium")
    if len(listed) == 1 and years and not years[0].stated_name and (coming or not annual):
        raise _one_year(years[0], annual)
    if coming and len(years) == len(listed):
        _check_gaps(coming, dues, annual, rest_of_year)


def _period(column: Column) -> Period:
    assert column.period is not None
    return column.period


def _as_periods(label: str, periods: dict[Column, Period]) -> Answer:
    return Answer(label, "columns", {x.key: period.name for x, period in periods.items()})


def _as_rest_of_year(columns: Sequence[Column], today: date) -> list[Answer]:
    """An unread column just before next year's, such as "Rest of 2026", may finish this year."""
    rest = Period("calendar_year", today.year, range(today.month - 1, 12))
    label = f"gives the premiums from {today:%B} to December"
    return [
        _as_periods(f"Column {column.place} {label}", {column: rest})
        for column, after in pairwise(columns)
        if after.name == LISTED and after.period == Period("calendar_year", today.year + 1)
        if column.holds_numbers and not (column.meaning or column.is_left_out)
    ]


def _check_bare(columns: Sequence[Column], today: date, may_be_premiums: bool) -> None:
    """Bare years are premiums where nothing else could be, and are otherwise asked about."""
    bare = []
    for column in columns:
        words = normalised(" ".join(column.all_texts))
        is_other = OTHER_FIGURES.search(words) or QUALIFIER.search(words)
        if column.period and not column.meaning and not column.is_left_out and not is_other:
            bare.append(column)
    if not any(x[-1] >= 0 for x in due_months([_period(x) for x in bare], today)):
        return
    if not any(column.holds_numbers for column in bare):
        return
    are_years = all(_period(x).is_year and not x.groups for x in bare)
    if are_years and (may_be_premiums or named(columns, LISTED)):
        for column in bare:
            column.meaning = Meaning(LISTED)
        return
    message = f"The columns from {bare[0].place} on may hold premiums, but do not say so."
    answers = [_as_periods("They are premiums", {x: _period(x) for x in bare})]
    if _period(bare[0]).kind == "number":
        years = {x: Period("year", _period(x).value) for x in bare}
        answers = [
            _as_periods("They are premiums by policy year", years),
            _as_periods(
                "They are premiums by month",
                {x: Period("month", y.value) for x, y in years.items()},
            ),
        ]
    answers.append(naming("They do not count", bare, ""))
    raise Question("unread_column", message, answers, bare[0].key)


def _check_unread_series(
    columns: Sequence[Column], rest_of_year: list[Answer], today: date
) -> None:
    """Headings of premiums that differ only in a number are a schedule, however they are worded."""
    series: dict[str, list[Column]] = {}
    for column in columns:
        words = normalised(" ".join(column.all_texts))
        is_unread = not (column.meaning or column.is_left_out or column.period)
        if is_unread and re.search(r"\d", words) and column.holds_numbers:
            is_premium = PREMIUM_WORD.search(words) and not QUALIFIER.search(words)
            if is_premium or re.fullmatch(r"(?:fy ?|age )?[\d ]+[ef]?", words):
                series.setdefault(re.sub(r"\d+", "", words), []).append(column)
    least = 1 if named(columns, LISTED) else _LEAST_IN_A_SERIES
    for alike in (x for x in series.values() if len(x) >= least):
        message = (
            f"The columns from {alike[0].place} on look like premiums, but it is not "
            "clear when they fall due. Name them as premium_2027 or premium_year_2."
        )
        years = {x: Period("year", number) for number, x in enumerate(alike, 1)}
        answers = [*rest_of_year, naming("They do not count", alike, "")]
        if not named(columns, LISTED):
            answers.insert(0, _as_periods("They are for each year from the valuation date", years))
            said = [re.findall(r"(?i)(?:20|fy ?'?)(\d\d)(?!\d)", x.heading) for x in alike]
            if all(len(x) == 1 for x in said):
                calendar = [Period("calendar_year", 2000 + int(x[0])) for x in said]
                periods = dict(zip(alike, calendar, strict=True))
                starts_late = calendar[0].value > today.year
                answers.insert(
                    starts_late, _as_periods("They are for those calendar years", periods)
                )
        raise Question("unread_column", message, answers, alike[0].key)


def _check_short_years(listed: list[Column], today: date) -> None:
    """In 2026, a list that starts with "Premium 26" is more likely by year than by month."""
    counted = [x for x in listed if _period(x).kind == "number" and not x.stated_name]
    if counted and abs(min(_period(x).value for x in counted) - today.year % 100) <= 1:
        years = {x: Period("calendar_year", 2000 + _period(x).value) for x in counted}
        months = {x: Period("month", _period(x).value) for x in counted}
        answers = [_as_periods("They are years", years), _as_periods("They count months", months)]
        message = f"The numbers in the headings from {counted[0].place} on may be calendar years."
        raise Question("ambiguous_column", message, answers, counted[0].key)


def _check_overlaps(dues: dict[Column, list[float]]) -> None:
    first: dict[float, Column] = {}
    for column, months in dues.items():
        for month in months:
            if month >= 0 and (earlier := first.setdefault(month, column)) is not column:
                message = (
                    f"Columns {earlier.place} and {column.place} both mean the premium of month "
                    f"{month:.4g}."
                )
                answers = [
                    naming(f"Leave out column {x.place}", [x], "") for x in (column, earlier)
                ]
                raise Question("ambiguous_column", message, answers, column.key)


def _one_year(column: Column, annual: list[Column]) -> Question:
    message = f"Column {column.place} is the tape's only premium for a stated year."
    answers = [
        naming("It does not count", [column], "")
        if annual
        else naming("It is paid every year", [column], "annual_premium:yearly"),
        naming("It is paid in that year alone", [column], _period(column).name),
    ]
    return Question("ambiguous_column", message, answers, column.key)


def _check_gaps(
    years: list[Column],
    dues: dict[Column, list[float]],
    annual: list[Column],
    rest_of_year: list[Answer],
) -> None:
    """Nothing would be paid in a year that has no column, which is seldom what is meant."""
    gaps = [later for x, later in pairwise(years) if dues[later][0] > dues[x][-1] + 1]
    starts_late = dues[years[0]][0] > 0
    late = years[0] if starts_late else gaps[0] if gaps else None
    if late is None or late.stated_name:
        return
    message = f"No column gives the premiums of the year before column {late.place}."
    answers = list(rest_of_year)
    if starts_late and annual and dues[late][0] <= 12 and _period(late).months == WHOLE_YEAR:
        before = Period(_period(late).kind, _period(late).value - 1)
        answers.append(_as_periods(f"Column {annual[0].place} gives them", {annual[0]: before}))
    if starts_late and _period(late).kind == "year":
        shift = _period(late).value - 1
        from_now = {x: Period("year", _period(x).value - shift) for x in years}
        answers.append(_as_periods("That year starts on the valuation date", from_now))
    if annual:
        answers.append(naming("Use the yearly premium alone", years, ""))
    answers.append(_as_periods("Nothing is paid then", {x: _period(x) for x in years}))
    raise Question("ambiguous_column", message, answers, late.key)
