from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.fuzzy.triangle import LEVELS, Triangle, cut
from domain.settlement.book import Book
from domain.settlement.cash_flows import by_date, by_year
from domain.settlement.cuts import price_cuts
from domain.settlement.offer import review_offer
from domain.settlement.policy import Maturity
from domain.settlement.premiums import Dated, Regular
from domain.settlement.valuation import value
from tests.support.lives import TMI_1999_MALE, TODAY, VBT_FEMALE, insured, settlement


def triangles(low, high):
    return st.lists(st.floats(low, high), min_size=3, max_size=3).map(lambda x: tuple(sorted(x)))


@st.composite
def settlements(draw):
    options = {
        "multiplier_rule": draw(st.sampled_from(["linear", "force"])),
        "fractional": draw(st.sampled_from(["udd", "constant_force"])),
    }
    lives = [insured(draw(st.integers(65, 92)), draw(triangles(0.5, 6)), **options)]
    if draw(st.booleans()):
        lives.append(insured(draw(st.integers(70, 90)), 1.5, VBT_FEMALE))
    premiums = Regular(
        [draw(st.floats(0, 120))],
        draw(st.floats(0, 0.08)),
        draw(st.sampled_from([1, 4, 12])),
        draw(st.integers(0, 14)),
    )
    outcomes = st.sampled_from(["lapse", "extend", "endow"])
    return settlement(
        *lives,
        rate=draw(triangles(-0.02, 0.3)),
        benefit=draw(st.sampled_from([(1000.0,), (1000.0, 900, 700), (300.0, 600, 1000)])),
        premiums=premiums,
        timing=draw(st.sampled_from(["annual", "monthly"])),
        lag=draw(st.sampled_from([0, 2.5, 6])),
        retained_benefit=draw(st.sampled_from([0, 100])),
        pays_on=draw(st.sampled_from(["first_death", "second_death"])),
        maturity=draw(st.none() | st.builds(Maturity, st.sampled_from([60, 144]), outcomes)),
    )


def at_core(deal, multiplier=None, rate=None):
    first, *others = deal.insureds
    crisp = replace(first, multiplier=Triangle.crisp(multiplier or first.multiplier.mode))
    rate = deal.discount_rate.mode if rate is None else rate
    return replace(deal, insureds=[crisp, *others], discount_rate=Triangle.crisp(rate))


def price(deal):
    return value(deal).price.core


