"""Estimate the Cox-Ingersoll-Ross model from evenly spaced rates."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, Notice
from domain.interest.cir import LEAST_KAPPA, MOST_KAPPA, MOST_SIGMA, NO_NOISE, Cir

FitMethod = Literal["ols", "mle"]
LEAST_RATES, MOST_RATES = 4, 20_000

_LEAST_RATE = 1e-9
_IMPOSSIBLE = 1e100
_PROBE = 0.02
_SHORT_HISTORY_YEARS = 10


@dataclass(frozen=True, eq=False)
class CirFit:
    """The estimates as they came out, usable or not. A figure that does not exist is NaN."""

    model: Cir
    standard_errors: Floats
    """Of kappa, theta and sigma."""
    log_likelihood: float
    expected: Floats
    """Each rate after the first, as foreseen from the one before."""
    notices: list[Notice]

    @property
    def is_usable(self) -> bool:
        return _is_usable(self.model)


@dataclass(frozen=True, eq=False)
class _Steps:
    """The moves from each rate to the next, which lie `years` apart.

    The methods take the parameters as `(kappa theta, kappa, sigma)`. Unlike theta itself, these
    stay finite when the estimate of kappa is near zero.
    """

    before: Floats
    after: Floats
    years: float

    def least_squares(self) -> tuple[Floats, Floats]:
        """The parameters and their covariance."""
        root = np.sqrt(self.before)
        design, moves = self.years * np.column_stack([1 / root, -root]), self.after - self.before
        inverse = np.linalg.pinv(design)
        drift, freedom = inverse @ (moves / root), len(root) - 2
        variance = float(np.square(moves / root - design @ drift).sum()) / freedom
        covariance = np.diag([0.0, 0.0, variance / self.years / (2 * freedom)])
        covariance[:2, :2] = variance * inverse @ inverse.T
        return np.append(drift, math.sqrt(variance / self.years)), covariance

    def log_likelihood(self, parameters: Floats) -> float:
        """The log-likelihood of the moves, or NaN for parameters that the model does not allow.

        Given one rate, the next is a multiple of a non-central chi-squared variable.
        """
        pull, kappa, sigma = parameters.tolist()
        if pull < 0 or sigma < NO_NOISE or abs(kappa * self.years) > 300:
            return math.nan
        scale, order = 2 / (sigma**2 * self._span(kappa)), 2 * pull / sigma**2 - 1
        start = np.sqrt(scale * self.before * math.exp(-kappa * self.years))
        end = np.sqrt(scale * self.after)
        logs = order * np.log(end / start) - (end - start) ** 2
        return float((math.log(scale) + logs + _log_scaled_bessel(order, 2 * start * end)).sum())

    def expected(self, parameters: Floats, method: FitMethod) -> Floats:
        pull, kappa, _ = parameters.tolist()
        span: float = self.years if method == "ols" else self._span(kappa)
        expected: Floats = self.before + (pull - kappa * self.before) * span
        return expected

    def _span(self, kappa: float) -> float:
        return -math.expm1(-kappa * self.years) / kappa if kappa else self.years


def fit_cir(rates: Floats, periods_per_year: float, method: FitMethod) -> CirFit:
    """`rates` are yearly decimals, oldest first. `r0` is the last of them."""
    _check(rates)
    steps = _Steps(rates[:-1], rates[1:], 1 / periods_per_year)
    parameters, covariance = steps.least_squares()
    if method == "mle":
        parameters, covariance = _maximum_likelihood(steps, parameters, covariance)
    pull, kappa, sigma = parameters.tolist()
    divisor = kappa if abs(kappa) > 1e-10 else math.nan
    model = Cir(kappa, pull / divisor, sigma, float(rates[-1]))
    slopes = np.array([[0, 1, 0], [1 / divisor, -model.theta / divisor, 0], [0, 0, 1]])
    errors = np.sqrt(np.maximum(np.diag(slopes @ covariance @ slopes.T), 0))
    likelihood = steps.log_likelihood(parameters)
    notices = _notices(model, errors, likelihood, len(steps.before) * steps.years)
    return CirFit(model, errors, likelihood, steps.expected(parameters, method), notices)


def _check(rates: Floats) -> None:
    if not LEAST_RATES <= len(rates) <= MOST_RATES:
        raise InputError(f"Give from {LEAST_RATES} to {MOST_RATES:,} rates, not {len(rates):,}.")
    for index in np.flatnonzero(rates < _LEAST_RATE).tolist():
        message = "The model holds only for rates above 0; leave out the years at or below it."
        raise InputError(message, index)
    if np.ptp(rates[:-1]) <= 1e-9 * rates.max():
        raise InputError(
            "These rates hardly move, so nothing can be fitted; give a longer history."
        )


def _maximum_likelihood(steps: _Steps, start: Floats, spread: Floats) -> tuple[Floats, Floats]:
    """The likeliest parameters and their covariance, searched from those of least squares.

    The search measures each direction in the standard errors of least squares. The likelihood then
    falls about equally fast in all directions, which suits the simplex method.
    """
    from scipy.optimize import minimize

    if start[2] < 10 * NO_NOISE:
        message = "These rates follow a curve exactly, so no likelihood has a peak. Use `ols`."
        raise InputError(message)
    if start[0] <= 0:  # no transition exists there, so start from the rates' mean growth
        kappa = -math.log(np.mean(steps.after / steps.before)) / steps.years
        start = np.array([start[2] ** 2 / 2, kappa, start[2]])
    # Kappa theta moves along the first axis alone, so its floor of zero is a plain bound.
    axes = np.linalg.cholesky(spread + 1e-12 * np.diag(np.diag(spread)))
    floor = -start[0] / axes[0, 0]

    def at(point: Floats) -> Floats:
        parameters: Floats = start + axes @ point
        parameters[0] = max(point[0] - floor, 0.0) * axes[0, 0]
        return parameters

    def cost(point: Floats) -> float:
        likelihood = steps.log_likelihood(at(point))
        return -likelihood if math.isfinite(likelihood) else _IMPOSSIBLE

    best = np.zeros(3)
    for _ in range(2):  # a simplex can fold flat short of the peak, so start a fresh one there
        best = minimize(
            cost,
            best,
            method="Nelder-Mead",
            bounds=[(floor, None), (None, None), (None, None)],
            options={"initial_simplex": best + np.eye(4, 3, -1), "xatol": 1e-6, "fatol": 1e-8},
        ).x
    if cost(best) == _IMPOSSIBLE:
        raise InputError("These rates jump too wildly for the likelihood to be found. Use `ols`.")
    if best[0] - 2 * _PROBE <= floor:
        return at(best), np.full((3, 3), np.nan)
    return at(best), axes @ _inverse_curvature(cost, best) @ axes.T


def _inverse_curvature(cost: Callable[[Floats], float], least: Floats) -> Floats:
    """By central differences; NaN unless the cost rises in every direction."""

    def second(a: Floats, b: Floats) -> float:
        return cost(least + a + b) - cost(least + a - b) - cost(least - a + b) + cost(least - a - b)

    moves = _PROBE * np.eye(3)
    curvature = np.array([[second(a, b) for a in moves] for b in moves]) / (2 * _PROBE) ** 2
    if np.abs(curvature).max() >= _IMPOSSIBLE or np.linalg.eigvalsh(curvature).min() < 1e-7:
        return np.full((3, 3), np.nan)
    return np.linalg.inv(curvature).astype(float)


def _log_scaled_bessel(order: float, x: Floats) -> Floats:
    """`ln I(order, x) - x`. Where scipy's function underflows, Debye's expansion is accurate."""
    from scipy.special import ive

    direct, root = ive(order, x), np.hypot(order, x)
    debye = order**2 / (root + x) - order * np.arcsinh(order / x) - np.log(2 * np.pi * root) / 2
    debye += (3 - 5 * (order / root) ** 2) / (24 * root)
    logs: Floats = np.log(direct, out=debye, where=direct > 1e-290)
    return logs


def _is_usable(model: Cir) -> bool:
    reverts = LEAST_KAPPA <= model.kappa <= MOST_KAPPA and 0 < model.theta <= 1
    return reverts and model.sigma <= MOST_SIGMA and model.r0 <= 1


def _notices(model: Cir, errors: Floats, likelihood: float, years: float) -> list[Notice]:
    notices = []
    if model.kappa < LEAST_KAPPA or not model.theta > 0:
        message = (
            "These rates show no mean reversion to a level above zero, so there is no model to "
            "price with, and `cir` is null. Give a longer history, or choose the parameters."
        )
        notices.append(Notice("no_mean_reversion", message))
    elif not _is_usable(model):
        message = (
            f"A quote takes kappa up to {MOST_KAPPA:g}, theta up to 1 and sigma up to "
            f"{MOST_SIGMA:g}, so `cir` is null. Check periods_per_year and the rates' scale."
        )
        notices.append(Notice("parameters_out_of_range", message))
    elif model.kappa < 2 * errors[0]:
        message = (
            f"Kappa is within two standard errors of zero after {years:.3g} years of rates, so "
            "neither it nor theta is well determined."
        )
        notices.append(Notice("weak_mean_reversion", message))
    elif years < _SHORT_HISTORY_YEARS:
        message = f"Over only {years:.3g} years of rates, kappa tends to be overestimated."
        notices.append(Notice("short_history", message))
    if np.isnan([*errors, likelihood]).any():
        message = (
            "The estimates lie on or beyond the edge of what the model allows, so a standard "
            "error or the likelihood does not exist, and is null."
        )
        notices.append(Notice("statistics_undefined", message))
    return notices + (model.notices() if math.isfinite(model.theta) else [])
