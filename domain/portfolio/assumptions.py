"""What holds for every policy of a portfolio."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

import numpy as np

from domain.arrays import Floats, Ints
from domain.dates import AgeBasis
from domain.fuzzy.triangle import LEVELS, Triangle, cut
from domain.interest.flat import discount_factors
from domain.mortality.basis import Basis
from domain.mortality.expectancy import MOST_SOLVED_MULTIPLIER
from domain.mortality.lives import LAW_YEARS
from domain.portfolio.draws import mortality_factors
from domain.settlement.factors import AS_STATED, Factors
from domain.settlement.policy import AtMaturity, Timing

StressKind = Literal["life_expectancy", "discount_rate", "premiums"]

_DECIMALS = 10  # of a month: payments closer than this fall due together


@dataclass(frozen=True)
class Assumptions:
    valuation_date: date
    discount_rate: Triangle
    bases: tuple[Basis, ...]
    """By risk class."""
    age_basis: AgeBasis = "nearest"
    timing: Timing = "monthly"
    collection_lag_months: float = 0.0
    frequency: int = 12
    first_due_months: int = 0
    listed_months: tuple[float, ...] = ()
    """When the tape's listed premiums fall due, in ascending months from now."""
    at_maturity: AtMaturity = "lapse"
    most_multiplier: float = MOST_SOLVED_MULTIPLIER
    expectancy_changes: tuple[float, ...] = ()
    """Stresses: 0.1 makes every life expectancy a tenth longer."""
    paths: int = 0
    """An even number, as they come in antithetic pairs."""
    seed: int = 0
    life_expectancy_factor: Triangle | None = None
    """Multiplies every life's mean life expectancy. None takes the reports as they are."""
    class_cautions: tuple[int, ...] = ()
    """By risk class, the bits of `Caution` that hold for every life of that class."""
    factors: Factors = AS_STATED
    """What every premium and every benefit is multiplied by."""
    expectancy_months: tuple[float, ...] = ()
    """Stresses: 6 makes every life expectancy six months longer."""
    mortality_error: float | None = None
    """The standard deviation of the log of a factor on all mortality, for a second simulation."""
    maturity_date: date | None = None
    """For a policy that gives neither a maturity date nor a maturity age."""
    age_basis_is_stated: bool = False
    """Whether `age_basis` was chosen, and so describes whole ages that are given as such too."""

    @property
    def expectancy_stresses(self) -> int:
        """How many stresses change life expectancies: first by a share, then by months."""
        return len(self.expectancy_changes) + len(self.expectancy_months)

    @cached_property
    def mortality_factors(self) -> Floats | None:
        """By path of the second simulation, if there is one."""
        if self.mortality_error is None or not self.paths:
            return None
        return mortality_factors(self.mortality_error, self.paths, self.seed)

    @cached_property
    def months(self) -> Floats:
        """The calendar: each moment, in months from now, at which any policy could cost or pay."""
        whole = np.arange(12.0 * LAW_YEARS + 1)
        moments = [whole, whole + self.collection_lag_months, np.array(self.listed_months)]
        return np.unique(np.concatenate(moments).round(_DECIMALS))

    @cached_property
    def rate_cuts(self) -> Floats:
        """`[(low, high), level]`."""
        return cut(np.array(self.discount_rate.corners), LEVELS)

    @cached_property
    def corner_factors(self) -> Floats:
        """`[time, (high, low) x level]`: discount factors at the ends of the rate's cuts."""
        return discount_factors(self.months / 12, self.rate_cuts[::-1].ravel())

    def moments(self, years: int) -> int:
        """How many of the calendar's moments it takes to pay for every death within these years."""
        last = (12 * years + self.collection_lag_months) / 12
        return int(self.places(np.array([last]))[0]) + 1

    def places(self, times: Floats) -> Ints:
        """Where these times, in years, stand in the calendar."""
        return self.months.searchsorted(12 * times - 0.6 * 10.0**-_DECIMALS)
