"""The request and the reply of a mortality law's fit."""

import re
from typing import Annotated, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from app.quotes.schemas import TableUsed
from app.shapes.base import WHOLE, Label, Model, doc
from app.shapes.replies import Warnings
from app.tables.schemas import TableForm, TableReadAs
from domain.errors import InputError
from domain.mortality.fitting import LawName, Target
from domain.mortality.table import OLDEST_AGE

WholeAge = Annotated[int, Field(ge=0, le=OLDEST_AGE), WHOLE]
Law = Annotated[
    LawName, Field(description="The force is `b c^age` (`gompertz`) or `a + b c^age` (`makeham`).")
]
FitTarget = Annotated[
    Target,
    Field(
        description="`survivors` fits `l(x) / l(from)`. `force` fits `-ln(1 - q)` to the force at "
        "mid-year, which favours the oldest ages; `log_force` weighs all relative errors alike."
    ),
]


class LawFitRequest(Model):
    table: Label = Field(description="A table's id. Its ultimate rates are fitted.")
    law: Law
    ages: list[WholeAge] | None = Field(
        None,
        min_length=2,
        max_length=2,
        description="The first and the last age to fit, in years; by default the whole table.",
    )
    target: FitTarget = "survivors"

    def span(self) -> tuple[int, int] | None:
        return (self.ages[0], self.ages[1]) if self.ages else None


class LawFitForm(TableForm):
    law: Law
    ages: Label | None = Field(
        None,
        description="The first and the last age to fit, as `30-90`; by default the whole table.",
    )
    target: FitTarget = "survivors"

    def span(self) -> tuple[int, int] | None:
        if self.ages is None:
            return None
        if ends := re.fullmatch(r"\[? *([0-9]{1,3}) *(?:-|,|to) *([0-9]{1,3}) *\]?", self.ages):
            return int(ends[1]), int(ends[2])
        raise InputError("Give the first and the last age, such as 30-90.", "ages")


class FittedLaw(TypedDict):
    law: Annotated[LawName, doc("The law that was fitted.")]
    a: NotRequired[Annotated[float, doc("Makeham's constant force, per year.")]]
    b: Annotated[float, doc("The ageing force at age 0, per year.")]
    c: Annotated[float, doc("The factor by which that force grows each year.")]


class LawStandardErrors(TypedDict):
    a: NotRequired[Annotated[float | None, doc("Per year.")]]
    b: Annotated[float | None, doc("Per year.")]
    c: Annotated[float | None, doc("A pure number.")]


class AgeResidual(TypedDict):
    age: Annotated[int, doc("In years.")]
    observed: Annotated[float, doc("The target, from the table.")]
    fitted: Annotated[float, doc("The target, from the law.")]
    residual: Annotated[float, doc("Observed less fitted, in the unit of the target.")]
    table_rate: Annotated[float, doc("The table's chance of dying within a year.")]
    fitted_rate: Annotated[float, doc("The law's chance of dying within a year.")]


class LawFitResult(TypedDict):
    mortality: Annotated[FittedLaw, doc("Ready to paste into a quote, as `insured.mortality`.")]
    standard_errors: Annotated[LawStandardErrors, doc("Those of least squares.")]
    target: Annotated[Target, doc("What was fitted.")]
    ages: Annotated[list[int], doc("The first and the last age, in years.")]
    rmse: Annotated[float, doc("Root mean square residual, in the unit of the target.")]
    residuals: Annotated[list[AgeResidual], doc("The table beside the law, by age.")]
    table: NotRequired[Annotated[TableUsed, doc("The table, if it was given by its id.")]]
    read_as: NotRequired[Annotated[TableReadAs, doc("How an uploaded file was read.")]]


class LawFitReply(TypedDict):
    result: Annotated[LawFitResult, doc("The fitted law, and how well it fits.")]
    warnings: Warnings
