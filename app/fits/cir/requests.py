"""Requests to fit and to project the Cox-Ingersoll-Ross model."""

from typing import Annotated

from pydantic import Field

from app.files.series.form import SeriesForm
from app.shapes.base import Model, Rate, Seed, Years
from app.shapes.interest import DEFAULT_PATHS, CirParameters, Paths
from domain.interest.cir import MOST_PATHS
from domain.interest.cir_fitting import LEAST_RATES, MOST_RATES, FitMethod

Method = Annotated[
    FitMethod,
    Field(description="`ols`: least squares on the discretised model. `mle`: exact likelihood."),
]


class CirFitRequest(Model):
    rates: list[Rate] = Field(
        min_length=LEAST_RATES,
        max_length=MOST_RATES,
        description="Evenly spaced short rates above 0, oldest first, as yearly decimals.",
    )
    periods_per_year: float = Field(ge=0.1, le=366, description="Rates in a year: 12 if monthly.")
    method: Method = "ols"


class CirFitForm(SeriesForm):
    method: Method = "ols"


class CirProjectionRequest(Model):
    cir: CirParameters = Field(description="The model, such as the `cir` of a fit.")
    years: Years = Field(description="How many years to project.")
    paths: Paths = Field(
        DEFAULT_PATHS, description=f"How many monthly paths to simulate, up to {MOST_PATHS:,}."
    )
    seed: Seed | None = Field(None, description="Seed of the paths; by default one is chosen.")
