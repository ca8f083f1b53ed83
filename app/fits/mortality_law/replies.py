"""What a mortality law's fit answers."""

from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from app.files.tables.form import TableReadAs
from app.shapes.base import doc
from app.shapes.replies import Warnings
from app.shapes.tables import TableUsed
from domain.mortality.fitting import LawName, Target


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
