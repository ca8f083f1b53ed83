"""Recognise and read scales of mortality improvement, by age or by age and calendar year."""

import re
from collections.abc import Iterable
from itertools import pairwise
from statistics import median

from app.files.grid.cells import quoted
from app.files.grid.headings import row_texts
from app.files.grid.numbers import divided, has_unit, is_number
from app.files.grid.words import normalised
from app.files.tables.building import MOST_IMPROVEMENT, improvement_scale
from app.files.tables.candidate import Reading
from app.files.tables.curve import Curve, Entry
from app.files.tables.form import TableForm
from app.files.tables.inference import figures_of, is_life_table
from app.files.tables.rates import numbers, read_curve
from app.files.tables.vocabulary import period_in
from domain.errors import InputError, Notice, within

_SAID = re.compile(
    r"improvement|\bimprove rate|projection scale|\bscale (?:mp|aa|bb|[a-h]\d?)\b|\bmp ?20\d\d"
    r"|mortality reduction|reductions? (?:in|of) mortality"
    r"|amelioration|verbesserung|verbetering|\bmejoras?\b|melhoria|perbaikan"
    r"|^(?:(?:fe)?male )?(?:aa|bb|g2)(?: (?:fe)?male| ?[xy])?$"
)
_AS_DOWNLOADED = re.compile(r"improvement(?: \d{4})?")
_CALENDAR_YEAR = re.compile(
    r"(?:improvement |year |\d\d? \d\d? )?(\d{4})"
    r"(?: 0| \d\d \d\d| (?:and|or) [a-z]+| later| after| beyond| on| onwards?)?"
)
_LARGEST_PERCENTAGE = 50
_LARGEST_USUAL_RATE = 0.1
_ASSUMED = Notice(
    "function_assumed",
    "No heading says what the figures are. As some are negative and they do not rise with age, "
    "they were read as yearly rates of mortality improvement.",
)


def find_scales(curves: list[Curve], sheet: str, is_asked_for: bool) -> list[list[Curve]]:
    """The columns of each scale among a sheet's curves: one, or one for each calendar year.

    If the caller asks for a scale and none is found, any column without a function is one.
    """
    groups = _by_calendar_year(x for x in curves if x.heading.function in (None, "other"))
    found = [group for group in groups if _is_scale(group, sheet)]
    found = _with_misheaded_years(found)
    return found or [group for group in groups if is_asked_for and not group[0].heading.function]


def _with_misheaded_years(groups: list[list[Curve]]) -> list[list[Curve]]:
    """A lone column beside the years of a scale is one of them, unless it is named as a scale.

    So a garbled year is refused by its heading, and does not leave a scale that is a year short.
    """
    dated = [group for group in groups if len(group) > 1]
    beside = {(x.block, x.index + step): each for each in dated for x in each for step in (-1, 1)}
    kept = list(dated)
    for curve in (group[0] for group in groups if len(group) == 1):
        scale = beside.get((curve.block, curve.index))
        if scale is None or any(_SAID.search(normalised(x)) for x in curve.heading.names[:1]):
            kept.append([curve])
        else:
            scale.append(curve)
    return kept


def _is_scale(group: list[Curve], sheet: str) -> bool:
    """Words alone do not make a scale, as rates are often "projected with Scale MP-2016"."""
    if _is_as_downloaded(group[0]):
        return True
    if _is_said(group[0], sheet):
        return _has_figures_of_a_scale(group, _LARGEST_PERCENTAGE)
    return _shows_itself(group)


def other_names(curve: Curve) -> tuple[str, ...]:
    """The headings of a column, but for its calendar year."""
    return tuple(x for x in curve.heading.names if not _calendar_year(x))


def _by_calendar_year(curves: Iterable[Curve]) -> list[list[Curve]]:
    """Columns that differ only in their year belong together, even over several pages."""
    groups: list[dict[str | None, Curve]] = []
    latest: dict[object, dict[str | None, Curve]] = {}
    for curve in curves:
        year, key = _year_of(curve), (curve.heading.sex, curve.label, other_names(curve))
        group = latest.get(key)
        if group is None or year in group or year is None or None in group:
            groups.append(group := {})
            latest[key] = group
        group[year] = curve
    return [list(group.values()) for group in groups]


def _is_as_downloaded(curve: Curve) -> bool:
    return any(_AS_DOWNLOADED.fullmatch(normalised(name)) for name in curve.heading.names[:1])


def _is_said(curve: Curve, sheet: str) -> bool:
    heading = curve.heading
    texts = heading.names if heading.function else (*heading.names, *heading.titles, sheet)
    return any(_SAID.search(normalised(text)) for text in texts)


def _shows_itself(group: list[Curve]) -> bool:
    """Small rates by age and year, some of them negative, can hardly be anything else."""
    heading = group[0].heading
    if len(group) == 1 or heading.function:
        return False
    in_percent = 100 in (heading.scale, heading.title_scale)
    largest = _LARGEST_PERCENTAGE if in_percent else MOST_IMPROVEMENT
    return _has_figures_of_a_scale(group, largest) and any(
        value < 0 for curve in group for value in figures_of(curve).values()
    )


