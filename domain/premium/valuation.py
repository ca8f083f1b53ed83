"""Premiums by the equivalence principle, and the reserves that follow from them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, Notice
from domain.interest.curves import Curve, FlatCurve
from domain.premium.contract import METHODS, Method
from domain.premium.policy import Flows, Policy, apportioning
from domain.premium.status import NEGLIGIBLE

# Three seconds, in years. A shorter life pays no continuous premium that could be measured.
LEAST_ANNUITY = 1e-7


@dataclass(frozen=True)
class Premium:
    single: float
    annuity_factor: float

    @property
    def annual(self) -> float:
        return self.single / self.annuity_factor


@dataclass(frozen=True, eq=False)
class Ledger:
    """By policy year, for a policy issued: expected amounts, or their present values."""

    benefits: Floats
    unit_premiums: Floats
    """Of a premium of 1 a year."""
    fixed_expenses: Floats
    unit_expenses: Floats
    """The share of `unit_premiums` that goes in expenses."""

    def expenses(self, gross_premium: float) -> Floats:
        return self.fixed_expenses + gross_premium * self.unit_expenses


@dataclass(frozen=True, eq=False)
class Valuation:
    """A policy on its likeliest mortality and one discount curve, by the contract's method."""

    policy: Policy
    curve: Curve

    def __post_init__(self) -> None:
        method = self.policy.contract.method
        if method not in self.by_method:
            raise InputError(self._why_not(method), "method")

    @cached_property
    def by_method(self) -> Mapping[Method, Premium]:
        """Every method that has a meaning here."""
        premiums = {}
        for method in METHODS:
            if method != "apportionable" or isinstance(self.curve, FlatCurve):
                values = (each.yearly(self.policy.years, self.curve) for each in self.flows(method))
                premium = Premium(*(float(each.sum()) for each in values))
                if premium.annuity_factor >= LEAST_ANNUITY:
                    premiums[method] = premium
        return premiums

    @property
    def net(self) -> Premium:
        return self.by_method[self.policy.contract.method]

    @cached_property
    def gross_premium(self) -> float:
        """Yearly."""
        values = self.present_values
        kept = float((values.unit_premiums - values.unit_expenses).sum())
        if kept < 1e-9 * self.net.annuity_factor:
            message = "These shares take the whole of every premium; give shares below 1."
            raise InputError(message, "expenses", "initial_share")
        return float(values.benefits.sum() + values.fixed_expenses.sum()) / kept

    @cached_property
    def present_values(self) -> Ledger:
        return self._ledger(self.curve)

    @cached_property
    def expected(self) -> Ledger:
        return self._ledger(None)

    def flows(self, method: Method) -> tuple[Flows, Flows]:
        """The benefits, and a premium of 1 a year."""
        expectation = self.policy.likeliest
        scale = np.full(self.policy.years, self.premium_scale(method))
        return expectation.benefits(method), expectation.premiums(method).scaled(scale)

    def premium_scale(self, method: Method) -> float:
        if method == "apportionable" and isinstance(self.curve, FlatCurve):
            return float(apportioning(self.curve.rate, self.policy.contract.premium_frequency))
        return 1.0

    def reserves(self) -> Floats:
        """`[(net, gross), year]` for a policy in force, just before that year's premium."""
        policy, values, gross = self.policy, self.present_values, self.gross_premium
        outgo = values.benefits - np.outer([self.net.annual, gross], values.unit_premiums)
        outgo[1] += values.expenses(gross)
        rows = policy.years_in_force
        reserves: Floats = outgo[:, ::-1].cumsum(axis=1)[:, ::-1][:, :rows]
        reserves /= self.curve.factors(np.arange(float(rows))) * policy.in_force[:rows]
        reserves[:, 0] = 0.0  # by the equivalence principle, and free of rounding
        if policy.in_force[-1] <= NEGLIGIBLE:
            return reserves
        at_end = policy.contract.product.maturity(policy.years)
        return np.column_stack([reserves, [at_end, at_end]])

    def notices(self) -> list[Notice]:
        missing = [method for method in METHODS if method not in self.by_method]
        notices = [Notice("method_undefined", self._why_not(method)) for method in missing]
        policy, hidden = self.policy, self.present_values.benefits[self.policy.years_in_force :]
        if hidden.sum() > 1e-8 * self.net.single > 0:
            message = (
                f"Part of the price lies beyond year {policy.years_in_force}, which next to nobody "
                "reaches, and depends on where the lives are cut off. Check the rate and the term."
            )
            notices.append(Notice("remote_benefits", message))
        return [*policy.contract.notices(policy.years_in_force), *notices]

    def _ledger(self, curve: Curve | None) -> Ledger:
        contract, years = self.policy.contract, self.policy.years
        benefits, premiums = (each.yearly(years, curve) for each in self.flows(contract.method))
        factors = 1.0 if curve is None else curve.factors(np.arange(float(years)))
        fixed = contract.expenses.fixed(years) * self.policy.in_force[:-1] * factors
        return Ledger(benefits, premiums, fixed, contract.expenses.shares(years) * premiums)

    def _why_not(self, method: Method) -> str:
        if method == "apportionable" and not isinstance(self.curve, FlatCurve):
            return (
                "The apportionable method needs one flat rate, as its refund of premium is "
                "defined by that rate. With this interest, use another method."
            )
        return dies_at_once(method)


def dies_at_once(method: Method) -> str:
    return (
        f"On this mortality death comes at once, so the {method} method collects no premium. "
        'Use the discrete method, a lower age or multiplier, or a table with "fractional": "udd".'
    )
