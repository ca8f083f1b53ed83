"""From life expectancy reports of different dates to one fuzzy multiplier for each life."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.mortality.expectancy import (
    MOST_SOLVED_MULTIPLIER,
    expectancy_months,
    multipliers_from,
    solve_multipliers,
)
from domain.mortality.lives import Lives, TableLives
from domain.mortality.report_faults import CONSTANT_FORCE, OUTLIVED_BELOW, FaultyReport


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

    @cached_property
    def aged(self) -> Lives:
        """By report: the life as of now."""
        return self.selected.later(self.elapsed_months / 12)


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
    forced: Flags = field(default_factory=lambda: np.zeros(0, bool))
    """By insured: whether the automatic rule moved the life to `force`."""
    survival_since: Floats = field(default_factory=lambda: np.ones(0))
    """By report: the chance that it gave of living from its date until now."""


def assess(
    reports: Reports, most: float = MOST_SOLVED_MULTIPLIER, automatic_rule: bool = False
) -> Assessment:
    """Turn each insured's life expectancy reports into one triangle of multipliers.

    Each report is solved for a multiplier on its own date, and then aged to today, given that the
    insured is still alive. The longest, the weighted mean and the shortest of those life
    expectancies are solved again, on the life as the newest report selected it.

    With `automatic_rule`, an insured moves to the rule `force` if `linear` cuts any report short.
    """
    multipliers = solve_multipliers(reports.selected, reports.months, reports.median, most)
    forced = np.zeros(reports.owners[-1] + 1, bool)
    if automatic_rule:
        forced[reports.owners[_cut_short(reports, multipliers)]] = True
    if forced.any():
        reports, multipliers = _solved_on_force(reports, multipliers, forced[reports.owners], most)
    usable = np.where(np.isnan(multipliers), 1.0, multipliers)
    survival = reports.selected.survival_until(reports.elapsed_months / 12, usable)
    faults = _faults(reports, multipliers, survival, most)
    aged = reports.aged
    aged_months = expectancy_months(aged, usable)

    firsts = reports.owners.searchsorted(np.arange(len(forced)))
    newest = np.lexsort((reports.elapsed_months, reports.owners))[firsts]
    targets = _longest_mean_shortest(aged_months, reports.weights, firsts)
    known = (usable[newest, None], aged_months[newest, None])
    triangles = multipliers_from(aged.take(newest), *known, targets, most)
    faulty = reports.owners[list(faults)]
    for owner in set(np.isnan(triangles).nonzero()[0].tolist()).difference(faulty.tolist()):
        faults |= _irreconcilable(reports, aged_months, newest[owner])
    triangles[reports.owners[list(faults)]] = np.nan
    triangles.sort(axis=1)  # nearly equal reports may be solved out of order by rounding
    return Assessment(
        aged, multipliers, aged_months, faults, newest, triangles, targets[:, 1], forced, survival
    )


def _cut_short(reports: Reports, multipliers: Floats) -> Flags:
    """The reports whose curves meet the cap, or that no multiplier meets under the rule."""
    unmet = np.isnan(multipliers)
    return unmet | (reports.aged.capped_times(np.where(unmet, 1.0, multipliers)) < np.inf)


def _solved_on_force(
    reports: Reports, multipliers: Floats, chosen: Flags, most: float
) -> tuple[Reports, Floats]:
    """Move the chosen reports to the rule `force`, and solve their multipliers again."""
    selected, rows = reports.selected.on_force(chosen), np.flatnonzero(chosen)
    guess, solved = np.nan_to_num(multipliers[rows], nan=1.0), multipliers.copy()
    solved[rows] = solve_multipliers(
        selected.take(rows), reports.months[rows], reports.median[rows], most, guess
    )
    return replace(reports, selected=selected), solved


def _faults(reports: Reports, multipliers: Floats, survival: Floats, most: float) -> dict[int, str]:
    return {
        row: FaultyReport(
            reports.selected.take(np.array([row])),
            reports.months.item(row),
            reports.median.item(row),
            reports.elapsed_months.item(row),
            most,
        ).reason(multipliers.item(row))
        for row in np.flatnonzero(np.isnan(multipliers) | (survival < OUTLIVED_BELOW)).tolist()
    }


def _irreconcilable(reports: Reports, aged_months: Floats, newest: int) -> dict[int, str]:
    """Of one insured's reports, blame the one that lies farthest from the newest."""
    rows = np.flatnonzero(reports.owners == reports.owners[newest])
    farthest = int(rows[np.abs(np.log(aged_months[rows] / aged_months[newest])).argmax()])
    message = (
        f"Aged to today this report leaves {aged_months[farthest]:.1f} months, which no "
        "multiplier gives on the basis of the newest report. Check its months and date."
    )
    even_deaths = isinstance(reports.selected, TableLives) and reports.selected.fractional == "udd"
    if even_deaths and aged_months[farthest] < aged_months[newest]:
        message += f" Deaths spread evenly over a year cannot come so soon: {CONSTANT_FORCE}."
    return {farthest: message}


def _longest_mean_shortest(months: Floats, weights: Floats, firsts: Ints) -> Floats:
    targets = np.empty((len(firsts), 3))
    targets[:, 0] = np.maximum.reduceat(months, firsts)
    targets[:, 1] = np.add.reduceat(months * weights, firsts) / np.add.reduceat(weights, firsts)
    targets[:, 2] = np.minimum.reduceat(months, firsts)
    return targets
