import numpy as np
import pytest

from domain.settlement.offer import Fees, review_offer, seller_proceeds
from domain.settlement.policy import Maturity
from domain.settlement.valuation import value
from domain.settlement.what_if import sensitivity
from tests.support.lives import insured, settlement


@pytest.fixture(scope="module")
def valuation():
    life = insured(80, (2, 3, 5))
    return value(settlement(life, rate=(0.1, 0.12, 0.15), premiums=60, timing="monthly"))


@pytest.mark.parametrize("alpha", [0.0, 0.37, 0.95])
def test_membership_is_the_level_whose_cut_ends_at_the_offer(valuation, alpha):
    lowest = [2 + alpha, 0.15 - 0.03 * alpha]
    highest = [5 - 2 * alpha, 0.1 + 0.02 * alpha]
    for offer in valuation.book.prices_at(np.array([lowest, highest])):
        assert review_offer(valuation, offer).membership == pytest.approx(alpha, abs=1e-6)


def test_an_offer_outside_the_range_has_no_membership(valuation):
    assert review_offer(valuation, valuation.price.cuts[1, 0] + 1).membership == 0


def test_the_buyer_loses_if_the_insured_outlives_the_break_even_month(valuation):
    # 400 and 120 premiums of 5 are exactly the benefit; the 121st falls due after 120 months.
    review = review_offer(valuation, 400)
    assert review.break_even_month == 120
    survives = insured(80).life.curve(np.array([10.0]), 3.0)[0]
    assert review.probability_of_loss == pytest.approx(survives)


def test_outliving_a_lapsing_policy_is_a_loss():
    lapsing = value(settlement(premiums=0, maturity=Maturity(120, "lapse")))
    review = review_offer(lapsing, 100)
    assert review.break_even_month == 120
    assert review.probability_of_loss == pytest.approx(
        insured().life.curve(np.array([10.0]), 2.0)[0]
    )


def test_a_paid_up_policy_never_breaks_even_and_says_so():
    review = review_offer(value(settlement(premiums=0)), 100)
    assert (review.break_even_month, review.probability_of_loss) == (None, 0)
    assert [notice.code for notice in review.notices] == ["no_break_even"]


@pytest.mark.parametrize(("offer", "fees"), [(100, 35), (400, 65)])
def test_fees_are_the_lesser_of_the_two_shares(valuation, offer, fees):
    proceeds = seller_proceeds(valuation, offer, Fees(0.06, 0.3, fixed=5), surrender_value=70)
    assert (proceeds.fees, proceeds.net) == pytest.approx((fees, offer - fees))
    assert bool(proceeds.notices) == (offer - fees < 70)


def test_the_default_grid_is_centred_on_the_price_and_falls_both_ways(valuation):
    grid = sensitivity(valuation.settlement)
    assert grid.prices[2, 2] == pytest.approx(valuation.price.core)
    assert grid.months[2] == pytest.approx(valuation.life_expectancy_months)
    assert (np.diff(grid.prices, axis=0) < 0).all()
    assert (np.diff(grid.prices, axis=1) < 0).all()
