"""A mortality table: ultimate rates by age, and select rates by age at selection."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError

OLDEST_AGE = 150


@dataclass(frozen=True, eq=False)
class MortalityTable:
    """Yearly probabilities of death.

    `rates[k]` is the ultimate rate at age `first_age + k`. `select_rates[x][k]` is the rate in
    year `k + 1` after selection at age `x`; None is a blank cell, for which the ultimate rate at
    that attained age stands in.
    """

    first_age: int
    rates: tuple[float, ...]
    select_rates: Mapping[int, tuple[float | None, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.rates:
            raise InputError("A table needs a rate for at least one age.", "rates")
        if self.first_age < 0 or self.last_age > OLDEST_AGE:
            raise InputError(f"Ages must lie between 0 and {OLDEST_AGE}.", "rates")
        for age, rate in enumerate(self.rates, self.first_age):
            _check_rate(rate, "rates", str(age))
        for age, row in self.select_rates.items():
            if not 0 <= age <= OLDEST_AGE:
                message = f"Ages must lie between 0 and {OLDEST_AGE}."
                raise InputError(message, "select_rates", str(age))
            for duration, cell in enumerate(row):
                if cell is not None:
                    _check_rate(cell, "select_rates", str(age), duration)

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.rates) - 1

    def paths(self, select: bool) -> Floats:
        """`[age, year]`: the rates that a life of that age meets from now to the last age.

        Later years hold 1. The row of an age that the table does not cover starts with NaN.
        """
        return self._select_paths if select and self.select_rates else self._ultimate_paths

    def ages(self, select: bool) -> frozenset[int]:
        """The ages that `paths` covers."""
        return self._ages[select]

    @cached_property
    def _ages(self) -> list[frozenset[int]]:
        firsts = (self.paths(select)[:, 0] for select in (False, True))
        return [frozenset(np.flatnonzero(rates >= 0).tolist()) for rates in firsts]

    @cached_property
    def _ultimate_paths(self) -> Floats:
        size = self.last_age + 1
        by_age = np.concatenate([np.full(self.first_age, np.nan), self.rates, np.ones(size)])
        paths: Floats = by_age[np.add.outer(np.arange(size), np.arange(size))]
        return paths

    @cached_property
    def _select_paths(self) -> Floats:
        paths = self._ultimate_paths.copy()
        for age, row in self.select_rates.items():
            for year, rate in enumerate(row):
                if rate is not None and age + year <= self.last_age:
                    paths[age, year] = rate
        paths[np.isnan(paths).any(axis=1), 0] = np.nan
        return paths


def _check_rate(rate: float, *path: str | int) -> None:
    if not 0 <= rate <= 1:
        raise InputError(f"A rate of death must lie between 0 and 1, not {rate:g}.", *path)
