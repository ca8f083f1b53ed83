from dataclasses import replace

import numpy as np
import pytest

from domain.mortality.basis import Basis
from domain.mortality.insured import with_multiplier
from domain.mortality.table import MortalityTable
from domain.settlement.valuation import value
from tests.support.lives import TODAY, insured, settlement, triangle

RATES = (0.1, 0.2, 0.4, 0.45, 1.0)
TABLE = MortalityTable(90, RATES)


def life(multiplier, months_ago=0, **options):
    selected = with_multiplier(Basis(TABLE, **options), 90, triangle(multiplier), TODAY)
    return replace(selected, life=selected.life.aged(np.array([months_ago])))


def test_the_mortality_duration_just_under_the_cap_is_the_slope_under_it():
    m, v = 2.5 * (1 - 2e-6), 1 / 1.12
    # The fourth rate is capped at 1, so the price is a cubic in the multiplier.
    first, second, third = (np.polynomial.Polynomial([1, -q]) for q in RATES[:3])
    price = v - (1 - v) * v * first * (1 + v * second * (1 + v * third))
    found = value(settlement(life(m), premiums=0)).mortality_duration
    assert found == pytest.approx(price.deriv()(m) / price(m), rel=1e-9)


@pytest.mark.parametrize("fractional", ["udd", "constant_force"])
@pytest.mark.parametrize("wear_off_age", [None, 100])
@pytest.mark.parametrize("pays_on", [None, "first_death", "second_death"])
def test_the_slope_near_the_cap_matches_a_difference_too_fine_to_reach_it(
    fractional, wear_off_age, pays_on
):
    def valued(multiplier):
        near = life(multiplier, 7, fractional=fractional, wear_off_age=wear_off_age)
        if pays_on is None:
            return value(settlement(near, timing="monthly")).price
        return value(settlement(insured(90), near, timing="monthly", pays_on=pays_on)).price

    m, step = (2.5 * (1 - 1e-5)) ** (1.25 if wear_off_age else 1), 1e-7
    slope = (valued(m + step).core - valued(m - step).core) / (2 * step)
    assert valued(m).slopes[0 if pays_on is None else 1] == pytest.approx(slope, rel=1e-4)
