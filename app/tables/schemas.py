"""Requests and replies about tables."""

import re
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator
from typing_extensions import TypedDict

from app.files.grid import FileReadAs
from app.files.upload import FileForm
from app.files.words import normalised, sex_of, stated_scale
from app.shapes.base import WHOLE, Label, Model, Share, doc
from app.shapes.replies import Warnings
from app.tables.building import mortality_table
from domain.errors import InputError
from domain.mortality.table import OLDEST_AGE, MortalityTable

SCALE_NAMES = {
    1: "probability",
    100: "percent",
    1000: "per_mille",
    10_000: "per_10000",
    100_000: "per_100000",
}
_PLAIN_SCALES = ("probability", "decimal", "fraction", "unit", "1")


def _per(scale: str) -> int:
    if normalised(scale) in _PLAIN_SCALES:
        return 1
    if scale in ("0.01", "0.001"):
        return round(1 / float(scale))
    if per := stated_scale(scale) or stated_scale(f"per {scale}"):
        return per
    raise InputError(f"Use one of: {', '.join(SCALE_NAMES.values())}.")


def _sex(text: str) -> str:
    if sex := sex_of(text):
        return sex
    raise InputError("Use male, female or unisex.")


class TableForm(FileForm):
    name: Label | None = Field(None, description="The table's name. By default, the file's.")
    source: Label | None = Field(None, description="Who published the table.")
    column: Label | None = Field(
        None, description="The heading or the letter of the column to read."
    )
    sex: Annotated[Label, AfterValidator(_sex)] | None = Field(
        None, description="`male`, `female` or `unisex`, where the file has several."
    )
    year: Label | None = Field(
        None, description="The calendar year or period, such as `2021` or `2018-2020`."
    )
    table: Label | None = Field(
        None, description="The title or label, such as a region, of one of several tables."
    )
    scale: Annotated[Label, AfterValidator(lambda text: SCALE_NAMES[_per(text)])] | None = Field(
        None,
        description="`probability`, `percent`, `per_mille`, `per_10000` or `per_100000`. By "
        "default, read from the file.",
    )
    holds: Literal["qx", "px", "lx", "mx"] | None = Field(
        None, description="What the column holds. By default, read from its heading or figures."
    )

    @property
    def per(self) -> int | None:
        return None if self.scale is None else _per(self.scale)


_AT_MOST_ALL_AGES = Field(min_length=1, max_length=OLDEST_AGE + 1)
_Rates = Annotated[
    Annotated[dict[str, Share], _AT_MOST_ALL_AGES, Tag("<by age>")]
    | Annotated[list[Share], _AT_MOST_ALL_AGES, Tag("<list>")],
    Discriminator(lambda value: "<list>" if isinstance(value, list) else "<by age>"),
]


def _age(key: str, field: str) -> int:
    if not re.fullmatch("0|[1-9][0-9]{0,2}", key) or int(key) > OLDEST_AGE:
        raise InputError(f'Give a whole age from 0 to {OLDEST_AGE}, such as "35".', field, key)
    return int(key)


class TableRequest(Model):
    name: Label | None = Field(None, description="The table's name.")
    source: Label | None = Field(None, description="Who published the table.")
    rates: _Rates = Field(
        description='Ultimate yearly probabilities of death for every age, as `{"35": 0.0011}`; '
        "or as a list, with `first_age`."
    )
    first_age: Annotated[int, Field(ge=0, le=OLDEST_AGE), WHOLE] | None = Field(
        None, description="The age, in years, of the first rate in a list."
    )
    select_rates: dict[str, Annotated[list[Share | None], Field(max_length=OLDEST_AGE)]] = Field(
        default_factory=dict,
        description="By age at selection, the probabilities of death in the first, second, ... "
        "year; null where the ultimate rate applies.",
    )

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        self.table()
        return self

    def table(self) -> MortalityTable:
        select = {_age(key, "select_rates"): row for key, row in self.select_rates.items()}
        if isinstance(self.rates, list):
            if self.first_age is None:
                raise InputError("Give the age of the first rate in the list.", "first_age")
            return mortality_table(self.first_age, self.rates, select)
        ages = sorted(_age(key, "rates") for key in self.rates)
        if self.first_age not in (None, ages[0]):
            raise InputError(f"The rates start at age {ages[0]}; leave this out.", "first_age")
        for age, later in pairwise(ages):
            if later > age + 1:
                message = f"Age {later} follows age {age}. Give a rate for every age between them."
                raise InputError(message, "rates", str(later))
        return mortality_table(ages[0], [self.rates[str(age)] for age in ages], select)


class TableReadAs(FileReadAs):
    column: Annotated[str | None, doc("The headings over the column that was read.")]
    column_letter: Annotated[str | None, doc("That column's letter, as in a spreadsheet.")]
    first_row: Annotated[int | None, doc("The row, from 1, where the table starts.")]
    holds: Annotated[str, doc("What the file gave: `qx`, `px`, `lx`, `mx` or `improvement`.")]
    scale: Annotated[str, doc("How its figures were written: `per_mille`, say, or `count`.")]
    sex: Annotated[str | None, doc("The sex that the file names for this table.")]
    year: Annotated[str | None, doc("The year or period that the file names for this table.")]


class TableSummary(TypedDict):
    id: Annotated[str, doc("Goes into a quote's `mortality.table`, or `improvement.scale`.")]
    name: Annotated[str, doc("The table's name.")]
    source: Annotated[str, doc("Who published it. The publisher's own terms apply.")]
    kind: Annotated[Literal["table", "law", "scale"], doc("A `scale` is of mortality improvement.")]
    first_age: Annotated[int, doc("The youngest age with an ultimate rate, in years.")]
    last_age: Annotated[int, doc("The oldest such age, in years.")]
    select_years: Annotated[int, doc("The length of the select period, in years; 0 if none.")]


class LawReply(TypedDict):
    a: Annotated[float, doc("The constant force of mortality, per year.")]
    b: Annotated[float, doc("The ageing force at age 0, per year.")]
    c: Annotated[float, doc("The factor by which that force grows each year.")]


class ImprovementReply(TypedDict):
    first_year: Annotated[
        int | None, doc("The year of each list's first rate; null if by age alone.")
    ]
    rates: Annotated[
        dict[str, list[float]], doc("By age, the yearly falls in mortality, as decimals.")
    ]


class TableReply(TableSummary):
    content_hash: Annotated[str, doc("SHA-256 of the rates, as quoted in `assumptions`.")]
    rates: Annotated[
        dict[str, float], doc("Ultimate yearly probabilities of death by age; empty for a scale.")
    ]
    select_rates: Annotated[
        dict[str, list[float | None]],
        doc("By age at selection, the probabilities in each year; null is a blank cell."),
    ]
    law: Annotated[LawReply | None, doc("Makeham's parameters, from which `rates` follow.")]
    improvement: Annotated[ImprovementReply | None, doc("The rates of an improvement scale.")]
    read_as: Annotated[TableReadAs | None, doc("How an upload was read; null for other tables.")]
    warnings: Warnings


class TablePage(TypedDict):
    data: Annotated[list[TableSummary], doc("Your uploads, newest first, and then the library.")]
    next_cursor: Annotated[str | None, doc("Pass as `cursor` for the next page; null on the last.")]
