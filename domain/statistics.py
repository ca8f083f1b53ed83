"""Summaries of exact distributions and of simulated samples."""

import math
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats

PERCENTS = (1, 5, 10, 25, 50, 75, 90, 95, 99)
_SHARES = np.array(PERCENTS) / 100


@dataclass(frozen=True)
class Distribution:
    """A discrete random variable: each of its values, in any order, with its probability."""

    values: Floats
    probabilities: Floats

    @property
    def mean(self) -> float:
        return float(self.values.dot(self.probabilities))

    @property
    def standard_deviation(self) -> float:
        spread = (self.values - self.mean) * np.sqrt(np.maximum(self.probabilities, 0.0))
        return math.hypot(*spread.tolist())  # the plain squares of large amounts would overflow

    def quantiles(self, shares: Floats = _SHARES) -> Floats:
        """The least value that is not exceeded with each probability; by default at `PERCENTS`."""
        order = self.values.argsort()
        reached = self.probabilities[order].cumsum()
        return self.values[order[reached[:-1].searchsorted(shares - 1e-14)]]


@dataclass(frozen=True)
class SampleMean:
    mean: float
    standard_error: float


def sample_mean(sample: Floats) -> SampleMean:
    """The mean of two or more independent draws, with its standard error.

    The two halves of an antithetic pair are not independent, so average each pair first.
    """
    return SampleMean(float(sample.mean()), float(sample.std(ddof=1) / np.sqrt(len(sample))))


def sample_percentiles(sample: Floats, axis: int = 0) -> Floats:
    """Percentiles along `axis`, at `PERCENTS`, which become the first axis of the result."""
    percentiles: Floats = np.quantile(sample, _SHARES, axis=axis)
    return percentiles


def root_mean_square(errors: Floats) -> float:
    """The usual size of a fit's errors, in their own unit."""
    return float(np.sqrt(np.square(errors).mean()))
