"""When the policies of a tape mature, and which of them can share a grid of times."""

import numpy as np

from domain.arrays import Floats, Ints
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.tape import Fault, Field, Tape
from domain.settlement.maturity import MATURED, has_ended, months_by_policy

NEVER_MATURES, HAS_MATURED = 0, -1


def maturities(tape: Tape, assumed: Assumptions) -> tuple[Ints, list[Fault]]:
    """Each policy's months to maturity, or one of the two marks; and those no longer in force."""
    days = tape.maturity_days.copy()
    if assumed.maturity_date:
        days[np.isnat(days) & np.isnan(tape.maturity_ages)] = assumed.maturity_date
    born, ages = [life.born for life in tape.lives], [life.ages for life in tape.lives]
    months = months_by_policy(assumed.valuation_date, days, tape.maturity_ages, born, ages)
    faults = [
        Fault(index, Field("maturity_age" if np.isnat(days[index]) else "maturity_date"), MATURED)
        for index in np.flatnonzero(has_ended(months, assumed.at_maturity)).tolist()
    ]
    marked = np.where(months == 0, HAS_MATURED, np.nan_to_num(months, nan=NEVER_MATURES))
    return marked.astype(np.int64), faults


def paying_months(maturity_months: Ints | int) -> Floats:
    """The months from now for which premiums are due, which are infinite without a maturity."""
    return np.where(maturity_months == NEVER_MATURES, np.inf, np.maximum(maturity_months, 0))


def grid_kinds(maturity_months: Ints, assumed: Assumptions) -> Ints:
    """Policies can share a grid of times where these numbers are equal.

    Mostly a maturity only blanks a policy's later premiums and benefits. But an endowment, or cover
    that ends within a year on annual timing, needs a date of its own on the grid.
    """
    outcome = assumed.at_maturity
    only_blanks = outcome == "extend" or (outcome == "lapse" and assumed.timing == "monthly")
    return np.zeros_like(maturity_months) if only_blanks else maturity_months
