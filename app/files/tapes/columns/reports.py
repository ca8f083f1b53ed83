"""Sort each insured's columns into numbered reports."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, pairwise

from app.files.grid.words import normalised
from app.files.tapes.columns.by_cells import holds_months
from app.files.tapes.columns.column import Column, is_figure, named, naming
from app.files.tapes.columns.insureds import count_ordinal_reports, find_second_insured
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.headings import Meaning, meaning_of, without_the_insured
from app.files.tapes.words.meanings import (
    AGES,
    ANY_DATE,
    EXPECTANCY,
    OF_LIFE,
    OF_REPORT,
    REPORT_DATE,
    name_of,
)
from app.files.tapes.words.units import split_unit
from app.files.tapes.words.vocabulary import EXPECTANCY_WORDS, QUALIFIER
from domain.portfolio.tape import Field

_OF_A_REPORT = re.compile(
    rf"\b(?:{EXPECTANCY_WORDS}|mean|median|reports?|cert|dated?|as of|issued$)\b"
)
_NO_NAME = re.compile(
    r"\d|\b(?:joint|combined|next|min|max|low|high|stress\w*|insured|second"
    r"|blend\w*|av(?:era)?ge?|weighted|pricing)\b"
)
_AGED = re.compile(r"\b(?:remaining|aged)\b")
_PAIRED = (EXPECTANCY, REPORT_DATE, ANY_DATE)
_SHARED_PARTS = (REPORT_DATE, "life_expectancy_statistic")


def sort_into_reports(columns: Sequence[Column]) -> None:
    """Afterwards every column of a report has its insured and its number."""
    find_second_insured(columns)
    count_ordinal_reports(columns)
    _find_other_underwriters(columns)
    _name_reports_by_their_dates(columns)
    _join_neighbours(columns)
    _check_whose(columns)
    for insured in (0, 1):
        own = [x for x in named(columns, *OF_REPORT) if x.known.field.insured == insured]
        reports = _numbered(_chosen(own))
        for part in OF_REPORT[1:]:
            _assign(named(own, part), reports)
    _share_between_insureds(columns)


def _find_other_underwriters(columns: Sequence[Column]) -> None:
    """A name that heads both a life expectancy and a date is taken for an underwriter's."""
    plain = [x.known for x in named(columns, EXPECTANCY) if not x.known.underwriter]
    lowest = [x.texts[-1:] for x in named(columns, EXPECTANCY) if x.known.insured is None]
    # "LE" under a name that is known, and again under one that is not, is a second report.
    are_distinct = bool(plain) and len(set(plain)) == len(plain)
    are_distinct &= not any(lowest.count(x) > 1 for x in lowest) or len(plain) == len(lowest)
    has_names = len(plain) < len(named(columns, EXPECTANCY))
    by_writer: dict[tuple[int | None, str], list[tuple[Column, Meaning]]] = {}
    for column in columns:
        is_open = not column.meaning or (not are_distinct and column.name in (*OF_REPORT, ANY_DATE))
        is_settled = column.is_left_out or column.stated_name
        if is_open and not is_settled and (found := _by_another_underwriter(column, has_names)):
            by_writer.setdefault((found.insured, found.underwriter), []).append((column, found))
    for pair in by_writer.values():
        if sorted(meaning.name for _, meaning in pair) == [REPORT_DATE, EXPECTANCY]:
            for column, meaning in pair:
                column.meaning = meaning


def _name_reports_by_their_dates(columns: Sequence[Column]) -> None:
    """A heading such as "LE - Acme" is an underwriter's too, if a bare "Date" follows it."""
    if any(not x.known.underwriter for x in named(columns, EXPECTANCY)):
        return
    for column, after in pairwise(columns):
        is_open = not (column.meaning or column.is_left_out) and column.holds_numbers
        says_so = re.search(rf"\b{EXPECTANCY_WORDS}\b", normalised(column.heading))
        if is_open and says_so and after.name == ANY_DATE:
            found = _by_another_underwriter(column, beside_others=False)
            column.meaning = found if found and found.name == EXPECTANCY else None


