"""A function of fuzzy numbers: its exact cuts, and three triangles that approximate them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import Notice
from domain.fuzzy.extension import Function, slopes_at_core, true_cuts
from domain.fuzzy.quality import SIMPSON, Quality, judge
from domain.fuzzy.triangle import ALL_LEVELS, LEVELS, OVERALL, Triangle

_INTEGRALS = np.column_stack([SIMPSON, SIMPSON * LEVELS])  # of a function, and of alpha times it


@dataclass(frozen=True)
class Approximation:
    triangle: Triangle
    preserves: tuple[str, ...]
    quality: Quality


@dataclass(frozen=True, eq=False)
class FuzzyValue:
    cuts: Floats
    """`[(low, high), level]` at `LEVELS`."""
    slopes: Floats
    """In each input, at the core."""
    secant: Approximation
    gradient: Approximation
    expected_interval: Approximation
    notices: tuple[Notice, ...]

    @property
    def core(self) -> float:
        return self.cuts.item(0, -1)


def fuzzy_value(function: Function, inputs: Sequence[Triangle]) -> FuzzyValue:
    cuts = true_cuts(function, inputs, ALL_LEVELS)
    return approximate(inputs, cuts, slopes_at_core(function, inputs))


def approximate(inputs: Sequence[Triangle], all_cuts: Floats, slopes: Floats) -> FuzzyValue:
    """Build the three approximating triangles from exact cuts, and judge each against them.

    `all_cuts` are at `ALL_LEVELS`, and `slopes` are in each input at its likeliest value. This is
    for a caller that can find the cuts more quickly than `fuzzy_value` does.
    """
    cuts = all_cuts.take(OVERALL, axis=1)
    core = cuts.item(0, -1)
    secant = Triangle(cuts.item(0, 0), core, cuts.item(1, 0))
    gradient = _gradient(core, inputs, slopes.tolist())
    interval = _expected_interval(core, cuts)
    qualities = judge(np.array([secant.corners, gradient.corners, interval.corners]), all_cuts)
    return FuzzyValue(
        cuts,
        slopes,
        Approximation(secant, ("core", "support"), qualities[0]),
        Approximation(gradient, ("core",), qualities[1]),
        Approximation(interval, ("expected_interval",), qualities[2]),
        () if secant.is_crisp else _notices(qualities),  # a single figure has nothing to judge
    )


def _gradient(core: float, inputs: Sequence[Triangle], slopes: list[float]) -> Triangle:
    moves = [
        (slope * (triangle.low - triangle.mode), slope * (triangle.high - triangle.mode))
        for triangle, slope in zip(inputs, slopes, strict=True)
    ]
    return Triangle(core + sum(map(min, moves)), core, core + sum(map(max, moves)))


def _expected_interval(core: float, cuts: Floats) -> Triangle:
    """The nearest triangle with the same expected interval; measured from the core for accuracy."""
    (lower, lower_moment), (upper, upper_moment) = (cuts - core).dot(_INTEGRALS).tolist()
    mode = min(max(3 * (lower_moment + upper_moment) - lower - upper, lower), upper)
    return Triangle(core + (2 * lower - mode), core + mode, core + (2 * upper - mode))


def _notices(qualities: list[Quality]) -> tuple[Notice, ...]:
    correlations = [end for each in qualities for grid in each.rank_correlation for end in grid]
    if not math.isnan(sum(correlations)):
        return ()
    message = (
        "An end of the range is exactly zero, or an approximation matches it exactly, so some "
        "measures of the approximations' errors do not exist and are null."
    )
    return (Notice("quality_undefined", message),)
