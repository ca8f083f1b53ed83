"""Expected payments at points in time: what every premium figure is a present value of."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.interest.curves import Curve


@dataclass(frozen=True, eq=False)
class Flows:
    """Expected `amounts[point, scenario]` at `times`, which belong to policy `years` from 0.

    The points are those of quadrature rules, so only sums over whole years have a meaning.
    """

    times: Floats
    years: Ints
    amounts: Floats

    def __add__(self, other: "Flows") -> "Flows":
        return Flows(
            np.concatenate([self.times, other.times]),
            np.concatenate([self.years, other.years]),
            np.concatenate([self.amounts, other.amounts]),
        )

    def scaled(self, by_year: Floats) -> "Flows":
        return Flows(self.times, self.years, self.amounts * by_year[self.years, None])

    def yearly(self, years: int, curve: Curve | None = None) -> Floats:
        """The first scenario's total in each year; with a curve, its present value."""
        factors = 1.0 if curve is None else curve.factors(self.times)
        return np.bincount(self.years, self.amounts[:, 0] * factors, years).astype(float)
