"""Survival curves, for many lives and many multipliers at once.

Every product reads mortality through `Lives.survival`, whose axes are `[life, time, scenario]`.
One quote is a `Lives` with one row.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import Literal, Self

import numpy as np

from domain.arrays import INSTANT, Flags, Floats, Ints
from domain.mortality.laws import Makeham
from domain.mortality.table_walks import (
    find_caps,
    seek_multipliers,
    walk_months,
    walk_times,
    walk_until,
)

MultiplierRule = Literal["linear", "force"]
Fractional = Literal["udd", "constant_force"]
PaysOn = Literal["second_death", "first_death"]

LAW_YEARS = 300
CUT_OFF_SHARE = 0.01
"""It matters that everyone left is taken to die at once if they are more than this share."""
_NEGLIGIBLE_HAZARD = 40.0  # survival of 4e-18
_FEW_SCENARIOS = 4
_NO_CURVES = np.empty((0, 0, 0))
_MONTHS = np.arange(12 * LAW_YEARS + 1) / 12


def month_times(years: int) -> Floats:
    """Now and the end of each month, in years."""
    return _MONTHS[: 12 * years + 1].copy()


@dataclass(frozen=True, eq=False)
class Lives(ABC):
    """Lives selected `elapsed` years ago, and known to be alive now."""

    elapsed: Floats
    wear_years: Floats | None = field(default=None, kw_only=True)
    """If given, a multiplier `m` is `m ^ max(0, 1 - k / wear_years)` in year `k` from selection."""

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

    def wear_powers(self, years: int) -> Floats:
        """`[life, k]`: the power of a multiplier that wears off, in year `k` from selection."""
        assert self.wear_years is not None
        return np.maximum(1 - np.arange(years) / self.wear_years[:, None], 0.0)

    def aged(self, months: Ints) -> Self:
        """The same selected lives, given that they have survived this many months since."""
        return replace(self, elapsed=months / 12)

    def later(self, years: Floats) -> Self:
        """The same selected lives, given that each survives this many more years."""
        return replace(self, elapsed=self.elapsed + years)

    def on_force(self, chosen: Flags) -> Self:
        """The same lives, with those that are chosen on the multiplier rule `force`."""
        return self

    def capped_times(self, multipliers: Floats, share: float = CUT_OFF_SHARE) -> Floats:
        """By life: the years until its multiplier first takes a yearly rate to 1.

        This is 0 for a life that is in or past that year. It is infinite if there is no such year,
        or if the chance of reaching it is no more than `share`.
        """
        return np.full(len(self), np.inf)

    def survival_until(self, times: Floats, multipliers: Floats) -> Floats:
        """By life, under its own multiplier: the chance of being alive at its own time."""
        if len(self) == 1:
            return self.curve(times, multipliers[0])
        distinct, places = np.unique(times, return_inverse=True)
        curves = self.survival(distinct, multipliers[:, None])
        alive: Floats = curves[np.arange(len(self)), places, 0]
        return alive

    def months_begun(self, multipliers: Floats) -> Floats:
        """By life, under its own multiplier: how many months it is expected to begin alive.

        That is the sum of its chances of being alive now and at each month's end. Less half a
        month, it is the mean life expectancy.
        """
        times = month_times(self.horizon(float(multipliers.min())))
        total: Floats = self.survival(times, multipliers[:, None])[:, :, 0].sum(axis=1)
        return total

    def quick_multipliers(self, months_begun: Floats, guess: Floats) -> Floats:
        """By life: the multiplier that gives these `months_begun`, or NaN if none is found quickly.

        The caller solves the lives that are left with a slower search.
        """
        return np.full(len(self), np.nan)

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
    forced: Flags | None = None
    """If given, the lives that are on the rule `force`, in place of `multiplier_rule`."""
    mid_month: bool = False
    """Whether `elapsed` may be other than whole months, which rules out the walk by month."""

    def survival(self, times: Floats, multipliers: Floats) -> Floats:
        curves = np.empty((len(self.years), len(times), multipliers.shape[1]))
        if multipliers.shape[1] <= _FEW_SCENARIOS and _is_monthly(times) and not self.mid_month:
            self._by_month(multipliers, curves)
        else:
            steps = (times, multipliers, self._on_force, self.fractional == "udd")
            walk_times(self.rates, self.years, self.elapsed, *steps, curves, self.wear_years)
        return curves

    def survival_until(self, times: Floats, multipliers: Floats) -> Floats:
        steps = (times, multipliers, self._on_force, self.fractional == "udd")
        return walk_until(self.rates, self.years, self.elapsed, *steps, self.wear_years)

    def months_begun(self, multipliers: Floats) -> Floats:
        if self.mid_month:
            return super().months_begun(multipliers)
        return self._by_month(multipliers[:, None], _NO_CURVES)[:, 0]

    def quick_multipliers(self, months_begun: Floats, guess: Floats) -> Floats:
        if self.mid_month:
            return super().quick_multipliers(months_begun, guess)
        steps = (months_begun, guess, self._on_force, self.fractional == "udd")
        return seek_multipliers(self.rates, self.years, self.elapsed, *steps, self.wear_years)

    def capped_times(self, multipliers: Floats, share: float = CUT_OFF_SHARE) -> Floats:
        steps = (share, multipliers, self._on_force, self.fractional == "udd")
        return find_caps(self.rates, self.years, self.elapsed, *steps, self.wear_years)

    def later(self, years: Floats) -> Self:
        elapsed = self.elapsed + years
        mid_month = np.abs(elapsed - (12 * elapsed).round() / 12).max() > INSTANT
        return replace(self, elapsed=elapsed, mid_month=bool(mid_month))

    def on_force(self, chosen: Flags) -> Self:
        return replace(self, forced=chosen | self._on_force)

    def horizon(self, least_multiplier: float) -> int:
        years, elapsed = self.years, self.elapsed
        left = years.item() - elapsed.item() if len(years) == 1 else (years - elapsed).max()
        return max(1, math.ceil(left - INSTANT))

    def take(self, rows: Ints | slice) -> Self:
        return type(self)(
            self.elapsed[rows],
            self.rates[rows],
            self.years[rows],
            self.multiplier_rule,
            self.fractional,
            None if self.forced is None else self.forced[rows],
            self.mid_month,
            wear_years=None if self.wear_years is None else self.wear_years[rows],
        )

    def closing_times(self) -> Floats:
        return np.maximum(self.years - 1 - self.elapsed, 0.0)

    def is_on_force(self, row: int) -> bool:
        return self.multiplier_rule == "force" if self.forced is None else bool(self.forced[row])

    @property
    def _on_force(self) -> Flags | bool:
        return self.multiplier_rule == "force" if self.forced is None else self.forced

    def _by_month(self, multipliers: Floats, curves: Floats) -> Floats:
        sums = np.empty(multipliers.shape)
        steps = (multipliers, self._on_force, self.fractional == "udd")
        walk_months(self.rates, self.years, self.elapsed, *steps, curves, sums, self.wear_years)
        return sums


def _is_monthly(times: Floats) -> bool:
    return len(times) > 1 and times.tobytes() == _MONTHS[: len(times)].tobytes()


@dataclass(frozen=True, eq=False)
class LawLives(Lives):
    """Lives selected at `ages`; `factors[life, k]` scales the law's force in year `k` since."""

    law: Makeham
    ages: Floats
    factors: Floats

    def survival(self, times: Floats, multipliers: Floats) -> Floats:
        if self.wear_years is None:
            hazard = self._hazard(times, self.factors[:, :, None]) * multipliers[:, None, :]
        else:
            worn = multipliers[:, None, :] ** self.wear_powers(self._years)[:, :, None]
            hazard = self._hazard(times, self.factors[:, :, None] * worn)
        curves = np.exp(-hazard)
        curves[(self.elapsed[:, None] + times >= self._years - INSTANT) & (times > 0)] = 0.0
        return curves

    def horizon(self, least_multiplier: float) -> int:
        least = least_multiplier if self.wear_years is None else min(least_multiplier, 1.0)
        hazard = self._hazard(np.arange(1.0, self._years), self.factors[:, :, None]).min(axis=0)
        return 1 + int(hazard[:, 0].searchsorted(_NEGLIGIBLE_HAZARD / least))

    def take(self, rows: Ints | slice) -> Self:
        wear_years = None if self.wear_years is None else self.wear_years[rows]
        return type(self)(
            self.elapsed[rows], self.law, self.ages[rows], self.factors[rows], wear_years=wear_years
        )

    def closing_times(self) -> Floats:
        return np.maximum(self._years - 1 - self.elapsed, 0.0)

    def followed_for(self, years: int) -> Self:
        """The same lives, closed this many years from now. The last year's factor goes on."""
        length = math.ceil(self.elapsed.max()) + years
        return replace(self, factors=self.factors.take(np.arange(length), axis=1, mode="clip"))

    @property
    def _years(self) -> int:
        """From selection to the closing of the curve."""
        return int(self.factors.shape[1])

    def _hazard(self, times: Floats, factors: Floats) -> Floats:
        """`[life, time, scenario]`: the force, scaled by `factors[life, k, scenario]`, from now."""
        since = self.elapsed[:, None] + np.concatenate([[0.0], times])
        year = np.minimum(since, self._years - 1).astype(np.int64)
        rows, ages = np.arange(len(self))[:, None], self.ages[:, None]
        before = np.zeros_like(factors)
        yearly = self.law.hazard(ages + np.arange(self._years - 1), 1.0)
        (factors[:, :-1] * yearly[:, :, None]).cumsum(axis=1, out=before[:, 1:])
        within_year = self.law.hazard(ages + year, np.minimum(since - year, 1.0))
        total = before[rows, year] + factors[rows, year] * within_year[:, :, None]
        hazard: Floats = np.maximum(total[:, 1:] - total[:, :1], 0.0)
        return hazard


def joint_survival(first: Floats, second: Floats, pays_on: PaysOn) -> Floats:
    """The chance that a policy on two independent lives has not yet paid."""
    both = first * second
    return both if pays_on == "first_death" else first + second - both
