"""Doubt about a policy's amounts: the carrier may raise its charges, or contest the claim."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import Notice
from domain.fuzzy.triangle import Triangle, cut

_ONE = Triangle.crisp(1.0)
_CHANGE_LIKE = 0.5  # a likeliest factor below this was more often meant as a change


@dataclass(frozen=True)
class Factors:
    """What every premium, and the benefit that is bought, are multiplied by."""

    premium: Triangle = _ONE
    benefit: Triangle = _ONE

    @property
    def inputs(self) -> list[Triangle]:
        """Both factors as inputs of a fuzzy price, or neither if they change nothing."""
        return [] if self is AS_STATED or self == AS_STATED else [self.premium, self.benefit]

    @property
    def modes(self) -> tuple[float, float]:
        return self.premium.mode, self.benefit.mode

    def at_ends(self, levels: Floats) -> Floats:
        """`[(premium, benefit), scenario]`: the buyer's worst at each level, and then the best.

        Neither premiums nor benefits are ever negative, so the extremes of a price lie there.
        """
        premium, benefit = cut(np.array([self.premium.corners, self.benefit.corners]), levels)
        return np.array([premium[::-1].ravel(), benefit.ravel()])

    def notices(self) -> list[Notice]:
        """Flag a factor that looks like a change, such as 0.1 for a rise of 10%."""
        return [
            Notice(
                "small_factor",
                f"The {name}_factor leaves only {mode:.0%} of each {name}. It is a multiple: write "
                "1.1 for a tenth more, or 0.9 for a tenth less.",
            )
            for name, mode in zip(("premium", "benefit"), self.modes, strict=True)
            if mode < _CHANGE_LIKE
        ]


AS_STATED = Factors()
