"""Survival on a table: the calls behind `TableLives`, whose fields their arguments are.

`on_force` is one flag for all lives, or one for each. These functions put their arguments into the
one form for which `table_loops` is compiled.
"""

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.mortality import table_loops as loops

_FOR_ALL = {False: np.array([False]), True: np.array([True])}
_NEVER = np.array([np.inf])


def walk_times(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    times: Floats,
    multipliers: Floats,
    on_force: Flags | bool,
    udd: bool,
    curves: Floats,
    wear_years: Floats | None = None,
) -> None:
    """Fill `curves[life, time, scenario]` with survival at ascending times, in years from now."""
    rules = _rules(on_force, wear_years)
    loops.at_times(rates, years, elapsed, _plain(times), _plain(multipliers), rules, udd, curves)


def walk_months(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    multipliers: Floats,
    on_force: Flags | bool,
    udd: bool,
    curves: Floats,
    sums: Floats,
    wear_years: Floats | None = None,
) -> None:
    """`walk_times` at each month's end, and each curve's sum. `elapsed` must be whole months.

    With no room in `curves`, only `sums[life, scenario]` is filled.
    """
    rules = _rules(on_force, wear_years)
    loops.at_months(rates, years, elapsed, _plain(multipliers), rules, udd, curves, sums)


def walk_until(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    times: Floats,
    multipliers: Floats,
    on_force: Flags | bool,
    udd: bool,
    wear_years: Floats | None = None,
) -> Floats:
    """By life: survival to its own time, under its own multiplier."""
    rules, alive = _rules(on_force, wear_years), np.empty(len(years))
    loops.until(rates, years, elapsed, _plain(times), _plain(multipliers), rules, udd, alive)
    return alive


def find_caps(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    share: float,
    multipliers: Floats,
    on_force: Flags | bool,
    udd: bool,
    wear_years: Floats | None = None,
) -> Floats:
    """By life: the years until `linear` first raises a rate to 1, if over `share` get that far."""
    rules, times = _rules(on_force, wear_years), np.empty(len(years))
    loops.first_caps(rates, years, elapsed, share, _plain(multipliers), rules, udd, times)
    return times


def seek_multipliers(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    sums: Floats,
    guess: Floats,
    on_force: Flags | bool,
    udd: bool,
    wear_years: Floats | None = None,
) -> Floats:
    """By life: the multiplier at which `walk_months` gives this sum, if it is quickly found."""
    rules = _rules(on_force, wear_years)
    return loops.seek(rates, years, elapsed, _plain(sums), _plain(guess), rules, udd)


def _rules(on_force: Flags | bool, wear_years: Floats | None) -> loops.Rules:
    flags = on_force if isinstance(on_force, np.ndarray) else _FOR_ALL[on_force]
    return flags, _NEVER if wear_years is None else wear_years


def _plain(figures: Floats) -> Floats:
    return np.ascontiguousarray(figures, float)
