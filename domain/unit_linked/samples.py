"""Summaries of one figure over all paths. A single path is a certain outcome."""

import math
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.statistics import PERCENTS, SampleMean, sample_mean, sample_percentiles

_BINS = 40
_CHARTED = (0.005, 0.995)  # the far tails would squeeze all other paths into one bin


@dataclass(frozen=True, eq=False)
class Band:
    mean: float
    standard_error: float
    percentiles: Floats


@dataclass(frozen=True, eq=False)
class Risk:
    band: Band
    standard_deviation: float
    tail_expectation: SampleMean
    probability_of_loss: SampleMean
    bin_edges: Floats
    bin_shares: Floats


def mean_of(sample: Floats) -> SampleMean:
    return sample_mean(sample) if len(sample) > 1 else SampleMean(float(sample[0]), 0.0)


def band_of(sample: Floats) -> Band:
    if len(sample) == 1:
        return Band(float(sample[0]), 0.0, sample.repeat(len(PERCENTS)))
    estimate = sample_mean(sample)
    # numpy sorts with SIMD, several times faster than it selects nine ranks from disorder.
    return Band(estimate.mean, estimate.standard_error, sample_percentiles(np.sort(sample)))


def risk_of(values: Floats, level: float) -> Risk:
    """The spread, the tail and the histogram of a gain such as the NPV, given on every path.

    Low values are the bad ones, so the tail is the lowest `1 - level` of the paths.
    """
    band = band_of(values)
    low, high = np.quantile(values, _CHARTED)
    varies = high - low > 1e-12 * max(abs(low), abs(high))
    counts, edges = np.histogram(values, np.linspace(low, high, _BINS + 1 if varies else 2))
    return Risk(
        band,
        band.standard_error * math.sqrt(len(values)),
        tail_expectation(values, level),
        mean_of((values < 0).astype(float)),
        edges,
        counts / len(values),
    )


def tail_expectation(values: Floats, level: float) -> SampleMean:
    """The mean of the lowest `1 - level` of the values.

    Written as the quantile plus a mean shortfall over all paths, so that a path on the boundary
    counts in part, and the standard error allows for the quantile being an estimate too.
    """
    quantile = np.quantile(values, 1 - level, method="inverted_cdf")
    return mean_of(quantile + np.minimum(values - quantile, 0.0) / (1 - level))
