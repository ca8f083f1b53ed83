"""Sort a tape into batches of like policies, each underwritten in one go."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats, Ints
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.cautions import Caution
from domain.portfolio.stresses import stressed_multipliers
from domain.portfolio.tape import NO_LIFE, Columns, Fault, Field, Tape, blank_rows
from domain.portfolio.underwriting import Cohort, faults_in_ages, select, underwrite

_POLICIES_A_BATCH = 1024


@dataclass(frozen=True, eq=False)
class Batch(Columns):
    """The policies at `indexes` of a tape, with a cohort for each of their insureds."""

    indexes: Ints
    cohorts: tuple[Cohort, ...]
    ages: Floats
    """Of the first insured, now."""
    maturity_months: Ints
    """0 for a policy that never matures."""
    stressed: Floats
    """Multipliers `[policy, insured, stress]`."""
    cautions: Ints

    @property
    def multipliers(self) -> Floats:
        """`[policy, insured, (low, mode, high)]`."""
        return np.stack([cohort.multipliers for cohort in self.cohorts], axis=1)

    @property
    def horizon(self) -> int:
        least = float(self.stressed.min(initial=self.multipliers.min()))
        return max(cohort.lives.horizon(least) for cohort in self.cohorts)


def alike(kinds: Ints, order: Floats, most: int) -> Iterator[Ints]:
    """Groups of at most `most` rows that agree in `kinds[kind, row]` and are near in `order`."""
    rows = np.lexsort((order, *kinds))
    changes = np.flatnonzero(np.diff(kinds[:, rows]).any(axis=0)) + 1
    for group in np.split(rows, changes):
        if len(group):
            yield from np.array_split(group, -(-len(group) // most))


def batches_of(tape: Tape, assumed: Assumptions) -> tuple[list[Batch], list[Fault]]:
    """Each policy is either in one batch, or has one fault."""
    selections = [select(life, assumed) for life in tape.lives]
    youngest = np.fmin.reduce([selection.ages_now for selection in selections])
    months_left = (12 * (tape.maturity_ages - youngest)).round()
    faults = [
        fault
        for insured, life in enumerate(tape.lives)
        for fault in faults_in_ages(life, selections[insured], assumed, insured)
    ]
    for index in np.flatnonzero(months_left < 1).tolist():
        reason = f"The policy has matured: this must be above the age now, {youngest[index]:g}."
        faults.append(Fault(index, Field("maturity_age"), reason))
    maturity_months = np.nan_to_num(months_left).astype(np.int64)

    sound = np.delete(np.arange(len(tape)), [fault.index for fault in faults])
    kinds = [life.risk_classes for life in tape.lives]
    kinds += [blank_rows(life.report_months).astype(np.int64) for life in tape.lives]
    batches = []
    for rows in alike(np.array(kinds)[:, sound], youngest[sound], _POLICIES_A_BATCH):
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
            batch = _stressed(indexes, cohorts, ages, maturity_months[indexes], assumed)
            batches.append(batch.take(np.flatnonzero(usable)))
    firsts = {fault.index: fault for fault in reversed(faults)}
    return batches, [firsts[index] for index in sorted(firsts)]


def _stressed(
    indexes: Ints, cohorts: list[Cohort], ages: Floats, maturity_months: Ints, assumed: Assumptions
) -> Batch:
    multipliers, cautions = [], np.zeros(len(indexes), np.int64)
    for cohort in cohorts:
        stressed, missed = stressed_multipliers(cohort, assumed)
        multipliers.append(stressed)
        cautions |= cohort.cautions | missed * Caution.stress_out_of_reach
    return Batch(
        indexes, tuple(cohorts), ages, maturity_months, np.stack(multipliers, axis=1), cautions
    )
