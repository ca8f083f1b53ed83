"""The net yearly premium as a fuzzy number, from fuzzy multipliers and a fuzzy rate."""

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError
from domain.fuzzy.triangle import Triangle
from domain.fuzzy.value import FuzzyValue, fuzzy_value
from domain.interest.flat import discount_factors
from domain.premium.policy import Expectation, Flows, apportioning
from domain.premium.valuation import LEAST_ANNUITY, Valuation, dies_at_once


def fuzzy_premium(valuation: Valuation, rate: Triangle | None) -> FuzzyValue | None:
    """Without a `rate`, the valuation's curve holds. None if every input is a single number."""
    policy, contract = valuation.policy, valuation.policy.contract
    multipliers = [insured.multiplier for insured in policy.status.insureds]
    inputs = multipliers if rate is None else [*multipliers, rate]
    if all(triangle.is_crisp for triangle in inputs):
        return None

    def annual_premiums(points: Floats) -> Floats:
        distinct, slots = np.unique(points[:, : len(multipliers)], axis=0, return_inverse=True)
        expectation, rates = Expectation(policy, distinct), points[:, -1]

        def present_values(flows: Flows) -> Floats:
            values: Floats
            if rate is None:
                values = (valuation.curve.factors(flows.times) @ flows.amounts)[slots.ravel()]
            else:
                levels, columns = np.unique(rates, return_inverse=True)
                by_pair = flows.amounts.T @ discount_factors(flows.times, levels)
                values = by_pair[slots.ravel(), columns]
            return values

        annuities = present_values(expectation.premiums(contract.method))
        if annuities.min() < LEAST_ANNUITY / 2:
            message = f"At the top of the multiplier's range: {dies_at_once(contract.method)}"
            raise InputError(message, "method")
        if contract.method == "apportionable" and rate is not None:
            annuities *= apportioning(rates, contract.premium_frequency)
        else:
            annuities *= valuation.premium_scale(contract.method)
        return present_values(expectation.benefits(contract.method)) / annuities

    return fuzzy_value(annual_premiums, inputs)
