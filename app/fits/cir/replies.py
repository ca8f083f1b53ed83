"""What a fit and a projection of the Cox-Ingersoll-Ross model answer."""

from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from app.files.series.form import SeriesReadAs
from app.shapes.base import doc
from app.shapes.replies import Percentiles, Warnings
from domain.interest.cir_fitting import FitMethod


class FittedCir(TypedDict):
    kappa: Annotated[float, doc("Speed of reversion, per year.")]
    theta: Annotated[float, doc("The long-run rate, as a yearly decimal.")]
    sigma: Annotated[float, doc("Volatility, per square root of the rate and of a year.")]
    r0: Annotated[float, doc("The newest rate, as a yearly decimal.")]


class CirStandardErrors(TypedDict):
    kappa: Annotated[float | None, doc("Per year.")]
    theta: Annotated[float | None, doc("As a yearly decimal.")]
    sigma: Annotated[float | None, doc("In the unit of sigma.")]


class InSampleError(TypedDict):
    rmse: Annotated[float, doc("Root mean square error, as a yearly decimal.")]
    mae: Annotated[float, doc("Mean absolute error, as a yearly decimal.")]
    mape: Annotated[float, doc("Mean absolute error relative to the rate; 0.01 is 1%.")]


class CirStep(TypedDict):
    period: Annotated[int, doc("Periods since the first rate, from 1.")]
    observed: Annotated[float, doc("The rate, as a yearly decimal.")]
    fitted: Annotated[float, doc("Its expected value, given the rate before.")]


class CirFitResult(TypedDict):
    method: Annotated[FitMethod, doc("How the model was fitted.")]
    kappa: Annotated[float, doc("Speed of reversion, per year; 0 or less if there is none.")]
    theta: Annotated[float | None, doc("The long-run rate, a yearly decimal; null at kappa 0.")]
    sigma: Annotated[float, doc("Volatility, per square root of the rate and of a year.")]
    r0: Annotated[float, doc("The newest rate, as a yearly decimal.")]
    feller: Annotated[bool, doc("Whether `2 kappa theta >= sigma^2`, so the rate stays above 0.")]
    cir: Annotated[
        FittedCir | None, doc("Ready to paste into a quote or a projection; null if unusable.")
    ]
    standard_errors: Annotated[CirStandardErrors, doc("Of the estimates, for a long history.")]
    log_likelihood: Annotated[float | None, doc("Of the exact transitions, at the estimates.")]
    in_sample_error: Annotated[InSampleError, doc("Of each rate, foreseen from the one before.")]
    steps: Annotated[list[CirStep], doc("Each rate after the first, beside its forecast.")]
    read_as: NotRequired[Annotated[SeriesReadAs, doc("How an uploaded file was read.")]]


class CirFitReply(TypedDict):
    result: Annotated[CirFitResult, doc("The estimates, and how well they fit.")]
    warnings: Warnings


class CirYear(TypedDict):
    year: Annotated[int, doc("Years from now, from 0.")]
    mean: Annotated[float, doc("The paths' mean short rate, as a yearly decimal.")]
    standard_error: Annotated[float, doc("Of that mean, as a yearly decimal.")]
    exact_mean: Annotated[float, doc("The model's expected short rate, as a yearly decimal.")]
    percentiles: Annotated[Percentiles, doc("Of the short rate, as yearly decimals.")]
    bond_price: Annotated[float, doc("Exact present value of 1 paid then.")]
    spot_rate: Annotated[float, doc("That bond's yield, effective yearly.")]
    simulated_bond_price: Annotated[float, doc("The paths' mean present value of 1 paid then.")]
    bond_standard_error: Annotated[float, doc("Of the simulated bond price, per 1 paid.")]


class CirProjectionResult(TypedDict):
    paths: Annotated[int, doc("Monthly paths simulated.")]
    seed: Annotated[int, doc("The seed that repeats them.")]
    feller: Annotated[bool, doc("Whether `2 kappa theta >= sigma^2`, so the rate stays above 0.")]
    years: Annotated[list[CirYear], doc("The rate and the bond price at each year's end.")]
    sample_paths: Annotated[
        list[list[float]], doc("The first few paths' short rates, by month from 0; decimals.")
    ]


class CirProjectionReply(TypedDict):
    result: Annotated[CirProjectionResult, doc("What the model implies.")]
    warnings: Warnings
