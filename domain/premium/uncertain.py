"""The net yearly premium as a fuzzy number, from fuzzy multipliers and a fuzzy rate."""

from functools import partial

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import InputError
from domain.fuzzy.extension import true_cuts
from domain.fuzzy.triangle import ALL_LEVELS, OVERALL, Triangle
from domain.fuzzy.value import FuzzyValue, fuzzy_value
from domain.interest.flat import discount_factors
from domain.premium.equivalence import (
    LEAST_ANNUITY,
    LEAST_KEPT,
    all_returned,
    balance,
    none_collected,
)
from domain.premium.policy import Expectation, Flows, apportioning
from domain.premium.valuation import Valuation

# Distinct multipliers times years that are valued in one pass. This bounds the memory.
_YEARS_A_PASS = 40_000


def fuzzy_premium(valuation: Valuation, rate: Triangle | None) -> FuzzyValue | None:
    """The net yearly premium over the ranges of the multipliers and of a flat `rate`.

    Without a `rate`, the valuation's own discount curve is used. The result is None if every input
    is a single number.
    """
    inputs = _fuzzy_inputs(valuation, rate)
    return fuzzy_value(partial(_annual_premiums, valuation), inputs) if inputs else None


def premium_cuts(valuation: Valuation, rate: Triangle | None) -> Floats | None:
    """The `cuts` of `fuzzy_premium`, without its approximations."""
    if not (inputs := _fuzzy_inputs(valuation, rate)):
        return None
    cuts = true_cuts(partial(_annual_premiums, valuation), inputs, ALL_LEVELS)
    return cuts.take(OVERALL, axis=1)


def _fuzzy_inputs(valuation: Valuation, rate: Triangle | None) -> list[Triangle]:
    """Each life's multiplier and then any rate; or nothing, if none of them is fuzzy."""
    multipliers = [insured.multiplier for insured in valuation.policy.status.insureds]
    inputs = multipliers if rate is None else [*multipliers, rate]
    return [] if all(triangle.is_crisp for triangle in inputs) else inputs


def _annual_premiums(valuation: Valuation, points: Floats) -> Floats:
    """The net yearly premium at each of the `points[scenario, input]`."""
    policy, lives = valuation.policy, len(valuation.policy.status.insureds)
    distinct, slots = np.unique(points[:, :lives], axis=0, return_inverse=True)
    size, premiums = _YEARS_A_PASS // policy.years, np.empty(len(points))
    passes, slots = np.divmod(slots.ravel(), size)
    for number, first in enumerate(range(0, len(distinct), size)):
        chosen = passes == number
        rates = points[chosen, lives] if points.shape[1] > lives else None
        expectation = Expectation(policy, distinct[first : first + size])
        premiums[chosen] = _in_one_pass(valuation, expectation, slots[chosen], rates)
    return premiums


def _in_one_pass(
    valuation: Valuation, expectation: Expectation, slots: Ints, rates: Floats | None
) -> Floats:
    """The premiums for these `slots` among the expectation's scenarios, each at its own rate."""
    contract = valuation.policy.contract
    method = contract.method

    def present_values(flows: Flows) -> Floats:
        values: Floats
        if rates is None:
            values = (valuation.curve.factors(flows.times) @ flows.amounts)[slots]
        else:
            levels, columns = np.unique(rates, return_inverse=True)
            by_pair = flows.amounts.T @ discount_factors(flows.times, levels)
            values = by_pair[slots, columns]
        return values

    annuities, refunds = present_values(expectation.premiums(method)), np.zeros(len(slots))
    if annuities.min() < LEAST_ANNUITY / 2:
        raise _at("the top of the multiplier's range", none_collected(contract, method))
    scale: Floats | float = valuation.premium_scale(method)
    if method == "apportionable" and rates is not None:
        scale = apportioning(rates, contract.premium_frequency)
    annuities *= scale
    if contract.product.return_of_premium:
        refunds = expectation.refund_values(method, present_values, scale)
        if np.any(annuities - refunds < LEAST_KEPT / 2 * annuities):
            raise _at("an end of the fuzzy inputs' ranges", all_returned(method))
    return balance(present_values(expectation.benefits(method)), annuities, refunds)[1]


def _at(place: str, error: InputError) -> InputError:
    return InputError(f"At {place}: {error.message}", *error.path)
