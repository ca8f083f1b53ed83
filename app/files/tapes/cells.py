"""Read a tape's cells, to the same bounds as the fields of a single quote."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from functools import cached_property, partial
from itertools import islice
from typing import Annotated, Any

from pydantic import Field as Bounds
from pydantic import TypeAdapter, ValidationError

from app.files.grid.cells import Cell, Row, quoted, text_of
from app.files.grid.dates import DateOrder, date_order, read_date
from app.files.grid.numbers import DecimalMark, decimal_mark, divided, has_unit, read_number
from app.files.grid.words import normalised, sex_of, stated_scale
from app.files.tapes.headings import LISTED
from app.files.tapes.layout import Layout
from app.settings import Settings
from app.shapes.base import Label, Money, PositiveMoney, Rate
from app.shapes.estimate import Multiplier
from app.shapes.insured import Age, Months
from app.shapes.mistakes import explain
from domain.errors import InputError
from domain.portfolio.tape import Field

Reader = Callable[[Cell], Any]

DOUBTS = {"ambiguous_date": "date_order", "ambiguous_number": "decimal"}
"""The errors that stop the whole tape, each with the option that settles it."""

_SAMPLE_ROWS = 2000
_SAMPLE_CELLS = 100_000
_YOUNGEST_WITH_TWO_DIGITS = 15  # "12/03/25" is far likelier a centenarian than an infant
_MONEY = {
    "death_benefit": PositiveMoney,
    **dict.fromkeys(("annual_premium", "retained_benefit", "loan", LISTED), Money),
}
_RATIOS = {
    "premium_growth": Rate,
    **dict.fromkeys(("multiplier", "multiplier_low", "multiplier_high"), Multiplier),
}
_NUMBERS: dict[str, Any] = {
    **_MONEY,
    **_RATIOS,
    "age": Age,
    "maturity_age": Age,
    "life_expectancy_months": Months,
    "life_expectancy_weight": Annotated[float, Bounds(ge=1e-9, le=1e9)],
}
_CLASS, _SMOKES = "(?:(?:standard|preferred)(?: plus)? )?", "(?:smoker|smoking|tobacco)"
_WORDS = {
    "smoker": (
        f"true|t|yes|y|1|s|sm|{_CLASS}{_SMOKES}|ja|oui|si|ya|wahr|vrai",
        f"false|f|no|n|0|ns|nt|{_CLASS}(?:non|not) ?{_SMOKES}|nein|non|tidak|falsch|faux",
        "yes or no",
    ),
    "life_expectancy_statistic": ("median", "mean", "mean or median"),
    "pays_on": (
        "first(?: death| to die)?",
        "(?:second|last)(?: death| to die)?|survivorship",
        "first_death or second_death",
    ),
}


class CellReaders:
    """A cell is read as a number, a date's ordinal, text, or True for the first of two choices."""

    def __init__(
        self,
        layout: Layout,
        order: DateOrder | None,
        mark: DecimalMark | None,
        commas_separate: bool,
        today: date,
        settings: Settings,
    ) -> None:
        self._layout, self._order, self._mark = layout, order, mark
        self._commas_separate, self._today, self._settings = commas_separate, today, settings
        self._orders: dict[Field, DateOrder | None] = {}

    def reader(self, field: Field) -> Reader:
        if field.name in _NUMBERS:
            return self._number_reader(field)
        if field.name in _WORDS:
            return partial(_either, *_WORDS[field.name])
        if field.name == "sex":
            return partial(_is_female, frozenset(map(normalised, set(self.sample(field)))))
        if field.name in ("date_of_birth", "life_expectancy_date"):
            return partial(self._date, field)
        labels: TypeAdapter[str] = TypeAdapter(Label)
        return lambda cell: _within(labels, text_of(cell))

    def sample(self, field: Field) -> list[Cell]:
        """The column's cells near the top."""
        return [row.at(self._layout.columns[field]) for row in self._top]

    @cached_property
    def _top(self) -> list[Row]:
        count = min(_SAMPLE_ROWS, _SAMPLE_CELLS // len(self._layout.heading_row.cells))
        return list(islice(self._layout.rows(), count))

    @cached_property
    def _marks(self) -> Mapping[Field, DecimalMark | None]:
        """What each column of numbers shows, or else what they show together."""
        fields = [field for field in self._layout.columns if field.name in _NUMBERS]
        shown = {field: decimal_mark(set(self.sample(field))) for field in fields}
        marks = set(shown.values()) - {None}
        common = marks.pop() if len(marks) == 1 else None
        return {field: mark or common for field, mark in shown.items()}

    def _number_reader(self, field: Field) -> Reader:
        heading, is_money = self._layout.heading(field), field.name in _MONEY
        per = (stated_scale(heading) or 1) if field.name in _RATIOS else 1
        in_years = field.name == "life_expectancy_months" and says_years(heading)
        mark, bounds = self._mark or self._marks[field], TypeAdapter(_NUMBERS[field.name])
        is_multiplier = field.name.startswith("multiplier")
        takes_percent = field.name in _RATIOS or field.name == "life_expectancy_weight"

        def read(cell: Cell) -> float:
            # In a comma-separated file, "250,000" is money in thousands and 1.025 is a ratio.
            usual = self._commas_separate and (not is_money or "," in str(cell))
            number = read_number(cell, mark or ("point" if usual else None))
            if not has_unit(cell):
                number = divided(number, per) * (12 if in_years else 1)
            elif not takes_percent:
                raise InputError(f"{quoted(cell)} is a percentage; give the figure itself.")
            if is_multiplier:
                self._settings.check("max_multiplier", number, "Multiplier")
            checked: float = _within(bounds, number)
            return checked

        return read

    def _date(self, field: Field, cell: Cell) -> int:
        order = self._order
        if order is None and isinstance(cell, str) and not cell[:4].isdigit():
            if field not in self._orders:
                at = self._layout.columns[field]
                self._orders[field] = date_order({row.at(at) for row in self._layout.rows()})
            order = self._orders[field]
        ahead = -_YOUNGEST_WITH_TWO_DIGITS if field.name == "date_of_birth" else 1
        return read_date(cell, order, latest_year=self._today.year + ahead).toordinal()


def says_years(heading: str) -> bool:
    return not {"years", "yrs", "yr"}.isdisjoint(normalised(heading).split())


def says_median(heading: str) -> bool:
    return re.search(r"\bmedian\b|\ble ?50\b", normalised(heading)) is not None


def _within(bounds: TypeAdapter[Any], value: float | str) -> Any:
    try:
        return bounds.validate_python(value)
    except ValidationError as error:
        _, words = explain(error.errors()[0])
        raise InputError(f"{quoted(value)} cannot be used. {words}") from None


def _either(first: str, second: str, cure: str, cell: Cell) -> bool:
    words = normalised(cell)
    if not re.fullmatch(f"{first}|{second}", words):
        raise InputError(f"{quoted(cell)} is not understood here. Write {cure}.")
    return re.fullmatch(first, words) is not None


def _is_female(among: frozenset[str], cell: Cell) -> bool:
    sex = sex_of(cell, among)
    if sex not in ("male", "female"):
        raise InputError(f"{quoted(cell)} is not understood here. Write male or female, or M or F.")
    return sex == "female"
