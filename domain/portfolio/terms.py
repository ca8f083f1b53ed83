"""Lay the terms of many policies on one grid of times."""

import numpy as np

from domain.arrays import Flags, Floats
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.tape import Tape, blank_rows
from domain.settlement.policy import Maturity, Policy, Terms, lay_out
from domain.settlement.premiums import Payments, Regular


def terms_of(tape: Tape, assumed: Assumptions, horizon: int, maturity_months: int) -> Terms:
    """For policies that mature together, or never if `maturity_months` is 0.

    Where a policy lists its premiums, the annual premium starts after the last column.
    """
    maturity = Maturity(maturity_months, assumed.at_maturity) if maturity_months else None
    unit = Policy(
        [1.0], Regular([1.0], 0.0, assumed.frequency, assumed.first_due_months), maturity=maturity
    )
    regular = unit.payments(horizon)
    listed = np.array(assumed.listed_months)
    listed = listed[listed < unit.paying_months(horizon)]
    both = np.concatenate([regular.months, listed])
    order = both.argsort()
    due = Payments(both[order], np.pad(regular.amounts, (0, len(listed)))[order])
    shape = lay_out(unit, due, assumed.timing, horizon, assumed.collection_lag_months)

    months = 12 * shape.times + 1e-9
    years = (np.maximum(months - assumed.first_due_months, 0) // 12).astype(np.int64)
    growth = (1 + tape.premium_growths[:, None]) ** np.arange(years[-1] + 1)
    by_year = np.nan_to_num(tape.annual_premiums)[:, None] * growth
    premiums = by_year.repeat(np.bincount(years), axis=1)
    premiums *= shape.premiums
    if (lists := has_list(tape)).any():
        premiums[np.ix_(lists, months < list_ends(assumed))] = 0.0
        slots = shape.times.searchsorted(listed / 12)
        premiums[np.ix_(lists, slots)] = tape.listed_premiums[lists, : len(listed)]
    benefits = (tape.death_benefits - tape.withheld)[:, None] * shape.benefits
    return Terms(shape.dates, benefits, premiums)


def has_list(tape: Tape) -> Flags:
    return ~blank_rows(tape.listed_premiums[:, :1])


def list_ends(assumed: Assumptions) -> float:
    """Months from now up to which the listed premiums pay: one more gap beyond the last."""
    listed = assumed.listed_months
    return listed[-1] + max(1, round(listed[-1] - listed[-2:][0]))


def first_year_premiums(tape: Tape, terms: Terms, assumed: Assumptions) -> Floats:
    """What falls due in the twelve months from the first due date, or from now for a list."""
    months, ends = (
        12 * terms.times + 1e-9,
        12 + np.where(has_list(tape), 0, assumed.first_due_months),
    )
    slots = months.searchsorted(ends.max())
    total = (terms.premiums[:, :slots] * (months[:slots] < ends[:, None])).sum(axis=1)
    # Twelve twelfths of 71,000 are shown as 71,000, whatever their rounding.
    stated = np.abs(total - tape.annual_premiums) < 1e-14 * total
    return np.where(stated, tape.annual_premiums, total)
