"""Ages and elapsed time, counted in calendar months."""

import calendar
from datetime import date, timedelta
from typing import Literal

AgeBasis = Literal["nearest", "last"]


def add_months(start: date, months: int) -> date:
    """The same day of a later month, or that month's last day if it is shorter."""
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))


def whole_months(start: date, end: date) -> int:
    """Completed months: a month is complete once the day of the month is reached again."""
    return (end.year - start.year) * 12 + end.month - start.month - (end.day < start.day)


def months_elapsed(start: date, end: date) -> int:
    """Completed months, where a month is also complete on its last day.

    So 31 March to 30 April is one month. Reports age by this count, and people by `whole_months`.
    """
    return whole_months(start, end) + ((end.day < start.day) & (end.day == _days_in_month(end)))


def _days_in_month(day: date) -> int:
    """Plain arithmetic, because portfolios pass arrays of years and months."""
    leap = (day.year % 4 == 0) & ((day.year % 100 != 0) | (day.year % 400 == 0))
    return 30 + (day.month + day.month // 8) % 2 - (day.month == 2) * (2 - leap)


def exact_months(start: date, end: date) -> float:
    """Whole months, plus the days left over as a share of the month they fall in."""
    months = whole_months(start, end)
    last, following = add_months(start, months), add_months(start, months + 1)
    return months + (end - last).days / (following - last).days


def after_months(start: date, months: float) -> date:
    """The day that lies this many `exact_months` after the start."""
    last, following = add_months(start, int(months)), add_months(start, int(months) + 1)
    return last + timedelta(round(months % 1 * (following - last).days))


def age_on(day: date, date_of_birth: date, basis: AgeBasis) -> int:
    return (whole_months(date_of_birth, day) + (6 if basis == "nearest" else 0)) // 12


def whole_age(age: float, basis: AgeBasis) -> float:
    """An exact age in years, as the age at the nearest birthday or at the last."""
    return (age + (0.5 if basis == "nearest" else 0.0)) // 1
