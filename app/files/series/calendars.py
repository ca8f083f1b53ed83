"""Join dates whose year, month and day stand in different cells."""

import re
from collections.abc import Iterator

from app.files.grid.cells import Cell, Row, text_of
from app.files.grid.dates import month_of
from app.files.grid.words import normalised

YEAR = r"year|tahun|jahr|annee|an|ano|jaar"
MONTH = r"month|bulan|monat|mois|mes|maand"
_DAY = r"day|tanggal|tgl|tag|jour|dia|dag"
_TOP, _MOST_COLUMNS = 30, 300
_MONTHS = range(1, 13)


def with_whole_dates(rows: list[Row]) -> list[Row]:
    """The same rows, if their dates are whole already."""
    return _parts_joined(rows) or _months_across(rows) or _years_across(rows) or rows


def _year_of(cell: Cell) -> str:
    return text if re.fullmatch(r"\d{4}", text := text_of(cell)) else ""


def _parts_joined(rows: list[Row]) -> list[Row]:
    """Columns of years, months and perhaps days become one column of dates."""
    for at, row in enumerate(rows[:_TOP]):
        names = [normalised(cell) for cell in row.cells[:_MOST_COLUMNS]]
        years, months, days = (
            [index for index, name in enumerate(names) if re.fullmatch(part, name)]
            for part in (YEAR, MONTH, _DAY)
        )
        if years and months:
            return [*rows[: at + 1], *_joined(rows[at + 1 :], years[0], months[0], days[:1])]
    return []


def _joined(rows: list[Row], years: int, months: int, days: list[int]) -> Iterator[Row]:
    year = ""
    for row in rows:
        year, month = text_of(row.at(years)) or year, text_of(row.at(months))
        cells = list(row.cells)
        if max(years, months) < len(cells) and (month.isdecimal() or month_of(month)):
            when = f"{year}-{month_of(month) or month:0>2}"
            for index in days:
                if (day := text_of(row.at(index))).isdecimal():
                    cells[index], when = "", f"{when}-{day:0>2}"
            cells[years], cells[months] = "", when
        yield Row(row.number, cells)


def _months_across(rows: list[Row]) -> list[Row]:
    """A column for each month, with the year at the start of each row or over the months."""
    for at, row in enumerate(rows[:_TOP]):
        months = {month_of(cell): index for index, cell in enumerate(row.cells[:_MOST_COLUMNS])}
        if not all(month in months for month in _MONTHS):
            continue
        by_year = [(year, x) for x in rows[at + 1 :] if (year := _year_of(x.at(months[1] - 1)))]
        if at and not by_year and any(map(_year_of, rows[at - 1].cells)):
            return [*rows[: at - 1], *_under_years(rows[at - 1], row, rows[at + 1 :])]
        unrolled = [
            Row(x.number, [f"{year}-{month:02}", x.at(months[month])])
            for year, x in sorted(by_year, key=lambda each: each[0])
            for month in _MONTHS
        ]
        return [*rows[:at], *unrolled] if unrolled else []
    return []


def _under_years(years: Row, months: Row, body: list[Row]) -> list[Row]:
    """A column under no month, such as a year's average, is blanked."""
    dates: list[Cell] = []
    year = ""
    for index, cell in enumerate(months.cells):
        year, month = _year_of(years.at(index)) or year, month_of(cell)
        dates.append(f"{year}-{month:02}" if month else "")
    first = next(at for at, day in enumerate(dates) if day)
    kept = [
        Row(x.number, [x.at(at) if day or at < first else "" for at, day in enumerate(dates)])
        for x in body
    ]
    return [Row(months.number, dates), *kept]


def _years_across(rows: list[Row]) -> list[Row]:
    """A row for each month, with a column for each year."""
    for at, row in enumerate(rows[:_TOP]):
        cells = enumerate(row.cells[:_MOST_COLUMNS])
        years = sorted((year, index) for index, cell in cells if (year := _year_of(cell)))
        left, body = min((index for _, index in years), default=0) - 1, rows[at + 1 : at + 13]
        if left >= 0 and [month_of(x.at(left)) for x in body] == list(_MONTHS):
            unrolled = [
                Row(x.number, [f"{year}-{month:02}", x.at(index)])
                for year, index in years
                for month, x in enumerate(body, 1)
            ]
            return [*rows[:at], *unrolled]
    return []
