"""Distorted premiums, after Pichler (2015): by distorted probabilities and by outcomes."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import InputError, Notice
from domain.premium.distortions import Distortion
from domain.premium.equivalence import LEAST_KEPT
from domain.premium.far_years import FarYears
from domain.premium.outcomes import Points

Order = Literal["loss", "lifetime"]
_MOST_STEPS = 100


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

    def years_needed(self, far: FarYears) -> float:
        return far.for_weights(self.distortion.weight(far.alive), self.order == "lifetime")

    def with_refunds(self, points: Points, annuity_factor: float) -> Points:
        """The same points, with the loaded premiums that are returned counted as benefits.

        The loaded premium `P` solves `P x annuity_factor = H(Z + P R)`, where `H` is the distorted
        mean. With the weights held, that is linear in `P`; the weights are then ranked again. As
        `H` is convex, these steps rise to the least solution, or show that there is none.
        """
        if not np.any(points.refunds):
            return points
        annual = 0.0
        for _ in range(_MOST_STEPS):
            *_, weights = self._ranked(points.paid_out(annual), points.probabilities)
            kept = annuity_factor - float(np.sum(weights * points.refunds))
            if kept < LEAST_KEPT * annuity_factor:
                message = (
                    "Under this distortion the premiums returned weigh as much as those paid, so "
                    "no premium is enough. Ease the distortion, or remove return_of_premium."
                )
                raise InputError(message, "distortion")
            before, annual = annual, float(weights @ points.benefits) / kept
            if annual <= before * (1 + 1e-13):
                break
        return replace(points, benefits=points.paid_out(annual), refunds=0.0)

    def premium(self, points: Points) -> DistortedPremium:
        values, probabilities = points.benefits, points.probabilities
        levels, ranks, tails, distorted = self._ranked(values, probabilities)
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

    def _ranked(self, values: Floats, probabilities: Floats) -> tuple[Floats, Ints, Floats, Floats]:
        """Put the outcomes in order, and weigh them.

        Gives the levels in that order, each outcome's rank among them, the chance of reaching
        each level, and each outcome's distorted probability.
        """
        levels, ranks = values, np.arange(len(values))
        if self.order == "loss":
            levels, ranks = np.unique(values, return_inverse=True)
        masses = np.bincount(ranks, probabilities)
        tails = np.minimum(masses[::-1].cumsum()[::-1], 1.0)
        tails[0] = 1.0
        # Equal outcomes share their weight in proportion to their probabilities.
        weights = -np.diff(self.distortion.weight(tails), append=0.0)
        return levels, ranks, tails, probabilities * (weights / masses)[ranks]

    def _distorted_outcomes(self, levels: Floats, above: Floats) -> Floats:
        """The distorted amount of each outcome, which is Pichler's function `h`.

        Its mean under the true probabilities is the distorted premium. `levels` are the outcomes in
        ascending order, and `above` is the chance of exceeding each but the last.
        """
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
