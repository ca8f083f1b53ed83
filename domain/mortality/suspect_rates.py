"""Whether the survival curves of some lives use a rate that their table has in doubt."""

import numpy as np

from domain.arrays import Floats, Ints
from domain.mortality.basis import Basis
from domain.mortality.lives import Lives, TableLives
from domain.mortality.table import MortalityTable

_USED_SHARE = 1e-6


def suspect_rate_met(basis: Basis, lives: Lives, multipliers: Floats) -> tuple[Floats, list[str]]:
    """By life: the years from now until its first suspect rate, and why that rate is suspect.

    The time is infinite, and the reason empty, for a life with next to no chance of meeting one. A
    rate since selection counts as met now, because it shaped any multiplier solved from a report.
    """
    table = basis.source
    reasons = [each[-1] for each in (*basis.suspect_rates, *basis.suspect_select_rates)]
    if not (reasons and isinstance(table, MortalityTable) and isinstance(lives, TableLives)):
        return np.full(len(lives), np.inf), [""] * len(lives)
    selected = (table.last_age + 1 - lives.years)[:, None]
    years = np.hstack([_ultimate_years(basis, table, selected), _select_years(basis, selected)])
    times = np.maximum(years.min(axis=1) - lives.elapsed, 0.0)
    met = lives.survival_until(times, multipliers) > _USED_SHARE
    firsts = zip(years.argmin(axis=1).tolist(), met.tolist(), strict=True)
    return np.where(met, times, np.inf), [
        reasons[first] if is_met else "" for first, is_met in firsts
    ]


def _ultimate_years(basis: Basis, table: MortalityTable, selected: Ints) -> Floats:
    """`[life, rate]`: the year from selection in which it is used, if no select rate hides it."""
    ages = np.array([age for age, _ in basis.suspect_rates], np.int64)
    years = ages - selected
    on_path = table.paths(basis.select)[selected, years.clip(min=0)]
    return np.where((years >= 0) & (on_path == table.paths(False)[ages, 0]), years, np.inf)


def _select_years(basis: Basis, selected: Ints) -> Floats:
    ages, years = np.array([each[:2] for each in basis.suspect_select_rates]).reshape(-1, 2).T
    return np.where((ages == selected) & basis.select, years, np.inf)
