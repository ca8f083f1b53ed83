"""Universal life policies for tests, and a plain loop that rolls them as a carrier would."""

from dataclasses import replace

import numpy as np
from hypothesis import strategies as st

from domain.settlement.account import Account
from domain.settlement.guarantee import Guarantee
from domain.settlement.universal_life import UniversalLife

FACE = 1_000_000.0


def one_or_list(values):
    return values | st.lists(values, min_size=1, max_size=4)


def rising_costs(least, most):
    return st.floats(least, most).map(lambda first: [first * 1.11**year for year in range(20)])


accounts = st.builds(
    Account,
    value=st.floats(0, 300_000) | st.just(950_000.0),
    premium_load=one_or_list(st.floats(0, 0.2)),
    monthly_fee=one_or_list(st.floats(0, 50)),
    crediting_rate=one_or_list(st.floats(0, 0.06)),
    benefit_discount=st.floats(1, 1.004),
    minimum_value=st.sampled_from([0.0, 5000.0]),
    surrender_charge=st.sampled_from([0.0, [40_000.0, 20_000.0, 0.0]]),
    benefit_option=st.sampled_from(["level", "increasing"]),
    corridor=st.sampled_from([None, [2.5, 1.5, 1.05]]),
    months_to_anniversary=st.integers(1, 12),
)
guarantees = st.builds(
    Guarantee,
    account=st.builds(
        Account,
        value=st.floats(-20_000, 200_000),
        premium_load=one_or_list(st.floats(0, 0.1)),
        monthly_fee=one_or_list(st.floats(0, 3000)),
        crediting_rate=st.floats(0, 0.06),
    ),
    cost_per_1000_by_year=st.just([0.0]) | rising_costs(1, 4),
    months=st.none() | st.integers(1, 200),
    unpaid_charges=st.sampled_from(["owed", "forgiven"]),
)
policies = st.builds(UniversalLife, accounts, rising_costs(1, 4))
guaranteed_policies = st.builds(replace, policies, guarantee=guarantees)


def entry(schedule, account, month):
    """That month's figure, from one number or a list by policy year."""
    left = account.months_to_anniversary
    year = 0 if month < left else 1 + (month - left) // 12
    return schedule[min(year, len(schedule) - 1)] if isinstance(schedule, list) else schedule


def charge(account, costs, month, value, premium):
    """The account after a month's premium and charges, and that month's death benefit."""
    value = value + premium * (1 - entry(account.premium_load, account, month))
    held = np.maximum(value, 0)
    benefit = FACE + held if account.benefit_option == "increasing" else FACE
    if account.corridor:
        benefit = np.maximum(benefit, held * entry(account.corridor, account, month))
    at_risk = np.maximum(0, benefit / account.benefit_discount - held)
    cost = entry(costs, account, month) / 1000 * at_risk
    return value - entry(account.monthly_fee, account, month) - cost, benefit


def credit(account, month, value):
    return value * (1 + entry(account.crediting_rate, account, month)) ** (1 / 12 * (value > 0))


def carrier(policy, premiums):
    """For each month: whether it is in force, the death benefit, and both accounts at its end."""
    account, guarantee = policy.account, policy.guarantee
    value, shadow = account.value, guarantee.account.value if guarantee else None
    for month, premium in enumerate(premiums):
        guaranteed = False
        if guarantee and month < (guarantee.months or len(premiums)):
            terms, costs = guarantee.account, list(guarantee.cost_per_1000_by_year)
            shadow = credit(terms, month, charge(terms, costs, month, shadow, premium)[0])
            guaranteed = shadow > -1e-6
        value, benefit = charge(account, policy.cost_per_1000_by_year, month, value, premium)
        least = account.minimum_value + entry(account.surrender_charge, account, month)
        in_force = guaranteed | (value > least - 1e-6)
        if guarantee and guarantee.unpaid_charges == "forgiven":
            value = value - guaranteed * np.minimum(value, 0)
        value = credit(account, month, value)
        yield in_force, benefit, value, shadow


def months_that_can_be_cut(policy, premiums):
    """Cut each month's premium by a cent, one trial for each, and see which trials never lapse."""
    trials = premiums[:, None] - 0.01 * np.eye(len(premiums))
    survived = np.all([in_force for in_force, *_ in carrier(policy, trials)], axis=0)
    return np.flatnonzero(survived & (premiums > 0.01)).tolist()
