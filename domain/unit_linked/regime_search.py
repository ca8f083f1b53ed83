"""Find the RSLN-2 parameters of greatest likelihood, for returns with mean 0 and deviation 1.

Parameters are in the order mu1, sigma1, p12, mu2, sigma2, p21. The search moves the logarithms of
the deviations and the log-odds of the chances, in which the likelihood is nearer a quadratic.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.unit_linked.regime_filter import evaluate

# Without a floor the likelihood has no maximum: a regime can shrink onto a single return.
LEAST_DEVIATION = 0.05
MOST_ITERATIONS = 300
_LEAST_CHANCE = 1e-6
_FLAT = 1e-5  # the steepest slope, for each return, that still counts as a maximum
_SAME_MAXIMUM = 1e-3
_SPIKE_RETURNS = 6
_DEVIATIONS, _CHANCES = slice(1, None, 3), slice(2, None, 3)

# Each of these regimes (mu1, sigma1, mu2, sigma2) with each of these chances (p12, p21).
_REGIMES = [
    (0.1, 0.8, -0.5, 1.7),
    (0.0, 0.5, 0.0, 1.3),
    (0.6, 0.7, -0.8, 0.8),
    (-0.4, 0.7, 0.8, 1.0),
    (0.1, 0.9, -2.5, 1.0),
    (-0.1, 0.9, 2.5, 1.0),
]
_SWITCHES = [(0.01, 0.02), (0.04, 0.3), (0.3, 0.1), (0.5, 0.8)]
STARTS = np.array(
    [
        (mu1, sigma1, p12, mu2, sigma2, p21)
        for (mu1, sigma1, mu2, sigma2), (p12, p21) in itertools.product(_REGIMES, _SWITCHES)
    ]
)


@dataclass(frozen=True, eq=False)
class Maximum:
    """Regime 1 is the calmer. `agreeing` counts the starts that reached this likelihood."""

    parameters: Floats
    converged: bool
    agreeing: int

    @property
    def at_bound(self) -> bool:
        chances = self.parameters[_CHANCES]
        # Log-odds flatten the likelihood near 0 and 1, so the search halts short of those bounds.
        certain = np.minimum(chances, 1 - chances).min() < 10 * _LEAST_CHANCE
        return bool(certain) or _at_floor(self.parameters)


def search(returns: Floats, iterations: int = MOST_ITERATIONS) -> Maximum:
    climbs = [_climb(returns, start, iterations) for start in STARTS]
    genuine = [climb for climb in climbs if not _is_spike(returns, climb[1])]
    height, parameters, converged = max(genuine or climbs, key=lambda climb: climb[0])
    agreeing = sum(abs(height - other) <= _SAME_MAXIMUM for other, _, _ in climbs)
    return Maximum(parameters, converged, agreeing)


def standard_errors(returns: Floats, maximum: Maximum) -> Floats | None:
    """From the curvature of the likelihood. None unless this is a strict, interior maximum."""
    if maximum.at_bound or not maximum.converged:
        return None
    at, step = maximum.parameters, _LEAST_CHANCE
    differences = np.array(
        [evaluate(returns, at - by)[1] - evaluate(returns, at + by)[1] for by in step * np.eye(6)]
    )
    information = (differences + differences.T) / (4 * step)
    if np.linalg.eigvalsh(information)[0] < 1e-3:
        return None
    errors: Floats = np.sqrt(np.linalg.inv(information).diagonal())
    return errors


def _climb(returns: Floats, start: Floats, iterations: int) -> tuple[float, Floats, bool]:
    """The log-likelihood reached, the parameters there, and whether it is level there."""
    from scipy.optimize import Bounds, minimize

    def objective(point: Floats) -> tuple[float, Floats]:
        parameters = _to_parameters(point)
        height, gradient, _ = evaluate(returns, parameters)
        gradient[_DEVIATIONS] *= parameters[_DEVIATIONS]
        gradient[_CHANCES] *= parameters[_CHANCES] * (1 - parameters[_CHANCES])
        return -height, -gradient

    reach = float(np.abs(returns).max()) + 3
    low = _to_point(np.tile([-reach, LEAST_DEVIATION, _LEAST_CHANCE], 2))
    high = _to_point(np.tile([reach, 2 * reach, 1 - _LEAST_CHANCE], 2))
    found = minimize(
        objective,
        _to_point(start),
        jac=True,
        method="L-BFGS-B",
        bounds=Bounds(low, high),
        options={"maxiter": iterations, "maxfun": 2 * iterations, "ftol": 1e-13, "gtol": 1e-7},
    )
    depth, slopes = objective(found.x)
    step_left = np.abs(np.clip(found.x - slopes, low, high) - found.x).max()
    parameters = _to_parameters(found.x)
    calmer_first = parameters if parameters[1] <= parameters[4] else np.roll(parameters, 3)
    return -depth, calmer_first, bool(step_left <= _FLAT * len(returns))


def _at_floor(parameters: Floats) -> bool:
    return bool(parameters[1] < 1.001 * LEAST_DEVIATION)


def _is_spike(returns: Floats, parameters: Floats) -> bool:
    """Whether regime 1 is only a few returns, whose likelihood is an artefact of the floor."""
    return _at_floor(parameters) and bool(evaluate(returns, parameters)[2].sum() < _SPIKE_RETURNS)


def _to_point(parameters: Floats) -> Floats:
    point = parameters.copy()
    point[_DEVIATIONS] = np.log(parameters[_DEVIATIONS])
    point[_CHANCES] = np.log(parameters[_CHANCES] / (1 - parameters[_CHANCES]))
    return point


def _to_parameters(point: Floats) -> Floats:
    parameters = point.copy()
    parameters[_DEVIATIONS] = np.exp(point[_DEVIATIONS])
    parameters[_CHANCES] = 1 / (1 + np.exp(-point[_CHANCES]))
    return parameters
