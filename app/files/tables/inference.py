"""What a column holds, judged by its figures, where its heading does not say."""

import math
from itertools import dropwhile, pairwise
from statistics import median

from app.files.grid.numbers import is_number, read_number
from app.files.tables.curve import Curve
from app.files.tables.vocabulary import Function
from domain.mortality.plausibility import level

_FEWEST = 5
_TELLING_RATE = 0.05  # from here up, q and m differ by more than rounding
# Life expectancies and commutation columns also fall with age, but by 2% a year from the start.
_STEEPEST_SURVIVORS = 8


def function_by_shape(curve: Curve) -> Function | None:
    """A title counts where the figures bear it out."""
    by_age = _figures(curve)
    # A generation's survivors are 0 at the ages that it had passed when the table began.
    ages = list(dropwhile(lambda age: by_age[age] == 0, sorted(by_age)))
    titled = curve.heading.title_function
    if len(ages) < _FEWEST:
        return None
    shape = _shape(ages, [by_age[age] for age in ages])
    if shape == "q" and titled in ("rate", "m"):
        return titled
    return "other" if titled == "other" and shape != "q" else shape


def is_central(rates: Curve, survivors: Curve) -> bool:
    """Whether "mortality rates" exceed the deaths among the survivors, as central rates do."""
    given, alive = _figures(rates), _figures(survivors)
    for age in sorted(alive):
        deaths = 1 - alive.get(age + 1, math.inf) / alive[age] if alive[age] > 0 else 0
        if _TELLING_RATE < deaths < 1 and given.get(age, 0) > 0:
            excess = math.log10(given[age]) - math.log10(deaths)
            return 10 ** (excess - round(excess)) > 1 + deaths / 4  # whatever their scale
    return False


def _figures(curve: Curve) -> dict[int, float]:
    mark = curve.mark or "point"
    return {age.years: read_number(x, mark) for age, x, _ in curve.cells() if is_number(x)}


def _shape(ages: list[int], values: list[float]) -> Function | None:
    steps = [later - value for value, later in pairwise(values)]
    third = len(values) // 3
    middle, late = median(values[third:-third]), median(values[-third:])
    if len(set(steps)) == 1 and steps[0] in (-1, 0, 1):  # a constant, or a count
        return None
    if late > middle >= 0:
        return "q" if late <= 1 or median(values[:third]) < late / 5 else None
    if late == middle or min(values) < 0:
        return None
    if values[0] < 1 and max(values) <= 1 and middle > 0.7:
        return "p" if level(ages, [1 - value for value in values]) < _STEEPEST_SURVIVORS else None
    falls = [1 - later / value for value, later in pairwise(values) if value]
    if sum(step <= 0 for step in steps) < 0.9 * len(steps) or len(falls) < 2:
        return None
    young = len(falls) // 2
    return "l" if level(ages[:young], falls[:young]) < _STEEPEST_SURVIVORS else None
