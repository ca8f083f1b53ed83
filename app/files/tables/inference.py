"""What a column holds, judged by its figures, where its heading does not say."""

import math
from itertools import dropwhile, pairwise
from statistics import median

from app.files.grid.numbers import is_number, read_number
from app.files.tables.curve import Curve
from app.files.tables.vocabulary import Function, names_a_factor
from domain.mortality.plausibility import level

_FEWEST = 5
_TELLING_RATE = 0.05  # from here up, q and m differ by more than rounding
# Life expectancies and commutation columns also fall with age, but by 2% a year from the start.
_STEEPEST_SURVIVORS = 8
_LEAST_GROWTH = 0.025  # adults' mortality grows by about 10% for each year of age
_NEAR, _ADULT = 5, 30
_FEWEST_ALIVE = 0.2  # at the first age, where survivors are given as a share


def function_of_curve(curve: Curve) -> Function | None:
    """What a column holds: by its heading, or else by its figures."""
    named = curve.heading.function
    # "Mortality factor" may head real rates, but "qx factor" may head their multipliers.
    if any(map(names_a_factor, curve.heading.names)) and not is_life_table(curve):
        return "other"
    return named or _function_by_shape(curve)


def is_life_table(curve: Curve) -> bool:
    """Whether the figures alone look like rates of death or of survival, or like survivors."""
    return _shape_of(curve) in ("q", "p", "l")


def _function_by_shape(curve: Curve) -> Function | None:
    """A title counts where the figures bear it out."""
    titled, shape = curve.heading.title_function, _shape_of(curve)
    if shape == "q" and titled in ("rate", "m"):
        return titled
    is_judged = len(figures_of(curve)) >= _FEWEST
    return "other" if titled == "other" and shape != "q" and is_judged else shape


def are_death_rates(by_age: dict[int, float]) -> bool:
    """Whether these figures alone look like rates of death, in any unit."""
    return _shape_by_age(by_age) == "q"


def _shape_of(curve: Curve) -> Function | None:
    return _shape_by_age(figures_of(curve))


def _shape_by_age(by_age: dict[int, float]) -> Function | None:
    # A generation's survivors are 0 at the ages that it had passed when the table began, and a
    # short column may be filled up with 0.
    ages = list(dropwhile(lambda age: by_age[age] == 0, sorted(by_age)))
    while ages and by_age[ages[-1]] == 0:
        ages.pop()
    return _shape(ages, [by_age[age] for age in ages]) if len(ages) >= _FEWEST else None


def is_central(rates: Curve, survivors: Curve) -> bool:
    """Whether "mortality rates" exceed the deaths among the survivors, as central rates do."""
    given, alive = figures_of(rates), figures_of(survivors)
    for age in sorted(alive):
        deaths = 1 - alive.get(age + 1, math.inf) / alive[age] if alive[age] > 0 else 0
        if _TELLING_RATE < deaths < 1 and given.get(age, 0) > 0:
            excess = math.log10(given[age]) - math.log10(deaths)
            return 10 ** (excess - round(excess)) > 1 + deaths / 4  # whatever their scale
    return False


def figures_of(curve: Curve) -> dict[int, float]:
    mark = curve.mark or "point"
    return {age.years: read_number(x, mark) for age, x, _ in curve.cells() if is_number(x)}


def _shape(ages: list[int], values: list[float]) -> Function | None:
    steps = [later - value for value, later in pairwise(values)]
    third = len(values) // 3
    middle, late = median(values[third:-third]), median(values[-third:])
    if len(set(steps)) == 1 and steps[0] in (-1, 0, 1):  # a constant, or a count
        return None
    if late > middle >= 0:
        if not _is_mortality(ages, values):
            return "other"
        return "q" if late <= 1 or median(values[:third]) < late / 5 else None
    if late == middle or min(values) < 0:
        return None
    if values[0] < 1 and max(values) <= 1 and middle > 0.7:
        return _if_mortality("p", ages, [1 - value for value in values], len(ages))
    falls = [1 - later / value for value, later in pairwise(values) if value]
    if sum(step <= 0 for step in steps) < 0.9 * len(steps) or len(falls) < 3:
        return None
    if values[0] < _FEWEST_ALIVE or median(steps[third:-third] or steps) == 0:
        return "other"  # a flat stretch that runs out at the oldest ages, as an improvement scale's
    return _if_mortality("l", ages[: len(falls)], falls, len(falls) // 2)


def _if_mortality(
    function: Function, ages: list[int], rates: list[float], young: int
) -> Function | None:
    """`rates` are the deaths that the function implies. The first `young` show their level."""
    if not _is_mortality(ages, rates):
        return "other"
    return function if level(ages[:young], rates[:young]) < _STEEPEST_SURVIVORS else None


def _is_mortality(ages: list[int], rates: list[float]) -> bool:
    """Whether rates grow with age as mortality does, in any unit, or else lie near its level.

    Factors for selection, discounting or adjustment do neither. The young are not judged.
    """
    if ages[-1] < _ADULT:
        return True
    third = len(rates) // 3
    middle, late = median(rates[third:-third]), median(rates[-third:])
    years = median(ages[-third:]) - median(ages[third:-third])
    if late > max(middle, 0) * (1 + _LEAST_GROWTH) ** years:
        return True
    levels = level(ages[:third], rates[:third]), level(ages, rates)
    return all(1 / _NEAR < each < _NEAR for each in levels)
