import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.fuzzy.triangle import LEVELS, Triangle, cut
from domain.settlement.cash_flows import by_year
from domain.settlement.factors import Factors
from domain.settlement.offer import review_offer
from domain.settlement.valuation import value
from tests.support.lives import TMI_1999_MALE, insured, settlement

DOUBTS = Factors(premium=Triangle(0.9, 1.1, 1.5), benefit=Triangle(0.6, 0.95, 1.0))


def triangles(low, high):
    corners = st.lists(st.floats(low, high), min_size=3, max_size=3)
    return corners.map(lambda each: Triangle(*sorted(each)))


def test_every_other_figure_is_that_of_a_policy_with_the_likeliest_amounts():
    doubted = value(settlement(premiums=30, loan=100, factors=DOUBTS))
    plain = value(settlement(premiums=33, benefit=[0.95 * 900]))

    def figures(each):
        headline = each.price.core, each.annual_premium, each.deterministic_price
        spread = each.distribution.standard_deviation
        return [*headline, each.duration, each.mortality_duration, spread, *by_year(each).benefits]

    assert figures(doubted) == pytest.approx(figures(plain))


@settings(max_examples=25)
@given(
    st.builds(Factors, triangles(0, 2), triangles(0, 1.2)),
    st.floats(0, 90),
    st.sampled_from([(1000.0,), (300.0, 600, 1000)]),
)
def test_the_cuts_are_the_true_extremes_over_all_four_inputs(factors, premium, benefit):
    life = insured(65, (0.8, 1.2, 6), TMI_1999_MALE)
    deal = settlement(life, rate=(0.05, 0.12, 0.21), premiums=premium, benefit=benefit)
    cuts = value(replace(deal, policy=replace(deal.policy, factors=factors))).price.cuts
    inputs = np.array([x.corners for x in (*deal.inputs, factors.premium, factors.benefit)])
    for level in (0, 6):
        multipliers, rates, *amounts = cut(inputs, LEVELS)[:, :, level]
        grid = list(itertools.product(np.linspace(*multipliers, 15), np.linspace(*rates, 41)))
        books = [deal.book_on(deal.book().terms.scaled(*x)) for x in itertools.product(*amounts)]
        prices = np.array([book.prices_at(np.array(grid)) for book in books])
        assert -1e-3 <= prices.min() - cuts[0, level] < 0.5
        assert -1e-3 <= cuts[1, level] - prices.max() < 0.5


def test_the_price_is_linear_in_the_factors_so_the_gradient_triangle_is_exact():
    price = value(settlement(factors=DOUBTS)).price
    assert price.secant.triangle.low < price.core < price.secant.triangle.high
    assert price.gradient.triangle.corners == pytest.approx(price.secant.triangle.corners)


def test_an_offer_s_membership_counts_the_factors():
    valuation = value(settlement(factors=DOUBTS))
    offer = 0.63 * valuation.price.cuts[0, 0] + 0.37 * valuation.price.core
    assert review_offer(valuation, offer).membership == pytest.approx(0.37)
