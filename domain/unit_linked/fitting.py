"""Fit the lognormal and RSLN-2 models to a history of log returns, and choose between them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats
from domain.errors import Notice
from domain.unit_linked import regime_search
from domain.unit_linked.history import require_fittable
from domain.unit_linked.regime_filter import evaluate
from domain.unit_linked.returns import Lognormal, RegimeSwitching, plausibility

ModelName = Literal["lognormal", "rsln2"]

ENOUGH_RETURNS = 120  # twenty for each parameter of RSLN-2
_UNITS = "Check periods_per_year, and that returns are decimals, not percentages or prices."


@dataclass(frozen=True)
class Score:
    """Of the information criteria, lower is better."""

    log_likelihood: float
    parameters: int
    observations: int

    @property
    def aic(self) -> float:
        return 2 * self.parameters - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return self.parameters * math.log(self.observations) - 2 * self.log_likelihood


@dataclass(frozen=True, eq=False)
class LognormalFit:
    model: Lognormal
    score: Score
    standard_errors: Floats
    """Of mu and sigma."""


@dataclass(frozen=True, eq=False)
class RegimeFit:
    model: RegimeSwitching
    score: Score
    standard_errors: Floats | None
    """Of mu1, sigma1, p12, mu2, sigma2 and p21."""
    converged: bool
    starts_agreeing: int
    in_regime_2: Floats
    """For each period, the chance that it was in regime 2, given the whole history."""


@dataclass(frozen=True, eq=False)
class Fits:
    lognormal: LognormalFit
    rsln2: RegimeFit
    notices: tuple[Notice, ...]

    def preferred(self, criterion: Literal["aic", "bic"]) -> ModelName:
        simple, rich = (getattr(fit.score, criterion) for fit in (self.lognormal, self.rsln2))
        return "rsln2" if rich < simple else "lognormal"


def fit_returns(
    log_returns: Floats, periods_per_year: int, iterations: int = regime_search.MOST_ITERATIONS
) -> Fits:
    require_fittable(log_returns)
    lognormal = _fit_lognormal(log_returns, periods_per_year)
    rsln2 = _fit_regimes(log_returns, lognormal.model, iterations)
    notices = (*plausibility(lognormal.model, _UNITS), *_doubts(rsln2))
    return Fits(lognormal, rsln2, notices)


def _fit_lognormal(log_returns: Floats, periods_per_year: int) -> LognormalFit:
    count = len(log_returns)
    mu, sigma = float(log_returns.mean()), float(log_returns.std(ddof=1))
    height = -count / 2 * math.log(2 * math.pi * sigma**2) - (count - 1) / 2
    errors = sigma / np.sqrt([count, 2 * (count - 1)])
    return LognormalFit(Lognormal(mu, sigma, periods_per_year), Score(height, 2, count), errors)


def _fit_regimes(log_returns: Floats, plain: Lognormal, iterations: int) -> RegimeFit:
    standardised = (log_returns - plain.mu) / plain.sigma
    maximum = regime_search.search(standardised, iterations)
    scale, shift = np.tile([plain.sigma, plain.sigma, 1.0], 2), np.tile([plain.mu, 0.0, 0.0], 2)
    parameters = maximum.parameters * scale + shift
    height, _, in_first = evaluate(log_returns, parameters)
    errors = regime_search.standard_errors(standardised, maximum)
    mu1, sigma1, p12, mu2, sigma2, p21 = parameters.tolist()
    return RegimeFit(
        RegimeSwitching(mu1, sigma1, p12, mu2, sigma2, p21, plain.periods_per_year),
        Score(height, 6, len(log_returns)),
        None if errors is None else errors * scale,
        maximum.converged,
        maximum.agreeing,
        1 - in_first,
    )


def _doubts(fit: RegimeFit) -> list[Notice]:
    notices = []
    if (count := fit.score.observations) < ENOUGH_RETURNS:
        message = (
            f"{count} returns are too few to pin down the six parameters of RSLN-2. Give "
            f"{ENOUGH_RETURNS} or more, spanning both calm and troubled markets."
        )
        notices.append(Notice("short_history", message))
    if not fit.converged:
        message = (
            "The RSLN-2 fit did not converge: its parameters are the best found, and no maximum. "
            "Use the lognormal fit, or another history."
        )
        notices.append(Notice("not_converged", message))
    elif fit.standard_errors is None:
        message = (
            "This history does not show two distinct regimes: a deviation is at its floor, a "
            "chance is at 0 or 1, or the likelihood is flat. RSLN-2 has no standard errors, and "
            "its AIC and BIC may flatter it."
        )
        notices.append(Notice("degenerate_regimes", message))
    return notices
