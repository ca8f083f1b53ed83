"""Life expectancy on a constant force of mortality, whose curve has no last age to stop at.

After `LAW_YEARS` from now the force no longer changes, so the rest of the curve has a closed form.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Self

import numpy as np

from domain.arrays import Floats
from domain.mortality.lives import LAW_YEARS, LawLives, Lives, PaysOn, joint_survival, month_times


def never_ages(lives: Lives) -> bool:
    return isinstance(lives, LawLives) and lives.law.b == 0


@dataclass(frozen=True, eq=False)
class OpenCurves:
    """Survival by month for `LAW_YEARS`, then a sum of terms that each fall at a steady rate."""

    monthly: Floats
    """`[row, month]`."""
    shares: Floats
    """`[term, row]`: the terms at the last of those months."""
    forces: Floats
    """`[term, row]`: their rates of fall, per month."""

    @classmethod
    def of(cls, lives: Sequence[Lives], multipliers: Floats, pays_on: PaysOn) -> Self:
        """For the death that pays, of one life or two a row, under `multipliers[row, life]`."""
        each = [cls.of_one(life, multipliers[:, at]) for at, life in enumerate(lives)]
        return reduce(lambda first, second: first._with(second, pays_on), each)

    @classmethod
    def of_one(cls, lives: Lives, multipliers: Floats) -> Self:
        forces = np.ones(len(lives))  # of no effect where nobody is left
        if isinstance(lives, LawLives) and never_ages(lives):
            lasting = multipliers if lives.wear_years is None else 1.0
            forces = lives.law.a * lives.factors[:, -1] * lasting / 12
            lives = lives.followed_for(LAW_YEARS + 1)
        monthly = lives.survival(month_times(LAW_YEARS), multipliers[:, None])[:, :, 0]
        return cls(monthly, monthly[None, :, -1], forces[None])

    def months_begun(self) -> Floats:
        """By row: the sum of the chances of being alive now and at each month's end."""
        # A force that overflows here has left nobody alive.
        with np.errstate(over="ignore"):
            later = (self.shares / np.expm1(self.forces)).sum(axis=0)
        total: Floats = self.monthly.sum(axis=1) + later
        return total

    def late_median(self, row: int) -> float:
        """In months, for a row of which more than half outlive `LAW_YEARS`."""
        from scipy.optimize import brentq

        shares, forces = self.shares[:, row], self.forces[:, row]

        def excess(log_months: float) -> float:
            return float(shares @ np.exp(-forces * math.expm1(log_months))) - 0.5

        return 12 * LAW_YEARS + math.expm1(brentq(excess, 0.0, math.log1p(10 / forces.min())))

    def _with(self, other: Self, pays_on: PaysOn) -> Self:
        monthly = joint_survival(self.monthly, other.monthly, pays_on)
        shares, forces = self.shares * other.shares, self.forces + other.forces
        if pays_on == "second_death":
            shares = np.vstack([self.shares, other.shares, -shares])
            forces = np.vstack([self.forces, other.forces, forces])
        return type(self)(monthly, shares, forces)
