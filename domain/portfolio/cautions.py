"""What is flagged on single policies, as bits. A name is the code of the matching warning."""

from enum import IntEnum

import numpy as np

from domain.arrays import Ints
from domain.errors import Notice
from domain.mortality.insured import CUT_OFF_SHARE, FAR_APART_RATIO, STALE_AFTER_MONTHS


class Caution(IntEnum):
    """The numbers are stored with results, so they may not change."""

    negative_price = 1
    stale_report = 2
    reports_far_apart = 4
    ultimate_rates_used = 8
    table_closed = 16
    premium_schedule_ends_early = 32
    stress_out_of_reach = 64


_MEANINGS = {
    Caution.negative_price: "a negative price, which counts in the total as it is",
    Caution.stale_report: f"a report over {STALE_AFTER_MONTHS} months old",
    Caution.reports_far_apart: f"reports that differ by over {FAR_APART_RATIO - 1:.0%} once aged",
    Caution.ultimate_rates_used: "an age that has no select rates, so ultimate rates are used",
    Caution.table_closed: (
        f"over {CUT_OFF_SHARE:.0%} of such lives reaching the last age of the mortality basis, "
        "where all are taken to die"
    ),
    Caution.premium_schedule_ends_early: (
        "listed premiums that end while the policy may be in force, and no annual premium to go "
        "on with, so nothing more is paid"
    ),
    Caution.stress_out_of_reach: (
        "a stressed life expectancy that no multiplier gives, so the nearest is used"
    ),
}


def codes(cautions: int) -> list[str]:
    return [each.name for each in Caution if cautions & each]


def counted(cautions: Ints) -> list[Notice]:
    """One notice for each kind that is flagged on any of these policies."""
    return [
        Notice(each.name, f"{count:,} of {len(cautions):,} policies: {meaning}.")
        for each, meaning in _MEANINGS.items()
        if (count := np.count_nonzero(cautions & each))
    ]
