"""What a policy pays and collects, as it depends on the time of death.

`Z` is the present value of the benefits, `Y` that of a premium of 1 a year, and `R` that of what is
returned of this premium.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from domain.arrays import Floats, Ints
from domain.interest.curves import FlatCurve
from domain.premium.cells import Cases, Cells
from domain.premium.contract import Contract, Method, paid_on_dates
from domain.premium.policy import used_share
from domain.premium.quadrature import gauss
from domain.premium.survivor import matching_moments, pairs_of_deaths
from domain.premium.valuation import Valuation
from domain.statistics import Distribution

__all__ = ["Cells", "Outcomes", "Points"]


@dataclass(frozen=True, eq=False)
class Points:
    """A few times of death that stand for all others, each with its chance and present values.

    They are chosen so that their means and variances are those of the true time of death.
    """

    years: Ints
    """Of death, from 0; survivors have the length of the cover."""
    probabilities: Floats
    benefits: Floats
    annuities: Floats
    refunds: Floats | float = 0.0
    charged_expenses: Floats | float = 0.0
    """The present value of the expenses, if the contract has a charged premium."""

    def paid_out(self, premium: float) -> Floats:
        """The benefits, with what is returned of this yearly premium."""
        return self.benefits + premium * self.refunds

    def loss(self, premium: float) -> Distribution:
        """What is paid out less this yearly premium, in present value and before expenses."""
        return Distribution(self.paid_out(premium) - premium * self.annuities, self.probabilities)


@dataclass(frozen=True, eq=False)
class Outcomes:
    """The present values of one policy, as they depend on the time of death.

    Every method but `discrete` pays at the moment of death, and so needs `Cells` that are fine.
    """

    valuation: Valuation
    method: Method
    cells: Cells

    @classmethod
    def of(cls, valuation: Valuation) -> Self:
        method = valuation.policy.contract.method
        return cls(valuation, method, Cells.of(valuation.policy, fine=method != "discrete"))

    @property
    def contract(self) -> Contract:
        return self.valuation.policy.contract

    def at(self, cells: Ints, shares: Floats | float) -> tuple[Floats, Floats]:
        """`Z` and `Y` for deaths that come this share of the way through these cells.

        An annuity with a survivor's share counts here as if it were paid in full to the end.
        """
        benefits = self._dated_benefits[cells]
        if self.contract.product.type != "annuity":
            benefits = benefits + self._death_benefits[cells] * self._claim_factors(cells, shares)
        return benefits, self._premiums(self._pattern, self._premiums_before, cells, shares)

    def refunds_at(self, cells: Ints, shares: Floats | float) -> Floats:
        """`R` for the same deaths."""
        contract, policy, pattern = self.contract, self.valuation.policy, self._pattern
        years, frequency = self._years[cells], contract.premium_frequency
        periods, curve = self.cells.periods_before(frequency)[cells], self.valuation.curve
        if paid_on_dates(self.method):
            paid_until = (periods + 1) / frequency
        elif self.method == "apportionable" and isinstance(curve, FlatCurve):
            passed = self._times(cells, shares) * frequency - periods
            paid_until = (periods + used_share(curve.rate, frequency, passed)) / frequency
        else:
            paid_until = self._times(cells, shares)
        paid = (pattern.cumsum() - pattern)[years] + pattern[years] * (paid_until - years)
        refunding = np.append(contract.product.refunding_years(policy.years), False)
        at_death = refunding[years] * paid * self._claim_factors(cells, shares)
        refunds: Floats = (
            at_death + self._to_survivors(contract.returned_at_maturity(policy.years))[cells]
        )
        return refunds

    @cached_property
    def reducible(self) -> Floats:
        """By cell of death, the part of an annuity's `Z` that a survivor does not get."""
        return (1 - (self.contract.product.survivor_share or 0.0)) * self._dated_benefits

    @cached_property
    def points(self) -> Points:
        """The distribution. With a survivor's share it can be too large, and is then refused."""
        return self._typical(self._cases)

    @cached_property
    def moment_points(self) -> Points:
        """Points that have the true means and variances, and are never too many."""
        policy = self.valuation.policy
        if not policy.pays_survivor_less:
            return self.points
        first, second = self.cells.of_each_life(policy)
        return self._typical(matching_moments(first, second, self.reducible))

    @cached_property
    def ends(self) -> Points:
        """The distribution, with each value at the `[(start, end), case]` of its cell."""
        cases = self._cases
        cells = np.stack([cases.cells] * 2)
        return self._points(cases, cells, np.array([[0.0], [1.0]]))

    @cached_property
    def _cases(self) -> Cases:
        policy, cells = self.valuation.policy, self.cells.possible
        if not policy.pays_survivor_less:
            return Cases(cells, self.cells.probabilities[cells], np.zeros(len(cells)))
        first, second = self.cells.of_each_life(policy)
        return pairs_of_deaths(first, second, self.reducible)

    def _typical(self, cases: Cases) -> Points:
        """Where the moment of death matters, two typical moments stand for each case."""
        if self.method == "discrete":
            return self._points(cases, cases.cells, 0.0)
        shares = self.cells.typical_shares(self.valuation.policy.status)[cases.cells].ravel()
        halves = cases.probabilities.repeat(2) / 2
        cases = Cases(cases.cells.repeat(2), halves, cases.reductions.repeat(2))
        return self._points(cases, cases.cells, shares)

    def _points(self, cases: Cases, cells: Ints, shares: Floats | float) -> Points:
        contract, (benefits, annuities) = self.contract, self.at(cells, shares)
        charged = contract.charged_premium
        return Points(
            self._years[cases.cells],
            cases.probabilities,
            benefits - cases.reductions,
            annuities,
            self.refunds_at(cells, shares) if contract.product.return_of_premium else 0.0,
            0.0 if charged is None else self._expenses(charged, cells, shares),
        )

    def _expenses(self, premium: float, cells: Ints, shares: Floats | float) -> Floats:
        expenses, years = self.contract.expenses, self.valuation.policy.years
        taken = premium * self._pattern * expenses.shares(years + 1)
        of_premiums = self._premiums(taken, self._collected_before(taken), cells, shares)
        return self._instalments(expenses.fixed(years), 1)[cells] + of_premiums

    @cached_property
    def _years(self) -> Ints:
        return self.cells.periods_before(1)

    def _times(self, cells: Ints, shares: Floats | float) -> Floats:
        return self.cells.edges[cells] + shares * self.cells.widths[cells]

    def _claim_factors(self, cells: Ints, shares: Floats | float) -> Floats:
        """The discount factor at the time when each of these deaths is paid for."""
        if self.method != "discrete":
            return self.valuation.curve.factors(self._times(cells, shares))
        return self._period_end_factors[cells]

    @cached_property
    def _period_end_factors(self) -> Floats:
        frequency = self.contract.product.claim_frequency
        return self.valuation.curve.factors((self.cells.periods_before(frequency) + 1) / frequency)

    @cached_property
    def _death_benefits(self) -> Floats:
        """The amount that a death in each cell claims."""
        amounts = self.contract.product.amounts(self.valuation.policy.years)
        return np.append(amounts, 0.0)[self._years]

    @cached_property
    def _dated_benefits(self) -> Floats:
        """By cell, the present value of an annuity's payments, or of a maturity benefit."""
        product, years = self.contract.product, self.valuation.policy.years
        if product.type != "annuity":
            return self._to_survivors(product.maturity(years))
        values = self._instalments(product.amounts(years), product.frequency, product.in_arrears)
        if product.certain_years:
            certain = product.amounts(years)[: product.certain_end]
            whole = self._instalments(certain, product.frequency, product.in_arrears)[-1]
            values[product.is_certain(self._years)] = whole
        return values

    def _to_survivors(self, amount: float) -> Floats:
        values = np.zeros(len(self.cells.edges))
        values[-1:] = amount * self.valuation.curve.factors(self.cells.edges[-1:])
        return values

    @cached_property
    def _pattern(self) -> Floats:
        """The premium of each year, and a last 0 for those who outlive the cover."""
        return np.append(self.contract.pattern(self.valuation.policy.years), 0.0)

    @cached_property
    def _premiums_before(self) -> Floats:
        return self._collected_before(self._pattern)

    def _collected_before(self, by_year: Floats) -> Floats:
        """The present value of these yearly premiums, up to a death at the start of each cell."""
        if paid_on_dates(self.method):
            paying = by_year[: self.valuation.policy.premium_years]
            return self._instalments(paying, self.contract.premium_frequency)
        every_cell = np.arange(len(self.cells.edges) - 1)
        return np.append(0.0, self._stream(by_year, every_cell, 1.0).cumsum())

    def _premiums(
        self, by_year: Floats, before: Floats, cells: Ints, shares: Floats | float
    ) -> Floats:
        """The present value of the premiums up to each death, from that `before` its cell."""
        if paid_on_dates(self.method):
            return before[cells]
        return before[cells] + self._stream(by_year, cells, shares)

    def _instalments(self, by_year: Floats, frequency: int, in_arrears: bool = False) -> Floats:
        """The present value of those that fell due before a death in each cell."""
        periods = np.arange(len(by_year) * frequency)
        factors = self.valuation.curve.factors((periods + in_arrears) / frequency)
        totals = np.append(0.0, (by_year[periods // frequency] / frequency * factors).cumsum())
        return totals.take(self.cells.periods_before(frequency) + (not in_arrears), mode="clip")

    def _stream(self, by_year: Floats, cells: Ints, shares: Floats | float) -> Floats:
        """The present value of the premium that flows in over this share of each cell."""
        valuation, spans = self.valuation, shares * self.cells.widths[cells]
        factors = sum(
            weight * valuation.curve.factors(self._times(cells, shares * place))
            for place, weight in zip(*gauss(2), strict=True)
        )
        rates = valuation.premium_scale(self.method) * by_year[self._years[cells]]
        values: Floats = rates * spans * factors
        return values
