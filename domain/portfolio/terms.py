"""Lay the terms of many policies on one grid of times."""

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.maturities import paying_months
from domain.portfolio.tape import Tape, blank_rows
from domain.schedules import paid_until
from domain.settlement.policy import Maturity, Policy, Terms, lay_out
from domain.settlement.premiums import Payments, Regular


def terms_of(tape: Tape, assumed: Assumptions, horizon: int, maturity_months: Ints | int) -> Terms:
    """The premiums and benefits of these policies, laid on one grid of times.

    The policies must agree in their premiums' frequency and in `maturities.grid_kinds`. Where a
    policy lists its premiums, the annual premium starts after the last column.
    """
    paying = paying_months(maturity_months)
    latest = paying.max()
    maturity = Maturity(int(latest), assumed.at_maturity) if latest < np.inf else None
    frequency, first_due = _instalments(tape, assumed)
    unit = Policy([1.0], Regular([1.0], 0.0, frequency, first_due), maturity=maturity)
    regular = unit.payments(horizon)
    listed = np.array(assumed.listed_months)
    listed = listed[listed < unit.paying_months(horizon)]
    both = np.concatenate([regular.months, listed])
    order = both.argsort()
    due = Payments(both[order], np.pad(regular.amounts, (0, len(listed)))[order])
    shape = lay_out(unit, due, assumed.timing, horizon, assumed.collection_lag_months)

    months = 12 * shape.times + 1e-9
    years = (np.maximum(months - first_due, 0) // 12).astype(np.int64)
    growth = (1 + tape.premium_growths[:, None]) ** np.arange(years[-1] + 1)
    by_year = np.nan_to_num(tape.annual_premiums)[:, None] * growth
    premiums = by_year.repeat(np.bincount(years), axis=1)
    premiums *= shape.premiums
    if (lists := has_list(tape)).any():
        premiums[lists[:, None] & (months < own_list_ends(tape, assumed)[:, None])] = 0.0
        slots = shape.times.searchsorted(listed / 12)
        premiums[np.ix_(lists, slots)] += tape.listed_premiums[lists, : len(listed)]
    benefits = (tape.death_benefits - tape.withheld)[:, None] * shape.benefits
    if paying.min() < latest:
        matured = months >= paying[:, None]
        premiums[matured] = 0.0
        if assumed.at_maturity == "lapse":
            benefits[matured] = 0.0
    return Terms(shape.dates, benefits, premiums)


def _instalments(tape: Tape, assumed: Assumptions) -> tuple[int, int]:
    """How many times a year these policies' annual premiums are paid, and the first due month."""
    own = int(tape.frequencies[0])
    return (own, 0) if own else (assumed.frequency, assumed.first_due_months)


def has_list(tape: Tape) -> Flags:
    return ~blank_rows(tape.listed_premiums[:, :1])


def list_ends(assumed: Assumptions) -> float:
    """The months from now that the tape's columns of listed premiums pay for."""
    return paid_until(assumed.listed_months)


def own_list_ends(tape: Tape, assumed: Assumptions) -> Floats:
    """`list_ends` by policy, as a sheet of premiums may give each a schedule of its own length."""
    return np.where(np.isnan(tape.list_ends), list_ends(assumed), tape.list_ends)


def first_year_premiums(tape: Tape, terms: Terms, assumed: Assumptions) -> Floats:
    """What falls due in the twelve months from the first due date, or from now for a list."""
    months = 12 * terms.times + 1e-9
    ends = 12 + np.where(has_list(tape), 0, _instalments(tape, assumed)[1])
    slots = months.searchsorted(ends.max())
    total = (terms.premiums[:, :slots] * (months[:slots] < ends[:, None])).sum(axis=1)
    # Twelve twelfths of 71,000 are shown as 71,000, whatever their rounding.
    stated = np.abs(total - tape.annual_premiums) < 1e-14 * total
    return np.where(stated, tape.annual_premiums, total)
