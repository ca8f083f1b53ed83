"""Sort a tape into batches of like policies, each underwritten in one go."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.mortality.insured import CUT_OFF_SHARE
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.cautions import Caution
from domain.portfolio.disclosures import YEARS_DISCLOSED
from domain.portfolio.maturities import maturities
from domain.portfolio.stresses import stressed_multipliers
from domain.portfolio.tape import NO_LIFE, Columns, Fault, Tape, blank_rows
from domain.portfolio.underwriting import Cohort, faults_in_ages, select, underwrite

_REPORTS_A_BATCH = 1024


@dataclass(frozen=True, eq=False)
class Batch(Columns):
    """The policies at `indexes` of a tape, with a cohort for each of their insureds."""

    indexes: Ints
    cohorts: tuple[Cohort, ...]
    ages: Floats
    """Of the first insured, now."""
    maturity_months: Ints
    """Months from now; or `NEVER_MATURES`, or `HAS_MATURED` where the cover is extended."""
    stressed: Floats
    """Multipliers `[policy, insured, stress]`."""
    horizons: Ints
    """Whole years from now by which every insured has died, under any of these multipliers."""
    cautions: Ints

    @property
    def multipliers(self) -> Floats:
        """`[policy, insured, (low, mode, high)]`."""
        return np.stack([cohort.multipliers for cohort in self.cohorts], axis=1)


def alike(kinds: Ints, order: Floats | Ints, most: int) -> Iterator[Ints]:
    """Groups of at most `most` rows that agree in `kinds[kind, row]` and are near in `order`."""
    rows = np.lexsort((order, *kinds))
    changes = np.flatnonzero(np.diff(kinds[:, rows]).any(axis=0)) + 1
    for group in np.split(rows, changes):
        if len(group):
            yield from np.array_split(group, -(-len(group) // most))


def batches_of(tape: Tape, assumed: Assumptions) -> tuple[list[Batch], list[Fault]]:
    """Underwrite a tape's policies in batches, and list those that cannot be priced.

    Each policy is either in one batch or has one fault, which is the first that was found.
    """
    selections = [select(life, assumed) for life in tape.lives]
    youngest = np.fmin.reduce([selection.ages_now for selection in selections])
    faults = [
        fault
        for insured, life in enumerate(tape.lives)
        for fault in faults_in_ages(life, selections[insured], assumed, insured)
    ]
    maturity_months, matured = maturities(tape, assumed)
    faults += matured

    sound = np.delete(np.arange(len(tape)), [fault.index for fault in faults])
    kinds = [life.risk_classes for life in tape.lives]
    kinds += [blank_rows(life.report_months).astype(np.int64) for life in tape.lives]
    most = max(1, _REPORTS_A_BATCH // max(life.report_months.shape[1] for life in tape.lives))
    batches = []
    for rows in alike(np.array(kinds)[:, sound], youngest[sound], most):
        indexes, cohorts, usable = sound[rows], [], np.ones(len(rows), bool)
        for insured, (life, selection) in enumerate(zip(tape.lives, selections, strict=True)):
            if life.risk_classes[indexes[0]] != NO_LIFE:
                cohort, found = underwrite(
                    life.take(indexes), selection.take(indexes), assumed, insured
                )
                cohorts.append(cohort)
                usable[[fault.index for fault in found]] = False
                faults += [Fault(int(indexes[x.index]), x.field, x.reason) for x in found]
        ages = selections[0].ages_now[indexes]
        if usable.any():
            batch = _completed(indexes, cohorts, ages, maturity_months[indexes], assumed)
            batches.append(batch if usable.all() else batch.take(np.flatnonzero(usable)))
    firsts = {fault.index: fault for fault in reversed(faults)}
    return batches, [firsts[index] for index in sorted(firsts)]


def _completed(
    indexes: Ints, cohorts: list[Cohort], ages: Floats, maturity_months: Ints, assumed: Assumptions
) -> Batch:
    stressed, horizons, cautions = [], [], np.zeros(len(indexes), np.int64)
    for cohort in cohorts:
        multipliers, missed = stressed_multipliers(cohort, assumed)
        years, cut_off = _far_end(cohort, multipliers, assumed.mortality_factors)
        stressed.append(multipliers)
        horizons.append(years)
        cautions |= cohort.cautions
        cautions[missed] |= Caution.stress_out_of_reach
        cautions[cut_off] |= Caution.table_closed
    # The first years' premiums are reported whole, however soon the insured must die.
    reported_years = max(YEARS_DISCLOSED, (assumed.first_due_months + 23) // 12)
    return Batch(
        indexes=indexes,
        cohorts=tuple(cohorts),
        ages=ages,
        maturity_months=maturity_months,
        stressed=np.stack(stressed, axis=1),
        horizons=np.max(horizons, axis=0).clip(min=reported_years),
        cautions=cautions,
    )


def _far_end(cohort: Cohort, stressed: Floats, factors: Floats | None) -> tuple[Ints, Flags]:
    """By life: the years until it has surely died, and whether its curve is cut off.

    A curve is cut off if over `CUT_OFF_SHARE` of such lives reach the last age of the mortality
    basis. That is judged on the last anniversary of today before that age.
    """
    lives, lows = cohort.lives, cohort.multipliers[:, 0]
    scenarios = np.column_stack([lows, np.minimum(lows, stressed.min(axis=1, initial=np.inf))])
    # A law runs until survival is negligible, which is later on a path with lighter mortality.
    lightest = 1.0 if factors is None else float(factors.min())
    horizon = lives.horizon(float(scenarios.min()) * lightest)
    curves = lives.survival(np.arange(horizon + 1.0), scenarios)
    closing = np.minimum(lives.closing_times(), horizon).astype(np.int64)
    years = np.minimum((curves[:, :, 1] > 0).sum(axis=1), horizon)
    return years, curves[np.arange(len(lives)), closing, 0] > CUT_OFF_SHARE
