"""Turn the figures as written into money, months and decimals, within a single quote's bounds."""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any

import numpy as np
from pydantic import Field as Bounds
from pydantic import TypeAdapter, ValidationError

from app.files.grid.cells import quoted
from app.files.grid.numbers import divided
from app.files.tapes.columns.column import Column, measuring, named
from app.files.tapes.columns.layout import fields_of
from app.files.tapes.policies.entries import Entries
from app.files.tapes.questions import Question
from app.files.tapes.words.meanings import EXPECTANCY, LISTED, MULTIPLIERS, relevant
from app.files.tapes.words.units import EITHER, PER_PAYMENT, Unit, unit_name
from app.settings import Settings
from app.shapes.base import Money, PositiveMoney, Rate
from app.shapes.estimate import Multiplier
from app.shapes.insured import Age, Months
from app.shapes.mistakes import explain
from domain.arrays import Floats
from domain.errors import InputError
from domain.mortality.insured import PERCENT_LIKE
from domain.portfolio.tape import Field

MODE, PREMIUM = Field("premium_mode"), Field("annual_premium")

_BOUNDS: dict[str, Any] = {
    "death_benefit": PositiveMoney,
    **dict.fromkeys(("annual_premium", "retained_benefit", "loan", LISTED), Money),
    "premium_growth": Rate,
    **dict.fromkeys(MULTIPLIERS, Multiplier),
    **dict.fromkeys(("age", "maturity_age"), Age),
    EXPECTANCY: Months,
    "life_expectancy_weight": Annotated[float, Bounds(ge=1e-9, le=1e9)],
    "share_owned": Annotated[float, Bounds(gt=0, le=1)],
}
_DECIMALS = 6  # so that 73.2 thousands is exactly 73,200


def apply_units(entries: Entries, columns: Sequence[Column], settings: Settings) -> None:
    """A premium stays the amount for its own period, until `annualise` is called."""
    for at, column in fields_of(columns).items():
        if at.name in _BOUNDS:
            written = entries.values[at]
            converted = in_unit(written, relevant(column.unit, at.name))
            own = entries.own_units.pop(at, None)
            entries.values[at] = converted if own is None else np.where(own, written, converted)
            _check_bounds(entries, at, settings)


def drop_minus_signs(entries: Entries, columns: Sequence[Column]) -> None:
    """Accounts write all premiums or loans as negatives. A stray negative is a fault."""
    fields = {at: x for at, x in fields_of(columns).items() if not x.is_documented}
    for name in ("annual_premium", LISTED, "loan"):
        own = [entries.values[at] for at in fields if at.name == name]
        if not any((x > 0).any() for x in own) and sum((x < 0).sum() for x in own) > 1:
            for amounts in own:
                np.abs(amounts, out=amounts)


def in_unit(written: Floats, unit: Unit) -> Floats:
    if unit.per == EITHER:
        return np.where(written >= PERCENT_LIKE, in_unit(written, Unit(per=100)), written)
    if unit.per:
        different, places = np.unique(written, return_inverse=True)
        return np.array([divided(x, unit.per) for x in different.tolist()])[places]
    times = unit.scale or unit.months or 1
    with np.errstate(over="ignore"):
        scaled = written * times
        return (
            np.where(np.abs(scaled) < 1e15, scaled.round(_DECIMALS), scaled)
            if times > 1
            else written
        )


def annualise(entries: Entries, columns: Sequence[Column], heading_sets_frequency: bool) -> None:
    """Make each premium a year's, and each mode a number of payments a year or NaN."""
    modes = _payments_a_year(entries, named(columns, "premium_mode"))
    for column in named(columns, "annual_premium"):
        periods, premiums = column.unit.per_year, entries.values[PREMIUM]
        if is_per_payment(column, columns):
            reason = "The mode is missing, so it is not known how often this premium is paid."
            entries.refuse(~(modes > 0) & (premiums > 0), MODE, reason)
            entries.values[PREMIUM] = premiums * np.where(modes > 0, modes, 1)
        elif periods and periods > 1:
            entries.values[PREMIUM] = premiums * periods
            modes = np.where(np.isnan(modes) & heading_sets_frequency, periods, modes)
    entries.values[MODE] = modes
    if MODE in entries.faults:  # a mode says nothing of a premium of 0, or of listed premiums
        entries.faults[MODE][~(entries.column(PREMIUM.name) > 0)] = ""


def is_per_payment(premium: Column, columns: Sequence[Column]) -> bool:
    """Beside a mode, a premium that names no period is the amount of each payment."""
    is_unsaid = premium.unit.per_year is None and not premium.is_named_exactly
    has_mode = bool(named(columns, "premium_mode"))
    return has_mode and (is_unsaid or premium.unit.per_year == PER_PAYMENT)


def unit_applied(column: Column, columns: Sequence[Column]) -> str:
    """The name of the unit that a column is read in, whether that is stated or usual."""
    if not column.meaning:
        return ""
    usual = Unit(scale=1, months=1, per=1) if column.name in _BOUNDS else Unit()
    if column.name == PREMIUM.name:
        usual = Unit(per_year=PER_PAYMENT if is_per_payment(column, columns) else 1)
    return unit_name(relevant(column.unit.over(usual), column.name))


def _payments_a_year(entries: Entries, mode_columns: list[Column]) -> Floats:
    """A mode of 12 is monthly if it counts payments, and yearly if it counts the months between."""
    modes: Floats = entries.column(MODE.name)
    numbers = set((-modes[modes < 0]).tolist())
    if not numbers:
        return modes
    [column] = mode_columns
    unit = relevant(column.unit, column.name)
    counts_payments = unit.per_year or (
        not unit.months and numbers & {2, 4} and not numbers & {3, 6}
    )
    if counts_payments or (column.is_documented and not unit.months):
        return np.abs(modes)
    if unit.months:
        return np.where(modes < 0, 12 / np.where(modes < 0, -modes, 1), modes)
    message = f"The numbers in column {column.place} may count payments a year, or months."
    answers = [
        measuring("They are payments a year", ([column], "yearly")),
        measuring("They are the months between payments", ([column], "months")),
    ]
    raise Question("ambiguous_unit", message, answers, column.key)


def _check_bounds(entries: Entries, at: Field, settings: Settings) -> None:
    """Each bound is an interval, so values between two that pass need no check."""
    values = entries.values[at]
    given = values[~np.isnan(values)]
    if not len(given) or not any(
        _fault(at, float(x), settings) for x in (given.min(), given.max())
    ):
        return
    different, places = np.unique(values, return_inverse=True)
    reasons = np.array([_fault(at, x, settings) for x in different.tolist()], object)[places]
    earlier = entries.faults.get(at, "")
    entries.faults[at] = np.where(reasons == "", earlier, reasons).astype(object)
    values[reasons != ""] = np.nan


def _fault(at: Field, value: float, settings: Settings) -> str:
    try:
        if not np.isnan(value):
            if at.name.startswith("multiplier"):
                settings.check("max_multiplier", value, "Multiplier")
            _validator(at.name).validate_python(value)
    except ValidationError as error:
        return f"{quoted(value)} cannot be used. {explain(error.errors()[0])[1]}"
    except InputError as error:
        return error.message
    return ""


@cache
def _validator(name: str) -> TypeAdapter[Any]:
    return TypeAdapter(_BOUNDS[name])
