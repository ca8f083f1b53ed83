"""Premiums estimated from simulated lifetimes, to set beside the exact ones."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import InputError, Notice, within
from domain.premium.cells import Cells
from domain.premium.contract import Method
from domain.premium.equivalence import LEAST_KEPT, balance
from domain.premium.outcomes import Outcomes
from domain.premium.valuation import Valuation
from domain.statistics import SampleMean

_PAIRS_A_BLOCK = 50_000
_FEW_CLAIMS = 30


@dataclass(frozen=True)
class Estimates:
    single: SampleMean
    annuity_factor: SampleMean
    annual: SampleMean


@dataclass(frozen=True)
class Simulation:
    draws: int
    by_method: Mapping[Method, Estimates]
    notices: list[Notice]


class Tally:
    """Running moments of independent draws of `(Z, Y, R)`, measured from the first block's mean.

    These are the present values of the benefits, of a premium of 1 a year, and of what is
    returned of that premium.
    """

    def __init__(self) -> None:
        self._count, self._near = 0, np.zeros(3)
        self._sums, self._products = np.zeros(3), np.zeros((3, 3))

    def add(self, draws: Floats) -> None:
        """`[(Z, Y, R), draw]`. Where no premium is returned, leave out `R`."""
        rows = slice(len(draws))
        if not self._count:
            self._near[rows] = draws.mean(axis=1)
        offsets = draws - self._near[rows, None]
        self._count += draws.shape[1]
        self._sums[rows] += offsets.sum(axis=1)
        self._products[rows, rows] += offsets @ offsets.T

    def estimates(self) -> Estimates:
        """The yearly premium is a ratio of means, so its error is by the delta method."""
        offset = self._sums / self._count
        covariance = (self._products / self._count - np.outer(offset, offset)) / (self._count - 1)
        benefits, annuity, refunds = (self._near + offset).tolist()
        if annuity - refunds <= LEAST_KEPT * annuity:
            raise InputError("These few draws leave the insurer no premium; ask for more.")

        def estimate(mean: float, slopes: Floats) -> SampleMean:
            return SampleMean(mean, max(float(slopes @ covariance @ slopes), 0.0) ** 0.5)

        single, annual = balance(benefits, annuity, refunds)
        of_benefits, of_annuity, of_refunds = np.eye(3)
        of_annual = np.array([1, -annual, annual]) / (annuity - refunds)
        return Estimates(
            estimate(single, of_benefits + annual * of_refunds + refunds * of_annual),
            estimate(annuity, of_annuity),
            estimate(annual, of_annual),
        )


@dataclass(frozen=True, eq=False)
class _Deaths:
    """The cell in which each drawn policy ends, and the share of that cell."""

    cells: Ints
    shares: Floats
    first_cells: Ints | None = None
    """With a survivor's share: the cell in which the first insured dies."""

    def values(self, outcomes: Outcomes) -> Floats:
        """`[(Z, Y, R), draw]`, without `R` where no premium is returned."""
        benefits, annuities = outcomes.at(self.cells, self.shares)
        if self.first_cells is not None:
            benefits = benefits - (
                outcomes.reducible[self.cells] - outcomes.reducible[self.first_cells]
            )
        if not outcomes.contract.product.return_of_premium:
            return np.stack([benefits, annuities])
        return np.stack([benefits, annuities, outcomes.refunds_at(self.cells, self.shares)])


def simulate(valuation: Valuation, draws: int, seed: int) -> Simulation:
    """Estimate the premiums of every method from the same simulated lifetimes.

    Lifetimes are drawn in antithetic pairs, so an odd number of draws is rounded up.
    """
    policy, cells = valuation.policy, Cells.of(valuation.policy, fine=True)
    outcomes = {method: Outcomes(valuation, method, cells) for method in valuation.by_method}
    curves = cells.of_each_life(policy) if policy.pays_survivor_less else [cells]
    tallies = {method: Tally() for method in outcomes}
    generator, pairs, claims = np.random.default_rng(seed), (draws + 1) // 2, 0
    for done in range(0, pairs, _PAIRS_A_BLOCK):
        deaths = _draw(curves, min(_PAIRS_A_BLOCK, pairs - done), generator)
        for method, tally in tallies.items():
            values = deaths.values(outcomes[method])
            tally.add(values.reshape(len(values), 2, -1).mean(axis=1))
        claims += int(np.count_nonzero(values[0]))
    notices = []
    if claims < _FEW_CLAIMS and valuation.net.single > 0:
        message = (
            f"Only {claims} of the simulated lives claimed, so the estimates and their standard "
            "errors are unreliable. Use more draws."
        )
        notices.append(Notice("few_claims", message))
    with within("simulation", "draws"):
        estimates = {method: tally.estimates() for method, tally in tallies.items()}
    return Simulation(2 * pairs, estimates, notices)


def _draw(curves: list[Cells], pairs: int, generator: np.random.Generator) -> _Deaths:
    """Draw antithetic pairs from one curve, or from each of two lives' own."""
    uniforms = [generator.integers(1, 2**53, pairs) / 2**53 for _ in curves]
    # Sorting changes no sum, and makes every look-up run through memory in order.
    uniforms[0].sort()
    (cells, shares), *second = (
        _invert(curve, np.concatenate([uniform, 1 - uniform]))
        for curve, uniform in zip(curves, uniforms, strict=True)
    )
    if not second:
        return _Deaths(cells, shares)
    [(other_cells, other_shares)] = second
    later = (other_cells > cells) | ((other_cells == cells) & (other_shares > shares))
    return _Deaths(np.maximum(cells, other_cells), np.where(later, other_shares, shares), cells)


def _invert(cells: Cells, chances: Floats) -> tuple[Ints, Floats]:
    """The cell, and the share of it, at which survival falls to each chance in (0, 1).

    The whole curve is inverted, so a table, either law and two lives are all drawn alike.
    """
    at = (-cells.alive).searchsorted(-chances, side="right") - 1
    return at, (cells.alive[at] - chances) / cells.probabilities[at]
