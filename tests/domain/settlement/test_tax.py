from dataclasses import astuple, replace

import pytest

from domain.settlement.tax import Seller, seller_tax

SELLER = Seller(premiums_paid=64_000, ordinary_rate=0.32, capital_gains_rate=0.15)


@pytest.mark.parametrize(
    ("net", "surrender_value", "loan", "expected"),
    [
        # The facts of Revenue Ruling 2009-13, situation 2, on the basis rule in force since 2017.
        (80_000, 78_000, 0, (14_000, 2000, 4780, 75_220, 73_520)),
        (50_000, 48_000, 30_000, (14_000, 2000, 4780, 45_220, 43_520)),
        (70_000, 78_000, 0, (6000, 0, 1920, 68_080, 73_520)),
        (80_000, 10_000, 0, (0, 16_000, 2400, 77_600, 10_000)),
        (20_000, 0, 0, (0, 0, 0, 20_000, 0)),
    ],
)
def test_the_gain_is_income_up_to_a_surrender_s_and_capital_beyond(
    net, surrender_value, loan, expected
):
    assert astuple(seller_tax(SELLER, net, surrender_value, loan))[:5] == pytest.approx(expected)


def test_a_terminally_ill_seller_pays_tax_on_a_surrender_but_not_on_a_sale():
    tax = seller_tax(replace(SELLER, terminally_ill=True), 80_000, 78_000, 0)
    assert (tax.amount, tax.net_after_tax, tax.surrender_after_tax) == (0, 80_000, 73_520)


def test_an_unknown_surrender_value_is_flagged():
    tax = seller_tax(SELLER, 80_000, None, 0)
    assert (tax.capital_gain, tax.surrender_after_tax) == (16_000, None)
    assert [notice.code for notice in tax.notices] == ["surrender_value_unknown"]
