"""How a universal life policy is kept in force: its premiums, and both accounts month by month."""

import math
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.settlement import monthly_step as step
from domain.settlement.account import Account
from domain.settlement.guarantee import Guarantee

_NO_PREMIUMS = np.empty(0)
_TIE = 1e-12  # as a share of the face: prices closer than this differ only by rounding


@dataclass(frozen=True, eq=False)
class Worth:
    """What the buyer's likeliest view makes of a payment in each month."""

    weights: Floats
    """`[(premium, benefit), month]`: the expected present value of a premium or benefit of 1."""
    withheld: float = 0.0
    """The part of a death benefit that the buyer does not get."""


@dataclass(frozen=True, eq=False)
class GuaranteeUse:
    """The owner pays the guarantee's least premiums, and the real account's from `switch_month`."""

    switch_month: int
    catch_up: float
    """The part of that month's premium that brings the real account back to its least value."""
    gain: float
    """What the guarantee adds to the likeliest price."""
    values: Floats
    """The guarantee's account at the end of each month for which it lasts."""
    lowest_real_value: float
    """How far the real account can fall while the guarantee holds."""


@dataclass(frozen=True, eq=False)
class Funding:
    """By month from now, for as long as the cover lasts. A premium is due at its month's start."""

    premiums: Floats
    values: Floats
    """The real account at the end of each month, after its charges and interest."""
    benefits: Floats
    """What a death in each month pays."""
    funded: Floats
    """The real account just after each premium."""
    guarantee: GuaranteeUse | None


def fund(
    account: Account, terms: Floats, paying: int, guarantee: Guarantee | None, worth: Worth | None
) -> Funding:
    """The least premiums over the months of `terms`, of which the first `paying` bear charges.

    A guarantee is left in the month that gives the highest `worth`; without that, at its end.
    """
    rolled = step.roll_months(terms, float(account.value), _NO_PREMIUMS, 0.0)
    use = None
    if guarantee:
        rolled, use = _under_guarantee(account, terms, paying, guarantee, rolled, worth)
    premiums, values, benefits = rolled
    funded = np.append(account.value, values)[:-1] + premiums * (1 - terms[:, step.LOAD])
    return Funding(premiums, values, benefits, funded, use)


def _under_guarantee(
    account: Account,
    terms: Floats,
    paying: int,
    guarantee: Guarantee,
    own: Floats,
    worth: Worth | None,
) -> tuple[Floats, GuaranteeUse]:
    end = paying if guarantee.months is None else min(paying, guarantee.months)
    faces, start, lowest = terms[:end, step.FACE], float(account.value), guarantee.lowest_real_value
    least = guarantee.roll(faces, _NO_PREMIUMS)[0]
    rolled, switch, gain = step.roll_months(terms, start, least, lowest), end, math.nan
    if worth:
        last = min(end, worth.weights.shape[1])
        gains = step.gains_by_switch(terms, own, rolled, last, worth.weights, worth.withheld)
        best = _best_month(gains, _TIE * terms[:, step.FACE].max())
        gain = float(gains[best])
        if best < last:
            rolled, switch = step.roll_months(terms, start, least[:best], lowest), best
    catch_up = 0.0
    if switch < paying and (switch or start < 0):
        held = rolled[1, switch - 1] if switch else start
        arrears = account.least_left(account.policy_years(switch + 1))[-1] - held
        catch_up = max(0.0, float(arrears / (1 - terms[switch, step.LOAD])))
    values = guarantee.roll(faces, rolled[0, :end])[1]
    return rolled, GuaranteeUse(switch, catch_up, gain, values, lowest)


def _best_month(gains: Floats, rounding: float) -> int:
    """Of months that tie, prefer not to use the guarantee at all, and then to use it to its end.

    Without the second rule, a guarantee would be left for no reason once nobody can be alive.
    """
    good_enough = gains >= gains.max() - rounding
    return len(gains) - 1 if good_enough[-1] and not good_enough[0] else int(good_enough.argmax())
