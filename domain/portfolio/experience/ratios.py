"""What a count of deaths says about the factor on mortality."""

from dataclasses import dataclass

import numpy as np

from domain.fuzzy.triangle import Triangle

_TAILS = np.array([0.05, 0.95])


@dataclass(frozen=True)
class Ratio:
    """Actual over expected, with its 90% interval."""

    value: float
    low: float
    high: float


def ratio_by_lives(actual: float, expected: float) -> Ratio | None:
    """With the exact interval for a Poisson count. None where no death was expected."""
    from scipy.special import gammaincinv

    if not expected > 0:
        return None
    low = float(gammaincinv(actual, _TAILS[0])) if actual else 0.0
    high = float(gammaincinv(actual + 1, _TAILS[1]))
    return Ratio(actual / expected, low / expected, high / expected)


def ratio_by_amount(actual: float, expected: float, variance: float) -> Ratio | None:
    """From the sums of face x deaths, face x expected deaths, and face squared x expected deaths.

    The claims are taken as a Poisson count of equal amounts that has their mean and variance. So
    the interval is exact where all faces are equal, and wider the more they differ.
    """
    if not (expected > 0 and variance > 0):
        return None
    amount = variance / expected
    return ratio_by_lives(actual / amount, expected / amount)


def credibility(expected: float, mortality_error: float) -> float:
    """The weight, from 0 to 1, that the ratio gets beside the prior belief that it is 1."""
    evidence = expected * mortality_error**2
    return evidence / (evidence + 1)


def mortality_factor(actual: float, expected: float, mortality_error: float) -> Triangle:
    """The factor's 5% point, mean and 95% point, given the deaths.

    Before them it is Gamma, with a mean of 1 and a standard deviation of `mortality_error`.
    """
    from scipy.special import gammaincinv

    if mortality_error < 1e-9:
        return Triangle.crisp(1.0)
    shape, rate = (count + mortality_error**-2 for count in (actual, expected))
    low, high = (gammaincinv(shape, _TAILS) / rate).tolist()
    return Triangle(low, shape / rate, high)
