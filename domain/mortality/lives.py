"""Survival curves, for many lives and many multipliers at once.

Every product reads mortality through `Lives.survival`, whose axes are `[life, time, scenario]`.
One quote is a `Lives` with one row.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from domain.arrays import INSTANT, Floats, Ints
from domain.compiled import compiled
from domain.mortality.laws import Makeham

MultiplierRule = Literal["linear", "force"]
Fractional = Literal["udd", "constant_force"]
PaysOn = Literal["second_death", "first_death"]

LAW_YEARS = 300
_NEGLIGIBLE_HAZARD = 40.0  # survival of 4e-18


@dataclass(frozen=True, eq=False)
class Lives(ABC):
    """Lives selected `elapsed` years ago, and known to be alive now."""

    elapsed: Floats

    def __len__(self) -> int:
        return len(self.elapsed)

    @abstractmethod
    def survival(self, times: Floats, multipliers: Floats) -> Floats:
        """The chance of being alive at ascending `times`, in years from now.

        `multipliers` has the axes `[life, scenario]`, the result `[life, time, scenario]`.
        """

    @abstractmethod
    def horizon(self, least_multiplier: float) -> int:
        """Whole years from now, at least one, by which every one of these lives has died."""

    @abstractmethod
    def take(self, rows: Ints | slice) -> Self:
        """These rows alone, in this order."""

    @abstractmethod
    def closing_times(self) -> Floats:
        """Years from now to the start of each life's last year, in which death is made certain."""

    def aged(self, months: Ints) -> Self:
        """The same selected lives, given that they have survived this many months since."""
        return replace(self, elapsed=months / 12)

    def curve(self, times: Floats, multiplier: float = 1.0) -> Floats:
        """The survival curve of the first life under one multiplier."""
        return self.survival(times, np.full((len(self), 1), multiplier))[0, :, 0]


@dataclass(frozen=True, eq=False)
class TableLives(Lives):
    """`rates[life, k]` holds in year `k` from selection. All die in the last of their `years`."""

    rates: Floats
    years: Ints
    multiplier_rule: MultiplierRule
    fractional: Fractional

    def survival(self, times: Floats, multipliers: Floats) -> Floats:
        curves = np.empty((len(self.years), len(times), multipliers.shape[1]))
        _table_survival(
            self.rates,
            self.years,
            self.elapsed,
            np.ascontiguousarray(times, float),
            np.ascontiguousarray(multipliers, float),
            self.multiplier_rule == "force",
            self.fractional == "udd",
            curves,
        )
        return curves

    def horizon(self, least_multiplier: float) -> int:
        return max(1, math.ceil((self.years - self.elapsed).max() - INSTANT))

    def take(self, rows: Ints | slice) -> Self:
        return type(self)(
            self.elapsed[rows],
            self.rates[rows],
            self.years[rows],
            self.multiplier_rule,
            self.fractional,
        )

    def closing_times(self) -> Floats:
        return np.maximum(self.years - 1 - self.elapsed, 0.0)


@compiled
def _table_survival(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    times: Floats,
    multipliers: Floats,
    on_force: bool,
    udd: bool,
    curves: Floats,
) -> None:
    """Walk each life through its years; the innermost loops run over scenarios, for SIMD."""
    scenarios = multipliers.shape[1]
    alive, p, ratio = np.empty(scenarios), np.empty(scenarios), np.empty(scenarios)
    for life in range(len(years)):
        alive[:] = 1.0
        year = int(elapsed[life] + INSTANT)
        position = max(elapsed[life] - year, 0.0)  # within the year
        index = 0
        while index < len(times):
            q = rates[life, min(year, years[life] - 1)]
            if year >= years[life] - 1:
                p[:] = 0.0
            elif on_force:
                for s in range(scenarios):
                    p[s] = max(1.0 - q, 0.0) ** multipliers[life, s]
            else:
                for s in range(scenarios):
                    p[s] = max(1.0 - q * multipliers[life, s], 0.0)
            known_step = 0.0
            while index < len(times):
                target = elapsed[life] + times[index] - year
                stop = min(target, 1.0)
                step = stop - position
                if step > 1.0 - INSTANT:
                    for s in range(scenarios):
                        alive[s] *= p[s]
                    position = stop
                elif step > INSTANT:
                    if udd:
                        for s in range(scenarios):
                            dying = 1.0 - p[s]
                            alive[s] *= (1.0 - stop * dying) / (1.0 - position * dying)
                    else:
                        if abs(step - known_step) > 1e-13:  # even steps share one power
                            known_step = step
                            for s in range(scenarios):
                                ratio[s] = p[s] ** step if alive[s] > 0.0 else 0.0
                        for s in range(scenarios):
                            alive[s] *= ratio[s]
                    position = stop
                if target > 1.0 + INSTANT:
                    break
                for s in range(scenarios):
                    curves[life, index, s] = alive[s]
                index += 1
            year += 1
            position = 0.0
            if year >= years[life]:
                curves[life, index:] = 0.0
                break


@dataclass(frozen=True, eq=False)
class LawLives(Lives):
    """Lives selected at `ages`; `factors[life, k]` scales the law's force in year `k` since."""

    law: Makeham
    ages: Floats
    factors: Floats

    def survival(self, times: Floats, multipliers: Floats) -> Floats:
        hazard = self._hazard(times)
        curves = np.exp(-hazard[:, :, None] * multipliers[:, None, :])
        curves[(self.elapsed[:, None] + times >= LAW_YEARS - INSTANT) & (times > 0)] = 0.0
        return curves

    def horizon(self, least_multiplier: float) -> int:
        hazard = self._hazard(np.arange(1.0, LAW_YEARS)).min(axis=0)
        return 1 + int(hazard.searchsorted(_NEGLIGIBLE_HAZARD / least_multiplier))

    def take(self, rows: Ints | slice) -> Self:
        return type(self)(self.elapsed[rows], self.law, self.ages[rows], self.factors[rows])

    def closing_times(self) -> Floats:
        return np.maximum(LAW_YEARS - 1 - self.elapsed, 0.0)

    def _hazard(self, times: Floats) -> Floats:
        """`[life, time]`: the force integrated from now."""
        since = self.elapsed[:, None] + np.concatenate([[0.0], times])
        year = np.minimum(since, LAW_YEARS - 1).astype(np.int64)
        rows, ages = np.arange(len(self))[:, None], self.ages[:, None]
        before = np.zeros_like(self.factors)
        yearly = self.factors[:, :-1] * self.law.hazard(ages + np.arange(LAW_YEARS - 1), 1.0)
        yearly.cumsum(axis=1, out=before[:, 1:])
        within_year = self.law.hazard(ages + year, np.minimum(since - year, 1.0))
        total = before[rows, year] + self.factors[rows, year] * within_year
        hazard: Floats = np.maximum(total[:, 1:] - total[:, :1], 0.0)
        return hazard


def joint_survival(first: Floats, second: Floats, pays_on: PaysOn) -> Floats:
    """The chance that a policy on two independent lives has not yet paid."""
    both = first * second
    return both if pays_on == "first_death" else first + second - both
