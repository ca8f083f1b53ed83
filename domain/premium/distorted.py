"""Distorted premiums, after Pichler (2015): by distorted probabilities and by outcomes."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import InputError, Notice
from domain.premium.distortions import Distortion
from domain.premium.outcomes import Points

Order = Literal["loss", "lifetime"]


@dataclass(frozen=True, eq=False)
class DistortedPremium:
    """The columns are by year of death; a figure that does not exist is NaN."""

    by_probabilities: float
    by_outcomes: float
    years: Ints
    probability: Floats
    distorted_probability: Floats
    loss: Floats
    distorted_loss: Floats
    net_contribution: Floats
    distorted_contribution: Floats


@dataclass(frozen=True)
class Distorted:
    distortion: Distortion
    order: Order = "loss"
    allow_unnormalized: bool = False

    def __post_init__(self) -> None:
        if not (self._is_normalized or self.allow_unnormalized):
            message = (
                f"A distortion must integrate to 1, and this one integrates to {self._total:.10g}. "
                "Rescale it, or set allow_unnormalized to use it as it is."
            )
            raise InputError(message, "distortion")

    def notices(self) -> list[Notice]:
        notices = []
        if not self._is_normalized:
            message = (
                f"The distortion integrates to {self._total:.10g}, not 1, so even a certain "
                "payment is priced at that multiple of its value."
            )
            notices.append(Notice("distortion_unnormalized", message))
        if self.order == "lifetime":
            message = (
                "Outcomes are weighted in order of lifetime, not of loss. That is not a coherent "
                "risk measure, and has no form by outcomes: by_outcomes is null."
            )
            notices.append(Notice("lifetime_order", message))
        return notices

    def premium(self, points: Points) -> DistortedPremium:
        values, probabilities = points.benefits, points.probabilities
        ranks = np.arange(len(values))
        if self.order == "loss":
            levels, ranks = np.unique(values, return_inverse=True)
        masses = np.bincount(ranks, probabilities)
        tails = np.minimum(masses[::-1].cumsum()[::-1], 1.0)
        tails[0] = 1.0
        # Equal outcomes share their weight in proportion to their probabilities.
        weights = -np.diff(self.distortion.weight(tails), append=0.0)
        distorted = probabilities * (weights / masses)[ranks]
        moved = np.full(len(values), np.nan)
        if self.order == "loss":
            moved = self._distorted_outcomes(levels, tails[1:])[ranks]

        years, rows = np.unique(points.years, return_inverse=True)
        chance, distorted_chance, net, by_probabilities, by_outcomes = (
            np.bincount(rows, each).astype(float)
            for each in (
                probabilities,
                distorted,
                probabilities * values,
                distorted * values,
                probabilities * moved,
            )
        )
        return DistortedPremium(
            by_probabilities=float(by_probabilities.sum()),
            by_outcomes=float(by_outcomes.sum()),
            years=years,
            probability=chance,
            distorted_probability=distorted_chance,
            loss=net / chance,
            distorted_loss=by_outcomes / chance,
            net_contribution=net,
            distorted_contribution=by_probabilities,
        )

    def _distorted_outcomes(self, levels: Floats, above: Floats) -> Floats:
        """`h` at the ascending `levels`; `above` is the chance of exceeding each but the last."""
        density = self.distortion.density(above)
        # Kusuoka's measure M, counted from the top: M(1) - M(F).
        beyond = self.distortion.weight(above) - above * density
        first = levels @ -np.diff(beyond, prepend=self._total, append=0.0)
        moved: Floats = first + np.append(0.0, (density * np.diff(levels)).cumsum())
        return moved

    @property
    def _total(self) -> float:
        return float(self.distortion.weight(np.ones(1))[0])

    @property
    def _is_normalized(self) -> bool:
        return abs(self._total - 1) <= 1e-9
