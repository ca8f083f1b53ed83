"""The exact distribution of an accumulation factor: what 1 invested now will have grown to."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats

# Logarithms this close are one value, so that a certain 1.08 is "at most 1.08" despite rounding.
_SAME_LOG = 1e-13


@dataclass(frozen=True, eq=False)
class LognormalMixture:
    """With each of `weights`, the factor's logarithm is normal with that mean and variance.

    A figure too large for a float comes out as infinity or NaN.
    """

    weights: Floats
    means: Floats
    variances: Floats

    def probabilities(self, thresholds: Floats) -> Floats:
        """The chance that the factor is at most each threshold above 0."""
        return np.array([self._up_to(level) for level in np.log(thresholds)])

    def quantiles(self, shares: Floats) -> Floats:
        """The least factor that is not exceeded with each probability, strictly within (0, 1)."""
        with np.errstate(over="ignore"):
            factors: Floats = np.exp([self._log_quantile(share) for share in shares])
        return factors

    def moments(self) -> Floats:
        """The factor's mean and standard deviation."""
        from scipy.special import logsumexp

        log_means, log_weights = self.means + self.variances / 2, np.log(self.weights)
        log_mean = logsumexp(log_means + log_weights)
        with np.errstate(over="ignore", invalid="ignore"):
            # Within and between the components: a difference of raw moments would cancel.
            ratios = np.exp(log_means - log_mean)
            spread = self.weights @ (ratios**2 * np.expm1(self.variances) + (ratios - 1) ** 2)
            moments: Floats = np.exp(log_mean) * np.array([1.0, np.sqrt(spread)])
        return moments

    def _up_to(self, level: float) -> float:
        from scipy.special import ndtr

        gaps = level - self.means
        certain = np.where(gaps >= -_SAME_LOG, np.inf, -np.inf)
        scores = np.divide(gaps, np.sqrt(self.variances), out=certain, where=self.variances > 0)
        return min(float((self.weights * ndtr(scores)).sum()), 1.0)

    def _log_quantile(self, share: float) -> float:
        from scipy.optimize import bisect
        from scipy.special import ndtri

        each = self.means + np.sqrt(self.variances) * ndtri(share)
        low, high = float(each.min()), float(each.max())
        if low == high:
            return low

        def side(level: float) -> float:
            """Only a sign, as a regime without volatility makes the distribution jump."""
            return 1.0 if self._up_to(level) >= share else -1.0

        return float(bisect(side, low - 1, high + 1, xtol=1e-14))
