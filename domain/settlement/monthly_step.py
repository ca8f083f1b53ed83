"""One month of a universal life account, and the loops that repeat it.

The real account, a guarantee's account and the costs behind an illustration all use this step.
`terms[month, column]` holds what applies in each month, in the columns named below.
"""

import numpy as np

from domain.arrays import Floats, Ints
from domain.compiled import compiled, inlined

FACE = 0
COST = 1  # of insurance for the month, as a share of the amount at risk
FEE = 2
LOAD = 3  # the carrier's share of a premium
GROWTH = 4  # 1 plus the month's interest
DISCOUNT = 5  # divides the death benefit in the amount at risk
ADDED = 6  # 1 if the account is paid on top of the face, and otherwise 0
CORRIDOR = 7  # the least death benefit as a multiple of the account; 0 without a corridor
NEEDED = 8  # the least account after the premium that keeps the policy in force
COLUMNS = 9


@inlined
def benefit_and_risk(terms: Floats, funded: float) -> tuple[float, float]:
    """The death benefit and the amount at risk, given the account just after the premium."""
    held = max(funded, 0.0)
    benefit = max(terms[FACE] + terms[ADDED] * held, terms[CORRIDOR] * held)
    return benefit, max(0.0, benefit / terms[DISCOUNT] - held)


@inlined
def _step(terms: Floats, funded: float) -> tuple[float, float]:
    """The account at the month's end, and the month's death benefit. Arrears earn no interest."""
    benefit, at_risk = benefit_and_risk(terms, funded)
    charged = funded - terms[FEE] - terms[COST] * at_risk
    return charged * terms[GROWTH] if charged > 0 else charged, benefit


@inlined
def _topped_up(terms: Floats, value: float) -> tuple[float, float]:
    """The month's least premium, and the account just after it."""
    funded = max(value, terms[NEEDED])
    return (funded - value) / (1 - terms[LOAD]), funded


@compiled
def roll_months(terms: Floats, value: float, paid: Floats, lowest: float) -> Floats:
    """`[(premium, account at the month's end, death benefit), month]`, starting from `value`.

    The first months take the premiums `paid`, and in them the account never ends below `lowest`.
    Every later month takes its least premium.
    """
    rolled = np.empty((3, len(terms)))
    for month in range(len(terms)):
        if month < len(paid):
            premium = paid[month]
            value, benefit = _step(terms[month], value + premium * (1 - terms[month, LOAD]))
            value = max(value, lowest)
        else:
            premium, funded = _topped_up(terms[month], value)
            value, benefit = _step(terms[month], funded)
        rolled[0, month], rolled[1, month], rolled[2, month] = premium, value, benefit
    return rolled


@compiled
def run_unpaid(terms: Floats, funded: Floats, months: Ints) -> Floats:
    """For each row of `terms`: what `funded` becomes in that many such months with no premium."""
    values = funded.copy()
    for row in range(len(terms)):
        for _ in range(months[row]):
            values[row] = _step(terms[row], values[row])[0]
    return values


@inlined
def _worth(weights: Floats, month: int, premium: float, benefit: float, withheld: float) -> float:
    """What one month adds to the price."""
    worth: float = weights[1, month] * max(benefit - withheld, 0.0) - weights[0, month] * premium
    return worth


@compiled
def gains_by_switch(
    terms: Floats, own: Floats, guaranteed: Floats, last: int, weights: Floats, withheld: float
) -> Floats:
    """What it adds to the price to leave a guarantee after 0, 1, ... up to `last` months.

    `own` is the real account rolled on its least premiums, and `guaranteed` the same rolled on the
    guarantee's. `weights[(premium, benefit), month]` is the expected present value of paying 1.
    Once an account that has left the guarantee holds what `own` holds, the two never differ again,
    so most switches need only a month or two of rolling.
    """
    months = weights.shape[1]
    usual = np.empty(months)
    for month in range(months):
        usual[month] = _worth(weights, month, own[0, month], own[2, month], withheld)
    gains, so_far = np.zeros(last + 1), 0.0
    for before in range(last):
        premium, value, benefit = (
            guaranteed[0, before],
            guaranteed[1, before],
            guaranteed[2, before],
        )
        so_far += _worth(weights, before, premium, benefit, withheld) - usual[before]
        gain, month = so_far, before + 1
        while month < months and value != own[1, month - 1]:
            premium, funded = _topped_up(terms[month], value)
            value, benefit = _step(terms[month], funded)
            gain += _worth(weights, month, premium, benefit, withheld) - usual[month]
            month += 1
        gains[before + 1] = gain
    return gains
