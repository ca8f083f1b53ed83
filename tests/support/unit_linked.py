"""A policy, return models and made-up histories for the unit-linked tests."""

import numpy as np

from domain.unit_linked.contract import Contract, DeathBenefit, Expenses, Policy
from domain.unit_linked.returns import RegimeSwitching

# Hardy's monthly parameters for the S&P 500, 1956 to 1999.
HARDY = RegimeSwitching(0.0126, 0.035, 0.0398, -0.0185, 0.0748, 0.3798, 12)


def guaranteed_policy(term=10, **changes):
    terms = {
        "allocation": [0.95, 0.99],
        "management_charge": 0.0075,
        "maturity_guarantee": 1.0,
        "death_benefit": DeathBenefit("greater_of", 20_000, 1.1),
    }
    contract = Contract(term, term, 5000, **terms | changes)
    survival = 0.99 ** np.arange(term + 1.0)
    return Policy(contract, survival, 0.06, 0.15, Expenses(650, 0, [0, 0.005]), [0.1, 0.05, 0])


def monthly_log_returns(model, periods, paths=1, seed=1):
    """`[period, path]`, drawn a period at a time: a check on the engine, which does not."""
    random = np.random.default_rng(seed)
    calm = random.random(paths) < model.p21 / (model.p12 + model.p21)
    rows = []
    for _ in range(periods):
        mu, sigma = np.where(calm, model.mu1, model.mu2), np.where(calm, model.sigma1, model.sigma2)
        rows.append(random.normal(mu, sigma))
        calm ^= random.random(paths) < np.where(calm, model.p12, model.p21)
    return np.array(rows)
