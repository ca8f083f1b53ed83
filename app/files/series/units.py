"""Whether the figures of a series are decimals or percentages."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from app.files.grid.cells import quoted
from app.files.grid.choices import ambiguous
from app.files.grid.words import normalised, stated_scale
from app.files.series.form import SeriesScale
from app.files.series.layout import Column
from app.files.series.meaning import HIGH_DEVIATION
from domain.arrays import Floats
from domain.errors import InputError, Notice

_DECIMALS = re.compile(r"\b(?:decimal|fraction)s?\b(?! places| \d)")
_PERCENT_CODES = ("pc", "pcpa", "pa")  # as the ECB, Eurostat and the OECD write them
_BASIS_POINTS = re.compile(r"\b(?:bps?|basis points)\b")
_PERCENT = r"(?:%|per ?cent|persen|prozent)[ _(]*"
_FOR_LESS_THAN_A_YEAR = re.compile(
    rf"{_PERCENT}(?:[ap]\.[md]\b\.?|(?:/|(?:per|a|ao|al|pro|par)[ _])"
    r"(?:month|day|week|quarter|m[eê]s|d[ií]a|bulan|hari|monat|tag|mois|jour|maand)\b)",
    re.IGNORECASE,
)
_FOR_A_YEAR = re.compile(rf"{_PERCENT}(?:[ap]\.a\b|per[ _](?:year|annum))", re.IGNORECASE)

_HIGH_RATE = 0.3  # no yearly rate is above 1, and few are above this
_HIGH_USUAL_RATE = 0.1
_LEAST_USUAL_PERCENTAGE = 0.005
_EIGHTHS_IN_ONE = 800  # a rate that is set, and not traded, moves by eighths of a point
_YEARS_WELL_ABOVE_ZERO = range(1948, 1995)
_MOST_YEARS_NEAR_ZERO = 8  # dollar and yen rates stayed just above zero from 2008 to 2015


def check_yearly(column: Column) -> None:
    """A rate for one month would be fitted as a yearly rate of a twelfth its size."""
    for text in (column.heading, *column.units, column.notes, column.titles):
        if _FOR_A_YEAR.search(text):
            return
        if found := _FOR_LESS_THAN_A_YEAR.search(text):
            message = (
                f"The unit {quoted(found[0])} says that these rates are for less than a year. "
                "Give yearly rates; or, if these are yearly, take those words out of the file."
            )
            raise InputError(message, "file")


def scale_of(
    column: Column, values: Floats, days: Sequence[date], kind: str, typed: bool
) -> tuple[SeriesScale, list[Notice]]:
    """`typed` says that the cells are a workbook's numbers.

    A workbook holds 5% as 0.05, and values that were pasted without their format stay that way.
    """
    headed = _are_percent(column.units) or 100 in map(stated_scale, (column.notes, column.heading))
    stated = headed or stated_scale(column.titles) == 100
    # A title may tell of basis points in passing, as in "cut by 25 bps".
    around = "" if stated else re.sub(r"\d ?b", "", f"{column.notes} {column.titles}")
    if _BASIS_POINTS.search(normalised(" ".join((column.heading, *column.units, around)))):
        raise InputError("Give decimals or percentages, not basis points.", "file")
    if kind == "rates":
        too_large, small = values.max() > 1, values.max() <= _HIGH_RATE
    else:
        too_large = values.min() < -1 or np.median(abs(values)) > HIGH_DEVIATION
        small = values.std() <= HIGH_DEVIATION / 2
    if stated and not (small and (typed or not headed)):
        return "percent", []
    if too_large:
        message = (
            f"The figures reach {max(values, key=abs):g}, so they were read as percentages. "
            "Set `scale` to say otherwise."
        )
        if kind != "rates" or np.median(values) > _HIGH_RATE:
            return "percent", [Notice("scale_inferred", message)]
    elif small and not stated:
        return "decimal", _may_be_percent(column, values, days, kind)
    raise ambiguous(
        "readings, as decimals or percentages", [{"scale": "decimal"}, {"scale": "percent"}]
    )


def _are_percent(units: Sequence[str]) -> bool:
    """`Percent`, `PERCENT` and `%` are one unit. Rows that are in two units are refused."""
    percent = [x for x in units if stated_scale(x) == 100 or x.lower() in _PERCENT_CODES]
    others = [x for x in units if x not in percent]
    if percent and (other := next((x for x in others if _DECIMALS.search(normalised(x))), None)):
        message = (
            f"Some rows have the unit {quoted(percent[0])}, and others {quoted(other)}. Give all "
            "the figures in one unit."
        )
        raise InputError(message, "file")
    return bool(percent) and not others


def _may_be_percent(
    column: Column, values: Floats, days: Sequence[date], kind: str
) -> list[Notice]:
    """The warning for figures that were read as decimals, but are also plausible as percentages.

    Returns are in doubt only if they are both high and steady, as a money market fund's
    percentages are.
    """
    usual = float(np.median(values))
    if kind == "rates":
        in_doubt = _may_be_rates_near_zero(values, days)
    else:
        in_doubt = usual >= _HIGH_USUAL_RATE / 2 and values.std() < usual
    said = normalised(" ".join((*column.units, column.notes, column.titles)))
    if not in_doubt or _DECIMALS.search(said):
        return []
    message = (
        f"The file does not give the unit. The figures were read as decimals, so that {usual:g} is "
        f"{100 * usual:g}%. If it means {usual:g}%, set `scale` to `percent`; if not, `decimal` "
        "ends this warning."
    )
    return [Notice("scale_inferred", message)]


def _may_be_rates_near_zero(values: Floats, days: Sequence[date]) -> bool:
    """Rates near zero are published as 0.13, 0.045 or 0.0525 per cent.

    As decimals the first would be a very high rate, and the second one quoted to no better than a
    tenth of a point. The third is as good either way, so only other evidence settles it: figures
    too small for percentages, the steps of a policy rate, or dates when no rate was so low.
    """
    usual = np.median(values)
    if usual >= _HIGH_USUAL_RATE or (values.round(3) == values).all():
        return True
    eighths = values * _EIGHTHS_IN_ONE
    is_set = len(set(values)) > 2 and np.allclose(eighths, eighths.round(), rtol=0)
    years = {day.year for day in days}
    is_too_long = max(years, default=0) - min(years, default=0) > _MOST_YEARS_NEAR_ZERO
    is_too_early = not years.isdisjoint(_YEARS_WELL_ABOVE_ZERO)
    return not (usual < _LEAST_USUAL_PERCENTAGE or is_set or is_too_long or is_too_early)
