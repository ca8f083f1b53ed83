"""Gauss rules, which turn an integral or a long sum over time into a few weighted points."""

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre

from domain.arrays import INSTANT, Floats

POINTS = 12


@cache
def gauss(points: int = POINTS, dates: float = np.inf) -> tuple[Floats, Floats]:
    """Places in (0, 1), and weights that give a smooth function's mean over that interval.

    With `dates`, the mean is over the middles of that many equal parts. The rule comes from the
    recurrence of the discrete Chebyshev polynomials, of which Legendre's are the limit.
    """
    k = np.arange(1, min(points, dates))
    beside = k * np.sqrt((1 - (k / dates) ** 2) / (4 * k**2 - 1)) / 2
    places, vectors = np.linalg.eigh(np.diag(beside, -1))
    return places + 0.5, vectors[0] ** 2


def over_time(edges: Floats, points: int = POINTS) -> tuple[Floats, Floats]:
    """`[panel, point]`: times and weights that integrate over each panel between the edges."""
    places, weights = gauss(points)
    widths = np.diff(edges)[:, None]
    return edges[:-1, None] + widths * places, widths * weights


def over_dates(edges: Floats, frequency: int) -> tuple[Floats, Floats]:
    """Ascending times and weights that sum over the dates `k / frequency` before the last edge."""
    firsts = np.ceil((edges - INSTANT) * frequency).astype(np.int64).tolist()
    if frequency <= POINTS:
        return np.arange(firsts[-1]) / frequency, np.ones(firsts[-1])
    steps, counts = [], []
    for first, end in pairwise(dict.fromkeys(firsts)):
        # A panel's first date stands alone, as survival may drop just after it.
        steps.append(np.array([first], float))
        counts.append(np.ones(1))
        if others := end - first - 1:
            places, weights = gauss(POINTS, others)
            steps.append(first + 0.5 + others * places)
            counts.append(others * weights)
    return np.concatenate(steps) / frequency, np.concatenate(counts)


def lagrange(places: Floats) -> Floats:
    """For places in [0, 1], the polynomials that are 1 at one place and 0 at the others.

    Each is a column of Legendre coefficients, in the variable `2 x place - 1`.
    """
    return np.linalg.inv(legendre.legvander(2 * places - 1, len(places) - 1)).astype(float)


@cache
def death_weights() -> Floats:
    """Turns the chance of having died in a panel, by each point and by its end, into weights.

    A smooth function's values at the points, with these weights, give its expected value at death.
    This is integration by parts, so it needs no density, and holds where many die at one instant.
    """
    places, weights = gauss()
    basis = lagrange(places)
    slopes = 2 * legendre.legval(2 * places - 1, legendre.legder(basis))
    return np.column_stack([-slopes * weights, legendre.legval(1.0, basis)])
