"""What a policy pays and collects, as it depends on the time of death.

`Z` is the present value of the benefits, and `Y` that of a premium of 1 a year.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from domain.arrays import Floats, Ints
from domain.premium.contract import Method, paid_on_dates
from domain.premium.policy import Policy
from domain.premium.quadrature import gauss, over_time
from domain.premium.status import MOMENT
from domain.premium.valuation import Valuation
from domain.statistics import Distribution

_LEAST_CELLS_A_YEAR, _LEAST_CELLS = 192, 4000
_FIRST_YEAR = np.geomspace(MOMENT, 1, 2000, endpoint=False)
_MOMENT_POINTS = 3
_IMPOSSIBLE = 1e-100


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
        edges = np.unique(np.concatenate([*dates, *extra]))
        alive = np.minimum.accumulate(policy.status.curve(edges))
        if years != contract.product.end:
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
        return np.flatnonzero(self.probabilities > _IMPOSSIBLE)

    def periods_before(self, frequency: int) -> Ints:
        """How many whole periods of `1 / frequency` years are over when each cell starts."""
        return ((self.edges + self.widths / 2) * frequency + 1e-10).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Points:
    """Times of death that stand for all others: their moments are those of the true ones."""

    years: Ints
    """Of death, from 0; survivors have the length of the cover."""
    probabilities: Floats
    benefits: Floats
    annuities: Floats

    def loss(self, premium: float) -> Distribution:
        return Distribution(self.benefits - premium * self.annuities, self.probabilities)


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Under any method but `discrete`, the cells must be fine."""

    valuation: Valuation
    method: Method
    cells: Cells

    @classmethod
    def of(cls, valuation: Valuation) -> Self:
        method = valuation.policy.contract.method
        return cls(valuation, method, Cells.of(valuation.policy, fine=method != "discrete"))

    def at(self, cells: Ints, shares: Floats | float) -> tuple[Floats, Floats]:
        """`Z` and `Y` for deaths that come this share of the way through these cells."""
        starts = self.cells.edges[cells]
        spans = shares * self.cells.widths[cells]
        benefits, annuities = self._dated_benefits[cells], self._premiums_before[cells]
        if self.method != "discrete":
            factors = self.valuation.curve.factors(starts + spans)
            benefits = benefits + self._death_benefits[cells] * factors
        if not paid_on_dates(self.method):
            annuities = annuities + self._stream(starts, spans)
        return benefits, annuities

    @cached_property
    def points(self) -> Points:
        cells, shares = self.cells.possible, np.zeros(len(self.cells.possible))
        weights = self.cells.probabilities[cells]
        if self.method != "discrete":
            shares = self._typical_shares()[cells].ravel()
            cells, weights = cells.repeat(2), weights.repeat(2) / 2
        return Points(self.cells.periods_before(1)[cells], weights, *self.at(cells, shares))

    def _typical_shares(self) -> Floats:
        """`[cell, 2]`: the mean time of death in a cell, less and plus its standard deviation."""
        cells, (places, weights) = self.cells, gauss(_MOMENT_POINTS)
        times, _ = over_time(np.append(cells.edges, cells.edges[-1]), _MOMENT_POINTS)
        alive = self.valuation.policy.status.curve(times.ravel()).reshape(times.shape)
        later = alive - (cells.alive - cells.probabilities)[:, None]
        later = np.clip(later / np.maximum(cells.probabilities, _IMPOSSIBLE)[:, None], 0, 1)
        mean = later @ weights
        deviation = np.sqrt(np.maximum(later @ (2 * places * weights) - mean**2, 0))
        deviation = np.minimum(deviation, np.minimum(mean, 1 - mean))
        return np.column_stack([mean - deviation, mean + deviation])

    @cached_property
    def _death_benefits(self) -> Floats:
        """The amount that a death in each cell claims."""
        policy = self.valuation.policy
        product = policy.contract.product
        amounts = product.amounts(policy.years) * (product.type != "annuity")
        return np.append(amounts, 0.0)[self.cells.periods_before(1)]

    @cached_property
    def _dated_benefits(self) -> Floats:
        """The part of `Z` that does not depend on the moment of death within a cell."""
        policy = self.valuation.policy
        product = policy.contract.product
        if product.type == "annuity":
            amounts = product.amounts(policy.years)
            return self._instalments(amounts, product.frequency, product.in_arrears)
        values = np.zeros(len(self.cells.edges))
        if self.method == "discrete":
            due = (self.cells.periods_before(product.frequency) + 1) / product.frequency
            values = self._death_benefits * self.valuation.curve.factors(due)
        at_end = self.valuation.curve.factors(self.cells.edges[-1:])
        values[-1:] = product.maturity(policy.years) * at_end
        return values

    @cached_property
    def _premiums_before(self) -> Floats:
        """`Y` for a death at the start of each cell."""
        policy = self.valuation.policy
        if paid_on_dates(self.method):
            amounts = np.ones(policy.premium_years)
            return self._instalments(amounts, policy.contract.premium_frequency)
        return np.append(0.0, self._stream(self.cells.edges, self.cells.widths)[:-1].cumsum())

    def _instalments(self, by_year: Floats, frequency: int, in_arrears: bool = False) -> Floats:
        """The present value of those that fell due before a death in each cell."""
        periods = np.arange(len(by_year) * frequency)
        factors = self.valuation.curve.factors((periods + in_arrears) / frequency)
        totals = np.append(0.0, (by_year[periods // frequency] / frequency * factors).cumsum())
        return totals.take(self.cells.periods_before(frequency) + (not in_arrears), mode="clip")

    def _stream(self, starts: Floats, spans: Floats) -> Floats:
        """The present value of the premium that flows in over each short span."""
        places, weights = gauss(2)
        valuation = self.valuation
        factors = weights @ valuation.curve.factors(starts + spans * places[:, None])
        paying = starts < valuation.policy.premium_years
        values: Floats = valuation.premium_scale(self.method) * paying * spans * factors
        return values
