"""The profit test: from a policy's projection to its signature, and the measures of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from domain.arrays import Floats
from domain.errors import Notice
from domain.fuzzy.triangle import Triangle
from domain.fuzzy.value import FuzzyValue, fuzzy_value
from domain.interest.flat import discount_factors
from domain.interest.yields import internal_rate
from domain.statistics import SampleMean
from domain.unit_linked.contract import Policy
from domain.unit_linked.projection import Projection, Simulation, project
from domain.unit_linked.returns import ReturnModel
from domain.unit_linked.samples import Risk, mean_of, risk_of

EVERY_YEAR = slice(None)
_FEW_TAIL_PATHS = 20
_DOMINANT_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class ProfitTest:
    """`signature` and `present_values` are means at times 0, 1, ..., term, for one policy sold."""

    policy: Policy
    projection: Projection
    signature: Floats
    present_values: Floats
    npv: Risk
    premiums_present_value: float
    irr: float | None
    payback_year: int | None
    notices: tuple[Notice, ...]

    @property
    def margin(self) -> float:
        return self.npv.band.mean / self.premiums_present_value

    def gain_over(self, other: "ProfitTest") -> SampleMean:
        """This NPV less the other's, path by path, so that the noise they share cancels."""
        return mean_of(self.projection.npvs - other.projection.npvs)

    def fuzzy_npv(self, survival: Callable[[float], Floats], inputs: list[Triangle]) -> FuzzyValue:
        """The mean NPV under a fuzzy multiplier, insurer's rate and risk discount rate.

        A fund depends on none of the three, so one projection serves every scenario.
        """
        curve = cache(survival)

        def npv(multiplier: float, insurer_rate: float, risk_discount_rate: float) -> float:
            policy = replace(
                self.policy,
                survival=curve(multiplier),
                insurer_rate=insurer_rate,
                risk_discount_rate=risk_discount_rate,
            )
            return float(_signature(policy, self.projection) @ _times_and_discount(policy)[1])

        return fuzzy_value(
            lambda points: np.array([npv(*each) for each in points.tolist()]), inputs
        )


def profit_test(
    policy: Policy,
    model: ReturnModel,
    simulation: Simulation,
    cte_level: float = 0.95,
    bands: bool = True,
) -> ProfitTest:
    projection = project(policy, model, simulation, bands)
    times, discount = _times_and_discount(policy)
    signature = _signature(policy, projection)
    present_values = signature * discount
    npv = risk_of(projection.npvs, cte_level)
    irr, irr_notices = internal_rate(times, signature, policy.risk_discount_rate)
    payback_year, payback_notices = payback(present_values)
    premiums = float((policy.contract.premiums * policy.in_force) @ discount[:-1])
    notices = (*irr_notices, *payback_notices, *_precision(projection.npvs, npv, cte_level))
    return ProfitTest(
        policy, projection, signature, present_values, npv, premiums, irr, payback_year, notices
    )


def payback(present_values: Floats) -> tuple[int | None, list[Notice]]:
    """The first time at which the discounted profits so far have repaid the outlay."""
    total = present_values.cumsum()
    repaid = total >= 0
    # With no initial expense, a loss in the first year is the outlay.
    repaid[0] &= repaid[1]
    if not repaid.any():
        message = "Discounted profits never repay the outlay: there is no payback year."
        return None, [Notice("no_payback", message)]
    year = int(repaid.argmax())
    if repaid[year:].all():
        return year, []
    message = (
        f"The outlay is repaid by year {year}, but discounted profits to date are below zero "
        f"again in year {year + repaid[year:].argmin()}."
    )
    return year, [Notice("payback_reversed", message)]


def _times_and_discount(policy: Policy) -> tuple[Floats, Floats]:
    times = np.arange(policy.contract.term + 1.0)
    return times, discount_factors(times, policy.risk_discount_rate)


def _signature(policy: Policy, means: Projection) -> Floats:
    profit = policy.profit(EVERY_YEAR, means.charge, means.at_risk, means.shortfall)
    return np.append(0.0 - policy.expenses.initial, policy.in_force * profit)


def _precision(npvs: Floats, npv: Risk, cte_level: float) -> list[Notice]:
    """Where the number of paths leaves a figure in doubt."""
    mean, error = npv.band.mean, npv.band.standard_error
    if error <= 1e-12 * abs(mean):
        return []
    notices = []
    if abs(mean) < 2 * error:
        message = "The mean NPV is within two standard errors of zero. Use more paths."
        notices.append(Notice("npv_sign_uncertain", message))
    if len(npvs) * (1 - cte_level) < _FEW_TAIL_PATHS:
        message = f"The tail expectation rests on under {_FEW_TAIL_PATHS} paths. Use more paths."
        notices.append(Notice("few_tail_paths", message))
    squares = (npvs - mean) ** 2
    if squares.max() > _DOMINANT_SHARE * squares.sum():
        message = (
            "One path makes up most of the NPV's variance, so neither the mean nor its standard "
            "error is reliable. Go by the percentiles."
        )
        notices.append(Notice("heavy_tail", message))
    return notices
