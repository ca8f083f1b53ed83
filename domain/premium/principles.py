"""The percentile and exponential principles: the least premium that makes a loss acceptable."""

from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError
from domain.premium.outcomes import Outcomes

# Times the largest benefit. Only a continuous premium can get there, on a death within seconds.
_MOST_LOAD = 1e6


@dataclass(frozen=True)
class Loaded:
    single: float
    annual: float


@dataclass(frozen=True)
class Percentile:
    """The chance of a loss is at most `loss_probability`."""

    loss_probability: float

    def load(self, outcomes: Outcomes) -> Loaded:
        cells = outcomes.cells.possible
        probabilities = outcomes.cells.probabilities[cells]
        benefits, annuities = np.stack([outcomes.at(cells, 0.0), outcomes.at(cells, 1.0)], axis=1)

        def acceptable(losses: Floats) -> bool:
            """Within a cell, the loss runs straight from the one end to the other."""
            losing = np.maximum(losses, 0).sum(axis=0)
            shares = losing / np.maximum(np.abs(losses).sum(axis=0), 1e-300)
            return float(probabilities @ shares) <= self.loss_probability * (1 + 1e-12)

        return _least_premiums(acceptable, benefits, annuities, "loss_probability")


@dataclass(frozen=True)
class Exponential:
    """`E[exp(risk_aversion x loss)] = 1`, where `risk_aversion` is per unit of money."""

    risk_aversion: float

    def load(self, outcomes: Outcomes) -> Loaded:
        points = outcomes.points

        def acceptable(losses: Floats) -> bool:
            # Beyond this exponent the least likely outcome already outweighs all others.
            disutility = np.expm1(np.minimum(self.risk_aversion * losses, 600.0))
            return float(points.probabilities @ disutility) <= 0

        return _least_premiums(acceptable, points.benefits, points.annuities, "risk_aversion")


def _least_premiums(
    acceptable: Callable[[Floats], bool], benefits: Floats, annuities: Floats, name: str
) -> Loaded:
    most = _MOST_LOAD * benefits.max()
    if not acceptable(benefits - most * annuities):
        message = (
            "No continuous premium meets this, as a death just after issue comes before any has "
            f"been paid. Ease {name}, or use the discrete or the semi_continuous method."
        )
        raise InputError(message, name)
    return Loaded(
        _least(lambda premium: acceptable(benefits - premium), most),
        _least(lambda premium: acceptable(benefits - premium * annuities), most),
    )


def _least(enough: Callable[[float], bool], most: float) -> float:
    """Bisection on the bits of a float, which rise with it: exact at a step, and at any scale."""

    def as_float(bits: int) -> float:
        return float(np.int64(bits).view(np.float64))

    candidates = range(int(np.float64(most).view(np.int64)))
    return as_float(bisect_left(candidates, True, key=lambda bits: enough(as_float(bits))))
