"""Discounting at one effective yearly rate."""

import math

import numpy as np

from domain.arrays import Floats


def discount_factors(times: Floats, rates: Floats | float) -> Floats:
    """`(1 + rate) ** -time`, for times in years. Axes: those of `times`, then those of `rates`."""
    if isinstance(rates, float):
        return np.exp(times * -math.log1p(rates))
    exponents: Floats = np.multiply.outer(times, -np.log1p(rates))
    return np.exp(exponents, out=exponents)
