"""What is flagged on single policies, as bits. A name is the code of the matching warning."""

from collections.abc import Iterable
from enum import IntEnum

import numpy as np

from domain.arrays import Ints
from domain.errors import Notice
from domain.mortality.lives import CUT_OFF_SHARE
from domain.mortality.notices import FAR_APART_RATIO, OUTLIVED_SHARE, STALE_AFTER_MONTHS


class Caution(IntEnum):
    """The numbers are stored with results, so they may not change."""

    negative_price = 1
    stale_report = 2
    reports_far_apart = 4
    ultimate_rates_used = 8
    table_closed = 16
    premium_schedule_ends_early = 32
    stress_out_of_reach = 64
    mortality_capped = 1 << 7
    force_rule_used = 1 << 8
    mortality_taken_as_known = 1 << 9
    report_outlived = 1 << 10
    implausible_curve = 1 << 11
    table_of_other_sex = 1 << 12
    table_of_other_smoking = 1 << 13
    table_of_other_age_basis = 1 << 14
    scale_of_other_sex = 1 << 15
    no_select_rates = 1 << 16
    option_not_used = 1 << 17
    premium_past_maturity = 1 << 18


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
    Caution.mortality_capped: (
        f"over {CUT_OFF_SHARE:.0%} of such lives reaching a year in which the rule `linear` takes "
        "the rate of death to 1; the multiplier rule `force` would keep those who live longer"
    ),
    Caution.force_rule_used: (
        "a report so short that the rule `linear` would cut its curve off, so the life is valued "
        "on the multiplier rule `force`"
    ),
    Caution.mortality_taken_as_known: (
        "reports that give one life expectancy, which the range takes to be right; "
        "life_expectancy_factor would show what an error does to the price"
    ),
    Caution.report_outlived: (
        f"a report that gave the insured under a {OUTLIVED_SHARE:.0%} chance of living until now, "
        "and was probably far too short"
    ),
    Caution.implausible_curve: "a curve that uses a suspect rate; see the table's own warnings",
    Caution.table_of_other_sex: "a table for the other sex",
    Caution.table_of_other_smoking: "a smoker on a table for non-smokers, or the reverse",
    Caution.table_of_other_age_basis: "a table that counts ages otherwise than age_basis does",
    Caution.scale_of_other_sex: "an improvement scale for the other sex",
    Caution.no_select_rates: "`select` asked of mortality that has no select rates",
    Caution.option_not_used: "`fractional` or `multiplier_rule` given for a law, which ignores it",
    Caution.premium_past_maturity: (
        "a last premium that is counted in full though part of it pays for time after maturity, "
        "which lowers the price; check the premiums' dates against the maturity"
    ),
}


def codes(cautions: int) -> list[str]:
    return [each.name for each in Caution if cautions & each]


def flags_of(notices: Iterable[Notice]) -> int:
    """The bits that stand for these notices."""
    return sum({Caution[each.code].value for each in notices})


def counted(cautions: Ints, subject: str = "policies") -> list[Notice]:
    """One notice for each kind that is flagged on any of these policies, or lives."""
    return [
        Notice(each.name, f"{count:,} of {len(cautions):,} {subject}: {meaning}.")
        for each, meaning in _MEANINGS.items()
        if (count := np.count_nonzero(cautions & each))
    ]
