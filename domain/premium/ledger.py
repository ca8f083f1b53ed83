"""A policy's income and outgo, year by year."""

from dataclasses import dataclass

from domain.arrays import Floats


@dataclass(frozen=True, eq=False)
class Ledger:
    """By policy year, for a policy issued: expected amounts, or their present values."""

    benefits: Floats
    """Apart from any premiums returned."""
    unit_premiums: Floats
    """Of a premium of 1 a year."""
    fixed_expenses: Floats
    unit_expenses: Floats
    """The share of `unit_premiums` that goes in expenses."""
    unit_refunds: Floats | float = 0.0
    """What is returned of a premium of 1 a year."""

    def expenses(self, gross_premium: float) -> Floats:
        return self.fixed_expenses + gross_premium * self.unit_expenses

    def paid_out(self, premium: float) -> Floats:
        """The benefits, with what is returned of this yearly premium."""
        return self.benefits + premium * self.unit_refunds

    def net_outgo(self, premium: float) -> Floats:
        return self.paid_out(premium) - premium * self.unit_premiums

    def gross_outgo(self, premium: float) -> Floats:
        return self.net_outgo(premium) + self.expenses(premium)
