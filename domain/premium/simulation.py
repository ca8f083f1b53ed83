"""Premiums estimated from simulated lifetimes, to set beside the exact ones."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import Notice
from domain.premium.contract import Method
from domain.premium.outcomes import Cells, Outcomes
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
    """Running moments of independent draws of `(Z, Y)`, measured from the first block's mean."""

    def __init__(self) -> None:
        self._count, self._near = 0, np.zeros(2)
        self._sums, self._products = np.zeros(2), np.zeros((2, 2))

    def add(self, draws: Floats) -> None:
        """`[(Z, Y), draw]`."""
        if not self._count:
            self._near = draws.mean(axis=1)
        offsets = draws - self._near[:, None]
        self._count += draws.shape[1]
        self._sums += offsets.sum(axis=1)
        self._products += offsets @ offsets.T

    def estimates(self) -> Estimates:
        """The yearly premium is a ratio of means, so its error is by the delta method."""
        offset = self._sums / self._count
        covariance = (self._products / self._count - np.outer(offset, offset)) / (self._count - 1)
        single, annuity = (self._near + offset).tolist()

        def estimate(mean: float, *slopes: float) -> SampleMean:
            variance = float(np.array(slopes) @ covariance @ np.array(slopes))
            return SampleMean(mean, max(variance, 0.0) ** 0.5)

        annual = single / annuity
        return Estimates(
            estimate(single, 1, 0),
            estimate(annuity, 0, 1),
            estimate(annual, 1 / annuity, -annual / annuity),
        )


def simulate(valuation: Valuation, draws: int, seed: int) -> Simulation:
    """Every method meets the same lifetimes. An odd number of draws is made up to whole pairs."""
    cells = Cells.of(valuation.policy, fine=True)
    outcomes = {method: Outcomes(valuation, method, cells) for method in valuation.by_method}
    tallies = {method: Tally() for method in outcomes}
    generator, pairs, claims = np.random.default_rng(seed), (draws + 1) // 2, 0
    for done in range(0, pairs, _PAIRS_A_BLOCK):
        # Sorting changes no sum, and makes every look-up run through memory in order.
        uniform = np.sort(generator.integers(1, 2**53, min(_PAIRS_A_BLOCK, pairs - done))) / 2**53
        deaths = _invert(cells, np.concatenate([uniform, 1 - uniform]))
        for method, tally in tallies.items():
            values = np.stack(outcomes[method].at(*deaths))
            tally.add(values.reshape(2, 2, -1).mean(axis=1))
        claims += int(np.count_nonzero(values[0]))
    notices = []
    if claims < _FEW_CLAIMS and valuation.net.single > 0:
        message = (
            f"Only {claims} of the simulated lives claimed, so the estimates and their standard "
            "errors are unreliable. Use more draws."
        )
        notices.append(Notice("few_claims", message))
    estimates = {method: tally.estimates() for method, tally in tallies.items()}
    return Simulation(2 * pairs, estimates, notices)


def _invert(cells: Cells, chances: Floats) -> tuple[Ints, Floats]:
    """The cell, and the share of it, at which survival falls to each chance in (0, 1).

    The whole curve is inverted, so a table, either law and two lives are all drawn alike.
    """
    at = (-cells.alive).searchsorted(-chances, side="right") - 1
    return at, (cells.alive[at] - chances) / cells.probabilities[at]
