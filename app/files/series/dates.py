"""Put dated values in order, and find or make even steps between them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from app.files.grid.cells import Cell
from app.files.grid.dates import DateOrder, date_order, read_date
from domain.errors import InputError, Notice

_TRADING_DAYS = 252
_LONGEST_CLOSURE_DAYS = 14
_MOST_NAMED = 6


class Point(NamedTuple):
    day: date
    value: float
    place: str


@dataclass(frozen=True)
class Steps:
    values: list[float]
    periods_per_year: int
    resampling: str | None = None
    warnings: tuple[Notice, ...] = ()


def series_date_order(cells: Sequence[Cell]) -> DateOrder | None:
    """Over a year of dates such as 01/02/2024 is monthly in one order only."""
    if shown := date_order(cells):
        return shown
    orders: tuple[DateOrder, ...] = ("dmy", "mdy")
    monthly = [order for order in orders if len(cells) > 12 and _is_monthly(cells, order)]
    return monthly[0] if len(monthly) == 1 else None


def _is_monthly(cells: Sequence[Cell], order: DateOrder) -> bool:
    try:
        months = sorted(_month(read_date(cell, order)) for cell in cells)
    except InputError:
        return False
    return {later - month for month, later in pairwise(months)} in ({1}, {3})


def in_order(points: list[Point]) -> tuple[list[Point], str, list[Notice]]:
    """Oldest first and each day once, with the name of the order that they came in."""
    days, notices = [point.day for point in points], []
    rising = sorted(days)
    order = "oldest_first" if days == rising else "newest_first" if days[::-1] == rising else ""
    if not order:
        message = "The dates are in no order, and were sorted. Check that none is mistyped."
        notices.append(Notice("dates_sorted", message))
    by_day: dict[date, Point] = {}
    for point in points:
        if (first := by_day.setdefault(point.day, point)).value != point.value:
            message = f"{point.place}: {point.day} has another value in {first.place.lower()}."
            raise InputError(f"{message} Keep one for each date.", "file")
    if repeats := len(points) - len(by_day):
        notices.append(Notice("repeated_rows", f"{repeats} repeated rows were read once."))
    return sorted(by_day.values()), order or "unsorted", notices


def without_running_month(points: list[Point]) -> tuple[list[Point], list[Notice]]:
    """Price sites end a monthly history with one more row, for the day of the download."""
    months = [_month(later.day) - _month(point.day) for point, later in pairwise(points)]
    if len(months) < 12 or months[-1] or set(months[:-1]) != {1}:
        return points, []
    message = f"{points[-1].place}: {points[-1].day} is a second value in its month; left out."
    return points[:-1], [Notice("running_month", message)]


def even_steps(points: list[Point], held: bool) -> Steps:
    """`held` says that a value stays in force until the next, as a policy rate does."""
    values = [point.value for point in points]
    gaps = [(later.day - point.day).days for point, later in pairwise(points)]
    usual = median(gaps)
    if usual <= 4 or (6 <= usual <= 8 and min(gaps) > 1):
        weekends = sum(point.day.weekday() > 4 for point in points) > len(points) / 5
        per_year = 52 if usual > 4 else 365 if weekends else _TRADING_DAYS
        return Steps(values, per_year, warnings=_long_gaps(points, gaps))
    months = [_month(later.day) - _month(point.day) for point, later in pairwise(points)]
    step = Counter(months).most_common(1)[0][0]
    if step in (1, 2, 3, 4, 6, 12) and set(months) == {step}:
        return Steps(values, 12 // step)
    if held and not (step in (3, 6, 12) and all(gap and gap % step == 0 for gap in months)):
        return _month_ends(points)
    odd = next((at for at, gap in enumerate(months) if gap != (step or 1)), 0)
    before, after = points[odd : odd + 2]
    raise InputError(
        f"{after.place}: {after.day} follows {before.day}, which breaks the even steps of the "
        "series. Give one value for each day, week, month, quarter or year.",
        "file",
    )


def _long_gaps(points: list[Point], gaps: list[int]) -> tuple[Notice, ...]:
    if max(gaps) < _LONGEST_CLOSURE_DAYS:
        return ()
    after = points[gaps.index(max(gaps)) + 1]
    message = f"{after.place}: {max(gaps)} days pass before {after.day}, and count as one step."
    return (Notice("gap_in_dates", message),)


def _month_ends(points: list[Point]) -> Steps:
    last = {_month(point.day): point.value for point in points}
    span = range(min(last), max(last) + 1)
    values: list[float] = []
    for month in span:
        values.append(last[month] if month in last else values[-1])
    counts = Counter(_month(point.day) for point in points)
    crowded = [month for month, count in counts.items() if count > 1]
    empty = [month for month in span if month not in last]
    told = ["Each month has the rate in force at its end."]
    if crowded:
        told.append(
            f"Where a month has several decisions, the last one counts ({_named(crowded)})."
        )
    if empty:
        told.append(f"A month without one keeps the rate of the month before ({_named(empty)}).")
    account = " ".join(told)
    return Steps(values, 12, account, (Notice("resampled_monthly", account),))


def _month(day: date) -> int:
    return 12 * day.year + day.month - 1


def _named(months: list[int]) -> str:
    names = ", ".join(f"{month // 12}-{month % 12 + 1:02}" for month in months[:_MOST_NAMED])
    return f"{names} and {len(months) - _MOST_NAMED} more" if months[_MOST_NAMED:] else names
