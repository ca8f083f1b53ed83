"""From life expectancy reports of different dates to one fuzzy multiplier for each life."""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.mortality.expectancy import (
    LEAST_MULTIPLIER,
    MOST_MULTIPLIER,
    expectancy_months,
    solve_multipliers,
)
from domain.mortality.lives import Lives

_OUTLIVED_BELOW = 1e-9


@dataclass(frozen=True, eq=False)
class Reports:
    """A row for each report. `owners` numbers the insureds 0, 1, ... and never falls.

    `selected` holds the insured as selected on each report's date, `elapsed_months` before now.
    """

    selected: Lives
    elapsed_months: Ints
    months: Floats
    median: Flags
    weights: Floats
    owners: Ints


@dataclass(frozen=True, eq=False)
class Assessment:
    """What the reports imply. An insured with a faulty report has a triangle of NaN."""

    aged: Lives
    """By report: the life as of now."""
    multipliers: Floats
    """By report."""
    aged_months: Floats
    """By report: the mean life expectancy as of now."""
    faults: dict[int, str]
    """By report, for those that cannot be used: the reason and the cure."""
    newest: Ints
    """By insured: the row of the report whose aged life carries the triangle."""
    triangles: Floats
    """By insured: the multiplier's low, mode and high."""
    expectancies: Floats
    """By insured: the mean life expectancy as of now, at the mode."""


def assess(reports: Reports, most: float = MOST_MULTIPLIER) -> Assessment:
    """Solve each report on its own date, age it by survival, and combine on the newest basis."""
    multipliers = solve_multipliers(reports.selected, reports.months, reports.median, most)
    faults = {
        row: _out_of_reach(reports, row, most)
        for row in np.flatnonzero(np.isnan(multipliers)).tolist()
    }
    usable = np.where(np.isnan(multipliers), 1.0, multipliers)
    for row in np.flatnonzero(_survival_since(reports, usable) < _OUTLIVED_BELOW).tolist():
        faults.setdefault(
            row,
            f"The insured has outlived this report: it leaves no chance of living the "
            f"{reports.elapsed_months[row]} months since its date. Remove it, or get a new one.",
        )
    aged = reports.selected.aged(reports.elapsed_months)
    aged_months = expectancy_months(aged, usable)

    firsts = reports.owners.searchsorted(np.arange(reports.owners[-1] + 1))
    newest = np.lexsort((reports.elapsed_months, reports.owners))[firsts]
    targets = _longest_mean_shortest(aged_months, reports.weights, firsts)
    triangles = np.repeat(usable[newest, None], 3, axis=1)
    triangles[reports.owners[list(faults)]] = np.nan
    differs = np.abs(targets / aged_months[newest, None] - 1) > 1e-12
    owners, corners = np.nonzero(differs & ~np.isnan(triangles))
    if owners.size:
        rows, months = newest[owners], targets[owners, corners]
        guess = np.clip(usable[rows] * (aged_months[rows] / months) ** 2, LEAST_MULTIPLIER, most)
        solved = solve_multipliers(aged.take(rows), months, most=most, guess=guess)
        triangles[owners, corners] = solved
        for owner in set(owners[np.isnan(solved)].tolist()):
            own = np.flatnonzero(reports.owners == owner)
            farthest = int(
                own[np.abs(np.log(aged_months[own] / aged_months[newest[owner]])).argmax()]
            )
            faults[farthest] = (
                f"Aged to today this report leaves {aged_months[farthest]:.1f} months, which no "
                "multiplier gives on the basis of the newest report. Check its months and date."
            )
            triangles[owner] = np.nan
    triangles.sort(axis=1)  # nearly equal reports may be solved out of order by rounding
    return Assessment(aged, multipliers, aged_months, faults, newest, triangles, targets[:, 1])


def _longest_mean_shortest(months: Floats, weights: Floats, firsts: Ints) -> Floats:
    targets = np.empty((len(firsts), 3))
    targets[:, 0] = np.maximum.reduceat(months, firsts)
    targets[:, 1] = np.add.reduceat(months * weights, firsts) / np.add.reduceat(weights, firsts)
    targets[:, 2] = np.minimum.reduceat(months, firsts)
    return targets


def _survival_since(reports: Reports, multipliers: Floats) -> Floats:
    months = reports.elapsed_months
    curves = reports.selected.survival(np.arange(months.max() + 1) / 12, multipliers[:, None])
    survival: Floats = curves[np.arange(len(months)), months, 0]
    return survival


def _out_of_reach(reports: Reports, row: int, most: float) -> str:
    twice = np.array([row, row])
    shortest, longest = expectancy_months(
        reports.selected.take(twice), np.array([most, LEAST_MULTIPLIER]), reports.median[twice]
    )
    return (
        f"No multiplier up to {most:,g} gives {reports.months[row]:g} months at this age on this "
        f"mortality basis, which allows {shortest:.1f} to {longest:.1f} months. Check that the "
        "figure is in months, and check the age."
    )