def _by_another_underwriter(column: Column, beside_others: bool) -> Meaning | None:
    """What the column is, if the words that are not about a report are an underwriter's name."""
    words, unit = split_unit(" ".join(column.all_texts))
    words, insured = without_the_insured(words)
    name = " ".join(_OF_A_REPORT.sub("", words).split())
    is_like_a_report = unit.months or (beside_others and holds_months(column))
    about = " ".join(_OF_A_REPORT.findall(words)) or "le" * bool(is_like_a_report)
    meaning = meaning_of(about) or (column.meaning if column.name in _PAIRED else None)
    is_known = column.meaning and column.meaning.underwriter
    if not name or not meaning or is_known or QUALIFIER.search(name) or _NO_NAME.search(name):
        return None
    part = EXPECTANCY if meaning.name == EXPECTANCY else REPORT_DATE
    return Meaning(part, insured, underwriter=name.title())


def _join_neighbours(columns: Sequence[Column]) -> None:
    """A bare "Date" beside a report is that report's, and a report's parts are its insured's."""
    has_own_dates = any(not x.known.is_loose for x in named(columns, REPORT_DATE))
    for at, column in enumerate(columns):
        before = columns[at - 1] if at and columns[at - 1].name in OF_REPORT else None
        after = columns[at + 1] if at + 1 < len(columns) else None
        if column.name == ANY_DATE:
            leads = after is not None and after.name == EXPECTANCY and at > 0
            follows = before is not None and before.name != REPORT_DATE
            if follows or column.known.number is not None or (leads and not has_own_dates):
                column.change(name=REPORT_DATE)
            else:
                column.meaning = None
        is_part = column.name in OF_REPORT[1:] and not column.is_named_exactly
        if before and is_part and column.known.insured is None:
            column.change(insured=before.known.insured)


def _check_whose(columns: Sequence[Column]) -> None:
    """Beside a second insured with no report of their own, "LE 2" could be theirs."""
    second = [x for x in named(columns, *OF_LIFE, *OF_REPORT) if x.known.insured]
    if not named(second, "sex", *AGES) or named(second, *OF_REPORT):
        return
    unsaid = [x for x in named(columns, *OF_REPORT) if x.known.number and x.known.insured is None]
    if named(second, "multiplier"):
        unsaid = [x for x in unsaid if not x.is_named_exactly and x.index > second[0].index]
    if not unsaid:
        return
    if _are_on_the_second(unsaid, named(second, *AGES)):
        for column in unsaid:
            column.change(insured=1, number=column.known.field.number - 1)
        return
    message = (
        f"Column {unsaid[0].place} may be a further report on the first insured, or a report on "
        "the second."
    )
    theirs = {x.key: name_of(Field(x.name, 1, x.known.field.number - 1)) for x in unsaid}
    further = {x.key: f"insured_1_{name_of(x.known.field)}" for x in unsaid}
    answers = [
        Answer("It is on the second insured", "columns", theirs),
        Answer("It is on the first insured", "columns", further),
    ]
    raise Question("ambiguous_column", message, answers, unsaid[0].key)


def _are_on_the_second(reports: list[Column], ages: list[Column]) -> bool:
    """A report is the second insured's if the joint policies have one, and only they."""
    own = named(reports, EXPECTANCY)
    if len(own) != 1 or not ages or own[0].is_named_exactly:
        return False
    has_report, has_second = ([is_figure(x) for x in each.top] for each in (own[0], ages[0]))
    is_theirs = has_report == has_second and len(set(has_second)) > 1
    return is_theirs and own[0].index > ages[0].index


def _chosen(own: Sequence[Column]) -> list[Column]:
    """One insured's life expectancies. A plain "LE" may be the underwriters' blend, so it wins."""
    every = named(own, EXPECTANCY)
    by_name = [x for x in every if x.known.underwriter]
    plain = [x for x in every if x not in by_name and not x.known.is_loose]
    if any(not (x.stated_name and x.known.number) for x in plain):
        kept = plain + [x for x in by_name if x.stated_name]
    else:
        kept = plain + by_name or every
    _check_aged([x for x in every if x not in kept], kept, named(own, REPORT_DATE))
    writers = {x.known.underwriter for x in by_name if x not in kept}
    for column in own:
        if (column in every and column not in kept) or column.known.underwriter in writers:
            column.leave_out(superseded=True)
    return [x for x in every if x in kept]


