"""The life, or the two lives, on which a policy rests, seen as one survival curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.mortality.ageless import never_ages
from domain.mortality.insured import Insured
from domain.mortality.lives import PaysOn, joint_survival

# Long enough for a survival curve to tell from no time at all, and too short to be worth anything.
MOMENT = 1e-9
NEGLIGIBLE = 1e-18
_GENTLE_HAZARD = 4.0
# Three seconds, in months. Two knots that are closer than this are taken as one.
_SAME_KNOT = 1e-6


@dataclass(frozen=True, eq=False)
class Status:
    """The insured lives, and the death that ends the policy.

    Where a method takes multipliers, they have the axes `[scenario, life]`.
    """

    insureds: Sequence[Insured]
    pays_on: PaysOn = "second_death"
    least_years: int = 0
    """The lives are followed for at least this long, however few are left."""

    @property
    def likeliest(self) -> Floats:
        return np.array([[insured.multiplier.mode for insured in self.insureds]])

    def survival(self, times: Floats, multipliers: Floats) -> Floats:
        """`[time, scenario]`: the chance that the death which pays is still to come."""
        first, *second = self._each_survival(times, multipliers)
        return joint_survival(first, second[0], self.pays_on) if second else first

    def curve(self, times: Floats) -> Floats:
        """Survival at ascending times, on the likeliest mortality."""
        return self.survival(times, self.likeliest)[:, 0]

    def each_life(self) -> list["Status"]:
        return [Status([insured]) for insured in self.insureds]

    def share_paid(self, times: Floats, multipliers: Floats, survivor_share: float) -> Floats:
        """`[time, scenario]`: the expected part of an annuity on two lives that is being paid.

        It is paid in full while the first is alive, and in `survivor_share` to the second alone.
        """
        first, second = self._each_survival(times, multipliers)
        return first + survivor_share * second * (1 - first)

    def horizon(self) -> int:
        """The whole years from now within which the death that pays has surely come.

        A life on a law is followed as if its multiplier were half as large. A late reserve is for a
        policy that is still in force then, so it needs years that add nothing to today's price.
        """
        each = [_horizon(insured) for insured in self.insureds]
        return max(self.least_years, min(each) if self.pays_on == "first_death" else max(each))

    def knots(self, years: int) -> Floats:
        """The times from 0 to `years` at which survival may bend, or drop at once.

        These are the policy's anniversaries, and those of each life's selection. The two differ
        at a fractional age, and after a life expectancy report.
        """
        lags = [0.0]
        for insured in self.insureds:
            lag = round(-12 * float(insured.life.elapsed[0]) % 12, 11)
            if all(abs(lag - other) > _SAME_KNOT for other in [*lags, 12]):
                lags.append(lag)
        months = np.add.outer(12 * np.arange(years), sorted(lags))
        return np.append(months / 12, years)

    def panels(self, years: int, multipliers: Floats) -> Floats:
        """Cut the years into panels, and give the times in years at which they start and end.

        Within a panel, survival in every scenario is smooth enough for one Gauss rule to integrate.
        The panels run from knot to knot, and are halved where mortality is steep.
        """
        knots = self.knots(years)
        starts, widths = knots[:-1], np.diff(knots)
        forces = np.zeros(len(starts))
        for curve in self._each_survival(np.add.outer(starts, [0, MOMENT]).ravel(), multipliers):
            before, after = curve[::2], curve[1::2]
            gone = (before - after) / np.maximum(before, NEGLIGIBLE)
            # A drop to zero is over at once, and needs no finer look.
            forces = np.maximum(forces, np.where(after > 0, gone / MOMENT, 0.0).max(axis=1))
        halvings = np.ceil(np.log2(np.maximum(forces * widths / _GENTLE_HAZARD, 1.0)))
        halvings[0] = max(halvings[0], 2)  # a short rate can move as fast, just after issue
        finer = [
            starts[at] + widths[at] / 2 ** np.arange(1, halvings[at] + 1)
            for at in np.flatnonzero(halvings)
        ]
        return np.sort(np.concatenate([knots, *finer]))

    def _each_survival(self, times: Floats, multipliers: Floats) -> list[Floats]:
        return [
            insured.life.survival(times, multipliers[None, :, index])[0]
            for index, insured in enumerate(self.insureds)
        ]


def _horizon(insured: Insured) -> int:
    years = insured.life.horizon(insured.multiplier.low / 2)
    if not never_ages(insured.life):
        return years
    # The last year followed must be the one that closes the curve, however long ago selection was.
    return min(years, math.ceil(insured.life.closing_times()[0]) + 1)
