"""The assumptions about a tape's lives, which a valuation and an experience study share."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field, Tag

from app.shapes.base import PERCENT, Model, by_field
from app.shapes.estimate import MultiplierEstimate
from app.shapes.insured import Sex, default_mortality
from app.shapes.mistakes import Path
from app.shapes.mortality import (
    OPTION_TAGS,
    SOURCE_TAGS,
    LawMortality,
    Mortality,
    MortalityOptions,
    TableMortality,
    table_ids,
)
from domain.dates import AgeBasis
from domain.mortality.lives import PaysOn

RISK_CLASSES: dict[str, tuple[Sex, bool]] = {
    "male": ("male", False),
    "female": ("female", False),
    "male_smoker": ("male", True),
    "female_smoker": ("female", True),
}
"""In the order of `domain.portfolio.tape.risk_class`."""


class MortalityByClass(Model):
    male: Mortality = Field(description="For men.")
    female: Mortality = Field(description="For women.")
    male_smoker: Mortality | None = Field(None, description="For men who smoke; or as `male`.")
    female_smoker: Mortality | None = Field(
        None, description="For women who smoke; or as `female`."
    )


PortfolioMortality = Annotated[
    Annotated[TableMortality, Tag("<table>")]
    | Annotated[LawMortality, Tag("<law>")]
    | Annotated[MortalityByClass, Tag("<classes>")]
    | Annotated[MortalityOptions, Tag("<options>")],
    by_field(
        "Give an object with a table, with a law, with male and female, or with options alone.",
        SOURCE_TAGS | dict.fromkeys(RISK_CLASSES, "<classes>") | OPTION_TAGS,
    ),
]


USUAL_MORTALITY_ERROR = 0.25
MortalityError = Annotated[
    float,
    Field(
        ge=0,
        le=1,
        description="How far all reports may be wrong together: the standard deviation of the "
        "logarithm of one factor on every life's mortality. The default is a judgement, sized on "
        "underwriters' past revisions.",
    ),
    PERCENT,
]


class LifeAssumptions(Model):
    mortality: PortfolioMortality = Field(
        default_factory=MortalityOptions,
        description="One table or law for all; one each for `male`, `female` and smokers; or "
        "options alone, for the 2015 VBT by sex and smoking, which is the default.",
    )
    age_basis: AgeBasis = Field("nearest", description="Age at the `nearest` or `last` birthday.")
    multiplier: MultiplierEstimate = Field(
        1.0, description="For a life with neither a multiplier nor a life expectancy on the tape."
    )
    pays_on: PaysOn = Field(
        "second_death", description="With two lives, the death that pays, unless the tape says."
    )

    @property
    def needs_sex(self) -> bool:
        return not isinstance(self.mortality, TableMortality | LawMortality)

    def mortalities(self) -> Iterator[tuple[Path, Mortality]]:
        """By risk class, each with its place in the assumptions."""
        given = self.mortality
        for name, (sex, smoker) in RISK_CLASSES.items():
            if isinstance(given, MortalityByClass):
                field = name if getattr(given, name) else sex
                yield ("mortality", field), getattr(given, field)
            elif isinstance(given, TableMortality | LawMortality):
                yield ("mortality",), given
            else:
                yield ("mortality",), default_mortality(sex, smoker, self.age_basis, given)

    def table_ids(self) -> Iterator[tuple[Path, str]]:
        for at, mortality in self.mortalities():
            for path, table in table_ids(mortality):
                yield ("assumptions", *at, *path), table
