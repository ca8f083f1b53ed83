"""How closely triangles follow the fuzzy number that they stand in for."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats, Ints
from domain.compiled import compiled
from domain.fuzzy.triangle import ALL_LEVELS, NEAR_CORE, OVERALL, cut

Bias = Literal["over", "under", "none"]

SIMPSON = np.array([1, 4, 2, 4, 2, 4, 2, 4, 2, 4, 1]) / 30
"""Weights that average a function given at eleven evenly spaced levels."""

_GRIDS = np.array([OVERALL, NEAR_CORE])
_WEIGHTS = SIMPSON * ALL_LEVELS[_GRIDS]
_WEIGHTS /= _WEIGHTS.sum(axis=1, keepdims=True)
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Quality:
    """A figure that does not exist is NaN: an error beside an exact 0, a correlation of ties."""

    bias: Bias
    errors: Floats
    """`[(low, high), level]`: relative and signed, at `ALL_LEVELS`; infinite beside an exact 0."""
    weighted_error: list[list[float]]
    """`[(overall, near core)][(low, high)]`."""
    rank_correlation: list[list[float]]
    """Spearman's, between alpha and the size of the error; indexed as `weighted_error`."""


def judge(triangles: Floats, exact: Floats) -> list[Quality]:
    """Hold triangles `[triangle, (low, mode, high)]` against the exact cuts at `ALL_LEVELS`."""
    errors = cut(triangles, ALL_LEVELS)
    measures = np.zeros((len(triangles), 3, 2, 2))
    _measure(errors, np.ascontiguousarray(exact), _GRIDS, _WEIGHTS, measures)
    return [
        Quality(_bias(*signs[0]), errors[index], weighted, correlation)
        for index, (weighted, correlation, signs) in enumerate(measures.tolist())
    ]


def _bias(under: float, over: float) -> Bias:
    return "none" if over == under else "over" if over else "under"


@compiled
def _measure(cuts: Floats, exact: Floats, grids: Ints, weights: Floats, measures: Floats) -> None:
    """Turn `cuts` into their errors, and fill `measures[triangle, measure, grid, end]`.

    The third measure has, in place of the ends, whether any error is under and any is over.
    """
    for triangle, end, level in np.ndindex(cuts.shape):
        difference, size = cuts[triangle, end, level] - exact[end, level], abs(exact[end, level])
        if abs(difference) <= _ROUNDING * size:
            cuts[triangle, end, level] = 0.0
        else:
            cuts[triangle, end, level] = difference / size  # infinite beside an exact 0
    for triangle, grid, end in np.ndindex((len(cuts), 2, 2)):
        errors = cuts[triangle, end]
        weighted = covariance = variance = 0.0
        for place, level in enumerate(grids[grid]):
            if errors[level] != 0:
                measures[triangle, 2, grid, int(errors[level] > 0)] = 1.0
            size = abs(errors[level])
            weighted += weights[grid, place] * size
            rank = 0  # those below less those above: centred, with ties averaged
            for other in grids[grid]:
                rank += int(abs(errors[other]) < size) - int(abs(errors[other]) > size)
            covariance += rank * (place - 5)
            variance += rank * rank
        exists = weighted < np.inf
        measures[triangle, 0, grid, end] = weighted if exists else np.nan
        measures[triangle, 1, grid, end] = (
            covariance / (110 * variance) ** 0.5 if exists and variance > 0 else np.nan
        )
