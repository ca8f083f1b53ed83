"""Prospective reserves: the value of what is still to come, for a policy in force."""

from dataclasses import replace

import numpy as np

from domain.arrays import Floats
from domain.interest.curves import Curve
from domain.premium.ledger import Ledger
from domain.premium.policy import Policy
from domain.premium.status import NEGLIGIBLE
from domain.premium.tail import settled_years


def prospective_reserves(
    policy: Policy, curve: Curve, values: Ledger, net: float, gross: float
) -> Floats:
    """`[(net, gross), year]`, from the ledger of present values and the two yearly premiums."""
    contract, rows = policy.contract, settled_years(policy, curve)
    certain: Floats | float = 0.0
    if contract.product.certain_years and rows > contract.product.deferral:
        payments = values.benefits * contract.product.is_certain(np.arange(policy.years))
        values = replace(values, benefits=values.benefits - payments)
        certain = _from_each_year(payments, rows) * _certain_in_force(policy, rows)
    outgo = np.stack([values.net_outgo(net), values.gross_outgo(gross)])
    reserves = _from_each_year(outgo, rows) + certain
    reserves /= curve.factors(np.arange(float(rows))) * policy.in_force[:rows]
    if rows < policy.years or policy.in_force[-1] <= NEGLIGIBLE:
        return reserves
    returned = contract.returned_at_maturity(policy.years) * np.array([net, gross])
    return np.column_stack([reserves, contract.product.maturity(policy.years) + returned])


def _from_each_year(by_year: Floats, rows: int) -> Floats:
    """The sums from each of the first `rows` years to the last year."""
    return by_year[..., ::-1].cumsum(axis=-1)[..., ::-1][..., :rows]


def _certain_in_force(policy: Policy, rows: int) -> Floats:
    """At each anniversary, the share of the payments certain that is owed on policies in force.

    The rest is owed to the heirs of annuitants who have died since the annuity started.
    """
    product = policy.contract.product
    start, share = product.deferral, product.survivor_share
    owed = policy.in_force[start:rows]
    if share is not None:
        times = np.arange(float(start), rows)
        first, second = (life.curve(times) for life in policy.status.each_life())
        # It is certain in full if the first insured saw its start, whichever of them lives on.
        owed = share * owed + (1 - share) * (first + (first[0] - first) * second)
    return np.append(np.ones(start), owed / owed[0] if owed[0] else owed)
