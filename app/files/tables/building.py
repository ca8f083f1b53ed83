"""Make tables in one canonical form, so that the same rates always have the same content hash."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np

from domain.errors import InputError, Notice
from domain.mortality.improvement import ImprovementScale
from domain.mortality.table import OLDEST_AGE, MortalityTable

SelectRates = Mapping[int, Sequence[float | None]]

MOST_IMPROVEMENT = 0.5


def mortality_table(
    first_age: int, rates: Sequence[float], select: SelectRates | None = None
) -> MortalityTable:
    rows = {}
    for age, row in sorted((select or {}).items()):
        given = [at for at, rate in enumerate(row) if rate is not None]
        if given:
            rows[age] = tuple(x if x is None else _plain(x) for x in row[: given[-1] + 1])
    return MortalityTable(first_age, tuple(map(_plain, rates)), rows)


def share_dying(alive: float, left: float) -> float:
    """In decimal arithmetic, so that it does not depend on the radix, not even in the last bit."""
    before, after = Decimal(repr(alive)), Decimal(repr(left))
    return float((before - after) / before)


def from_survivors(
    first_age: int, survivors: Sequence[float]
) -> tuple[MortalityTable, list[Notice]]:
    """`survivors` never rise. The table ends with the last age at which anyone is alive."""
    alive = [count for count in survivors if count > 0]
    rates = [share_dying(count, later) for count, later in pairwise([*alive, 0.0])]
    table = mortality_table(first_age, rates)
    if len(alive) < len(survivors):
        return table, []
    message = (
        f"The survivors stop at age {table.last_age}, with {alive[-1] / alive[0]:.2%} still alive. "
        "The rate at that age is taken as 1."
    )
    return table, [Notice("last_age_closed", message)]


def improvement_scale(
    first_age: int, rows: Sequence[Sequence[float]], first_year: int
) -> ImprovementScale:
    """A row for each age and a column for each year; `first_year` is 0 if by age alone."""
    rates = np.array(rows, float) + 0.0
    if abs(rates).max() > MOST_IMPROVEMENT or first_age + len(rows) > OLDEST_AGE + 1:
        raise InputError(
            f"Improvement rates are yearly decimals from -{MOST_IMPROVEMENT} to "
            f"{MOST_IMPROVEMENT}, for ages up to {OLDEST_AGE}."
        )
    return ImprovementScale(first_age, rates, first_year)


def _plain(rate: float) -> float:
    return float(rate) + 0.0  # minus zero would be stored as "-0.0"
