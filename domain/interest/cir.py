"""The Cox-Ingersoll-Ross short rate: `dr = kappa (theta - r) dt + sigma sqrt(r) dW`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from domain.arrays import Floats
from domain.errors import Notice
from domain.statistics import SampleMean, sample_mean, sample_percentiles

MONTHS = 12
# Each path holds a few numbers at a time, whatever the term, so this bounds the memory.
MOST_PATHS = 1_000_000
LEAST_KAPPA, MOST_KAPPA, MOST_SIGMA = 1e-6, 50.0, 2.0

_NO_NOISE = 1e-7
_STREAM = 1  # keeps the rates apart from lifetimes drawn with the same seed


@dataclass(frozen=True)
class Cir:
    """Rates are forces of interest, and time is in years. As a curve, it gives bond prices."""

    kappa: float
    theta: float
    sigma: float
    r0: float

    @property
    def feller(self) -> bool:
        """Whether the rate never reaches zero."""
        return 2 * self.kappa * self.theta >= self.sigma**2

    def notices(self) -> list[Notice]:
        if self.feller:
            return []
        message = (
            f"2 kappa theta ({2 * self.kappa * self.theta:.3g}) is below sigma squared "
            f"({self.sigma**2:.3g}). This breaks the Feller condition: the rate can reach zero."
        )
        return [Notice("feller_violated", message)]

    def factors(self, times: Floats) -> Floats:
        return np.exp(self.log_factors(times))

    def log_factors(self, times: Floats) -> Floats:
        """The closed form, arranged so that it holds for long terms and as sigma goes to 0."""
        gamma = math.sqrt(self.kappa**2 + 2 * self.sigma**2)
        reach = -np.expm1(-gamma * times) / gamma
        convexity = np.maximum(self.sigma**2 / (gamma + self.kappa) * reach, 1e-300)
        long_yield = 2 * self.kappa * self.theta / (gamma + self.kappa)
        log_a = -long_yield * (times + reach * (np.log1p(-convexity) / convexity))
        logs: Floats = log_a - self.r0 * reach / (1 - convexity)
        return logs

    def mean(self, times: Floats) -> Floats:
        """The expected rate."""
        return self.theta + (self.r0 - self.theta) * np.exp(-self.kappa * times)

    def months(self, years: int, paths: int, seed: int) -> Iterator[tuple[Floats, Floats]]:
        """Now and at each month's end: every path's rate, and the integral of its rate so far.

        Steps are drawn from the exact transition, so no rate goes below zero.
        """
        generator = np.random.default_rng([seed, _STREAM])
        rates, integrals = np.full(paths, self.r0), np.zeros(paths)
        yield rates, integrals
        # The trapezium rule, with its weight set so that the mean of the integral is exact.
        weight = math.tanh(self.kappa / MONTHS / 2) / self.kappa
        for _ in range(years * MONTHS):
            before, rates = rates, self._step(rates, generator)
            spread = before + rates - 2 * self.theta
            integrals = integrals + self.theta / MONTHS + weight * spread
            yield rates, integrals

    def _step(self, rates: Floats, generator: np.random.Generator) -> Floats:
        closed = -math.expm1(-self.kappa / MONTHS)
        if self.sigma < _NO_NOISE:
            return rates + (self.theta - rates) * closed
        scale = self.sigma**2 * closed / (4 * self.kappa)
        freedom = max(4 * self.kappa * self.theta / self.sigma**2, 1e-12)
        return scale * generator.noncentral_chisquare(freedom, rates * ((1 - closed) / scale))


@dataclass(frozen=True, eq=False)
class ProjectedYear:
    """The paths at the end of a year."""

    rate: SampleMean
    percentiles: Floats
    bond_price: SampleMean


def project(model: Cir, years: int, paths: int, seed: int) -> list[ProjectedYear]:
    """From year 0."""
    return [
        ProjectedYear(sample_mean(rates), sample_percentiles(rates), sample_mean(np.exp(-total)))
        for rates, total in islice(model.months(years, paths, seed), 0, None, MONTHS)
    ]
