"""The extension principle: a function's alpha-cut is its range over the box of its inputs' cuts."""

import itertools
from collections.abc import Callable, Sequence

import numpy as np

from domain.arrays import Floats, Ints
from domain.compiled import compiled
from domain.fuzzy.triangle import Triangle, cut

Function = Callable[[Floats], Floats]
"""From points `[scenario, input]` to one value for each scenario."""

# The points just inside each end catch a function that turns within the last cell.
_SURVEY = np.array([0, 1e-4, *np.arange(1, 8) / 8, 1 - 1e-4, 1])
_ZOOMS = 11
_POINTS_A_CALL = 512


def true_cuts(
    function: Function, inputs: Sequence[Triangle], levels: Floats, linear: int = 0
) -> Floats:
    """The least and greatest values of a function at each level, as `[(low, high), level]`.

    At each of the ascending `levels`, every input may lie anywhere in its own alpha-cut. A coarse
    survey of the widest cuts first finds the inputs in which the function only rises or only falls.
    Those are put at an end of their cut. The others are searched on a grid that closes in on the
    best point.

    If the function is known to be linear in the last `linear` inputs, only their ends are surveyed.
    """
    triangles = np.array([triangle.corners for triangle in inputs], float)
    ends = cut(triangles, levels)
    directions = _directions(function, triangles, linear)
    free = np.flatnonzero(directions == 0)
    # A search for each end and level, [search, input]: the lows, then the highs.
    sought = np.repeat([-1.0, 1.0], len(levels))
    lows, highs = np.tile(ends[:, 0], 2).T, np.tile(ends[:, 1], 2).T
    best = np.where(sought[:, None] * directions > 0, highs, lows)
    if free.size:
        values = _search(function, best, lows, highs, free, sought)
    else:
        values = _evaluate(function, best)
    return nested(values.reshape(2, -1))


def nested(cuts: Floats) -> Floats:
    """Widen cuts `[..., (low, high), level]` to hold those above them, despite rounding."""
    cuts = np.ascontiguousarray(cuts)
    _widen(cuts.reshape(-1, 2, cuts.shape[-1]))
    return cuts


@compiled
def _widen(cuts: Floats) -> None:
    for row in range(len(cuts)):
        for level in range(cuts.shape[2] - 2, -1, -1):
            cuts[row, 0, level] = min(cuts[row, 0, level], cuts[row, 0, level + 1])
            cuts[row, 1, level] = max(cuts[row, 1, level], cuts[row, 1, level + 1])


def slopes_at_core(function: Function, inputs: Sequence[Triangle]) -> Floats:
    """The slope in each input, by a second-order difference taken upward.

    Upward, so that at a kink, such as a rate that has just reached its cap, the slope is the one
    beyond it.
    """
    core = [triangle.mode for triangle in inputs]
    steps = [1e-5 * max(abs(mode), 0.1) for mode in core]
    points = [core]
    for index, step in enumerate(steps):
        for reach in (step, 2 * step):
            points.append([*core[:index], core[index] + reach, *core[index + 1 :]])
    at_core, *values = function(np.array(points)).tolist()
    return np.array(
        [
            (4 * (near - at_core) - (far - at_core)) / (2 * step)
            for near, far, step in zip(values[::2], values[1::2], steps, strict=True)
        ]
    )


def _directions(function: Function, triangles: Floats, linear: int) -> Floats:
    """For each input: 1 if the function never falls in it, -1 if it never rises, else 0."""
    surveys = [_SURVEY] * (len(triangles) - linear) + [_SURVEY[[0, -1]]] * linear
    axes = [
        low + (high - low) * survey if high > low else [low]
        for (low, _, high), survey in zip(triangles, surveys, strict=True)
    ]
    values = _evaluate(function, np.array(list(itertools.product(*axes))))
    values = values.reshape([len(axis) for axis in axes])
    noise = 1e-13 * np.abs(values).max()
    steps = [np.diff(values, axis=axis) for axis in range(len(axes))]
    return np.array(
        [
            1.0 if (step >= -noise).all() else -1.0 if (step <= noise).all() else 0.0
            for step in steps
        ]
    )


def _search(
    function: Function, start: Floats, lows: Floats, highs: Floats, free: Ints, sought: Floats
) -> Floats:
    """Look over each whole box, then halve a small grid around the best point again and again."""
    best, searches = start.copy(), np.arange(len(start))
    best[:, free] = (lows + highs)[:, free] / 2
    reach = (highs - lows) / 2
    for count in [33 if len(free) == 1 else 9] + [5] * _ZOOMS:
        offsets = np.zeros((count ** len(free), start.shape[1]))
        offsets[:, free] = list(itertools.product(np.linspace(-1, 1, count), repeat=len(free)))
        points = np.clip(best[:, None] + reach[:, None] * offsets, lows[:, None], highs[:, None])
        values = _evaluate(function, points.reshape(-1, start.shape[1])).reshape(len(start), -1)
        winners = (values * sought[:, None]).argmax(axis=1)
        best, reach = points[searches, winners], reach * 2 / (count - 1)
    extremes: Floats = values[searches, winners]
    return extremes


def _evaluate(function: Function, points: Floats) -> Floats:
    """Each distinct point once, in calls of bounded size."""
    distinct, slots = np.unique(points, axis=0, return_inverse=True)
    starts = range(0, len(distinct), _POINTS_A_CALL)
    values = np.concatenate([function(distinct[at : at + _POINTS_A_CALL]) for at in starts])
    return values[slots.reshape(-1)]