def _has_figures_of_a_scale(group: list[Curve], largest: float) -> bool:
    sample = group[:: max(1, len(group) // 9)]
    values = [abs(value) for curve in sample for value in figures_of(curve).values()]
    return max(values, default=0) <= largest and 2 * sum(map(is_life_table, sample)) < len(sample)


def read_scale(group: list[Curve], sheet: str, form: TableForm) -> Reading:
    first, is_downloaded = group[0], _is_as_downloaded(group[0])
    if form.holds not in (None, "improvement"):
        if len(group) == 1 and not is_downloaded:
            return read_curve(first, None, form)
        raise InputError("This file holds an improvement scale, so leave this out.", "holds")
    first_year, columns, notices = _columns(group)
    entries = [entry for at_age in zip(*columns, strict=True) for entry in at_age]
    values = numbers(entries, form.decimal or first.mark)
    signed = [(value, has_unit(x.cell)) for x, value in zip(entries, values, strict=True)]
    per, inferred = _per([value for value, sign in signed if not sign], first, form, is_downloaded)
    rates = [value if sign else divided(value, per) for value, sign in signed]
    by_age = [rates[at : at + len(columns)] for at in range(0, len(rates), len(columns))]
    if not (is_downloaded or form.holds):
        _check_sign(rates)
        notices += [] if _is_said(first, sheet) else [_ASSUMED]
    with within("file"):
        scale = improvement_scale(entries[0].age, by_age, first_year)
    return Reading(scale, "improvement", per, (*notices, *inferred))


def _columns(group: list[Curve]) -> tuple[int, list[list[Entry]], list[Notice]]:
    """The first calendar year, or 0 for a scale by age alone, and the cells of each year."""
    for curve in group[1:]:
        if other_names(curve) != other_names(group[0]):
            name = quoted(next(iter(curve.heading.names), ""))
            message = (
                f"The heading {name} is not a year. Head each column of the scale with its own."
            )
            raise InputError(message, "file")
    ordered = sorted(group, key=lambda curve: _year_of(curve) or "")
    years = [_year_of(curve) or "" for curve in ordered]
    is_dated = len(group) > 1 or other_names(group[0]) != group[0].heading.names
    first_year = int(years[0][:4] or 0) if is_dated else 0
    read = [curve.entries() for curve in ordered]
    has_gap = is_dated and years != [str(first_year + at) for at in range(len(years))]
    if has_gap or len({(column[0].age, len(column)) for column, _ in read}) != 1:
        message = "An improvement scale needs a column for every year, each with the same ages."
        raise InputError(message, "file")
    if is_dated:
        _refuse_empty_year(ordered, first_year)
    return first_year, [column for column, _ in read], read[0][1]


def _refuse_empty_year(ordered: list[Curve], first_year: int) -> None:
    """A year without figures makes no column, so only its heading shows that it is missing.

    It matters most at the end, as the last year's rates hold for all later years.
    """
    around = {str(first_year - 1), str(first_year + len(ordered))}
    # Where the sexes take turns under each year, its heading stands over several columns.
    apart = (abs(b.index - a.index) for a, b in pairwise(ordered) if a.block is b.block)
    width = min(apart, default=1) or 1
    for curve in (ordered[0], ordered[-1]):
        texts = _row_of_years(curve)
        for at, text in texts.items():
            column = at + (curve.index - at) % width
            is_next = _calendar_year(text) in around or normalised(text).startswith("ult")
            if is_next and not any(is_number(row.at(column)) for _, row in curve.rows):
                message = (
                    f"The scale has no rates under the heading {quoted(text)}. Fill them in, or "
                    "delete the heading if that year is no part of the scale."
                )
                raise InputError(message, "file")


def _row_of_years(curve: Curve) -> dict[int, str]:
    """By column, the texts of the row of headings that gives this column its year."""
    rows = (row_texts(row, curve.block.columns) for row in reversed(curve.block.above))
    return next((x for x in rows if _year_of(curve) in map(_calendar_year, x.values())), {})


def _calendar_year(heading: str) -> str | None:
    """Of `2030`, `2030 and later` or `01/01/2030`; of `2029-2030`, the year that it leads to."""
    if re.fullmatch(r"\d{4}[-/]\d\d(?:\d\d)?", heading):
        first, _, last = (period_in(heading) or "").partition("-")
        return last if last and int(last) == int(first) + 1 else None
    found = _CALENDAR_YEAR.fullmatch(normalised(heading))
    return found[1] if found else None


def _year_of(curve: Curve) -> str | None:
    """A year over the column, or else the one in a column of years beside it."""
    return next(filter(None, map(_calendar_year, curve.heading.names)), curve.heading.year)


def _per(
    bare: list[float], curve: Curve, form: TableForm, is_downloaded: bool
) -> tuple[int, list[Notice]]:
    """What the figures without a sign of their own are per."""
    if not bare:
        return 100, []
    if stated := form.per or curve.heading.scale:
        return stated, []
    sizes = [abs(value) for value in bare if value] or [0.0]
    if is_downloaded or (max(sizes) <= MOST_IMPROVEMENT and median(sizes) <= _LARGEST_USUAL_RATE):
        return 1, []
    if curve.heading.title_scale:
        return curve.heading.title_scale, []
    # Factors such as 0.98 look the same, but only a scale falls to 0 at the oldest ages.
    if min(bare) > 0:
        message = (
            "These figures are too large for yearly rates of improvement. If they are "
            "percentages, set this to `percent`. Cumulative factors are not read."
        )
        raise InputError(message, "scale")
    message = (
        f"The file does not give the unit. The rates of improvement reach {max(sizes):g}, so they "
        "were read as percentages. Set `scale` to say otherwise."
    )
    return 100, [Notice("scale_inferred", message)]


def _check_sign(values: list[float]) -> None:
    if max(values) <= 0 > min(values):
        message = (
            "No rate of this scale is above 0, so it may write improvement as a negative number. "
            "Turn the signs round; or, if mortality is meant to worsen, set this to `improvement`."
        )
        raise InputError(message, "holds")
