"""The request for an experience study."""

from typing import Annotated

from pydantic import Field

from app.files.tapes.reader import TapeForm
from app.portfolios.mortality_requests import (
    USUAL_MORTALITY_ERROR,
    LifeAssumptions,
    MortalityError,
)
from app.portfolios.requests import OrderOfDates, PolicyRow, Renames
from app.shapes.base import Day, Model
from app.shapes.lists import LimitedBy


class ExperienceAssumptions(LifeAssumptions):
    mortality_error: MortalityError = USUAL_MORTALITY_ERROR


StudyEnd = Annotated[
    Day,
    Field(
        description="The last day for which deaths are known, as YYYY-MM-DD. Leave time for the "
        "deaths that are reported late."
    ),
]


class ExperienceRequest(Model):
    study_end: StudyEnd
    assumptions: ExperienceAssumptions = Field(
        default_factory=ExperienceAssumptions, description="What holds for every life."
    )
    policies: Annotated[list[PolicyRow], LimitedBy("max_policies", "Policies")] = Field(
        min_length=1,
        description="One object for each policy, with any of a tape's columns. Among them are "
        "`entry_date`, `date_of_death` and `exit_date`.",
    )
    date_order: OrderOfDates = None


class ExperienceForm(TapeForm):
    study_end: StudyEnd
    assumptions: str = Field(
        "{}",
        description="JSON text with a portfolio's `mortality`, `age_basis`, `multiplier` and "
        "`pays_on`, and `mortality_error` (0.25): how far the reports were doubted beforehand.",
    )
    columns: str = Field(
        "{}", description='JSON text that says what headings mean, such as {"In": "entry_date"}.'
    )


class ExperienceDocuments(Model):
    """The form's JSON texts, once parsed."""

    assumptions: ExperienceAssumptions
    columns: Renames
