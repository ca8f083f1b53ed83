"""The compiled loops behind `TableLives`, whose fields their arguments are."""

import numpy as np

from domain.arrays import INSTANT, Floats, Ints
from domain.compiled import compiled, inlined


@inlined
def _survives_year(q: float, multiplier: float, on_force: bool) -> float:
    if on_force:
        return float(max(1.0 - q, 0.0) ** multiplier)
    return max(1.0 - q * multiplier, 0.0)


@compiled
def walk_times(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    times: Floats,
    multipliers: Floats,
    on_force: bool,
    udd: bool,
    curves: Floats,
) -> None:
    """Walk each life through its years; the innermost loops run over scenarios, for SIMD."""
    scenarios = multipliers.shape[1]
    alive, p, ratio = np.empty(scenarios), np.empty(scenarios), np.empty(scenarios)
    for life in range(len(years)):
        least = np.inf
        for s in range(scenarios):
            alive[s], least = 1.0, min(least, multipliers[life, s])
        year = int(elapsed[life] + INSTANT)
        position = max(elapsed[life] - year, 0.0)  # within the year
        index = 0
        while index < len(times):
            q = rates[life, min(year, years[life] - 1)]
            all_die = year >= years[life] - 1 or (not on_force and q * least >= 1.0)
            to_year_end = elapsed[life] + times[index] - year - 1.0
            if position == 0.0 and abs(to_year_end) < INSTANT and not all_die:
                for s in range(scenarios):  # a whole year in one pass
                    alive[s] *= _survives_year(q, multipliers[life, s], on_force)
                    curves[life, index, s] = alive[s]
                year, index = year + 1, index + 1
                continue
            for s in range(scenarios):
                p[s] = 0.0 if all_die else _survives_year(q, multipliers[life, s], on_force)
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
                            dying = 1.0 - p[s]
                            alive[s] *= (1.0 - stop * dying) / (1.0 - position * dying)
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
def walk_months(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    multipliers: Floats,
    on_force: bool,
    udd: bool,
    curves: Floats,
    sums: Floats,
) -> None:
    """`walk_times` at each month's end, one scenario at a time, and each curve's sum.

    With no room in `curves` only the sums are made, a year at a time.
    """
    room = curves.shape[1]
    for life in range(len(years)):
        for s in range(multipliers.shape[1]):
            multiplier = multipliers[life, s]
            year, month = divmod(round(12 * elapsed[life]), 12)
            alive, total, index = 1.0, 0.0, 0
            while (index < room and alive > 0.0) if room else (alive > 1e-18):
                p, left = 0.0, 12 - month
                if year < years[life] - 1:
                    p = _survives_year(rates[life, year], multiplier, on_force)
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
