"""Models of a fund's returns. `mu` and `sigma` describe one period's log return."""

import math
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, Notice
from domain.unit_linked.accumulation import LognormalMixture

_MOST_PLAUSIBLE_DRIFT = 0.4
_MOST_PLAUSIBLE_VOLATILITY = 0.8


@dataclass(frozen=True)
class Lognormal:
    """Log returns are independent and normal."""

    mu: float
    sigma: float
    periods_per_year: int

    def accumulation(self, periods: int) -> LognormalMixture:
        mean, variance = periods * self.mu, periods * self.sigma**2
        return LognormalMixture(np.ones(1), np.array([mean]), np.array([variance]))


@dataclass(frozen=True)
class Fixed:
    """The same effective yearly `rate` in every year. A period is a year."""

    rate: float

    @property
    def periods_per_year(self) -> int:
        return 1

    def accumulation(self, periods: int) -> LognormalMixture:
        return Lognormal(math.log1p(self.rate), 0.0, 1).accumulation(periods)


@dataclass(frozen=True)
class RegimeSwitching:
    """RSLN-2: a Markov chain, started from its stationary distribution, picks each period's regime.

    `p12` is the chance of leaving regime 1 after a period, `p21` that of leaving regime 2.
    """

    mu1: float
    sigma1: float
    p12: float
    mu2: float
    sigma2: float
    p21: float
    periods_per_year: int

    def __post_init__(self) -> None:
        if self.p12 + self.p21 == 0:
            message = (
                "With p12 and p21 both 0, nothing says which regime holds. Give either above 0, "
                "or use the lognormal model."
            )
            raise InputError(message, "p21")

    @property
    def stationary(self) -> Floats:
        """The long-run share of periods in each regime."""
        switching = self.p12 + self.p21
        return np.array([self.p21 / switching, self.p12 / switching])

    def sojourns(self, periods: int, start: Floats) -> Floats:
        """`[k, regime]`: the chance that `k` of these periods are in regime 1, and the regime next.

        `start` holds the chances of each regime in the first period.
        """
        first, second = np.zeros((2, periods + 1))
        first[0], second[0] = start
        for done in range(1, periods + 1):
            counted, uncounted = np.append(0.0, first[:done]), second[: done + 1]
            first[: done + 1] = counted * (1 - self.p12) + uncounted * self.p21
            second[: done + 1] = counted * self.p12 + uncounted * (1 - self.p21)
        return np.column_stack([first, second])

    def log_moments(self, periods: int) -> tuple[Floats, Floats]:
        """The mean and variance of the total log return, given 0, 1, ... periods in regime 1."""
        first = np.arange(periods + 1.0)
        second = periods - first
        means = first * self.mu1 + second * self.mu2
        return means, first * self.sigma1**2 + second * self.sigma2**2

    def accumulation(self, periods: int) -> LognormalMixture:
        weights = self.sojourns(periods, self.stationary).sum(axis=1)
        means, variances = self.log_moments(periods)
        weights /= weights.sum()  # rounding adds up over thousands of periods
        possible = weights > 0
        return LognormalMixture(weights[possible], means[possible], variances[possible])


ReturnModel = Fixed | Lognormal | RegimeSwitching


def yearly_log_return(model: ReturnModel) -> tuple[float, float]:
    """The mean and standard deviation of a year's log return: its drift and its volatility."""
    year = model.accumulation(model.periods_per_year)
    drift = float(year.weights @ year.means)
    return drift, math.sqrt(year.weights @ (year.variances + (year.means - drift) ** 2))


def plausibility(model: ReturnModel, advice: str) -> list[Notice]:
    """Returns that no fund sustains nearly always come from a slip in units."""
    drift, volatility = yearly_log_return(model)
    if abs(drift) <= _MOST_PLAUSIBLE_DRIFT and volatility <= _MOST_PLAUSIBLE_VOLATILITY:
        return []
    message = (
        f"A year's log return has a mean of {drift:.0%} and a volatility of {volatility:.0%}, "
        f"which few funds sustain. {advice}"
    )
    return [Notice("implausible_returns", message)]