def price_by_hand(deal):
    """Period by period and payment by payment, with none of the grid that the product uses."""
    policy, period = deal.policy, 12 if deal.timing == "annual" else 1
    matures = policy.maturity.months if policy.maturity else 720
    outcome = policy.maturity.outcome if policy.maturity else "extend"
    curves = [x.life.curve(np.arange(721) / 12, x.multiplier.mode) for x in deal.insureds]
    alive = (
        np.prod(curves, 0)
        if policy.pays_on == "first_death"
        else 1 - np.prod(1 - np.array(curves), 0)
    )

    def v(month):
        return (1 + deal.discount_rate.mode) ** (-month / 12)

    def claim(month):
        face = policy.death_benefit[min((month - 1) // 12, len(policy.death_benefit) - 1)]
        return (face - policy.retained_benefit) * v(month + deal.collection_lag_months)

    ends = range(period, (720 if outcome == "extend" else matures) + 1, period)
    total = sum((alive[month - period] - alive[month]) * claim(month) for month in ends)
    total += alive[matures] * claim(matures) if outcome == "endow" else 0
    due = policy.premiums
    for count, month in enumerate(range(due.first_due_months, matures, 12 // due.frequency)):
        yearly = due.by_year[0] * (1 + due.growth) ** (count // due.frequency)
        total -= yearly / due.frequency * alive[month] * v(month)
    return total


@given(settlements())
def test_the_price_is_the_plain_sum_of_benefits_less_premiums(deal):
    assert price(at_core(deal)) == pytest.approx(price_by_hand(deal), abs=1e-8)


@given(settlements())
def test_cuts_are_nested_hold_every_sampled_point_and_are_reached(deal):
    valuation = value(deal)
    lows, highs = valuation.price.cuts
    assert (np.diff(lows) >= 0).all()
    assert (np.diff(highs) <= 0).all()
    inputs = np.array([*deal.multipliers[0], deal.discount_rate.corners])
    for level in (0, 6):
        ends = cut(inputs, LEVELS)[:, :, level]
        axes = [np.unique(np.linspace(*each, 25)) for each in ends]
        prices = valuation.book.prices_at(np.stack(np.meshgrid(*axes), -1).reshape(-1, len(axes)))
        assert -1e-3 <= prices.min() - lows[level] < 1
        assert -1e-3 <= highs[level] - prices.max() < 1


@given(settlements())
def test_cash_flows_and_the_distribution_sum_to_the_price(deal):
    valuation = value(at_core(deal))
    expected = pytest.approx(valuation.price.core, abs=1e-8)
    assert valuation.distribution.probabilities.sum() == pytest.approx(1)
    assert valuation.distribution.mean == expected
    assert by_year(valuation).present_values.sum() == expected
    flows = by_date(valuation)
    factors = (1 + deal.discount_rate.mode) ** -flows.times
    assert (flows.benefits - flows.premiums) @ factors == expected


@given(settlements())
def test_durations_match_finite_differences(deal):
    deal = at_core(deal, deal.insureds[0].multiplier.mode * np.pi / 3)  # away from any kink
    valuation, step = value(deal), 1e-6
    m, i, core = deal.insureds[0].multiplier.mode, deal.discount_rate.mode, valuation.price.core
    by_rate = (price(at_core(deal, m, i + step)) - price(at_core(deal, m, i - step))) / (2 * step)
    by_mortality = (price(at_core(deal, m + step)) - price(at_core(deal, m - step))) / (2 * step)
    assert valuation.duration * core == pytest.approx(-(1 + i) * by_rate, rel=1e-5, abs=1e-3)
    assert valuation.mortality_duration * core == pytest.approx(by_mortality, rel=1e-4, abs=1e-3)


@given(settlements(), st.sampled_from([1e-6, 1e9]))
def test_price_and_yield_round_trip_at_any_scale_of_money(deal, scale):
    deal = at_core(deal)
    policy = replace(
        deal.policy,
        death_benefit=[scale * amount for amount in deal.policy.death_benefit],
        premiums=replace(deal.policy.premiums, by_year=[scale * deal.policy.premiums.by_year[0]]),
        retained_benefit=scale * deal.policy.retained_benefit,
    )
    scaled = value(replace(deal, policy=policy))
    assert scaled.price.core / scale == pytest.approx(price(deal), abs=1e-8)
    if scaled.price.core > 0:
        review = review_offer(scaled, scaled.price.core)
        assert review.irr == pytest.approx(deal.discount_rate.mode, abs=1e-9)
        assert review.membership == 1


def test_with_heavy_premiums_the_lowest_price_lies_inside_the_range_of_rates():
    life = insured(65, (0.8, 1.2, 1.6), TMI_1999_MALE)
    deal = settlement(life, rate=(0.05, 0.12, 0.21), premiums=70)
    valuation = value(deal)
    assert price(at_core(deal, 0.8, 0.21)) == pytest.approx(-158.10, abs=0.005)
    assert valuation.price.cuts[0, 0] == pytest.approx(-206.7798386, abs=1e-5)
    assert "negative_price" in [notice.code for notice in valuation.notices]


def test_flows_too_late_to_count_at_the_highest_rate_still_count_at_the_lowest():
    # Nothing to pay for 80 years, then ruinous premiums: at 100% they vanish in rounding.
    premiums = Regular([1e5], first_due_months=960)
    deal = settlement(insured(20, 1.0), rate=(0.0, 0.5, 1.0), premiums=premiums)
    assert value(deal).price.cuts[0, 0] == pytest.approx(price(at_core(deal, rate=0.0)))


def test_a_rising_benefit_can_be_worth_most_at_a_middling_multiplier():
    deal = settlement(insured(80, (1, 5, 60)), rate=0.15, benefit=(100, 100, 100, 1000), premiums=0)
    corners = [price(at_core(deal, multiplier)) for multiplier in (1, 60)]
    inside = max(price(at_core(deal, multiplier)) for multiplier in np.linspace(1, 60, 120))
    assert max(corners) + 100 < inside <= value(deal).price.cuts[1, 0] < inside + 1


def test_a_rate_capped_at_one_has_no_slope():
    # From age 112 the table's rate is 0.5, which a multiplier of 2 takes exactly to the cap.
    capped = value(settlement(insured(112, 2.0, select=False)))
    assert capped.mortality_duration == 0


@pytest.mark.parametrize("timing", ["annual", "monthly"])
def test_at_no_interest_and_no_premium_a_policy_is_worth_its_face(timing):
    deal = settlement(insured(110, 0.3, select=False), rate=0, premiums=0, timing=timing)
    assert price(deal) == pytest.approx(1000, abs=1e-9)


def test_second_death_is_the_two_single_lives_less_the_first_death():
    man, woman = insured(82, 3.0), insured(79, 1.5, VBT_FEMALE)
    singles = price(settlement(man)) + price(settlement(woman))
    first = price(settlement(man, woman, pays_on="first_death"))
    assert price(settlement(man, woman)) == pytest.approx(singles - first)


def test_a_book_of_lives_gets_the_cuts_of_each_alone():
    deals = [
        settlement(insured(age, (0.6, 1, 3)), rate=(0.03, 0.1, 0.2), premiums=60)
        for age in (60, 75, 90)
    ]
    lives = deals[0].insureds[0].basis.lives([60, 75, 90])
    multipliers = np.concatenate([deal.multipliers for deal in deals])
    cuts = price_cuts(Book(deals[0].book().terms, (lives,)), multipliers, deals[0].discount_rate)
    assert cuts == pytest.approx(np.array([value(deal).price.cuts for deal in deals]), abs=1e-7)


def test_dated_premiums_count_from_their_own_days():
    yearly = Dated(TODAY, [(date(2027 + year, 6, 15), 30.0) for year in range(50)])
    assert price(settlement(premiums=yearly)) == pytest.approx(price(settlement(premiums=30)))
    once = value(settlement(premiums=Dated(TODAY, [(date(2026, 6, 30), 30.0)])))
    cost = 30 * insured().life.curve(np.array([1 / 24]), 2.0)[0] * 1.12 ** (-1 / 24)
    assert once.price.core == pytest.approx(price(settlement(premiums=0)) - cost)
    assert "premium_schedule_ends_early" in [notice.code for notice in once.notices]


def test_a_list_that_runs_to_maturity_does_not_end_early():
    premiums = Regular([30.0] * 5, 0, 12, 0, open_ended=False)

    def codes(months):
        deal = settlement(premiums=premiums, maturity=Maturity(months, "extend"))
        return [notice.code for notice in value(deal).notices]

    assert "premium_schedule_ends_early" not in codes(60)
    assert "premium_schedule_ends_early" in codes(72)
