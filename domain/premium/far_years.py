"""How many years of a life with no last age each figure needs, or that no number is enough.

Every figure is a sum over the years: a price of `S(t) u(t)`, where `u` is the present value of that
year's payment; a variance of `S(t) u(t)^2`; a risk load of the same with the principle's weight in
place of `S`. A sum has settled once its terms stay far below the largest. Terms are in logarithms.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from domain.arrays import Floats
from domain.interest.curves import Curve
from domain.premium.contract import Contract
from domain.premium.product import MOST_GROWTH

# The share of its largest term under which a sum has settled: for a price, and for other figures.
_WORTHLESS, _UNNOTICED = 1e-10, 1e-9
# Where the years run out first, what is left of a sum may be this many times that share of it.
_LEEWAY = 100
# Values within these bounds can be divided by, and squared, without leaving a float's range.
_LEAST_CHANCE, _MOST_FACTOR = 1e-90, 1e91
# A sum whose terms are all under this share of the benefit is as good as 0.
_NOTHING = 1e-40
_ROUNDING = 1e-12


class Principle(Protocol):
    def years_needed(self, far: "FarYears") -> float:
        """How many years this principle's load needs; infinite if it does not settle."""


@dataclass(frozen=True, eq=False)
class FarYears:
    """`survival` is by whole years from now. An answer is infinite if those years are too few."""

    contract: Contract
    curve: Curve
    survival: Floats

    @property
    def most_years(self) -> int:
        """How many years can be valued at all. Every finite answer of a sum is below this."""
        return len(self._factors)

    def for_price(self, dying: float) -> float:
        """Where `dying` early is rare, the claims made as the curve closes must be rarer still."""
        is_annuity = self.contract.product.type == "annuity"
        share = _WORTHLESS * (1.0 if is_annuity else max(dying, _NOTHING))
        return max(
            _settling(self._weighted(self._benefits), share),
            _settling(self._weighted(self._factors), _WORTHLESS),
            self.contract.product.certain_end,
        )

    def for_variances(self) -> tuple[float, float]:
        """Of the present value of what is paid out, and of the loss."""
        contract, years = self.contract, len(self.survival)
        benefits, level = (
            _settling(self._weighted(each, 2), _UNNOTICED)
            for each in (self._benefits, self._factors)
        )
        if contract.product.refunds_at_death and contract.product.type != "annuity":
            benefits = max(benefits, level)
        has_expenses = contract.charged_premium is not None and contract.expenses.fixed(years)[-1]
        has_premiums = contract.charged_premium != 0 and contract.pattern(years)[-1]
        return benefits, max(benefits, level) if has_expenses or has_premiums else benefits

    def for_weights(self, weights: Floats, by_lifetime: bool = False) -> float:
        """For a load that gives these weights, in place of `alive`, to living to each year.

        Outcomes are ranked by value, so the weights count only while a later death costs more;
        unless they are ranked `by_lifetime`.
        """
        steps = np.abs(self._steps) if by_lifetime else np.maximum(self._steps, 0.0)
        return _settling(_log(weights * steps), _UNNOTICED)

    def for_aversion(self, risk_aversion: float) -> float:
        """For `E[exp(risk_aversion x Z)]`, where `Z` is the present value of the benefits."""
        if self._accelerates:
            return math.inf
        # Measured from the last value, so that a strong aversion loses no digits in the far years.
        to_come = np.append(self._steps[:0:-1].cumsum()[::-1], 0.0)
        rises = np.maximum(self._steps, 0.0)
        terms = self._weighted(rises) - risk_aversion * self._scale * to_come
        return _settling(terms, _UNNOTICED, -math.inf)

    @cached_property
    def _steps(self) -> Floats:
        """How much more the benefits are worth on a death in each year than in the year before."""
        payments = self._benefits[: len(self.alive)]
        if self.contract.product.type == "annuity":
            return payments
        steps = np.diff(payments, prepend=0.0)
        return np.where(np.abs(steps) > _ROUNDING * payments, steps, 0.0)

    @property
    def _accelerates(self) -> bool:
        """Whether the benefits' value in the end rises faster than in step with the lifetime."""
        product = self.contract.product
        before, after = self._benefits[-2:]
        if product.type != "annuity" and product.benefit_increase > 0:
            before, after = self._factors[-2:]
        return bool(after > before * (1 + _ROUNDING))

    @cached_property
    def _factors(self) -> Floats:
        """Discount factors, for as long as they and the benefit's growth stay within range."""
        years = np.arange(float(len(self.survival)))
        with np.errstate(over="ignore"):
            factors = self.curve.factors(years)
        fits = (factors < _MOST_FACTOR) & (self._log_growth < math.log(MOST_GROWTH) - 1)
        return factors[: np.append(fits, False).argmin()]

    @cached_property
    def _log_growth(self) -> Floats:
        product = self.contract.product
        since = np.maximum(np.arange(len(self.survival)) - product.deferral, 0)
        logs: Floats = since * math.log1p(product.benefit_growth)
        return logs

    @cached_property
    def _amounts(self) -> Floats:
        """Before any compound growth."""
        return replace(self.contract.product, benefit_growth=0.0).amounts(len(self._factors))

    @cached_property
    def _scale(self) -> float:
        return float(self._amounts.max()) or 1.0

    @cached_property
    def _benefits(self) -> Floats:
        """The present value of each year's benefit, in units of `_scale`."""
        growth = np.exp(self._log_growth[: len(self._factors)])
        values: Floats = self._amounts / self._scale * growth * self._factors
        return values

    @cached_property
    def alive(self) -> Floats:
        """`survival`, for as long as it can be followed."""
        alive = self.survival[: len(self._factors)]
        return alive[: max(2, np.count_nonzero(alive > _LEAST_CHANCE))]

    def _weighted(self, values: Floats, power: int = 1) -> Floats:
        return _log(self.alive) + power * _log(values[: len(self.alive)])


def _log(values: Floats) -> Floats:
    """The logarithm, which for 0 is minus infinity."""
    with np.errstate(divide="ignore"):
        logs: Floats = np.log(values)
    return logs


def _settling(terms: Floats, share: float, least_peak: float = math.log(_NOTHING)) -> float:
    """The year from which the terms, in logarithms, stay under this share of the largest.

    Failing that, it is the last year if next to nothing is left by then, and otherwise infinite.
    """
    noticed = np.flatnonzero(terms > max(terms.max(), least_peak) + math.log(share))
    if not noticed.size:
        return 0.0
    if noticed[-1] < len(terms) - 1:
        return float(noticed[-1] + 1)
    return float(noticed[-1]) if _share_left(terms) <= _LEEWAY * share else math.inf


def _share_left(terms: Floats) -> float:
    """What later terms would add to the sum, as a share of it, if they fell as the last one did."""
    fall = float(terms[-2] - terms[-1])
    if fall <= 0:
        return math.inf
    return math.exp(terms[-1] - np.logaddexp.reduce(terms)) / -math.expm1(-fall)
