"""Premiums by the equivalence principle, and the reserves and profit that follow from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, Notice
from domain.interest.curves import Curve, FlatCurve
from domain.premium.contract import METHODS, Method
from domain.premium.equivalence import (
    LEAST_ANNUITY,
    LEAST_KEPT,
    all_returned,
    balance,
    dies_at_once,
    needs_flat_rate,
    none_collected,
)
from domain.premium.flows import Flows
from domain.premium.ledger import Ledger
from domain.premium.policy import Policy, apportioning
from domain.premium.reserves import prospective_reserves
from domain.premium.tail import listed_years

__all__ = ["LEAST_ANNUITY", "Ledger", "Premium", "Valuation", "dies_at_once"]


@dataclass(frozen=True)
class Premium:
    single: float
    annuity_factor: float
    refund: float = 0.0
    """The part of `single` that pays for returning net premiums."""

    @property
    def annual(self) -> float:
        return self.single / self.annuity_factor


@dataclass(frozen=True, eq=False)
class Valuation:
    """A policy on its likeliest mortality and one discount curve, by the contract's method."""

    policy: Policy
    curve: Curve
    _solved: dict[Method, Premium | InputError] = field(
        default_factory=dict, init=False, repr=False
    )

    def __post_init__(self) -> None:
        _ = self.net  # A contract that has no premium is refused at once.

    @cached_property
    def net(self) -> Premium:
        premium = self._attempt(self.policy.contract.method)
        if isinstance(premium, InputError):
            raise premium
        return premium

    @cached_property
    def by_method(self) -> Mapping[Method, Premium]:
        """Every method that has a meaning here."""
        attempts = {method: self._attempt(method) for method in METHODS}
        return {method: each for method, each in attempts.items() if isinstance(each, Premium)}

    @cached_property
    def gross_premium(self) -> float:
        """The yearly premium that pays for the benefits, the expenses and its own refunds."""
        values = self.present_values
        after_expenses = float((values.unit_premiums - values.unit_expenses).sum())
        refunds = float(np.sum(values.unit_refunds))
        if after_expenses - refunds < (LEAST_KEPT if refunds else 1e-9) * self.net.annuity_factor:
            message = "These shares take the whole of every premium; give shares below 1."
            if refunds:
                message = (
                    "These shares and the premiums returned take the whole value of the premiums. "
                    "Lower the shares, or return premiums in fewer events."
                )
            raise InputError(message, "expenses", "initial_share")
        outgo = float(values.benefits.sum() + values.fixed_expenses.sum())
        return balance(outgo, after_expenses, refunds)[1]

    @property
    def premium_charged(self) -> float:
        """The gross yearly premium that is collected: the contract's own, or the break-even one."""
        charged = self.policy.contract.charged_premium
        return self.gross_premium if charged is None else charged

    @property
    def expected_profit(self) -> float:
        """The present value of the premiums charged, less benefits, refunds and expenses."""
        charged = self.policy.contract.charged_premium
        return 0.0 if charged is None else -float(self.present_values.gross_outgo(charged).sum())

    @cached_property
    def present_values(self) -> Ledger:
        return self._ledger(self.curve)

    @cached_property
    def expected(self) -> Ledger:
        return self._ledger(None)

    def flows(self, method: Method) -> tuple[Flows, Flows]:
        """The benefits, and a premium of 1 a year."""
        expectation = self.policy.likeliest
        premiums = expectation.premiums(method)
        if method == "apportionable":
            premiums = premiums.scaled(np.full(self.policy.years, self.premium_scale(method)))
        return expectation.benefits(method), premiums

    def all_flows(self, method: Method) -> tuple[Flows, ...]:
        """The two `flows`, and then, if premiums are returned, what is returned of 1 a year."""
        if not self.policy.contract.product.return_of_premium:
            return self.flows(method)
        return (*self.flows(method), self.policy.likeliest.refunds(method))

    def premium_scale(self, method: Method) -> float:
        if method == "apportionable" and isinstance(self.curve, FlatCurve):
            return float(apportioning(self.curve.rate, self.policy.contract.premium_frequency))
        return 1.0

    def reserves(self) -> Floats:
        """`[(net, gross), year]` for a policy in force, just before that year's premium."""
        reserves = prospective_reserves(
            self.policy, self.curve, self.present_values, self.net.annual, self.premium_charged
        )
        reserves[:, 0] = 0.0, 0.0 - self.expected_profit  # Known exactly, so free of rounding.
        return reserves

    def notices(self) -> list[Notice]:
        policy, years = self.policy, listed_years(self.policy)
        notices = policy.contract.notices(years)
        notices += [Notice("method_undefined", each.message) for each in self._refusals()]
        if self.present_values.benefits[years:].sum() > 1e-8 * self.net.single > 0:
            message = (
                f"Part of the price lies beyond year {years}, which next to nobody "
                "reaches, and depends on where the lives are cut off. Check the rate and the term."
            )
            notices.append(Notice("remote_benefits", message))
        if self.premium_charged < self.gross_premium * (1 - 1e-6):
            message = "charged_premium is below gross_annual_premium, so it loses money on average."
            notices.append(Notice("charged_below_gross", message))
        return notices

    def _refusals(self) -> list[InputError]:
        """Why each undefined method is so. Where that is plain, no other method is priced."""
        contract = self.policy.contract
        is_level = contract.premium_pattern is None and not contract.product.return_of_premium
        # If one in a hundred lives for a year, every method collects a level premium.
        if is_level and self.policy.in_force[1] > 0.01:
            return [] if isinstance(self.curve, FlatCurve) else [needs_flat_rate()]
        return [each for each in map(self._attempt, METHODS) if isinstance(each, InputError)]

    def _attempt(self, method: Method) -> Premium | InputError:
        if method not in self._solved:
            self._solved[method] = self._solve(method)
        return self._solved[method]

    def _solve(self, method: Method) -> Premium | InputError:
        if method == "apportionable" and not isinstance(self.curve, FlatCurve):
            return needs_flat_rate()
        if method == self.policy.contract.method:
            values = self.present_values
            by_year = [values.benefits, values.unit_premiums, values.unit_refunds]
        else:
            by_year = [*self._by_year(method, self.curve)]
        benefits, annuity, refunds = (float(np.sum(each)) for each in by_year)
        if annuity < LEAST_ANNUITY:
            return none_collected(self.policy.contract, method)
        if annuity - refunds < LEAST_KEPT * annuity:
            return all_returned(method)
        single, annual = balance(benefits, annuity, refunds)
        return Premium(single, annuity, annual * refunds)

    def _by_year(self, method: Method, curve: Curve | None) -> tuple[Floats, Floats, Floats]:
        """The benefits, a premium of 1 a year, and what is returned of it."""
        years = self.policy.years
        expectation = self.policy.likeliest

        def value(flows: Flows) -> Floats:
            return flows.yearly(years, curve)

        benefits, premiums = map(value, self.flows(method))
        if not self.policy.contract.product.return_of_premium:
            return benefits, premiums, np.zeros(years)
        if curve is None:
            return benefits, premiums, value(expectation.refunds(method))
        refunds = expectation.refund_values(method, value, self.premium_scale(method))
        return benefits, premiums, refunds

    def _ledger(self, curve: Curve | None) -> Ledger:
        contract, years = self.policy.contract, self.policy.years
        benefits, premiums, refunds = self._by_year(contract.method, curve)
        factors = 1.0 if curve is None else curve.factors(np.arange(float(years)))
        fixed = contract.expenses.fixed(years) * self.policy.in_force[:-1] * factors
        shares = contract.expenses.shares(years) * premiums
        return Ledger(benefits, premiums, fixed, shares, refunds)
