"""What adds up over policies. The last axis is the portfolio's calendar, as far as it is used."""

from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from domain.arrays import Floats
from domain.fuzzy.extension import nested
from domain.fuzzy.triangle import LEVELS
from domain.interest.extremes import value_range
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.disclosures import YEARS_DISCLOSED

CORNERS = 2 * len(LEVELS)


@dataclass(frozen=True, eq=False)
class Totals:
    premiums: Floats
    """Expected, at the likeliest multipliers."""
    benefits: Floats
    """Likewise."""
    corners: Floats
    """`[(low, high) x level, time]`: expected net flows, all multipliers at one end of the cut."""
    simulated: Floats
    """`[path, time]`: net flows."""
    stressed: Floats
    """The price under each stress of life expectancy."""
    simulated_with_error: Floats | None = None
    """Like `simulated`, with an error in mortality on each path."""
    premiums_if_no_deaths: Floats | None = None
    """By year. Totals saved by release 0.1.0 lack these last two, and so does any sum with them."""

    @classmethod
    def zero(cls, assumed: Assumptions, moments: int = 1) -> Self:
        by_path = partial(np.zeros, (assumed.paths, moments), order="F")  # as `deaths` fills it
        return cls(
            np.zeros(moments),
            np.zeros(moments),
            np.zeros((CORNERS, moments)),
            by_path(),
            np.zeros(assumed.expectancy_stresses),
            None if assumed.mortality_factors is None else by_path(),
            np.zeros(YEARS_DISCLOSED),
        )

    def __add__(self, other: "Totals") -> "Totals":
        both = ((name, mine, vars(other)[name]) for name, mine in vars(self).items())
        return Totals(**{name: _sum(x, y) for name, x, y in both if not (x is None or y is None)})

    def times(self, assumed: Assumptions) -> Floats:
        """The time of each moment of the calendar that is in use, in years from now."""
        return assumed.months[: len(self.premiums)] / 12

    def cuts(self, assumed: Assumptions) -> Floats:
        """The alpha-cuts of the portfolio's price, as `[(low, high), level]`.

        All policies are discounted at the same rate. So this can be narrower than the sum of their
        own cuts, whose ends may lie at different rates.
        """
        ranges = value_range(self.times(assumed), self.corners, assumed.rate_cuts)
        return nested(ranges.reshape(CORNERS, CORNERS).diagonal().reshape(2, -1).copy())


def _sum(first: Floats, second: Floats) -> Floats:
    shorter, longer = sorted((first, second), key=lambda each: each.shape[-1])
    total = longer.copy()
    total[..., : shorter.shape[-1]] += shorter
    return total
