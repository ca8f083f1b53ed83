"""A mortality basis: a table or a law, with the conventions that turn it into survival curves."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from domain.arrays import Flags, Floats
from domain.errors import InputError, Notice
from domain.mortality.improvement import Improvement, ScaleFrom, improvement_factors
from domain.mortality.laws import Makeham
from domain.mortality.lives import (
    LAW_YEARS,
    Fractional,
    LawLives,
    Lives,
    MultiplierRule,
    TableLives,
)
from domain.mortality.table import OLDEST_AGE, MortalityTable

_LEAST_WEAR_YEARS = 10.0


@dataclass(frozen=True)
class Basis:
    """A law needs no `select`, `multiplier_rule` or `fractional`: it is exact at every age."""

    source: MortalityTable | Makeham
    select: bool = True
    multiplier_rule: MultiplierRule = "linear"
    fractional: Fractional = "constant_force"
    improvement: Improvement = 0.0
    automatic_rule: bool = False
    """Whether a life moves to the rule `force` if `linear` would cut one of its reports short."""
    wear_off_age: float | None = None
    """The age by which a multiplier has faded to 1. It always takes at least ten years."""
    suspect_rates: tuple[tuple[int, str], ...] = ()
    """The ages whose ultimate rates look wrong, each with the reason."""
    suspect_select_rates: tuple[tuple[int, int, str], ...] = ()
    """The same for select rates, by age at selection and year from 0."""

    def lives(self, ages: ArrayLike, calendar_years: ArrayLike | None = None) -> Lives:
        """Lives selected now at one age or many. An improvement scale needs the calendar year."""
        exact = np.array(ages, dtype=float, ndmin=1)
        distinct = sorted(set(exact.tolist()))
        for age in distinct:
            if not self._covers(age):
                raise InputError(self.why_not(age), "age")
        now, wear_years = np.zeros(len(exact)), self._wear_years(exact)
        if isinstance(self.source, Makeham):
            factors = self._factors(exact, calendar_years, LAW_YEARS)
            return LawLives(now, self.source, exact, factors, wear_years=wear_years)
        whole, youngest, end = exact.astype(np.int64), int(distinct[0]), self.source.last_age + 1
        paths = self.source.paths(self.select)[:, : end - youngest]
        rates = paths[whole] if len(whole) > 1 else paths[youngest : youngest + 1].copy()
        if self.improvement:
            rates *= self._factors(exact, calendar_years, rates.shape[1])
        rule, fractional = self.multiplier_rule, self.fractional
        return TableLives(now, rates, end - whole, rule, fractional, wear_years=wear_years)

    def selection_age(self, age: float) -> float:
        """A table selects a life at the whole age below its own, and a law at its exact age."""
        return age if isinstance(self.source, Makeham) else age // 1

    def covers(self, ages: Floats) -> Flags:
        return np.isin(ages, [age for age in set(ages.tolist()) if self._covers(age)])

    def why_not(self, age: float) -> str:
        """The reason and the cure, for an age that is not covered."""
        if isinstance(self.source, Makeham):
            if 0 <= age <= OLDEST_AGE:
                return f"This law has a negative force at age {age:g}; raise a, or the age."
            return f"A law takes ages 0 to {OLDEST_AGE}, not {age:g}."
        if age % 1:
            return f"A table takes whole ages, not {age:g}; round it, or give date_of_birth."
        ages = sorted(self.source.ages(self.select))
        return (
            f"Age {age:g} is outside this table, which covers ages {ages[0]} to {ages[-1]}; "
            "check the age, or choose another table."
        )

    def notices(self, age: float) -> list[Notice]:
        """What to flag about a life selected at this age."""
        if isinstance(self.source, Makeham) or not (self.select and self.source.select_rates):
            return []
        row = self.source.select_rates.get(int(age))
        if row and row[0] is not None:
            return []
        message = f"The table has no select rates for age {age:g}, so its ultimate rates are used."
        return [Notice("ultimate_rates_used", message)]

    def _covers(self, age: float) -> bool:
        if isinstance(self.source, Makeham):
            return 0 <= age <= OLDEST_AGE and bool(self.source.force(np.array(age)) >= 0)
        return age in self.source.ages(self.select)

    def _wear_years(self, ages: Floats) -> Floats | None:
        if self.wear_off_age is None:
            return None
        return np.maximum(self.wear_off_age - ages, _LEAST_WEAR_YEARS)

    def _factors(self, ages: Floats, calendar_years: ArrayLike | None, years: int) -> Floats:
        if calendar_years is None and isinstance(self.improvement, ScaleFrom):
            raise InputError("An improvement scale needs the year of selection.", "calendar_years")
        selected = np.zeros(len(ages), np.int64)
        if calendar_years is not None:
            selected[:] = calendar_years
        return improvement_factors(self.improvement, ages.astype(np.int64), selected, years)
