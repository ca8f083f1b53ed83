"""The percentile and exponential principles: the least premium that makes a loss acceptable."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError
from domain.premium.contract import Contract
from domain.premium.far_years import FarYears
from domain.premium.losses import chance_of_loss, least
from domain.premium.outcomes import Outcomes, Points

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

    def years_needed(self, far: FarYears) -> float:
        return far.for_weights((far.alive >= self.loss_probability).astype(float))

    def load(self, outcomes: Outcomes) -> Loaded:
        ends = outcomes.ends

        def acceptable(losses: Floats) -> bool:
            chance = chance_of_loss(losses, ends.probabilities)
            return chance <= self.loss_probability * (1 + 1e-12)

        return _least_premiums(acceptable, ends, outcomes.contract, "loss_probability")


@dataclass(frozen=True)
class Exponential:
    """`E[exp(risk_aversion x loss)] = 1`, where `risk_aversion` is per unit of money."""

    risk_aversion: float

    def years_needed(self, far: FarYears) -> float:
        return far.for_aversion(self.risk_aversion)

    def load(self, outcomes: Outcomes) -> Loaded:
        points = outcomes.points

        def acceptable(losses: Floats) -> bool:
            # Beyond this exponent the least likely outcome already outweighs all others.
            disutility = np.expm1(np.minimum(self.risk_aversion * losses, 600.0))
            return float(points.probabilities @ disutility) <= 0

        return _least_premiums(acceptable, points, outcomes.contract, "risk_aversion")


def _least_premiums(
    acceptable: Callable[[Floats], bool], points: Points, contract: Contract, name: str
) -> Loaded:
    """The single premium is that for the benefits, among them any loaded premiums returned."""
    kept = points.annuities - points.refunds
    if kept.min() < -1e-9 * points.annuities.max():
        message = (
            "At this negative interest, premiums that are returned cost more than they brought "
            "in, so a higher premium can raise the loss. Use a distortion, or no return_of_premium."
        )
        raise InputError(message, "type")
    benefits, kept = points.benefits, np.maximum(kept, 0.0)
    most = _MOST_LOAD * benefits.max()
    if not acceptable(benefits - most * kept):
        raise InputError(_why_no_premium(contract, name), name)
    annual = least(lambda premium: acceptable(benefits - premium * kept), most)
    paid_out = points.paid_out(annual)
    return Loaded(least(lambda premium: acceptable(paid_out - premium), paid_out.max()), annual)


def _why_no_premium(contract: Contract, name: str) -> str:
    if contract.premium_pattern is None and not contract.product.return_of_premium:
        return (
            "No continuous premium meets this, as a death just after issue comes before any has "
            f"been paid. Ease {name}, or use the discrete or the semi_continuous method."
        )
    return (
        "No premium meets this, as a claim can come when next to no premium has been paid and "
        f"kept. Ease {name}, or check premium_pattern, return_of_premium and the method."
    )
