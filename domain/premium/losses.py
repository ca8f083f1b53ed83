"""The distribution of a policy's loss, over the time of death.

Losses come as `[(start, end), case]`: within a case's cell, the loss runs straight from the one
value to the other. Under the discrete method the two are equal.
"""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from domain.arrays import Floats
from domain.premium.outcomes import Outcomes, Points
from domain.premium.tail import settled_spreads
from domain.premium.valuation import Valuation
from domain.statistics import PERCENTS, Distribution

# A loss that is this small a share of the premiums paid is only rounding.
_ROUNDING = 1e-11


def standard_deviations(outcomes: Outcomes) -> tuple[float | None, float | None]:
    """Of the present value of what is paid out, and of the loss; None where there is none.

    Both are at the net premium; but where a premium is charged, the loss is at that, with expenses.
    """
    points, net = outcomes.moment_points, outcomes.valuation.net.annual
    paid_out = Distribution(points.paid_out(net), points.probabilities)
    loss = Distribution(_losses(points, _premium(outcomes.valuation)), points.probabilities)
    has_paid_out, has_loss = settled_spreads(outcomes.valuation.policy, outcomes.valuation.curve)
    return (
        paid_out.standard_deviation if has_paid_out else None,
        loss.standard_deviation if has_loss else None,
    )


def loss_risk(outcomes: Outcomes) -> tuple[float, Floats]:
    """The chance that this same loss is above 0, and its values at `PERCENTS`."""
    ends, premium = outcomes.ends, _premium(outcomes.valuation)
    losses, probabilities = _losses(ends, premium), ends.probabilities
    losses[np.abs(losses) <= _ROUNDING * premium * ends.annuities] = 0.0
    lows, highs = losses.min(axis=0), losses.max(axis=0)

    def percentile(percent: int, at_least: float, at_most: float) -> float:
        """Only the cases that reach between the two bounds need a closer look."""
        near = (highs > at_least) & (lows <= at_most)
        excess, chances = losses[:, near] - at_least, probabilities[near]
        allowed = 1 - percent / 100 - probabilities[lows > at_most].sum() + 1e-14
        return at_least + least(
            lambda rise: chance_of_loss(excess - rise, chances) <= allowed, at_most - at_least
        )

    bounds = (Distribution(each, probabilities).quantiles().tolist() for each in (lows, highs))
    chance = min(chance_of_loss(losses, probabilities), 1.0)
    return chance, np.array(list(map(percentile, PERCENTS, *bounds)))


def chance_of_loss(losses: Floats, probabilities: Floats) -> float:
    """The chance that the loss is above 0, from `losses[(start, end), case]`.

    A case whose loss changes sign counts for the share of its cell in which the loss is positive.
    """
    shares = np.maximum(losses, 0).sum(axis=0) / np.maximum(np.abs(losses).sum(axis=0), 1e-300)
    return float(probabilities @ shares)


def least(enough: Callable[[float], bool], most: float) -> float:
    """The least amount from 0 to `most` that is enough, given that `most` is.

    This bisects the bits of a float, which rise with it, so it is exact at a step and at any scale.
    """

    def as_float(bits: int) -> float:
        return float(np.int64(bits).view(np.float64))

    candidates = range(int(np.float64(most).view(np.int64)))
    return as_float(bisect_left(candidates, True, key=lambda bits: enough(as_float(bits))))


def _premium(valuation: Valuation) -> float:
    charged = valuation.policy.contract.charged_premium
    return valuation.net.annual if charged is None else charged


def _losses(points: Points, premium: float) -> Floats:
    return points.loss(premium).values + points.charged_expenses
