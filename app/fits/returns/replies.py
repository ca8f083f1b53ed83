"""What a fit and a projection of returns answer."""

from typing import Annotated, Literal, NotRequired

from typing_extensions import TypedDict

from app.files.series.form import SeriesReadAs
from app.shapes.base import doc
from app.shapes.replies import Warnings
from domain.unit_linked.fitting import ModelName


class LognormalFigures(TypedDict):
    mu: Annotated[float, doc("Mean log return of one period, as a decimal.")]
    sigma: Annotated[float, doc("Standard deviation of one period's log return, as a decimal.")]


class RegimeFigures(TypedDict):
    mu1: Annotated[float, doc("Mean log return of one period in regime 1, the calmer; a decimal.")]
    sigma1: Annotated[float, doc("Its standard deviation in regime 1, as a decimal.")]
    p12: Annotated[float, doc("Chance of moving from regime 1 to 2 after a period.")]
    mu2: Annotated[float, doc("Mean log return of one period in regime 2, as a decimal.")]
    sigma2: Annotated[float, doc("Its standard deviation in regime 2, as a decimal.")]
    p21: Annotated[float, doc("Chance of moving from regime 2 to 1 after a period.")]


class LognormalParameters(LognormalFigures):
    model: Annotated[Literal["lognormal"], doc("The model's name.")]
    periods_per_year: Annotated[int, doc("Periods in a year.")]


class RegimeParameters(RegimeFigures):
    model: Annotated[Literal["rsln2"], doc("The model's name.")]
    periods_per_year: Annotated[int, doc("Periods in a year.")]


class ReturnsScore(TypedDict):
    log_likelihood: Annotated[float, doc("Of the log returns, at these parameters.")]
    aic: Annotated[float, doc("2 k - 2 log-likelihood, with k parameters; lower is better.")]
    bic: Annotated[float, doc("k ln(observations) - 2 log-likelihood; lower is better.")]
    yearly_drift: Annotated[float, doc("Mean of a year's log return, as a decimal.")]
    yearly_volatility: Annotated[float, doc("Its standard deviation, as a decimal.")]


class LognormalFitReply(ReturnsScore):
    parameters: Annotated[LognormalParameters, doc("Ready to paste as `returns`.")]
    standard_errors: Annotated[LognormalFigures, doc("Of each parameter, in its unit.")]


class RegimeFitReply(ReturnsScore):
    parameters: Annotated[RegimeParameters, doc("Ready to paste as `returns`.")]
    standard_errors: Annotated[
        RegimeFigures | None, doc("Of each parameter, in its unit; null without a clear maximum.")
    ]
    converged: Annotated[bool, doc("Whether the search ended on a maximum of the likelihood.")]
    starts: Annotated[int, doc("Starting points that were tried.")]
    starts_agreeing: Annotated[int, doc("Those of them that reached this likelihood.")]


class ReturnsFits(TypedDict):
    observations: Annotated[int, doc("Number of returns fitted.")]
    lognormal: Annotated[LognormalFitReply, doc("Independent normal log returns.")]
    rsln2: Annotated[RegimeFitReply, doc("Lognormal, switching between two regimes.")]
    preferred: Annotated[ModelName, doc("The model with the lower BIC.")]
    preferred_by_aic: Annotated[ModelName, doc("The model with the lower AIC.")]


class ReturnsFitResult(ReturnsFits):
    log_returns: Annotated[list[float], doc("The log returns that were fitted, oldest first.")]
    regime_2_probabilities: Annotated[
        list[float], doc("For each return, oldest first, the chance that it was in regime 2.")
    ]
    windows: Annotated[
        list[ReturnsFits], doc("The fits to the last N returns, in the order asked.")
    ]
    read_as: NotRequired[Annotated[SeriesReadAs, doc("How an uploaded file was read.")]]


class ReturnsFitReply(TypedDict):
    result: Annotated[ReturnsFitResult, doc("Both models, fitted to the whole history.")]
    warnings: Warnings


class ReturnsProjection(TypedDict):
    years: Annotated[float, doc("The periods asked for, in years.")]
    mean: Annotated[float | None, doc("Mean accumulation factor: what 1 grows to.")]
    standard_deviation: Annotated[float | None, doc("Of the accumulation factor.")]
    thresholds: Annotated[list[float], doc("Accumulation factors, as asked for.")]
    probabilities: Annotated[list[float], doc("Chance that the factor is at most each threshold.")]
    quantile_levels: Annotated[list[float], doc("Probabilities, as asked for in `quantiles`.")]
    quantiles: Annotated[list[float | None], doc("The accumulation factor at each of them.")]


class ReturnsProjectionReply(TypedDict):
    result: Annotated[ReturnsProjection, doc("The exact distribution; nothing is simulated.")]
    warnings: Warnings
