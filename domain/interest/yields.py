"""The internal rate of return of a stream of cash flows.

The search works on the balance: the logarithm of what comes in over what goes out, both discounted
at a force of interest. It is free of the scale of money and of overflow, and is zero at a yield.
Its slope is the duration of the outgo less that of the income. Each duration falls as the force
rises, so their values at the ends of a range bound the slope within it. That proves which ranges
hold no turning point or no yield, and the others are halved until they do.
"""

import math

import numpy as np

from domain.arrays import Floats
from domain.compiled import compiled, inlined
from domain.errors import Notice

Side = tuple[Floats, Floats]
"""The flows of one sign: their times in years, and the logarithms of their sizes."""
Point = tuple[float, float, float, float]
"""A force of interest, and there the balance, the income's duration and the outgo's."""

_LEAST_FORCE, _MOST_FORCE = -9.2, 200.0  # from -99.99% a year to beyond any yield of interest
_USUAL_FORCE = 0.05
_TOLERANCE = 1e-14
_CLEAR_OF_ZERO = 1e-13
"""Two yields are one unless the balance gets this far from zero between them."""
_NARROWEST = 1e-8
_MOST_HALVINGS, _MOST_STEPS = 20_000, 100


def all_yields(times: Floats, flows: Floats) -> list[float]:
    """The effective yearly rates above -100% at which the flows are worth nothing, lowest first."""
    times, slots = np.unique(times.round(9).astype(float), return_inverse=True)
    flows = np.bincount(slots, flows).astype(float)
    if not flows.min(initial=0) < 0 < flows.max(initial=0):
        return []
    scale = np.log(np.abs(flows).max())
    income, outgo = ((times[x], np.log(np.abs(flows[x])) - scale) for x in (flows > 0, flows < 0))
    rates: list[float] = np.expm1(_zeros(*income, *outgo)).tolist()
    return rates


def internal_rate(times: Floats, flows: Floats, near: float) -> tuple[float | None, list[Notice]]:
    """The yield of the flows. Of several, the one closest to `near`; a notice lists them all."""
    rates = all_yields(times, flows)
    if not rates:
        message = "No rate above -100% gives these cash flows a value of zero: there is no yield."
        return None, [Notice("no_irr", message)]
    closest = min(rates, key=lambda rate: abs(rate - near))
    if len(rates) == 1:
        return closest, []
    listed = ", ".join(f"{rate:.2%}" for rate in rates)
    message = (
        f"These cash flows have several yields ({listed}); the closest to {near:.2%} is shown."
    )
    return closest, [Notice("several_irr", message)]


@compiled
def _zeros(times_in: Floats, logs_in: Floats, times_out: Floats, logs_out: Floats) -> Floats:
    """The forces at which the balance is zero, found from the lowest upward."""
    income, outgo = (times_in, logs_in), (times_out, logs_out)
    low, highs = _point(income, outgo, _LEAST_FORCE), [_point(income, outgo, _MOST_FORCE)]
    found, halvings, cleared = [], 0, True
    while highs:
        high = highs[-1]
        if halvings < _MOST_HALVINGS and _may_hide_yields(low, high):
            highs.append(_point(income, outgo, _middle(low[0], high[0])))
            halvings += 1
            continue
        crosses, touches = (low[1] > 0) != (high[1] > 0), abs(high[1]) <= _TOLERANCE
        if cleared and (crosses or touches):
            found.append(high[0] if touches else _crossing(income, outgo, low, high))
            cleared = False
        low, cleared = highs.pop(), cleared or abs(high[1]) > _CLEAR_OF_ZERO
    return np.array(found)


@inlined
def _point(income: Side, outgo: Side, force: float) -> Point:
    (worth_in, duration_in), (worth_out, duration_out) = _worth(income, force), _worth(outgo, force)
    return force, worth_in - worth_out, duration_in, duration_out


@inlined
def _worth(side: Side, force: float) -> tuple[float, float]:
    """The logarithm of the present value, and the duration in years."""
    times, logs = side
    discounted = logs - force * times
    largest, total, moment = discounted.max(), 0.0, 0.0
    for index in range(len(times)):
        value = math.exp(discounted[index] - largest)
        total, moment = total + value, moment + value * times[index]
    return largest + math.log(total), moment / total


@inlined
def _middle(low: float, high: float) -> float:
    """Halfway on a scale that is even near zero, and logarithmic far from it."""
    middle = (math.asinh(low / _USUAL_FORCE) + math.asinh(high / _USUAL_FORCE)) / 2
    return _USUAL_FORCE * math.sinh(middle)


@inlined
def _may_hide_yields(low: Point, high: Point) -> bool:
    """Whether the balance may turn between two points, and could get to zero at its slopes."""
    most_rise, most_fall = low[3] - high[2], low[2] - high[3]
    if most_rise <= 0 or most_fall <= 0 or high[0] - low[0] < _NARROWEST:
        return False
    if max(abs(low[1]), abs(high[1])) <= _TOLERANCE:  # both lie on one flat yield
        return False
    if (low[1] > 0) != (high[1] > 0):
        return True
    toward, away = (most_fall, most_rise) if low[1] > 0 else (most_rise, most_fall)
    way_down, way_back = abs(low[1]) - _TOLERANCE, abs(high[1]) - _TOLERANCE
    return way_down / toward + way_back / away <= high[0] - low[0]


@inlined
def _crossing(income: Side, outgo: Side, low: Point, high: Point) -> float:
    """Newton's method between points of opposite balance, halving where a step would leave them."""
    point = low if abs(low[1]) < abs(high[1]) else high
    for _ in range(_MOST_STEPS):
        force = point[0] - point[1] / (point[3] - point[2])
        if abs(point[1]) <= _TOLERANCE or force == point[0]:
            break
        if not low[0] < force < high[0]:
            force = (low[0] + high[0]) / 2
        point = _point(income, outgo, force)
        low, high = (point, high) if (point[1] > 0) == (low[1] > 0) else (low, point)
    return point[0]
