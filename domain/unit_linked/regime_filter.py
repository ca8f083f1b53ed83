"""The likelihood of RSLN-2 by the forward filter, and its gradient by the backward pass."""

import math

import numpy as np

from domain.arrays import Floats
from domain.compiled import compiled


@compiled
def log_likelihood(
    returns: Floats, parameters: Floats, gradient: Floats, in_first: Floats
) -> float:
    """The log-likelihood of log `returns`, for `parameters` mu1, sigma1, p12, mu2, sigma2, p21.

    p12 and p21 must lie strictly between 0 and 1. This also fills in `gradient`, and `in_first`,
    which is each period's chance of regime 1 given the whole history. The gradient is that of the
    likelihood with the regimes known, averaged over those chances (Fisher's identity).
    """
    mu1, sigma1, p12 = parameters[0], parameters[1], parameters[2]
    mu2, sigma2, p21 = parameters[3], parameters[4], parameters[5]
    count = len(returns)
    total = -0.5 * count * math.log(2 * math.pi)
    prior = p21 / (p12 + p21)
    for t in range(count):
        score1 = -0.5 * ((returns[t] - mu1) / sigma1) ** 2
        score2 = -0.5 * ((returns[t] - mu2) / sigma2) ** 2
        top = max(score1, score2)  # taken out, or an outlier would underflow both densities
        joint1 = prior * math.exp(score1 - top) / sigma1
        density = joint1 + (1 - prior) * math.exp(score2 - top) / sigma2
        total += top + math.log(density)
        in_first[t] = joint1 / density
        prior = in_first[t] * (1 - p12) + (1 - in_first[t]) * p21

    gradient[:] = 0.0
    for t in range(count - 1, -1, -1):
        if t < count - 1:
            filtered = in_first[t]
            prior = filtered * (1 - p12) + (1 - filtered) * p21
            to_first, to_second = in_first[t + 1] / prior, (1 - in_first[t + 1]) / (1 - prior)
            gradient[2] += filtered * (to_second - to_first)
            gradient[5] += (1 - filtered) * (to_first - to_second)
            in_first[t] = min(filtered * ((1 - p12) * to_first + p12 * to_second), 1.0)
        z1, z2 = (returns[t] - mu1) / sigma1, (returns[t] - mu2) / sigma2
        gradient[0] += in_first[t] * z1 / sigma1
        gradient[1] += in_first[t] * (z1 * z1 - 1) / sigma1
        gradient[3] += (1 - in_first[t]) * z2 / sigma2
        gradient[4] += (1 - in_first[t]) * (z2 * z2 - 1) / sigma2
    # The first regime is drawn from the stationary distribution, which moves with both chances.
    gradient[2] += (1 - in_first[0]) / p12 - 1 / (p12 + p21)
    gradient[5] += in_first[0] / p21 - 1 / (p12 + p21)
    return total


def evaluate(returns: Floats, parameters: Floats) -> tuple[float, Floats, Floats]:
    """The log-likelihood, its gradient, and each period's chance of regime 1."""
    gradient, in_first = np.empty(6), np.empty(len(returns))
    return log_likelihood(returns, parameters, gradient, in_first), gradient, in_first
