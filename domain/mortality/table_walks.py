"""The compiled loops behind `TableLives`, whose fields their arguments are.

`on_force` is one flag for all lives, or one for each. The loops share one file, because numba's
cache does not notice a change to a formula that is kept in another.
"""

import numpy as np

from domain.arrays import INSTANT, Flags, Floats, Ints
from domain.compiled import compiled, inlined

Rules = tuple[Flags, Floats]
"""`on_force` and `wear_years` as the loops take them: one entry for each life, or one for all."""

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
    _walk_times(rates, years, elapsed, _plain(times), _plain(multipliers), rules, udd, curves)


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
    _walk_months(rates, years, elapsed, _plain(multipliers), rules, udd, curves, sums)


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
    rules = _rules(on_force, wear_years)
    return _walk_until(rates, years, elapsed, _plain(times), _plain(multipliers), rules, udd)


def find_caps(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    multipliers: Floats,
    on_force: Flags | bool,
    wear_years: Floats | None = None,
) -> Floats:
    """By life: the years from now until the rule `linear` first raises a rate to 1, if ever."""
    return _find_caps(rates, years, elapsed, _plain(multipliers), _rules(on_force, wear_years))


def _rules(on_force: Flags | bool, wear_years: Floats | None) -> Rules:
    flags = on_force if isinstance(on_force, np.ndarray) else _FOR_ALL[on_force]
    return flags, _NEVER if wear_years is None else wear_years


def _plain(figures: Floats) -> Floats:
    return np.ascontiguousarray(figures, float)


@inlined
def _rule_of(rules: Rules, life: int) -> tuple[bool, float]:
    on_force, wear_years = rules
    return on_force[min(life, len(on_force) - 1)], wear_years[min(life, len(wear_years) - 1)]


@inlined
def _worn(multiplier: float, year: int, wear_years: float) -> float:
    """What is left of a multiplier in this year from selection."""
    if wear_years == np.inf:
        return multiplier
    return float(multiplier ** max(1.0 - year / wear_years, 0.0))


@inlined
def _survives_year(q: float, multiplier: float, on_force: bool) -> float:
    if on_force:
        return float(max(1.0 - q, 0.0) ** multiplier)
    return max(1.0 - q * multiplier, 0.0)


@inlined
def _survives_evenly(p: float, start: float, stop: float) -> float:
    """From one share of a year to another, when the year's deaths are spread evenly."""
    return (1.0 - stop * (1.0 - p)) / (1.0 - start * (1.0 - p))


@compiled
def _walk_times(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    times: Floats,
    multipliers: Floats,
    rules: Rules,
    udd: bool,
    curves: Floats,
) -> None:
    """Walk each life through its years; the innermost loops run over scenarios, for SIMD."""
    scenarios = multipliers.shape[1]
    alive, p, ratio = np.empty(scenarios), np.empty(scenarios), np.empty(scenarios)
    worn = np.empty(scenarios)
    for life in range(len(years)):
        on_force, wear_years = _rule_of(rules, life)
        least = np.inf
        for s in range(scenarios):
            alive[s], worn[s], least = 1.0, multipliers[life, s], min(least, multipliers[life, s])
        year = int(elapsed[life] + INSTANT)
        position = max(elapsed[life] - year, 0.0)  # within the year
        index = 0
        while index < len(times):
            q = rates[life, min(year, years[life] - 1)]
            if wear_years < np.inf:
                for s in range(scenarios):
                    worn[s] = _worn(multipliers[life, s], year, wear_years)
            capped = not on_force and q * _worn(least, year, wear_years) >= 1.0
            all_die = year >= years[life] - 1 or capped
            to_year_end = elapsed[life] + times[index] - year - 1.0
            if position == 0.0 and abs(to_year_end) < INSTANT and not all_die:
                for s in range(scenarios):  # a whole year in one pass
                    alive[s] *= _survives_year(q, worn[s], on_force)
                    curves[life, index, s] = alive[s]
                year, index = year + 1, index + 1
                continue
            for s in range(scenarios):
                p[s] = 0.0 if all_die else _survives_year(q, worn[s], on_force)
            known_step = 0.0
            while index < len(times):
                target = elapsed[life] + times[index] - year
                stop = min(target, 1.0)
                step = stop - position
                if step > 1.0 - INSTANT:
                    for s in range(scenarios):
                        alive[s] *= p[s]
                    position = stop
                elif step > INSTANT:
                    if udd:
                        for s in range(scenarios):
                            alive[s] *= _survives_evenly(p[s], position, stop)
                    else:
                        if abs(step - known_step) > 1e-13:  # even steps share one power
                            known_step = step
                            for s in range(scenarios):
                                ratio[s] = p[s] ** step if alive[s] > 0.0 else 0.0
                        for s in range(scenarios):
                            alive[s] *= ratio[s]
                    position = stop
                if target > 1.0 + INSTANT:
                    break
                for s in range(scenarios):
                    curves[life, index, s] = alive[s]
                index += 1
            year += 1
            position = 0.0
            if all_die:
                curves[life, index:].fill(0.0)
                break


