"""A settlement: the insureds, their policy and the buyer's yield, laid out for pricing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import Floats
from domain.fuzzy.triangle import Triangle
from domain.mortality.expectancy import LEAST_MULTIPLIER
from domain.mortality.insured import Insured
from domain.settlement.book import Book, Flows
from domain.settlement.cuts import price_cuts
from domain.settlement.funding import Funding, Worth
from domain.settlement.policy import Policy, Terms, Timing, lay_out
from domain.settlement.premiums import Payments
from domain.settlement.universal_life import UniversalLife


@dataclass(frozen=True)
class Settlement:
    """A policy on one or two living insureds, and the effective yearly yield a buyer wants."""

    insureds: Sequence[Insured]
    policy: Policy
    discount_rate: Triangle
    timing: Timing = "annual"
    collection_lag_months: float = 0.0

    @cached_property
    def multipliers(self) -> Floats:
        """`[policy, insured, (low, mode, high)]`, for the one policy."""
        return np.array([[insured.multiplier.corners for insured in self.insureds]], float)

    @property
    def modes(self) -> Floats:
        """The likeliest multipliers, as one scenario."""
        return self.multipliers[:, :, 1:2]

    @property
    def inputs(self) -> list[Triangle]:
        """All that the price's range depends on, in the order that `Book.prices_at` takes."""
        multipliers = (insured.multiplier for insured in self.insureds)
        return [*multipliers, self.discount_rate, *self.policy.factors.inputs]

    @cached_property
    def horizon(self) -> int:
        return max([insured.life.horizon(insured.multiplier.low) for insured in self.insureds])

    @cached_property
    def funding(self) -> Funding | None:
        """A universal life policy's premiums and accounts by month; None for any other policy.

        They are computed once, for the longest that these lives could last under any multiplier.
        """
        if not isinstance(self.policy.premiums, UniversalLife):
            return None
        lives = (x.assessment.aged if x.assessment else x.life for x in self.insureds)
        longest = max(life.horizon(LEAST_MULTIPLIER) for life in lives)
        return self._fund(self.policy.premiums, max(longest, self.horizon))

    def payments(self, horizon: int) -> Payments:
        """The premiums of that many years, as the policy states them."""
        policy, premiums = self.policy, self.policy.premiums
        if not isinstance(premiums, UniversalLife):
            return policy.payments(horizon)
        funding, covered = self.funding, policy.covered_months(horizon)
        if funding is None or len(funding.premiums) < covered:  # a life that is not one of these
            funding = self._fund(premiums, horizon)
        return premiums.paid_under(funding, policy.paying_months(horizon), covered)

    def terms(self, horizon: int, payments: Payments | None = None) -> Terms:
        """The amounts of that many years, at the likeliest factors."""
        return self._stated_terms(horizon, payments).scaled(*self.policy.factors.modes)

    def book(self, payments: Payments | None = None) -> Book:
        """The policy at the likeliest factors."""
        return self.book_on(self.terms(self.horizon, payments))

    def stated_book(self, payments: Payments | None = None) -> Book:
        """The policy before its factors, which `cuts` applies."""
        return self.book_on(self._stated_terms(self.horizon, payments))

    def book_on(self, terms: Terms) -> Book:
        return Book(terms, tuple([insured.life for insured in self.insureds]), self.policy.pays_on)

    def cuts(self, stated: Book, levels: Floats) -> Floats:
        """The price's alpha-cuts, as `[(low, high), level]`, from the `stated_book`."""
        rate, factors = self.discount_rate, self.policy.factors
        cuts: Floats = price_cuts(stated, self.multipliers, rate, levels, factors=factors)[0]
        return cuts

    def _stated_terms(self, horizon: int, payments: Payments | None) -> Terms:
        due = payments or self.payments(horizon)
        return lay_out(self.policy, due, self.timing, horizon, self.collection_lag_months)

    def _fund(self, premiums: UniversalLife, horizon: int) -> Funding:
        policy, worth = self.policy, self._worth() if premiums.guarantee else None
        paying, covered = policy.paying_months(horizon), policy.covered_months(horizon)
        return premiums.fund(paying, covered, policy.death_benefit, worth)

    def _worth(self) -> Worth:
        """Price a premium and a benefit of 1 in each month, on the likeliest view."""
        policy, months = self.policy, self.policy.covered_months(self.horizon)
        unit = Policy([1.0], policy.premiums, maturity=policy.maturity)
        monthly = Payments(np.arange(float(months)), np.ones(months))
        terms = lay_out(unit, monthly, self.timing, self.horizon, self.collection_lag_months)
        book = self.book_on(terms.scaled(*policy.factors.modes))
        flows = Flows.under(book.terms, book.survival(self.modes)[:, :, 0])
        weights = flows.discounted(self.discount_rate.mode)[0]
        weights[:, -2] += weights[:, -1]  # an endowment pays the benefit of the last month
        return Worth(weights[:, :-1].copy(), float(policy.retained_benefit + policy.loan))
