"""Ask about a unit where the figures do not look like the one that would be applied."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.files.tapes.columns.column import Column, measuring, named, naming
from app.files.tapes.columns.layout import fields_of
from app.files.tapes.policies.amounts import MODE, PREMIUM, is_per_payment
from app.files.tapes.policies.entries import Entries, median
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.meanings import EXPECTANCY, LISTED, MONEY
from app.files.tapes.words.periods import Period, PeriodKind
from app.files.tapes.words.units import Unit, unit_name
from domain.arrays import Floats
from domain.errors import Notice
from domain.mortality.insured import PERCENT_LIKE
from domain.portfolio.tape import Field

_SCALES = {"ones": 1, "thousands": 10**3, "millions": 10**6}
_YEARS_LIKE, _TYPICAL_YEARS, _MOST_YEARS = 25, 15, 45
_LEAST_RATING = 20  # in per cent
_LARGE_FACE = 100_000  # as written: in thousands, this would be a hundred million
_SMALL_FACE = 10_000
_LEAST_REAL_FACES = 3
_ONE_DIGIT = [digit * power for digit in range(1, 10) for power in (1, 10, 100)]
_LARGE_MILLIONS = 100
_ROMAN_M = re.compile(r"(?i)[$(] ?m\b|\bm ?\$")
# A year's premium as a share of the face amount.
_LEAST_COST, _LEAST_USUAL_COST, _MOST_USUAL_COST, _HIGH_COST, _MOST_COST = (
    1e-4,
    1e-3,
    0.15,
    0.3,
    1.0,
)


def check_written(entries: Entries, columns: Sequence[Column]) -> Iterator[Notice]:
    """Before units are applied. A column of ratings such as 250 is given the unit per cent."""
    fields = fields_of(columns)
    for at, column in fields.items():
        if at.name == EXPECTANCY and column.stated_unit.months is None:
            yield from _check_expectancy(_bare(entries, at), column)
        elif at.name == "multiplier" and column.stated_unit.per is None:
            ranges = [fields.get(replace(at, name=f"multiplier_{end}")) for end in ("low", "high")]
            yield from _check_rating(entries, at, [column, *filter(None, ranges)])
        elif at.name in ("premium_growth", "share_owned") and column.stated_unit.per is None:
            _check_share(_bare(entries, at), column)
        elif at.name == "death_benefit" and column.stated_unit.scale is None:
            _check_face(_bare(entries, at), column, columns)


def check_small_faces(
    entries: Entries, columns: Sequence[Column], has_remarks: bool
) -> Iterator[Notice]:
    """Such faces are in thousands more often than not. `has_remarks`: some text may say so."""
    [face] = named(columns, "death_benefit")
    typical = median(entries.column(face.name))
    if not typical < _SMALL_FACE or face.is_documented or face.stated_unit.scale:
        return
    message = f"The face amounts in column {face.place} are only about {typical:,.6g}."
    if has_remarks or _look_real(entries):
        money = [x for x in named(columns, *MONEY) if (x.unit.scale or 1) == 1]
        scales = ("millions" if typical < 50 else "thousands", "ones")
        answers = [measuring(f"The amounts are in {x}", ([face, *money], x)) for x in scales]
        raise Question("ambiguous_unit", message, answers, face.key)
    cure = "If they are in thousands or millions, say so in the headings or in `columns`."
    yield Notice("amounts_may_be_scaled", f"{message} {cure}")


def _look_real(entries: Entries) -> bool:
    """Real faces in thousands are like 1,250, beside premiums like 73.2; in millions, like 1.25.

    Those of a trial tape are rounder, or else are any numbers at all.
    """
    faces, premiums = entries.column("death_benefit"), entries.column(PREMIUM.name)
    faces = np.unique(faces[faces > 0])
    if len(faces) < _LEAST_REAL_FACES:
        return False
    if (faces % 1 > 0).any() and faces.max() < _LARGE_MILLIONS:
        return True
    is_round = (faces % 500 == 0) | np.isin(faces, _ONE_DIGIT)
    are_like_thousands = not is_round.all() and np.mean(faces % 50 == 0) > 0.5
    return bool(are_like_thousands and (premiums % 1 > 0).any())


def check_deductions(entries: Entries, columns: Sequence[Column]) -> None:
    """Where only the face amount states a scale, a loan may be in that scale or in ones."""
    [face] = named(columns, "death_benefit")
    scale = face.unit.scale or 1
    for column in named(columns, "loan", "retained_benefit"):
        shares = entries.column(column.name) * scale / entries.column(face.name)
        if scale > 1 and column.unit.scale is None and median(shares) < 1:
            message = f"Column {column.place} states no unit, though column {face.place} does."
            raise _which(message, [column], unit_name(Unit(scale=scale)), "ones")


def check_cost(entries: Entries, columns: Sequence[Column], first_years: Floats) -> None:
    """`first_years` holds the first year's premiums of each entry, whichever columns give them."""
    face = named(columns, "death_benefit")[0]
    shares = first_years / entries.column(face.name)
    cost, premiums = median(shares), named(columns, LISTED) or named(columns, PREMIUM.name)
    if not premiums:
        return
    premium = premiums[0]
    said = f"Column {premium.place} makes a year's premiums {cost:.3%} of the face amount."
    is_counted = premium.period is not None and premium.period.kind == "number"
    is_documented = premium.is_named_exactly or re.fullmatch(r"premium_\d+", premium.heading)
    if is_counted and not is_documented and cost > _MOST_USUAL_COST:
        raise _months_or_years(said, premiums)
    is_unsaid = premium.name != LISTED and premium.unit.per_year is None
    modes = entries.values[MODE]
    often, yearly = median(shares[modes > 1]), median(shares[modes == 1])
    is_high = often > _MOST_USUAL_COST or (often > 3 * yearly and often > _MOST_USUAL_COST / 2)
    if is_unsaid and is_high and is_per_payment(premium, columns):
        message = f"Column {premium.place} is high for each payment, and may be for a year."
        raise _which(message, premiums, "yearly", "per_payment")
    is_stated = premium.stated_unit.scale and face.stated_unit.scale
    if not is_stated and not (face.is_documented and is_documented):
        are_alike = (face.unit.scale or 1) == (premium.unit.scale or 1)
        least, most = (_LEAST_COST, _MOST_COST) if are_alike else (_LEAST_USUAL_COST, _HIGH_COST)
        if cost < least or cost >= most:
            raise _which_scales(said, cost, face, premiums)


