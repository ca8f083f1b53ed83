"""The Cox-Ingersoll-Ross short rate: `dr = kappa (theta - r) dt + sigma sqrt(r) dW`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import Notice
from domain.roots import solve_falling
from domain.statistics import PERCENTS, SampleMean, sample_mean, sample_percentiles

MONTHS = 12
# Each path holds a few numbers at a time, whatever the term, so this bounds the memory.
MOST_PATHS = 1_000_000
LEAST_KAPPA, MOST_KAPPA, MOST_SIGMA = 1e-6, 50.0, 2.0
NO_NOISE = 1e-7

_CLOSE_TO_NORMAL = 10_000
_PATHS_SHOWN = 5
_STREAM = 1  # keeps the rates apart from lifetimes drawn with the same seed


@dataclass(frozen=True)
class Cir:
    """The model with its parameters. Rates are forces of interest, and time is in years.

    It also serves as a discount curve, whose factors are its bond prices.
    """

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
        """The prices of zero-coupon bonds that pay 1 at these times, in years from now.

        This is the usual closed form, rearranged to stay accurate for long terms and a sigma near
        0.
        """
        gamma = math.sqrt(self.kappa**2 + 2 * self.sigma**2)
        reach = -np.expm1(-gamma * times) / gamma
        convexity = np.maximum(self.sigma**2 / (gamma + self.kappa) * reach, 1e-300)
        long_yield = 2 * self.kappa * self.theta / (gamma + self.kappa)
        log_a = -long_yield * (times + reach * (np.log1p(-convexity) / convexity))
        prices: Floats = np.exp(log_a - self.r0 * reach / (1 - convexity))
        return prices

    def mean(self, times: Floats) -> Floats:
        """The expected rate."""
        return self.theta + (self.r0 - self.theta) * np.exp(-self.kappa * times)

    def percentiles(self, years: int) -> Floats:
        """`[year, percentile]`: the rate now and at each year's end, without simulation."""
        times = np.arange(years + 1.0)
        rates = np.tile(self.mean(times)[:, None], len(PERCENTS))
        if self.sigma >= NO_NOISE:
            scales = self._scale(times[1:])
            shifts = self.r0 * np.exp(-self.kappa * times[1:]) / scales
            rates[1:] = scales[:, None] * _chi_squared_percentiles(self._freedom, shifts)
        return rates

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
        kept = math.exp(-self.kappa / MONTHS)
        if self.sigma < NO_NOISE:
            return self.theta + (rates - self.theta) * kept
        scale = self._scale(1 / MONTHS)
        return scale * generator.noncentral_chisquare(self._freedom, rates * (kept / scale))

    def _scale(self, years: Floats | float) -> Floats:
        """A later rate is this multiple of a non-central chi-squared variable."""
        scale: Floats = self.sigma**2 * -np.expm1(-self.kappa * years) / (4 * self.kappa)
        return scale

    @property
    def _freedom(self) -> float:
        return max(4 * self.kappa * self.theta / self.sigma**2, 1e-12)


def _chi_squared_percentiles(freedom: float, shifts: Floats) -> Floats:
    """`[shift, percentile]` of the non-central law, which is close to normal far from zero."""
    from scipy.special import chndtr, ndtri

    chances, shifts = (each.ravel() for each in np.meshgrid(np.array(PERCENTS) / 100, shifts))
    mean, deviation = freedom + shifts, np.sqrt(2 * freedom + 4 * shifts)
    scores = ndtri(chances)
    skew = 8 * (freedom + 3 * shifts) / deviation**3
    values: Floats = mean + deviation * (scores + skew * (scores**2 - 1) / 6)
    near = np.flatnonzero(mean < _CLOSE_TO_NORMAL)

    def shortfall(trials: Floats, rows: Ints) -> Floats:
        short: Floats = chances[near[rows]] - chndtr(trials, freedom, shifts[near[rows]])
        return short

    most = (mean + 10 * deviation)[near]  # above the 99th percentile, by Cantelli's inequality
    guess = np.clip(values[near], most / 1000, most / 1.001)
    solved = solve_falling(shortfall, guess, 0.0, most, -0.3 / deviation[near], 1e-10)
    values[near] = np.nan_to_num(solved)  # no crossing: the percentile is at zero
    return values.reshape(-1, len(PERCENTS))


@dataclass(frozen=True, eq=False)
class ProjectedYear:
    """The paths at the end of a year."""

    rate: SampleMean
    percentiles: Floats
    bond_price: SampleMean


def project(model: Cir, years: int, paths: int, seed: int) -> tuple[list[ProjectedYear], Floats]:
    """Simulate monthly paths of the rate, and summarise them now and at the end of each year.

    The first few paths are also given, as `[path, month]`.
    """
    projected, shown = [], []
    for month, (rates, integrals) in enumerate(model.months(years, paths, seed)):
        shown.append(rates[:_PATHS_SHOWN].copy())
        if month % MONTHS == 0:
            bond_price = sample_mean(np.exp(-integrals))
            projected.append(
                ProjectedYear(sample_mean(rates), sample_percentiles(rates), bond_price)
            )
    return projected, np.column_stack(shown)
