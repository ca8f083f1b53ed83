"""The times at which a policy can end, cut into short spans."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from domain.arrays import Floats, Ints
from domain.premium.policy import Policy
from domain.premium.quadrature import gauss, over_time
from domain.premium.status import MOMENT, Status

IMPOSSIBLE = 1e-100
_LEAST_CELLS_A_YEAR, _LEAST_CELLS = 192, 4000
_FIRST_YEAR = np.geomspace(MOMENT, 1, 2000, endpoint=False)
_MOMENT_POINTS = 3


@dataclass(frozen=True, eq=False)
class Cells:
    """Spans of time with no payment date inside, and the chance of dying in each.

    After them comes one cell of no width, for those who outlive the cover.
    """

    edges: Floats
    alive: Floats
    """At each edge."""

    @classmethod
    def of(cls, policy: Policy, fine: bool) -> Self:
        """Fine cells last two days at most, and far less just after issue."""
        contract, years = policy.contract, policy.years
        frequencies = {contract.premium_frequency, contract.product.frequency}
        extra = []
        if fine:
            frequencies.add(max(_LEAST_CELLS_A_YEAR, _LEAST_CELLS // years))
            knots = policy.status.knots(years)
            extra = [knots, knots[:-1] + MOMENT, _FIRST_YEAR]
        dates = [np.arange(years * each + 1) / each for each in frequencies]
        return cls._between(np.unique(np.concatenate([*dates, *extra])), policy, policy.status)

    def of_each_life(self, policy: Policy) -> list[Self]:
        """The same spans, with the chances of each insured alone."""
        return [self._between(self.edges, policy, each) for each in policy.status.each_life()]

    @classmethod
    def _between(cls, edges: Floats, policy: Policy, status: Status) -> Self:
        alive = np.minimum.accumulate(status.curve(edges))
        if policy.years != policy.contract.product.end:
            alive[-1] = 0.0
        return cls(edges, alive)

    @cached_property
    def widths(self) -> Floats:
        return np.diff(self.edges, append=self.edges[-1])

    @cached_property
    def probabilities(self) -> Floats:
        return -np.diff(self.alive, append=0.0)

    @cached_property
    def possible(self) -> Ints:
        return np.flatnonzero(self.probabilities > IMPOSSIBLE)

    def periods_before(self, frequency: int) -> Ints:
        """How many whole periods of `1 / frequency` years are over when each cell starts."""
        return ((self.edges + self.widths / 2) * frequency + 1e-10).astype(np.int64)

    def typical_shares(self, status: Status) -> Floats:
        """`[cell, 2]`: the mean time of death in a cell, less and plus its standard deviation.

        Both are given as shares of the cell's width.
        """
        places, weights = gauss(_MOMENT_POINTS)
        times, _ = over_time(np.append(self.edges, self.edges[-1]), _MOMENT_POINTS)
        alive = status.curve(times.ravel()).reshape(times.shape)
        later = alive - (self.alive - self.probabilities)[:, None]
        later = np.clip(later / np.maximum(self.probabilities, IMPOSSIBLE)[:, None], 0, 1)
        mean = later @ weights
        deviation = np.sqrt(np.maximum(later @ (2 * places * weights) - mean**2, 0))
        deviation = np.minimum(deviation, np.minimum(mean, 1 - mean))
        return np.column_stack([mean - deviation, mean + deviation])


@dataclass(frozen=True, eq=False)
class Cases:
    """The ways in which a policy can end: the cell of the death that ends it, and its chance.

    A cell comes more than once where the benefits also depend on an earlier death.
    """

    cells: Ints
    probabilities: Floats
    reductions: Floats
    """The present value of the annuity that is withheld after that earlier death."""