def _bare(entries: Entries, at: Field) -> Floats:
    """The figures that take their column's unit; NaN for the others."""
    return np.where(entries.own_units.get(at, False), np.nan, entries.values[at])


def _which(message: str, columns: list[Column], *units: str) -> Question:
    answers = [measuring(f"Its unit is {x.replace('_', ' ')}", (columns, x)) for x in units]
    return Question("ambiguous_unit", message, answers, columns[0].key)


def _check_expectancy(written: Floats, column: Column) -> Iterator[Notice]:
    figures = written[written > 0]
    if not len(figures) or column.is_documented:
        return
    most, typical = figures.max(), median(figures)
    if column.unit.months == 12 and typical > _MOST_YEARS:
        message = (
            f"Column {column.place} is said to hold years, but its figures are near {typical:g}."
        )
        raise _which(message, [column], "months", "years")
    if column.unit.months or not (
        most < _YEARS_LIKE or (typical < _TYPICAL_YEARS and most < _MOST_YEARS)
    ):
        return
    are_like_months = figures.min() >= 12 and not (figures % 6).any()  # as 12, 18 and 24 are
    if len(figures) > 1 and not are_like_months:
        message = f"Column {column.place} states no unit, and its figures are short for months."
        raise _which(message, [column], "years", "months")
    message = f"{column.heading!r} is read as months. If it holds years, add (years) to it."
    yield Notice("life_expectancy_may_be_years", message)


