import itertools

import numpy as np
import pytest

from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.insured import with_multiplier
from domain.mortality.laws import Makeham
from domain.settlement.factors import Factors
from domain.settlement.offer import review_offer
from domain.settlement.offer_risk import offer_risk
from domain.settlement.policy import Maturity
from domain.settlement.valuation import value
from domain.settlement.what_if import sensitivity
from tests.support.lives import VBT_FEMALE, insured, settlement, triangle


def judged(deal, offer):
    valuation = value(deal)
    review = review_offer(valuation, offer)
    return review, offer_risk(valuation, offer, review)


@pytest.mark.parametrize(
    ("offer", "terms"),
    [
        (300, {}),
        (1100, {}),  # a certain loss: the sooner it comes, the lower the yield
        (300, {"benefit": (100, 100, 100, 1000), "premiums": 5}),  # a middling life is best
    ],
)
def test_the_range_holds_every_scenario_and_is_reached(offer, terms):
    doubts = Factors(Triangle(1, 1, 1.3), Triangle(0.9, 1, 1))
    _, risk = judged(settlement(insured(80, (1, 5, 30)), factors=doubts, **terms), offer)
    reviews = [
        review_offer(value(settlement(insured(80, m), factors=known, **terms)), offer)
        for m, known in itertools.product(
            np.geomspace(1, 30, 30), [Factors(triangle(1.3), triangle(0.9)), Factors()]
        )
    ]
    for name in ("irr", "probability_of_loss"):
        (low, high), found = getattr(risk, name), [getattr(each, name) for each in reviews]
        assert -1e-9 <= min(found) - low < 1e-3
        assert -1e-9 <= high - max(found) < 1e-3


def test_a_crisp_quote_s_range_is_its_one_figure():
    review, risk = judged(settlement(), 300)
    assert risk.irr == (review.irr,) * 2
    assert risk.probability_of_loss == (review.probability_of_loss,) * 2


@pytest.mark.parametrize(
    "life", [insured(80, 4.0), with_multiplier(Basis(Makeham(2e-4, 3e-6, 1.12)), 80, triangle(9))]
)
def test_a_longer_life_has_the_figures_of_a_quote_on_that_life(life):
    deal = settlement(life, timing="monthly")
    months = value(deal).life_expectancy_months
    for row in judged(deal, 400)[1].if_longer:
        multiplier = sensitivity(deal, [row.factor * months]).multipliers[0]
        longer = with_multiplier(life.basis, 80, triangle(multiplier))
        review, _ = judged(settlement(longer, timing="monthly"), 400)
        expected = (row.factor * months, review.irr, review.probability_of_loss)
        found = (row.life_expectancy_months, row.irr, row.probability_of_loss)
        assert found == pytest.approx(expected, abs=1e-8)


def test_both_of_two_lives_are_made_longer():
    deal = settlement(insured(82, 3.0), insured(79, 4.0, VBT_FEMALE))
    row = judged(deal, 200)[1].if_longer[1]
    assert row.life_expectancy_months / value(deal).life_expectancy_months == pytest.approx(
        1.5, abs=0.06
    )


def test_a_life_that_the_table_cannot_stretch_is_null_with_a_warning():
    _, risk = judged(settlement(insured(45, 1.0), premiums=5), 20)
    assert [row.irr is None for row in risk.if_longer] == [False, False, True]
    assert "longer_life_out_of_reach" in [notice.code for notice in risk.notices]


def test_a_yield_that_does_not_exist_is_null_with_a_warning():
    contested = Factors(benefit=Triangle(0, 1, 1))
    review, risk = judged(settlement(factors=contested, maturity=Maturity(240, "endow")), 200)
    assert risk.irr == (None, pytest.approx(review.irr))
    assert risk.probability_of_loss[1] == pytest.approx(1)
    assert [notice.code for notice in risk.notices] == ["no_irr_in_range"]


def test_several_yields_in_the_range_are_flagged_even_if_the_likeliest_view_has_several():
    # Premiums go on after the benefit has run out, which gives a second, negative yield.
    deal = settlement(insured(85, (2, 3, 6)), benefit=(1000.0,) * 8 + (0.0,))
    review, risk = judged(deal, 150)
    assert "several_irr" in [notice.code for notice in review.notices]
    assert "several_irr_in_range" in [notice.code for notice in risk.notices]
