"""How closely triangles follow the fuzzy number that they stand in for."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats
from domain.fuzzy.triangle import ALL_LEVELS, NEAR_CORE, OVERALL, cut

Bias = Literal["over", "under", "none"]

SIMPSON = np.array([1, 4, 2, 4, 2, 4, 2, 4, 2, 4, 1]) / 30
"""Weights that average a function given at eleven evenly spaced levels."""

_GRIDS = np.array([OVERALL, NEAR_CORE])
_WEIGHTS = SIMPSON * ALL_LEVELS[_GRIDS]
_WEIGHTS /= _WEIGHTS.sum(axis=1, keepdims=True)
_LEVEL_RANKS = np.arange(-5.0, 6.0) / np.sqrt(110)
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Quality:
    """A figure that does not exist is NaN: an error beside an exact 0, a correlation of ties."""

    bias: Bias
    errors: Floats
    """`[(low, high), level]`, relative, at `ALL_LEVELS`."""
    weighted_error: Floats
    """`[(low, high), (overall, near core)]`."""
    rank_correlation: Floats
    """Spearman's, between alpha and the error; axes as for `weighted_error`."""


def judge(triangles: Floats, exact: Floats) -> list[Quality]:
    """Hold triangles `[triangle, (low, mode, high)]` against the exact cuts at `ALL_LEVELS`."""
    differences = cut(triangles, ALL_LEVELS) - exact
    size = np.abs(exact)
    differences[np.abs(differences) < _ROUNDING * size] = 0.0
    errors = np.where(differences == 0, 0.0, np.abs(differences) / np.where(size, size, np.nan))
    by_grid = errors[..., _GRIDS]
    weighted = (by_grid * _WEIGHTS).sum(axis=-1)
    # Counting who is above less who is below gives centred ranks, with ties averaged.
    ranks = np.sign(by_grid[..., None] - by_grid[..., None, :]).sum(axis=-1)
    spread = np.sqrt((ranks * ranks).sum(axis=-1))
    correlation = np.clip(ranks @ _LEVEL_RANKS / np.where(spread, spread, np.nan), -1, 1)
    overall = differences[..., OVERALL].reshape(len(triangles), -1)
    return [
        Quality(_bias(signs), *each)
        for signs, *each in zip(overall.tolist(), errors, weighted, correlation, strict=True)
    ]


def _bias(differences: list[float]) -> Bias:
    over, under = max(differences) > 0, min(differences) < 0
    return "none" if over == under else "over" if over else "under"
