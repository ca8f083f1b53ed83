"""Find the tape in a file: its sheet, its heading row and the meaning of each column."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import dropwhile, islice

from app.files.grid.cells import Cell, Row, Sheet, column_letters, quoted, text_of
from app.files.grid.choices import ambiguous
from app.files.grid.dates import DateOrder, date_order, read_date
from app.files.tapes.headings import (
    LISTED,
    OF_REPORT,
    Meaning,
    date_in,
    meaning_of,
    name_of,
    reports_numbered,
)
from app.shapes.base import MOST_YEARS
from domain.dates import exact_months, whole_months
from domain.errors import InputError, Notice
from domain.portfolio.tape import Field

_ROWS_ABOVE_HEADINGS = 50
_MOST_COLUMNS = 12 * MOST_YEARS + 200
_ANY_DAY = date(2000, 1, 1)
_LIFE_ITSELF = ("sex", "date_of_birth", "age")

Renames = Mapping[str, str]


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    heading_row: Row
    columns: dict[Field, int]
    listed_months: tuple[float, ...]
    """When the columns named `LISTED` fall due, by their number."""
    unknown: list[str]
    notices: list[Notice]

    def rows(self) -> Iterator[Row]:
        """Those below the headings."""
        return dropwhile(lambda row: row.number <= self.heading_row.number, self.sheet.rows())

    def heading(self, field: Field) -> str:
        """As the tape has it; or the usual name, if the tape has no such column."""
        if field not in self.columns:
            return name_of(field)
        return text_of(self.heading_row.at(self.columns[field]))[:200]


def find_layout(
    sheets: list[Sheet], renames: Renames, today: date, order: DateOrder | None
) -> Layout:
    """`renames` gives other names to headings; an empty name leaves that column out."""
    found = [(sheet, row) for sheet in sheets if (row := _heading_row(sheet, renames))]
    tapes = [(sheet, row) for sheet, row in found if not _lacking(row, renames)]
    if len(tapes) > 1:
        raise ambiguous("tapes", [{"sheet": sheet.name} for sheet, _ in tapes])
    if not tapes:
        raise _no_tape(found[0][1] if found else None, renames)
    [(sheet, row)] = tapes
    if len(row.cells) > _MOST_COLUMNS:
        raise InputError(f"A tape has at most {_MOST_COLUMNS:,} columns.", "file")
    _check_renames(row, renames)
    meanings = _meanings(row, renames)
    _check_reports(row, meanings)
    others = {
        at: renames.get(text_of(cell), cell)
        for at, cell in enumerate(row.cells)
        if at not in meanings and cell != "" and renames.get(text_of(cell)) != ""
    }
    due = _numbered_months(meanings) | _dated_months(others, today, order)
    listed = sorted((months, at) for at, months in due.items() if 0 <= months < 12 * MOST_YEARS)
    _check_distinct(row, [(f"the premium of month {months:.4g}", at) for months, at in listed])
    named = [(each.field, at) for at, each in meanings.items() if at not in due]
    _check_distinct(row, [(name_of(field), at) for field, at in named])
    columns = dict(named) | {Field(LISTED, 0, n): at for n, (_, at) in enumerate(listed)}
    notices = []
    if len(listed) < len(due):
        message = (
            f"{len(due) - len(listed)} premium columns are left out, as they fall due before the "
            f"valuation date, {today}, or over {MOST_YEARS} years after it."
        )
        notices.append(Notice("premium_columns_left_out", message))
    unknown = [text_of(row.cells[at])[:200] for at in others if at not in due]
    return Layout(sheet, row, columns, tuple(months for months, _ in listed), unknown, notices)


def is_column(name: str) -> bool:
    orders: tuple[DateOrder, ...] = ("dmy", "mdy")
    return bool(meaning_of(name)) or any(_dated_months({0: name}, _ANY_DAY, x) for x in orders)


def _meanings(row: Row, renames: Renames) -> dict[int, Meaning]:
    headings = (renames.get(text_of(cell), cell) for cell in row.cells[:_MOST_COLUMNS])
    return reports_numbered({at: x for at, cell in enumerate(headings) if (x := meaning_of(cell))})


def _heading_row(sheet: Sheet, renames: Renames) -> Row | None:
    """The row near the top that names most columns."""
    top = islice(sheet.rows(), _ROWS_ABOVE_HEADINGS)
    counted = [(len(set(_meanings(row, renames).values())), row) for row in top]
    count, row = max(counted, key=lambda each: each[0], default=(0, None))
    return row if count else None


def _lacking(row: Row, renames: Renames) -> list[str]:
    fields = {each.field for each in _meanings(row, renames).values()}
    needs = {
        "death_benefit": Field("death_benefit") in fields,
        "date_of_birth or age": Field("date_of_birth") in fields or Field("age") in fields,
    }
    return [name for name, there in needs.items() if not there]


def _no_tape(row: Row | None, renames: Renames) -> InputError:
    if row is None:
        return InputError(
            "No row of headings was found. A tape needs at least the columns sex, date_of_birth "
            "or age, death_benefit and annual_premium.",
            "file",
        )
    return missing_column(" and ".join(_lacking(row, renames)), row)


def missing_column(name: str, heading_row: Row) -> InputError:
    headings = ", ".join(quoted(cell) for cell in heading_row.cells[:30] if cell != "")
    message = (
        f"The tape has no column for {name}. Its headings are {headings}. Add the column, or say "
        "in `columns` what a heading means."
    )
    return InputError(message, "file", code="missing_column")


def _check_renames(row: Row, renames: Renames) -> None:
    headings = set(map(text_of, row.cells))
    for heading, name in renames.items():
        if heading not in headings:
            raise InputError(f"The tape has no heading {quoted(heading)}.", "columns", heading)
        if name and not is_column(name):
            message = (
                f'{quoted(name)} is no column of a tape. Use one such as death_benefit, or "".'
            )
            raise InputError(message, "columns", heading)


def _check_distinct(row: Row, meanings: list[tuple[str, int]]) -> None:
    first: dict[str, int] = {}
    for name, at in meanings:
        if (earlier := first.setdefault(name, at)) != at:
            one, other = (f"{column_letters(x)} ({quoted(row.cells[x])})" for x in (earlier, at))
            message = (
                f"Columns {one} and {other} both mean {name}. Remove one, or leave it out by "
                'giving it the name "" in `columns`.'
            )
            raise InputError(message, "file", code="ambiguous_column")


def _check_reports(row: Row, meanings: dict[int, Meaning]) -> None:
    """Beside a second insured with no mortality of their own, `LE 2` could be theirs."""
    second = {each.field.name for each in meanings.values() if each.field.insured}
    if not second.intersection(_LIFE_ITSELF) or second & {"multiplier", *OF_REPORT}:
        return
    for at, each in meanings.items():
        if each.field.name in OF_REPORT and each.field.number and not each.names_the_insured:
            name = each.field.name
            message = (
                f"{quoted(row.cells[at])} may be a further report on the first insured, or a "
                f"report on the second. Name it insured_1_{name_of(each.field)} or "
                f"insured_2_{name}, in the tape or in `columns`."
            )
            raise InputError(message, "file", code="ambiguous_column")


def _numbered_months(meanings: dict[int, Meaning]) -> dict[int, float]:
    """The first month is due now, whether the tape calls it 0 or 1."""
    numbers = {at: each.field.number for at, each in meanings.items() if each.field.name == LISTED}
    first = min([1, *numbers.values()])
    return {at: float(number - first) for at, number in numbers.items()}


def _dated_months(
    headings: dict[int, Cell], today: date, order: DateOrder | None
) -> dict[int, float]:
    """A day is the due date. A month falls due on the valuation date's day of that month."""
    cells = {at: date_in(heading) for at, heading in headings.items()}
    order, latest = order or date_order(cells.values()), today.year + 80
    months: dict[int, float] = {}
    for at, cell in cells.items():
        for periods in (False, True):
            try:
                day = read_date(cell, order, periods=periods, latest_year=latest)
            except InputError as error:
                if error.code == "ambiguous_date":
                    message = f"The heading {error.message}"
                    raise InputError(message, "date_order", code=error.code) from None
                continue
            months[at] = (
                whole_months(today.replace(day=1), day) if periods else exact_months(today, day)
            )
            break
    return months
