"""The corridor of section 7702 of the US tax code: the least death benefit for an account."""

import math
from collections.abc import Sequence

import numpy as np

from domain.mortality.insured import Insured
from domain.mortality.lives import PaysOn

_AGES = (40, 45, 50, 55, 60, 65, 70, 75, 90, 95)
_FACTORS = (2.5, 2.15, 1.85, 1.5, 1.3, 1.2, 1.15, 1.05, 1.05, 1.0)


def us_7702(insureds: Sequence[Insured], pays_on: PaysOn = "second_death") -> list[float]:
    """The corridor's factors by policy year from now, up to the year from which they stay at 1.

    Two lives take the younger one's age if the second death pays, and otherwise the older one's.
    """
    age = (min if pays_on == "second_death" else max)(insured.age for insured in insureds)
    ages = age + np.arange(max(0, math.ceil(_AGES[-1] - age)) + 1)
    factors: list[float] = np.interp(ages, _AGES, _FACTORS).tolist()
    return factors
