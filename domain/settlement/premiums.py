"""The premiums that a buyer must still pay, in each of the forms that a policy states them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Protocol

import numpy as np

from domain.arrays import Floats
from domain.dates import exact_months
from domain.errors import InputError
from domain.schedules import in_years


@dataclass(frozen=True, eq=False)
class Payments:
    """Amounts due at ascending `months` from now."""

    months: Floats
    amounts: Floats
    stated_months: float = math.inf
    """How far ahead the caller's own figures reach."""
    afterwards: str = ""
    """What is assumed beyond that."""
    benefits: Floats | None = None
    """The death benefit by month from now, where it is not simply the policy's face by year."""

    def first_year(self) -> float:
        """The total of the twelve months from the first due date."""
        if not len(self.months):
            return 0.0
        return math.fsum(self.amounts[: self.months.searchsorted(self.months[0] + 12)].tolist())


class Premiums(Protocol):
    def payments(self, months: int, death_benefit: Sequence[float]) -> Payments:
        """All that fall due before `months` from now, on a policy with that benefit by year."""


@dataclass(frozen=True)
class Regular:
    """Yearly amounts, paid in `frequency` parts; they step every twelve months from the first.

    After the last of `by_year` they rise by `growth` a year.
    """

    by_year: Sequence[float]
    growth: float = 0.0
    frequency: int = 1
    first_due_months: int = 12
    open_ended: bool = True
    """False where the list is meant to be complete, so that running past its end is flagged."""

    def payments(self, months: int, death_benefit: Sequence[float]) -> Payments:
        due = np.arange(self.first_due_months, months, 12 / self.frequency)
        amounts = self._instalments(len(due))
        if self.open_ended:
            return Payments(due, amounts)
        stated = self.first_due_months + 12 * len(self.by_year)
        return Payments(due, amounts, stated, "its last entry is repeated")

    def _instalments(self, count: int) -> Floats:
        if len(self.by_year) == 1 and not self.growth:
            return np.full(count, self.by_year[0] / self.frequency)
        years = np.arange(count) // self.frequency
        amounts = in_years(self.by_year, years) / self.frequency
        if self.growth:
            amounts *= (1 + self.growth) ** np.maximum(years - len(self.by_year) + 1, 0)
        return amounts


@dataclass(frozen=True)
class Dated:
    """Single payments, in order of date and none before the valuation date."""

    valuation_date: date
    entries: Sequence[tuple[date, float]]

    def __post_init__(self) -> None:
        earliest, name = self.valuation_date, "the valuation date"
        for index, (day, _) in enumerate(self.entries):
            if day < earliest:
                message = (
                    f"This premium is dated before {name}, {earliest}. List only the premiums "
                    "still to pay, earliest first."
                )
                raise InputError(message, "dated", index, "date")
            earliest, name = day, "the one above it"

    def payments(self, months: int, death_benefit: Sequence[float]) -> Payments:
        due = np.array([exact_months(self.valuation_date, day) for day, _ in self.entries])
        amounts = np.array([amount for _, amount in self.entries], float)
        usual_gap = np.diff(due).max() if len(due) > 1 else 12
        stated = float(due[-1] + usual_gap)
        return Payments(due[due < months], amounts[due < months], stated, "nothing more is paid")
