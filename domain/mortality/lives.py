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
from domain.mortality.laws import Makeham
from domain.mortality.table_walks import walk_months, walk_times

MultiplierRule = Literal["linear", "force"]
Fractional = Literal["udd", "constant_force"]
PaysOn = Literal["second_death", "first_death"]

LAW_YEARS = 300
_NEGLIGIBLE_HAZARD = 40.0  # survival of 4e-18
_FEW_SCENARIOS = 4
_NO_CURVES = np.empty((0, 0, 0))
_MONTHS = np.arange(12 * LAW_YEARS + 1) / 12


def month_times(years: int) -> Floats:
    """Now and the end of each month, in years."""
    return _MONTHS[: 12 * years + 1].copy()


@dataclass(frozen=True, eq=False)
class Lives(ABC):
    """Lives selected `elapsed` years ago, in whole months, and known to be alive now."""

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

    def months_begun(self, multipliers: Floats) -> Floats:
        """By life, under its own multiplier: the sum of survival now and at each month's end."""
        times = month_times(self.horizon(float(multipliers.min())))
        total: Floats = self.survival(times, multipliers[:, None])[:, :, 0].sum(axis=1)
        return total

    def curve(self, times: Floats, multiplier: float = 1.0) -> Floats:
        """The survival curve of the first life under one multiplier."""
        return self.survival(times, np.array([[multiplier]] * len(self), float))[0, :, 0]


@dataclass(frozen=True, eq=False)
class TableLives(Lives):
    """`rates[life, k]` holds in year `k` from selection. All die in the last of their `years`."""

    rates: Floats
    years: Ints
    multiplier_rule: MultiplierRule
    fractional: Fractional

    def survival(self, times: Floats, multipliers: Floats) -> Floats:
        curves = np.empty((len(self.years), len(times), multipliers.shape[1]))
        if multipliers.shape[1] <= _FEW_SCENARIOS and _is_monthly(times):
            self._by_month(multipliers, curves)
            return curves
        walk_times(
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

    def months_begun(self, multipliers: Floats) -> Floats:
        return self._by_month(multipliers[:, None], _NO_CURVES)[:, 0]

    def _by_month(self, multipliers: Floats, curves: Floats) -> Floats:
        sums = np.empty(multipliers.shape)
        rule = (self.multiplier_rule == "force", self.fractional == "udd")
        scenarios = np.ascontiguousarray(multipliers, float)
        walk_months(self.rates, self.years, self.elapsed, scenarios, *rule, curves, sums)
        return sums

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


def _is_monthly(times: Floats) -> bool:
    return len(times) > 1 and times.tobytes() == _MONTHS[: len(times)].tobytes()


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
