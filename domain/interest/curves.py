"""Discount curves: what 1 paid at a later time is worth now."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from domain.arrays import Floats
from domain.interest.flat import discount_factors


class Curve(Protocol):
    def factors(self, times: Floats) -> Floats:
        """Discount factors in the shape of `times`, which are in years from now."""


@dataclass(frozen=True)
class FlatCurve:
    """One effective yearly rate."""

    rate: float

    def factors(self, times: Floats) -> Floats:
        return discount_factors(times, self.rate)


@dataclass(frozen=True, eq=False)
class StepCurve:
    """A force of interest, per year, for each of the steps of a year in turn; the last goes on."""

    forces: Floats
    steps_per_year: int = 1

    def factors(self, times: Floats) -> Floats:
        steps = times * self.steps_per_year
        step = np.minimum(steps.astype(np.int64), len(self.forces) - 1)
        before = self.forces.cumsum() - self.forces
        total: Floats = before[step] + self.forces[step] * (steps - step)
        return np.exp(-total / self.steps_per_year)


def by_year(rates: Sequence[float]) -> Curve:
    """From the effective rate of each year in turn; the last one goes on."""
    return FlatCurve(rates[0]) if len(set(rates)) == 1 else StepCurve(np.log1p(rates))
