"""The instalments paid in the year of death, as an amount that is returned at death.

That amount jumps at every premium date, so the Gauss rule for smooth benefits does not fit it.
Survival is still a polynomial within each panel, however, so the sum over all the dates can be
folded into one small matrix for each shape of panel. Daily premiums then cost no more than yearly.
"""

from functools import lru_cache

import numpy as np
from numpy.polynomial import legendre

from domain.arrays import INSTANT, Floats
from domain.premium.flows import Flows
from domain.premium.quadrature import POINTS, gauss, lagrange, over_time


def instalments_at_death(
    edges: Floats, dead: Floats, frequency: int, claim_frequency: int | None
) -> Flows:
    """For each death, the part of a yearly premium of 1 that fell due earlier in that year.

    `dead[panel, probe, scenario]` is the chance of dying in a panel, by each of its Gauss points
    and by its end. The amount is paid at the end of the `1 / claim_frequency` of a year in which
    death falls, or at once if that is None.
    """
    times, years, amounts = [], [], []
    for panel, (start, end) in enumerate(zip(edges[:-1].tolist(), edges[1:].tolist(), strict=True)):
        year = int(start)
        shape = round(start - year, 13), round(end - year, 13)
        paid_at, weights = _rule(*shape, frequency, claim_frequency)
        times.append(year + paid_at)
        years.append(np.full(len(paid_at), year))
        amounts.append(weights @ dead[panel])
    return Flows(np.concatenate(times), np.concatenate(years), np.concatenate(amounts))


@lru_cache(maxsize=1024)
def _rule(
    start: float, end: float, frequency: int, claim_frequency: int | None
) -> tuple[Floats, Floats]:
    """For one panel within a year: times of payment, and their weights `[time, probe]`."""
    dates = np.concatenate([np.arange(each) / each for each in (frequency, claim_frequency or 1)])
    inside = dates[(dates > start + INSTANT) & (dates < end - INSTANT)]
    edges = np.unique(np.append(inside, [start, end]))
    deaths, chances = _deaths(edges)
    # A death counts with the dates of the span that it is in; the one at the start, with the first.
    middles = (edges[:-1] + edges[1:]) / 2
    middles = np.append(middles[0], middles.repeat(POINTS))
    amounts = chances * _period_ends(middles, frequency)[:, None]
    paid_at = deaths if claim_frequency is None else _period_ends(middles, claim_frequency)
    times, shares = _condensed(paid_at)
    return times, shares.T @ amounts


def _deaths(edges: Floats) -> tuple[Floats, Floats]:
    """Times of death in a panel that is cut at these edges, and their chances `[time, probe]`.

    The first time is the panel's start, at which many may die in one instant.
    """
    start, width = edges[0], edges[-1] - edges[0]
    times, weights = (each.ravel() for each in over_time(edges))
    basis = lagrange(np.append(gauss()[0], 1.0))
    densities = 2 / width * legendre.legval(2 * (times - start) / width - 1, legendre.legder(basis))
    chances = np.vstack([legendre.legval(-1.0, basis), (densities * weights).T])
    return np.append(start, times), chances


def _period_ends(times: Floats, frequency: int) -> Floats:
    ends: Floats = (np.floor(times * frequency) + 1) / frequency
    return ends


def _condensed(times: Floats) -> tuple[Floats, Floats]:
    """At most `POINTS` times, and shares `[time, point]` that keep any smooth present value."""
    distinct, slots = np.unique(times, return_inverse=True)
    if len(distinct) <= POINTS:
        return distinct, np.eye(len(distinct))[slots]
    first, span, places = distinct[0], distinct[-1] - distinct[0], gauss()[0]
    shares = legendre.legval(2 * (times - first) / span - 1, lagrange(places))
    return first + span * places, shares.T
