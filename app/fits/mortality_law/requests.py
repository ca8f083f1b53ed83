"""The request to fit a mortality law."""

import re
from typing import Annotated

from pydantic import Field

from app.files.tables.form import TableForm
from app.shapes.base import WHOLE, Label, Model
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