def _check_rating(entries: Entries, at: Field, columns: list[Column]) -> Iterator[Notice]:
    """Only the lives that have no report count, as only their rating is used."""
    column, written = columns[0], _bare(entries, at)
    for each in entries.values:
        if each.name == EXPECTANCY and each.insured == at.insured:
            written = np.where(np.isnan(entries.values[each]), written, np.nan)
    figures = written[written > 0]
    is_percent = column.unit.per == 100 or (not column.unit.per and median(figures) >= PERCENT_LIKE)
    odd = figures < _LEAST_RATING if is_percent else figures >= PERCENT_LIKE
    if odd.any() and column.unit.per in (None, 100):
        if column.is_documented:
            return
        message = (
            f"Column {column.place} holds {figures[odd][0]:g}, which may be in per cent or not."
        )
        raise _which(message, columns, "either", "percent", "decimal")
    is_loose = column.meaning is not None and column.meaning.is_loose and column.unit.per is None
    if is_loose and len(figures) > 2 and not is_percent and (figures % 1 == 0).all():
        message = f"Column {column.place} may hold multiples, or the numbers of rating tables."
        answers = [
            measuring("They are multiples", (columns, "decimal")),
            naming("They do not count", columns, ""),
        ]
        raise Question("ambiguous_unit", message, answers, column.key)
    if is_percent and column.unit.per is None:
        for rating in columns:
            rating.unit = rating.unit.over(Unit(per=100))
        message = (
            f"{column.heading!r} is read in per cent, so that {figures[0]:g} is {figures[0]:g}% of "
            f'the table\'s mortality. If it holds multiples, add {{"{column.key}": ":decimal"}} to '
            "`columns`."
        )
        yield Notice("large_multiplier", message)


def _check_share(written: Floats, column: Column) -> None:
    figures = written[written > 0]
    if column.unit.per is None and len(figures) > 1 and median(figures) >= 1 < figures.max():
        message = f"Column {column.place} holds figures above 1 without a per cent sign."
        raise _which(message, [column], "percent", "decimal")
    is_small = len(figures) and figures.max() <= (1 if column.name == "share_owned" else 0.15)
    if column.unit.per == 100 and is_small:
        message = f"Column {column.place} is headed as per cent, but holds {figures[0]:g}."
        raise _which(message, [column], "decimal", "percent")


def _check_face(written: Floats, face: Column, columns: Sequence[Column]) -> None:
    scale = face.unit.scale or 1
    money = named(columns, *MONEY)
    says_m = any(map(_ROMAN_M.search, (*face.all_texts, face.scale_title)))
    if scale == 10**6 and median(written) >= _LARGE_MILLIONS and says_m:
        message = f"The M of column {face.place} may stand for thousands, as its figures are large."
        alike = [x for x in money if x.unit.scale == scale]
        raise _which(message, alike, "thousands", "millions")
    if scale > 1 and median(written) >= _LARGE_FACE:
        name = unit_name(Unit(scale=scale))
        message = f"Column {face.place} is said to be in {name}, but its figures look whole."
        raise _which(
            message,
            [face, *(x for x in money if x is not face and x.unit.scale == scale)],
            "ones",
            name,
        )


def _months_or_years(said: str, premiums: list[Column]) -> Question:
    kinds: dict[str, PeriodKind] = {"They count years": "year", "They count months": "month"}
    numbers = {x.key: x.period.value for x in premiums if x.period}
    answers = [
        Answer(label, "columns", {key: Period(kind, n).name for key, n in numbers.items()})
        for label, kind in kinds.items()
    ]
    message = f"{said} The numbers in these headings may count years, and not months."
    return Question("ambiguous_unit", message, answers, premiums[0].key)


def _which_scales(said: str, cost: float, face: Column, premiums: list[Column]) -> Question:
    """Offer each change of one scale that gives a usual cost, and then no change at all."""
    now = face.unit.scale or 1, premiums[0].unit.scale or 1
    pairs = [(now[0], x) for x in _SCALES.values()] + [(x, now[1]) for x in _SCALES.values()]
    usual = [
        (of_face, of_premium)
        for of_face, of_premium in pairs
        if _LEAST_USUAL_COST < cost * of_premium / now[1] * now[0] / of_face < _HIGH_COST
    ]
    answers = []
    for pair in dict.fromkeys([*usual, now]):
        of_face, of_premium = (unit_name(Unit(scale=x)) for x in pair)
        label = f"The face amount is in {of_face}, and the premium in {of_premium}"
        answers.append(measuring(label, ([face], of_face), (premiums, of_premium)))
    message = f"{said} One of the two may be in another unit."
    return Question("ambiguous_unit", message, answers, premiums[0].key)