@compiled
def _walk_months(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    multipliers: Floats,
    rules: Rules,
    udd: bool,
    curves: Floats,
    sums: Floats,
) -> None:
    """One scenario at a time; where only the sums are wanted, a year at a time."""
    room = curves.shape[1]
    for life in range(len(years)):
        on_force, wear_years = _rule_of(rules, life)
        for s in range(multipliers.shape[1]):
            year, month = divmod(round(12 * elapsed[life]), 12)
            alive, total, index = 1.0, 0.0, 0
            while (index < room and alive > 0.0) if room else (alive > 1e-18):
                p, left = 0.0, 12 - month
                if year < years[life] - 1:
                    worn = _worn(multipliers[life, s], year, wear_years)
                    p = _survives_year(rates[life, year], worn, on_force)
                # From one month to the next, survival is multiplied by `ratio` and loses `fall`.
                ratio = 1.0 if udd else p ** (1 / 12)
                fall = alive * (1.0 - p) / (12 - month * (1.0 - p)) if udd else 0.0
                if room or month or udd:
                    for step in range(left):
                        if index + step < room:
                            curves[life, index + step, s] = alive
                        total += alive
                        alive = alive * ratio - fall
                    alive = alive if p > 0.0 else 0.0
                else:
                    square = ratio * ratio
                    fourth = square * square
                    total += alive * (1 + ratio) * (1 + square) * (1 + fourth * (1 + fourth))
                    alive *= p
                year, month, index = year + 1, 0, index + left
            for rest in range(index, room):
                curves[life, rest, s] = 0.0
            sums[life, s] = total


@compiled
def _walk_until(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    times: Floats,
    multipliers: Floats,
    rules: Rules,
    udd: bool,
) -> Floats:
    alive = np.ones(len(years))
    for life in range(len(years)):
        on_force, wear_years = _rule_of(rules, life)
        year, end = int(elapsed[life] + INSTANT), elapsed[life] + times[life]
        while year < end - INSTANT and times[life] > INSTANT and alive[life] > 0.0:
            p = 0.0
            if year < years[life] - 1:
                worn = _worn(multipliers[life], year, wear_years)
                p = _survives_year(rates[life, year], worn, on_force)
            start, stop = max(elapsed[life] - year, 0.0), min(end - year, 1.0)
            if stop - start < 1.0:
                p = _survives_evenly(p, start, stop) if udd else p ** (stop - start)
            alive[life] *= p
            year += 1
    return alive


@compiled
def _find_caps(
    rates: Floats, years: Ints, elapsed: Floats, multipliers: Floats, rules: Rules
) -> Floats:
    times = np.full(len(years), np.inf)
    for life in range(len(years)):
        on_force, wear_years = _rule_of(rules, life)
        for year in range(0 if on_force else years[life] - 1):
            q = rates[life, year]
            if q < 1.0 <= q * _worn(multipliers[life], year, wear_years):
                times[life] = max(year - elapsed[life], 0.0)
                break
    return times
