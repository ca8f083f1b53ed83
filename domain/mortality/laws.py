"""The laws of Gompertz and Makeham."""

import math
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError

# Keeps c ** age finite for any age and horizon. Nobody survives a force of exp(300).
_LARGEST_EXPONENT = 300.0


@dataclass(frozen=True)
class Makeham:
    """The force of mortality `a + b c^age`, per year.

    Gompertz's law has `a = 0`. With `b = 0` the force is the constant `a`, and `c` has no effect.
    """

    a: float
    b: float
    c: float

    def __post_init__(self) -> None:
        if not (self.b > 0 or (self.b == 0 and self.a > 0)):
            message = (
                "b must be above 0, and is usually near 0.00003. It may be 0 only for a constant "
                "force: Makeham's law with a above 0."
            )
            raise InputError(message, "b")
        if not self.c > 1:
            raise InputError("c must be above 1; it is usually near 1.1.", "c")
        if not math.isfinite(self.a):
            raise InputError("a must be a finite number; it is usually near 0.0005.", "a")

    def force(self, ages: Floats) -> Floats:
        return self.a + self.b * self._growth(ages)

    def hazard(self, ages: Floats, years: Floats | float) -> Floats:
        """The force integrated over the `years` that follow each age."""
        log_c = math.log(self.c)
        rise = np.expm1(np.minimum(years * log_c, _LARGEST_EXPONENT)) / log_c
        hazard: Floats = self.a * years + self.b * self._growth(ages) * rise
        return hazard

    def rates(self, ages: Floats) -> Floats:
        """The probability of dying within a year of each age."""
        return -np.expm1(-self.hazard(ages, 1.0))

    def _growth(self, ages: Floats) -> Floats:
        growth: Floats = np.exp(np.minimum(ages * math.log(self.c), _LARGEST_EXPONENT))
        return growth


# The Standard Ultimate Life Table of Dickson, Hardy and Waters.
SULT = Makeham(a=0.00022, b=2.7e-6, c=1.124)
