"""The compiled loops behind `table_walks`, which says what each of them computes.

They share one file, because numba's cache does not notice a change to a formula kept in another.
"""

import math

import numpy as np

from domain.arrays import INSTANT, Flags, Floats, Ints
from domain.compiled import compiled, compiled_search, inlined

Rule = tuple[bool, float]
"""Whether a life is on the rule `force`, and the years in which its multiplier wears off."""
Rules = tuple[Flags, Floats]
"""The same, with one entry for each life or one for all."""

USUAL_SLOPE = -0.45
"""Of the logarithm of life expectancy, which is close to linear in that of the multiplier."""
_SEEKING_STEPS, _LONGEST_STEP, _SEEKING_TOLERANCE = 12, 10.0, 1e-11
_NEGLIGIBLE = 1e-18
_SAME_STEP = 1e-13


@inlined
def _rule_of(rules: Rules, life: int) -> Rule:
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


@inlined
def _twelfth_roots(p: Floats, count: int, roots: Floats) -> None:
    """`p ** (1 / 12)` to the last bit or two, in a form that SIMD takes four times as fast.

    Two square roots leave a cube root, which four steps of Halley's method find unless it is small.
    """
    for index in range(count):
        cube, root = math.sqrt(math.sqrt(p[index])), 1.0
        for _ in range(4):
            cubed = root * root * root
            root += root * (cube - cubed) / (2 * cubed + cube)
        roots[index] = root
    for index in range(count):
        if p[index] < 1e-4:
            roots[index] = p[index] ** (1 / 12) if p[index] else 0.0


@inlined
def _survives_step(p: Floats, start: float, stop: float, udd: bool, ratio: Floats) -> None:
    """Fill `ratio` with the chance of living from one share of a year to another, for each `p`."""
    step = stop - start
    if step <= INSTANT or step > 1.0 - INSTANT:
        for s in range(len(p)):
            ratio[s] = 1.0 if step <= INSTANT else p[s]
    elif udd:
        for s in range(len(p)):
            ratio[s] = _survives_evenly(p[s], start, stop)
    elif abs(step - 1 / 12) < _SAME_STEP:
        _twelfth_roots(p, len(p), ratio)
    else:
        for s in range(len(p)):
            ratio[s] = p[s] ** step


