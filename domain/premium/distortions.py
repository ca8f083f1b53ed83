"""Distortions: densities `sigma` on [0, 1] that give more weight to the worse outcomes.

Each is written in terms of the tail `s = 1 - u`, which keeps its digits where the weight is.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.polynomial import polynomial

from domain.arrays import Floats
from domain.errors import InputError


class Distortion(Protocol):
    def density(self, tails: Floats) -> Floats:
        """`sigma(1 - s)`, for `0 < s <= 1`."""

    def weight(self, tails: Floats) -> Floats:
        """`tau(1) - tau(1 - s)`: the weight of the worst share `s` of outcomes."""


@dataclass(frozen=True)
class Polynomial:
    """The coefficients of `sigma(u)`, constant first."""

    coefficients: Sequence[float]

    def __post_init__(self) -> None:
        if self.coefficients[0] < 0:
            raise InputError("A distortion is never negative; give a constant of 0 or more.")
        sigma = polynomial.Polynomial(self.coefficients)
        rounding = 1e-12 * np.abs(sigma.coef).max()
        bends = sigma.deriv(2).trim(rounding).roots().real
        places = np.append(np.clip(bends, 0, 1), [0.0, 1.0])
        slopes = sigma.deriv()(places)
        if slopes.min() < -rounding:
            raise InputError(
                f"This density falls at u = {places[slopes.argmin()]:.3g}. A distortion must never "
                "fall on [0, 1], or it would favour the smaller losses."
            )

    def density(self, tails: Floats) -> Floats:
        return np.asarray(polynomial.polyval(1 - tails, self.coefficients), float)

    def weight(self, tails: Floats) -> Floats:
        # 1 - u^(k+1) is s (1 + u + ... + u^k), which has no cancellation.
        terms = np.array(self.coefficients) / np.arange(1, len(self.coefficients) + 1)
        weight: Floats = tails * polynomial.polyval(1 - tails, terms[::-1].cumsum()[::-1])
        return weight


@dataclass(frozen=True)
class CteMixture:
    """A weighted sum of conditional tail expectations, at levels in [0, 1)."""

    levels: Sequence[float]
    weights: Sequence[float]

    def __post_init__(self) -> None:
        if len(self.levels) != len(self.weights):
            raise InputError(f"Give one weight for each level: {len(self.levels)}.", "weights")

    def density(self, tails: Floats) -> Floats:
        shares = 1 - np.array(self.levels)
        density: Floats = (tails[:, None] <= shares) @ (np.array(self.weights) / shares)
        return density

    def weight(self, tails: Floats) -> Floats:
        covered = np.minimum(tails[:, None] / (1 - np.array(self.levels)), 1)
        weight: Floats = covered @ np.array(self.weights)
        return weight


@dataclass(frozen=True)
class Wang:
    """`tau(u) = Phi(Phi^-1(u) - shift)`, for a shift of 0 or more."""

    shift: float

    def density(self, tails: Floats) -> Floats:
        from scipy.special import ndtri

        scores = np.minimum(ndtri(tails), 40.0)  # infinite at 1, which a shift of 0 cannot take
        density: Floats = np.exp(-self.shift * scores - self.shift**2 / 2)
        return density

    def weight(self, tails: Floats) -> Floats:
        from scipy.special import ndtr, ndtri

        return ndtr(ndtri(tails) + self.shift)


@dataclass(frozen=True)
class ProportionalHazard:
    """`tau(u) = 1 - (1 - u)^power`, for a power in (0, 1]."""

    power: float

    def density(self, tails: Floats) -> Floats:
        return self.power * tails ** (self.power - 1)

    def weight(self, tails: Floats) -> Floats:
        return tails**self.power
