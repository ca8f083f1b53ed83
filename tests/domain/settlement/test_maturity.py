from datetime import date

import numpy as np
import pytest

from domain.errors import InputError
from domain.settlement.maturity import maturity_in, months_by_policy, months_to_age, months_to_date
from domain.settlement.policy import Maturity
from domain.settlement.valuation import value
from tests.support.lives import TODAY, settlement


@pytest.mark.parametrize(
    ("day", "months"),
    [(date(2029, 4, 15), 34), (date(2026, 7, 29), 1), (date(2026, 8, 1), 2), (date(2020, 1, 1), 0)],
)
def test_a_maturity_date_is_rounded_to_whole_months(day, months):
    assert months_to_date(TODAY, day) == months


def test_the_younger_life_decides_whether_given_by_birth_or_by_age():
    assert months_to_age(TODAY, 100, [date(1928, 12, 15)]) == 30
    assert months_to_age(TODAY, 100, [date(1928, 12, 15), 90.0]) == 120
    assert months_to_age(TODAY, 100, [date(1928, 12, 15), 101.0]) == 30


@pytest.mark.parametrize("outcome", ["lapse", "endow"])
def test_a_policy_that_ended_at_maturity_is_refused(outcome):
    with pytest.raises(InputError, match="has matured") as refusal:
        maturity_in(0, outcome, "maturity_date")
    assert refusal.value.path == ("maturity_date",)


@pytest.mark.parametrize("timing", ["annual", "monthly"])
def test_extended_cover_past_maturity_is_a_policy_with_no_premiums(timing):
    assert maturity_in(0, "extend", "maturity_age") == Maturity(0, "extend")
    extended = value(settlement(timing=timing, maturity=Maturity(0, "extend")))
    paid_up = value(settlement(timing=timing, premiums=0))
    assert extended.price.core == pytest.approx(paid_up.price.core)
    assert extended.annual_premium == 0


def test_a_tape_takes_a_date_before_an_age_and_leaves_the_rest_blank():
    def days(*texts):
        return np.array(texts, "datetime64[D]")

    months = months_by_policy(
        TODAY,
        days("2029-04-15", "NaT", "NaT", "NaT", "NaT"),
        np.array([100, 100, 100, 100, np.nan]),
        [days("1928-12-15", "1928-12-15", "NaT", "1920-01-01", "NaT"), days(*["NaT"] * 5)],
        [np.array([np.nan, np.nan, 95, np.nan, 80]), np.array([np.nan, np.nan, 90, np.nan, 70])],
    )
    np.testing.assert_array_equal(months, [34, 30, 120, 0, np.nan])