@compiled
def at_times(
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
                for s in range(scenarios):  # the next time is a whole year on: one pass will do
                    alive[s] *= _survives_year(q, worn[s], on_force)
                    curves[life, index, s] = alive[s]
                year, index = year + 1, index + 1
                continue
            for s in range(scenarios):
                p[s] = 0.0 if all_die else _survives_year(q, worn[s], on_force)
            known_step = np.inf
            while index < len(times):
                target = elapsed[life] + times[index] - year
                stop = min(target, 1.0)
                if udd or abs(stop - position - known_step) > _SAME_STEP:
                    known_step = stop - position  # even steps share one ratio
                    _survives_step(p, position, stop, udd, ratio)
                position = stop if known_step > INSTANT else position
                if target > 1.0 + INSTANT:
                    for s in range(scenarios):
                        alive[s] *= ratio[s]
                    break
                for s in range(scenarios):
                    curves[life, index, s] = alive[s] = alive[s] * ratio[s]
                index += 1
                if position > 1.0 - INSTANT:
                    break
            year += 1
            position = 0.0
            if all_die:
                curves[life, index:].fill(0.0)
                break


@inlined
def _chances(
    rates: Floats, start: int, last: int, multiplier: float, rule: Rule, least: float, p: Floats
) -> int:
    """Fill `p` with the chance of surviving each year from `start`; return how many were needed.

    The last of them is 0, or leaves no more than `least` alive.
    """
    on_force, wear_years = rule
    alive, count = 1.0, 0
    while alive > least:
        year, chance = start + count, 0.0
        if year < last:
            chance = _survives_year(rates[year], _worn(multiplier, year, wear_years), on_force)
        p[count] = chance
        alive *= chance if count or not chance else 1.0  # the first year may be nearly over
        count += 1
    return count


@inlined
def _months(p: Floats, ratio: Floats, count: int, month: int, udd: bool, curve: Floats) -> float:
    """The sum of survival at each month's start, which also fills whatever room `curve` has.

    `month` months of the first of these `count` years have gone.
    """
    if not udd:
        _twelfth_roots(p, count, ratio)
    alive, total, index, room = 1.0, 0.0, 0, len(curve)
    for year in range(count):
        # From one month to the next, survival is multiplied by `keep` and loses `fall`.
        keep = 1.0 if udd else ratio[year]
        if room or month or udd:
            fall = alive * (1.0 - p[year]) / (12 - month * (1.0 - p[year])) if udd else 0.0
            for _ in range(month, 12):
                if index < room:
                    curve[index] = alive
                total, alive, index = total + alive, alive * keep - fall, index + 1
            alive, month = max(alive, 0.0), 0  # rounding may take the last few below zero
        else:
            square = keep * keep
            fourth = square * square
            total += alive * ((1 + keep) * (1 + square) * (1 + fourth * (1 + fourth)))
            alive *= p[year]
    for rest in range(index, room):
        curve[rest] = 0.0
    return total


@compiled
def at_months(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    multipliers: Floats,
    rules: Rules,
    udd: bool,
    curves: Floats,
    sums: Floats,
) -> None:
    room = curves.shape[1]
    p, ratio, curve = np.empty(rates.shape[1] + 1), np.empty(rates.shape[1] + 1), np.empty(room)
    least = 0.0 if room else _NEGLIGIBLE
    for life in range(len(years)):
        rule, (year, month) = _rule_of(rules, life), divmod(round(12 * elapsed[life]), 12)
        for s in range(multipliers.shape[1]):
            count = _chances(
                rates[life], year, years[life] - 1, multipliers[life, s], rule, least, p
            )
            sums[life, s] = _months(p, ratio, count, month, udd, curve)
            for index in range(room):
                curves[life, index, s] = curve[index]


@compiled_search
def seek(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    sums: Floats,
    guess: Floats,
    rules: Rules,
    udd: bool,
) -> Floats:
    """A few unguarded secant steps on logarithms, for each life. NaN is left where they fail."""
    p, ratio, no_curve = np.empty(rates.shape[1] + 1), np.empty(rates.shape[1] + 1), np.empty(0)
    found = np.full(len(years), np.nan)
    for life in range(len(years)):
        rule, (year, month) = _rule_of(rules, life), divmod(round(12 * elapsed[life]), 12)
        multiplier, before, step = guess[life], 0.0, 0.0
        for _ in range(_SEEKING_STEPS):
            count = _chances(rates[life], year, years[life] - 1, multiplier, rule, _NEGLIGIBLE, p)
            excess = math.log(_months(p, ratio, count, month, udd, no_curve) / sums[life])
            if abs(excess) <= _SEEKING_TOLERANCE:
                found[life] = multiplier
                break
            slope = (excess - before) / step if step else USUAL_SLOPE
            if not abs(excess) < -slope * _LONGEST_STEP:
                break
            step, before = -excess / slope, excess
            multiplier *= math.exp(step)
    return found


@inlined
def _until(
    rates: Floats, last: int, now: float, time: float, multiplier: float, rule: Rule, udd: bool
) -> float:
    """The chance that a life selected `now` years ago lives `time` years more."""
    on_force, wear_years = rule
    alive, year = 1.0, int(now + INSTANT)
    while year < now + time - INSTANT and time > INSTANT and alive > 0.0:
        p = 0.0
        if year < last:
            p = _survives_year(rates[year], _worn(multiplier, year, wear_years), on_force)
        start, stop = max(now - year, 0.0), min(now + time - year, 1.0)
        if stop - start < 1.0:
            p = _survives_evenly(p, start, stop) if udd else p ** (stop - start)
        alive, year = alive * p, year + 1
    return alive


@compiled
def until(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    times: Floats,
    multipliers: Floats,
    rules: Rules,
    udd: bool,
    alive: Floats,
) -> None:
    for life, multiplier in enumerate(multipliers):
        rule, last = _rule_of(rules, life), years[life] - 1
        alive[life] = _until(rates[life], last, elapsed[life], times[life], multiplier, rule, udd)


@compiled
def first_caps(
    rates: Floats,
    years: Ints,
    elapsed: Floats,
    share: float,
    multipliers: Floats,
    rules: Rules,
    udd: bool,
    times: Floats,
) -> None:
    for life, multiplier in enumerate(multipliers):
        times[life] = np.inf
        rule, last = _rule_of(rules, life), years[life] - 1
        on_force, wear_years = rule
        for year in range(0 if on_force else last):
            if rates[life, year] < 1.0 <= rates[life, year] * _worn(multiplier, year, wear_years):
                time = max(year - elapsed[life], 0.0)
                if _until(rates[life], last, elapsed[life], time, multiplier, rule, udd) > share:
                    times[life] = time
                break
