"""Run an experience study: actual and expected deaths by life, by period and by underwriter."""

from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from domain.arrays import Floats
from domain.errors import Notice
from domain.fuzzy.triangle import Triangle
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.cautions import Caution, counted
from domain.portfolio.experience.enrolment import Refusals, RowFault, enrol
from domain.portfolio.experience.exposure import batches
from domain.portfolio.experience.members import Members
from domain.portfolio.experience.ratios import credibility, mortality_factor
from domain.portfolio.experience.survivors import life_expectancy_factor
from domain.portfolio.experience.tallies import Cells, Tally, period_ends, tally_batch
from domain.portfolio.experience.underwriters import numbered_underwriters
from domain.portfolio.tape import Days, Tape

_THREADS = 2  # most of the work is in loops that release Python's lock
# These speak of a price today, and say nothing about a study.
_OF_PRICES = Caution.mortality_taken_as_known | Caution.stale_report | Caution.reports_far_apart


@dataclass(frozen=True, eq=False)
class Study:
    members: Members
    by_age: Cells
    """Each life once, under its age at entry."""
    by_year_since_entry: Cells
    """The first year is 1."""
    by_calendar_year: Cells
    by_underwriter: Cells
    """Each on that underwriter's reports alone."""
    month_ends: Days
    """From the month of the first entry; the last is the study's end."""
    cumulative: Floats
    """`[(actual, expected), month]`."""
    credibility: float
    mortality_factor: Triangle
    life_expectancy_factor: Triangle | None
    """None if no life is left at the study's end."""
    notices: list[Notice]


def study(tapes: Sequence[Tape], assumed: Assumptions) -> tuple[Study | None, list[RowFault]]:
    """Up to `assumed.valuation_date`, on the rule `force`. None if no life can be studied."""
    forced = (replace(x, multiplier_rule="force", automatic_rule=False) for x in assumed.bases)
    assumed = replace(assumed, bases=tuple(forced), life_expectancy_factor=None)
    refusals = Refusals()
    members, notices = enrol(tapes, assumed, refusals)
    with ThreadPoolExecutor(_THREADS) as threads:
        found = _follow(members, assumed, refusals, threads)
    if found is not None:
        found = replace(found, notices=notices + found.notices)
    return found, sorted(refusals.by_row.values())


def _follow(
    members: Members, assumed: Assumptions, refusals: Refusals, threads: Executor
) -> Study | None:
    """The batches are added up in one order, whichever thread tallies them."""
    end = np.datetime64(assumed.valuation_date)
    month_ends = period_ends(np.append(members.entry_days, end).min(), end, "M")
    names, underwriters = numbered_underwriters(members.life)
    tally_of, tallies = partial(tally_batch, members, underwriters, month_ends, assumed), []
    for tally, faults in threads.map(tally_of, batches(members)):
        refusals.record(members, faults)
        if tally is not None:
            tallies.append(tally)
    if not tallies:
        return None
    by_age = Cells.joined([x.by_age for x in tallies])
    by_underwriter = Cells.joined([x.by_underwriter for x in tallies])
    expected, error = float(by_age.expected.sum()), assumed.mortality_error or 0.0
    factor = mortality_factor(float(by_age.actual.sum()), expected, error)
    survivors = [x.survivors for x in tallies if x.survivors]
    return Study(
        members=members,
        by_age=by_age,
        by_year_since_entry=Cells.joined([x.by_year_since_entry for x in tallies]),
        by_calendar_year=Cells.joined([x.by_calendar_year for x in tallies]),
        by_underwriter=by_underwriter._replace(groups=names[by_underwriter.groups]),
        month_ends=month_ends,
        cumulative=np.sum([x.cumulative for x in tallies], axis=0),
        credibility=credibility(expected, error),
        mortality_factor=factor,
        life_expectancy_factor=life_expectancy_factor(survivors, factor, threads),
        notices=_notices(tallies),
    )


def _notices(tallies: list[Tally]) -> list[Notice]:
    notices = counted(np.concatenate([x.cautions for x in tallies]) & ~_OF_PRICES, "lives")
    if outlived := sum(x.outlived_basis for x in tallies):
        message = (
            "Lives that reach the last age of the mortality basis leave the study there, as no "
            f"rate is known beyond it: {outlived:,} did. Check their dates of birth, "
            "or choose a basis that runs to older ages."
        )
        notices.append(Notice("table_closed", message))
    return notices
