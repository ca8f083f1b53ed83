"""How much longer the lives that are left would live, under a factor on their mortality."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.compiled import compiled
from domain.fuzzy.triangle import Triangle
from domain.mortality.expectancy import mean_months
from domain.mortality.lives import Lives, month_times

_SAME_CHANCE = 1e-15


@dataclass(frozen=True, eq=False)
class Survivors:
    """A batch of lives as of the study's end, with their likeliest multipliers."""

    lives: Lives
    multipliers: Floats

    def summed_months(self, factors: Floats) -> Floats:
        """For each factor `f`, the sum of their mean life expectancies under `S^f`."""
        years = self.lives.horizon(float(self.multipliers.min() * factors.min()))
        curves = self.lives.survival(month_times(years), self.multipliers[:, None])[:, :, 0]
        sums = np.zeros((len(factors), curves.shape[1]))
        _add_powers(np.ascontiguousarray(curves), factors, sums)
        return len(curves) * mean_months(sums / len(curves))


@compiled
def _add_powers(curves: Floats, factors: Floats, sums: Floats) -> None:
    """Add each `curves[life, month]`, raised to each factor, to `sums[factor, month]`.

    The chance of living through a month mostly holds for a year, and is raised only as it changes.
    """
    alive, powers = np.empty(len(factors)), np.empty(len(factors))
    for curve in curves:
        before, known_chance = 1.0, np.inf
        alive.fill(1.0)
        for month in range(len(curve)):
            if curve[month] <= 0.0:
                break
            before, chance = curve[month], curve[month] / before
            if abs(chance - known_chance) > _SAME_CHANCE * chance:
                known_chance = chance
                for k in range(len(factors)):
                    powers[k] = chance ** factors[k]
            for k in range(len(factors)):
                alive[k] *= powers[k]
                sums[k, month] += alive[k]


def life_expectancy_factor(
    batches: Sequence[Survivors], mortality: Triangle, threads: Executor
) -> Triangle | None:
    """How many times as long the survivors live under each corner of the factor on mortality."""
    if not batches:
        return None
    factors = np.array([1.0, *mortality.corners])
    months = np.sum(list(threads.map(lambda x: x.summed_months(factors), batches)), axis=0)
    return Triangle(*np.sort(months[1:] / months[0]).tolist())
