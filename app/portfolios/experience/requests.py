"""The request for an experience study."""

from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import Field

from app.files.tapes.reader import TapeForm
from app.portfolios.mortality_requests import (
    USUAL_MORTALITY_ERROR,
    LifeAssumptions,
    MortalityError,
)
from app.portfolios.requests import PortfolioAssumptions
from app.settings import Settings
from app.shapes.base import Day, Model
from app.shapes.errors import validate


class ExperienceAssumptions(LifeAssumptions):
    mortality_error: MortalityError = USUAL_MORTALITY_ERROR


class ExperienceForm(TapeForm):
    study_end: Day = Field(
        description="The last day for which deaths are known, as YYYY-MM-DD. Leave time for the "
        "deaths that are reported late."
    )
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
    columns: dict[str, Annotated[str, Field(max_length=200)]] = Field(max_length=5000)


_OF_PRICES = PortfolioAssumptions.model_fields.keys() - ExperienceAssumptions.model_fields.keys()


@dataclass(frozen=True)
class ExperienceOrder:
    """A tape to study, as its sender gave it."""

    data: bytes
    form: ExperienceForm
    renames: dict[str, str]
    assumptions: ExperienceAssumptions
    unused: list[str]
    """The names of the given assumptions that only a valuation uses."""


def experience_order(
    data: bytes, form: ExperienceForm, assumptions: Any, columns: Any, settings: Settings
) -> ExperienceOrder:
    """`assumptions` and `columns` are parsed JSON, and take the place of the form's own texts."""
    used, unused = _split(assumptions)
    parsed = validate(ExperienceDocuments, {"assumptions": used, "columns": columns}, settings)
    return ExperienceOrder(data, form, parsed.columns, parsed.assumptions, unused)


def _split(given: Any) -> tuple[Any, list[str]]:
    """Those that a study uses, and the names of those that only a valuation does.

    So one file of assumptions serves for both.
    """
    if not isinstance(given, dict):
        return given, []
    used = {name: value for name, value in given.items() if name not in _OF_PRICES}
    unused = [name for name in given if name in _OF_PRICES]
    simulation = given.get("simulation")
    if isinstance(simulation, dict) and "mortality_error" in simulation.keys() - used.keys():
        used["mortality_error"] = simulation["mortality_error"]
        unused.remove("simulation")
    return used, unused
