from datetime import date

import numpy as np
import pytest

from domain.errors import InputError
from domain.settlement.maturity import maturity_in, months_by_policy, months_to_age, months_to_date
from domain.settlement.policy import Maturity
from domain.settlement.premiums import Dated, Regular
from domain.settlement.valuation import value
from tests.support.lives import TODAY, insured, settlement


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


def test_a_death_is_paid_at_the_end_of_its_year_though_the_cover_lapses_within_it():
    life = insured(90, 6.0)
    a_year, to_maturity = life.life.curve(np.array([1, 19 / 12]), 6.0)
    claims = (1 - a_year) / 1.12 + (a_year - to_maturity) / 1.12**2
    deal = settlement(life, premiums=0, maturity=Maturity(19, "lapse"))
    assert value(deal).price.core == pytest.approx(1000 * claims)


def test_cover_that_lapses_is_never_worth_more_than_cover_that_goes_on():
    dying = insured(90, 100.0, multiplier_rule="force")
    lapses, goes_on = (
        value(settlement(dying, premiums=0, maturity=Maturity(7, outcome))).price.core
        for outcome in ("lapse", "extend")
    )
    assert lapses < goes_on


def test_an_endowment_pays_no_death_later_than_it_pays_a_survivor():
    deal = settlement(insured(90, 6.0), premiums=0, maturity=Maturity(7, "endow"))
    assert value(deal).price.core == pytest.approx(1000 / 1.12 ** (7 / 12))


def overrun(premiums, months, age=95):
    """The price, and the message about a premium that runs past maturity if there is one."""
    deal = value(settlement(insured(age), premiums=premiums, maturity=Maturity(months, "extend")))
    messages = [x.message for x in deal.notices if x.code == "premium_past_maturity"]
    return deal.price.core, "".join(messages)


def test_a_yearly_premium_just_before_maturity_is_flagged_with_its_cost_and_a_cure():
    (eve, warning), (morning, none) = overrun(Regular([100.0]), 25), overrun(Regular([100.0]), 24)
    assert f"lowers the price by {(morning - eve) * 11 / 12:,.2f}." in warning
    assert "set first_due_months to 1." in warning
    assert not none
    assert not overrun(Regular([100.0], first_due_months=1), 25)[1]
    assert not overrun(Regular([100.0], frequency=12), 25)[1]


def test_a_premium_past_maturity_that_hardly_anyone_lives_to_pay_is_not_flagged():
    assert not overrun(Regular([100.0]), 12 * 30 + 1, age=75)[1]


def test_a_listed_premium_on_the_day_of_maturity_is_flagged_if_rounding_counts_it():
    days = [date(year, 7, 5) for year in (2026, 2027, 2028)]
    months, listed = months_to_date(TODAY, days[-1]), [(day, 100.0) for day in days]
    assert "End the list" in overrun(Dated(TODAY, listed), months)[1]
    assert not overrun(Dated(TODAY, listed[:-1]), months)[1]