def _check_aged(others: list[Column], kept: list[Column], dates: list[Column]) -> None:
    """A remaining life expectancy is as of today, so it must not be aged again from a date."""

    def is_aged(column: Column) -> bool:
        return not column.stated_name and bool(_AGED.search(normalised(column.heading)))

    if dates and len(kept) == 1 and is_aged(kept[0]) and not dates[0].stated_name:
        message = f"Column {kept[0].place} may be as of today, or as of column {dates[0].place}."
        answers = [
            naming("It is as of the valuation date", dates, ""),
            naming("It is as of that column's date", kept, kept[0].full_name),
        ]
        raise Question("ambiguous_column", message, answers, kept[0].key)
    aged = [x for x in others if is_aged(x)]
    if aged and not dates:
        message = f"Column {kept[0].place} has no date, and column {aged[0].place} may be newer."
        answers = [
            naming("Use the remaining life expectancy", kept, ""),
            naming("Use the other, as of the valuation date", aged, ""),
        ]
        raise Question("ambiguous_column", message, answers, aged[0].key)


def _numbered(reports: list[Column]) -> list[Column]:
    """Underwriters count from the left, and so do columns that repeat one heading."""
    taken = {x.known.number for x in reports}
    free = (number for number in count() if number not in taken)
    numbers: dict[str, int] = {}
    for column in (x for x in reports if x.known.number is None):
        writer = column.known.underwriter
        if not writer and all(x.all_texts == column.all_texts for x in reports):
            number = next(free)
        elif not writer:
            number = 0
        else:
            number = numbers[writer] = numbers[writer] if writer in numbers else next(free)
        column.change(number=number)
    return reports


def _assign(parts: list[Column], reports: list[Column]) -> None:
    """Give each column of one part, such as the date, the number of its report."""
    by_writer = {x.known.underwriter: x.known.number for x in reports}
    for one, other in (("ITM", "21st"), ("21st", "ITM")):  # the two firms merged
        if one in by_writer:
            by_writer.setdefault(other, by_writer[one])
    for column in parts:
        if column.known.number is None and (writer := column.known.underwriter):
            column.meaning = (
                replace(column.known, number=by_writer[writer]) if writer in by_writer else None
            )
    placed = {x.known.number for x in parts if x.meaning}
    lacking = [x for x in reports if x.known.number not in placed]
    loose = [x for x in parts if x.meaning and x.known.number is None]
    if len(loose) == len(lacking):
        for column, report in zip(loose, lacking, strict=True):
            column.change(number=report.known.number)
        return
    for column in loose:
        before = [x for x in lacking if x.index < column.index] or lacking[:1]
        if column.is_named_exactly or not before:
            column.change(number=0)
        elif len(loose) == 1 and _is_shared(column, lacking):
            column.change(number=lacking[0].known.number)
            column.also_for = [replace(x.known, name=column.name) for x in lacking[1:]]
        else:
            is_plain = not lacking[0].known.underwriter and len(loose) == 1
            column.change(number=(lacking[0] if is_plain else before[-1]).known.number)


def _is_shared(column: Column, reports: list[Column]) -> bool:
    """One date before or after all the reports is the date of them all."""
    return column.name in _SHARED_PARTS and not reports[0].index < column.index < reports[-1].index


def _share_between_insureds(columns: Sequence[Column]) -> None:
    """A tape's only report date, after both insureds' reports, may be one's or both's."""
    dates, reports = named(columns, REPORT_DATE), named(columns, EXPECTANCY)
    if len(dates) != 1 or len({x.known.field.insured for x in reports}) < 2:
        return
    [dated] = dates
    said = meaning_of(dated.heading)
    if said and said.insured is None and not dated.is_named_exactly and _is_shared(dated, reports):
        own = dated.known.field
        others = [replace(x.known, name=REPORT_DATE) for x in reports]
        dated.also_for = [x for x in others if x.field != own]
