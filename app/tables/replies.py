"""What the table routes answer."""

from typing import Annotated, Literal

from typing_extensions import TypedDict

from app.files.tables.form import TableReadAs
from app.shapes.base import doc
from app.shapes.replies import Warnings
from app.shapes.tables import TableAgeBasis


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
    sex: Annotated[
        Literal["male", "female"] | None, doc("The sex that the table says it is for, if just one.")
    ]
    smoker: Annotated[
        bool | None, doc("True for smokers, false for non-smokers; null for both or if not said.")
    ]
    age_basis: Annotated[
        TableAgeBasis | None, doc("The birthday by which the table counts ages, if it says.")
    ]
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
