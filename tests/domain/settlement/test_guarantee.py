from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from domain.mortality.basis import Basis
from domain.mortality.insured import Birth, Report, with_reports
from domain.mortality.laws import Makeham
from domain.settlement.account import Account
from domain.settlement.guarantee import Guarantee
from domain.settlement.policy import Maturity
from domain.settlement.universal_life import UniversalLife
from domain.settlement.valuation import value
from domain.settlement.what_if import report_prices, sensitivity
from tests.support.lives import TODAY, insured, settlement
from tests.support.universal_life import FACE, carrier, guaranteed_policies, months_that_can_be_cut


def deal_on(policy, life=None, **terms):
    terms = {"timing": "monthly", "maturity": Maturity(216, "extend"), **terms}
    return settlement(life or insured(82), benefit=[FACE], premiums=policy, **terms)


@given(guaranteed_policies)
def test_the_schedule_keeps_the_policy_in_force_and_no_premium_can_be_cut(policy):
    deal = deal_on(policy)
    funding = deal.funding
    premiums, shadow = funding.premiums[:216], funding.guarantee.values
    in_force, _, values, balances = zip(*carrier(policy, premiums), strict=True)
    assert all(in_force)
    np.testing.assert_allclose(funding.values[:216], values, atol=1e-5)
    np.testing.assert_allclose(shadow, balances[: len(shadow)], atol=1e-5)
    warned = "guarantee_regained" in [notice.code for notice in value(deal).notices]
    assert bool(months_that_can_be_cut(policy, premiums)) == warned


@pytest.mark.parametrize(
    ("months", "unpaid", "first"),
    [(None, "owed", [100]), (None, "forgiven", [100]), (150, "forgiven", [100]), (150, "owed", [])],
)
def test_a_guarantee_that_the_real_premiums_win_back_is_flagged(months, unpaid, first):
    # Catching up today costs more than it saves, but 3,000 a month clears the arrears in time.
    behind = Guarantee(Account(-200_000, monthly_fee=1000), months=months, unpaid_charges=unpaid)
    policy = UniversalLife(Account(0, monthly_fee=3000), [0.0], behind)
    deal = deal_on(policy)
    assert deal.funding.guarantee.switch_month == 0
    assert months_that_can_be_cut(policy, deal.funding.premiums[:216])[:1] == first
    messages = [x.message for x in value(deal).notices if x.code == "guarantee_regained"]
    assert [int(message.split()[2]) for message in messages] == first


@given(guaranteed_policies, st.sampled_from(["annual", "monthly"]), st.sampled_from([0, 1e5]))
def test_a_guarantee_never_lowers_the_price(policy, timing, loan):
    deal = deal_on(policy, timing=timing, loan=loan, lag=2)
    without = value(deal_on(replace(policy, guarantee=None), timing=timing, loan=loan, lag=2))
    gain = value(deal).price.core - without.price.core
    assert gain >= -1e-6
    assert deal.funding.guarantee.gain == pytest.approx(gain, abs=1e-5)


@settings(max_examples=20)
@given(guaranteed_policies, st.sampled_from(["lapse", "endow"]))
def test_no_other_month_of_leaving_gives_a_higher_price(policy, outcome):
    deal = deal_on(policy, maturity=Maturity(48, outcome))

    def price_leaving_after(months):
        guarantee = replace(policy.guarantee, months=months) if months else None
        kept_to_its_end = replace(policy, guarantee=guarantee).payments(48, [FACE])
        return deal.book(kept_to_its_end).prices_at(np.array([[2.0, 0.12]]))[0]

    prices = [price_leaving_after(n) for n in range(min(48, policy.guarantee.months or 48) + 1)]
    assert value(deal).price.core == pytest.approx(max(prices), abs=1e-5)
    assert prices[deal.funding.guarantee.switch_month] == pytest.approx(max(prices), abs=1e-5)


@pytest.mark.parametrize(("unpaid", "catch_up"), [("owed", 12 * 60 / 0.8), ("forgiven", 0)])
def test_charges_that_went_unpaid_are_made_up_on_leaving(unpaid, catch_up):
    # For a year, 50 a month less its load meets only 40 of the real account's fee of 100.
    guarantee = Guarantee(Account(0, monthly_fee=50), months=12, unpaid_charges=unpaid)
    funding = deal_on(UniversalLife(Account(0, 0.2, 100), [0.0], guarantee)).funding
    assert funding.guarantee.switch_month == 12
    assert funding.guarantee.catch_up == pytest.approx(catch_up)
    assert funding.premiums[11:14] == pytest.approx([50, 125 + catch_up, 125])


def test_a_cheap_lifetime_guarantee_is_never_left_even_when_nobody_is_alive():
    policy = UniversalLife(Account(0), [5.0], Guarantee(Account(0, monthly_fee=1000)))
    funding = deal_on(policy, insured(82, 30.0), maturity=None).funding
    assert funding.premiums == pytest.approx(1000)


def test_a_balance_is_rebuilt_from_each_payment_in_its_month():
    terms = Account(0, [0.5, 0.1, 0.2], [100.0, 200.0, 300.0, 400.0], 0.05)
    paid = [(date(2024, 1, 31), 9000), (date(2024, 2, 29), 500), (date(2025, 2, 27), 700)]
    guarantee = Guarantee(terms, [0.1, 0.2])
    now = guarantee.rebuilt(date(2024, 1, 31), [*paid, (date(2026, 6, 1), 1000)], TODAY, FACE)
    by_month = [{0: 9000, 1: 500, 12: 700}.get(month, 0) for month in range(28)]
    *_, (_, _, balance, _) = carrier(UniversalLife(terms, [0.1, 0.2]), by_month)
    assert now.account.value == pytest.approx(balance + 800)
    assert (now.account.months_to_anniversary, now.account.monthly_fee) == (8, [300, 400])


def test_the_reports_and_the_grid_use_the_one_roll(monkeypatch):
    rolls, fund = [], UniversalLife.fund
    monkeypatch.setattr(UniversalLife, "fund", lambda *given: rolls.append(1) or fund(*given))
    reports = [Report(120, day=date(2023, 1, 5)), Report(70)]
    life = with_reports(Basis(Makeham(2e-4, 3e-6, 1.12)), Birth(date(1944, 3, 1)), reports, TODAY)
    policy = UniversalLife(Account(0), [5.0], Guarantee(Account(0, monthly_fee=1000), months=60))
    deal = deal_on(policy, life, maturity=None)
    price, by_report = value(deal).price.core, report_prices(deal).prices
    assert sensitivity(deal, [200]).prices[0, 2] < by_report[0] < price < by_report[1]
    assert len(rolls) == 1
