"""An estimate of the seller's US federal income tax, on a sale and on a surrender.

It follows Revenue Ruling 2009-13 as modified by Revenue Ruling 2020-5: the seller's basis is the
premiums paid, not reduced by the cost of insurance.
"""

from dataclasses import dataclass

from domain.errors import Notice

LIMITS = (
    "This is an estimate of US federal income tax at the rates given. It leaves out state tax, "
    "the net investment income tax, and any tax on a retained benefit."
)


@dataclass(frozen=True)
class Seller:
    """`premiums_paid` is the total since issue. The rates are the seller's marginal ones."""

    premiums_paid: float
    ordinary_rate: float
    capital_gains_rate: float
    terminally_ill: bool = False


@dataclass(frozen=True)
class Tax:
    """All in money. The first two are the taxable parts of the gain on a sale."""

    ordinary_income: float
    capital_gain: float
    amount: float
    net_after_tax: float
    surrender_after_tax: float | None
    notices: tuple[Notice, ...]


def seller_tax(seller: Seller, net: float, surrender_value: float | None, loan: float) -> Tax:
    """The tax on a sale that brings in `net` after fees. `surrender_value` is net of the loan.

    A loan that the seller is freed of counts as money received. The gain that a surrender would
    have given is ordinary income, and the rest is capital gain.
    """
    on_surrender = max(0.0, (surrender_value or 0.0) + loan - seller.premiums_paid)
    on_sale = 0.0 if seller.terminally_ill else max(0.0, net + loan - seller.premiums_paid)
    ordinary = min(on_sale, on_surrender)
    capital = on_sale - ordinary
    amount = ordinary * seller.ordinary_rate + capital * seller.capital_gains_rate
    if surrender_value is None:
        message = (
            "The policy has no surrender_value, so the tax on the sale takes it as 0, which may "
            "understate the tax. What a surrender would leave after tax is null."
        )
        notice = Notice("surrender_value_unknown", message)
        return Tax(ordinary, capital, amount, net - amount, None, (notice,))
    surrendered = surrender_value - on_surrender * seller.ordinary_rate
    return Tax(ordinary, capital, amount, net - amount, surrendered, ())
