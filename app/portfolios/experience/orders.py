"""A tape to study, from a form, a JSON request, a command or a notebook."""

from dataclasses import dataclass
from typing import Any

from app.portfolios.experience.requests import (
    ExperienceAssumptions,
    ExperienceDocuments,
    ExperienceForm,
    ExperienceRequest,
)
from app.portfolios.json_policies import policies_as_tape
from app.portfolios.requests import PortfolioAssumptions
from app.settings import Settings
from app.shapes.errors import validate
from domain.errors import Notice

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
    is_request: bool = False
    """Whether the tape is the `policies` of a JSON request."""
    notices: tuple[Notice, ...] = ()
    """What was flagged while those policies were turned into a tape."""


def experience_order(
    data: bytes, form: ExperienceForm, assumptions: Any, columns: Any, settings: Settings
) -> ExperienceOrder:
    """`assumptions` and `columns` are parsed JSON, and take the place of the form's own texts."""
    used, unused = _split(assumptions)
    parsed = validate(ExperienceDocuments, {"assumptions": used, "columns": columns}, settings)
    return ExperienceOrder(data, form, parsed.columns, parsed.assumptions, unused)


def experience_json_order(document: Any, settings: Settings) -> ExperienceOrder:
    unused: list[str] = []
    if isinstance(document, dict) and "assumptions" in document:
        used, unused = _split(document["assumptions"])
        document = document | {"assumptions": used}
    request = validate(ExperienceRequest, document, settings)
    form = ExperienceForm(
        study_end=request.study_end,
        date_order=request.date_order,
        decimal="point",
        encoding="utf-8",
    )
    data, notices = policies_as_tape(request.policies, settings)
    return ExperienceOrder(
        data, form, {}, request.assumptions, unused, is_request=True, notices=notices
    )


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
