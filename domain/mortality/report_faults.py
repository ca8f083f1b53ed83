"""Why a life expectancy report cannot be used, with a cure that has been tried on it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from domain.arrays import Flags, Floats
from domain.mortality.expectancy import LEAST_MULTIPLIER, expectancy_months, solve_multipliers
from domain.mortality.lives import Lives, TableLives

OUTLIVED_BELOW = 1e-9
"""A report is refused if it gave less than this chance of living from its date until now."""

CONSTANT_FORCE = "set mortality.fractional to `constant_force`"
_FORCE = "set mortality.multiplier_rule to `force`"
_NO_WEARING_OFF = "leave out mortality.wear_off_age"
_SHORTEST_MONTHS = 0.5  # the mean and the median if all die in the first month


@dataclass(frozen=True, eq=False)
class FaultyReport:
    """`life` has one row: the insured as selected on the report's date."""

    life: Lives
    months: float
    median: bool
    elapsed_months: int
    most_multiplier: float

    def reason(self, multiplier: float) -> str:
        """`multiplier` is the one that meets the report, or NaN if none does."""
        cure = self._options_that_price_it()
        if np.isnan(multiplier):
            return f"{self._unmet()} {cure or self._check_the_figure()}"
        since = f"{self.elapsed_months} month{'s' * (self.elapsed_months != 1)}"
        outlived = (
            "The insured has outlived this report: on this mortality basis it gave less than one "
            f"chance in a billion of living the {since} since its date."
        )
        replace_it = (
            "Check its months and date. If they are right, it says nothing of the life today: "
            "leave it out, and rely on a newer report or on a multiplier."
        )
        return f"{outlived} {cure or replace_it}"

    def _unmet(self) -> str:
        shortest, longest = self._reach(self.life)
        return (
            f"No multiplier up to {self.most_multiplier:,.12g} gives {self.months:g} months at "
            f"this age on this mortality basis, which allows {shortest:.1f} to {longest:.1f} "
            "months."
        )

    def _check_the_figure(self) -> str:
        if self.months <= _SHORTEST_MONTHS:
            return (
                "Check that the figure is in months, not years. Deaths are counted by the month, "
                "so give 1 for a life expectancy of days."
            )
        return "Check that the figure is in months, and check the age and the report's date."

    def _options_that_price_it(self) -> str:
        """The fewest changes to the mortality's options under which the report is usable."""
        options = dict(_looser_options(self.life))
        for count in range(1, len(options) + 1):
            for chosen in combinations(options, count):
                life = self.life
                for name in chosen:
                    life = options[name](life)
                if self._is_usable_on(life):
                    return f"If the report is right, {' and '.join(chosen)}."
        return ""

    def _reach(self, life: Lives) -> Floats:
        """The shortest and the longest life expectancy that any multiplier gives."""
        twice, ends = np.zeros(2, np.int64), np.array([self.most_multiplier, LEAST_MULTIPLIER])
        return expectancy_months(life.take(twice), ends, self._flags[twice])

    def _is_usable_on(self, life: Lives) -> bool:
        shortest, longest = self._reach(life)
        if not shortest <= self.months <= longest:  # a search that fails is slow to give up
            return False
        months: Floats = np.array([self.months])
        multiplier = solve_multipliers(life, months, self._flags, self.most_multiplier)
        if np.isnan(multiplier[0]):
            return False
        alive = life.survival_until(np.array([self.elapsed_months / 12]), multiplier)
        return bool(alive[0] >= OUTLIVED_BELOW)

    @property
    def _flags(self) -> Flags:
        return np.array([self.median])


def _looser_options(life: Lives) -> Iterator[tuple[str, Callable[[Lives], Lives]]]:
    """The options that rule some reports out: how a request undoes each, and how a life does."""
    if isinstance(life, TableLives):
        if life.fractional == "udd":  # even deaths cannot give a mean of under six months
            yield CONSTANT_FORCE, _on_constant_force
        if not life.is_on_force(0):
            yield _FORCE, lambda each: each.on_force(np.ones(1, bool))
    if life.wear_years is not None:  # standard mortality in old age bounds the longest life
        yield _NO_WEARING_OFF, lambda each: replace(each, wear_years=None)


def _on_constant_force(life: Lives) -> Lives:
    assert isinstance(life, TableLives)
    return replace(life, fractional="constant_force")
