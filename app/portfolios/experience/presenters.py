"""From a study's cells to its result: the totals, and the same figures group by group."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from app.portfolios.experience.replies import (
    ExperienceFigures,
    ExperienceGroup,
    ExperienceGroups,
    ExperienceMonth,
    ExperienceResult,
    RatioInterval,
)
from app.portfolios.presenters import rejected_rows
from app.shapes.fuzzy import triangle_reply
from domain.portfolio.experience.ratios import Ratio, ratio_by_amount, ratio_by_lives
from domain.portfolio.experience.study import Study
from domain.portfolio.experience.tallies import Cells
from domain.portfolio.tape import Rejection

if TYPE_CHECKING:
    import pandas as pd

_YEARS_A_BAND = 5
_SEXES = ("male", "female", "not given")


def study_result(study: Study, rejections: list[Rejection]) -> ExperienceResult:
    longer = study.life_expectancy_factor
    return {
        **_figures(_frame(study, study.by_age).sum().to_dict()),
        "credibility": study.credibility,
        "mortality_factor": triangle_reply(study.mortality_factor),
        "life_expectancy_factor": triangle_reply(longer) if longer else None,
        "by": _by(study),
        "by_month": _months(study),
        "rejected": len(rejections),
        "rejected_rows": rejected_rows(rejections),
    }


def _by(study: Study) -> ExperienceGroups:
    lives, life = study.by_age, study.members.life
    sexes = np.where(life.sex_given, life.risk_classes % 2, _SEXES.index("not given"))
    by_sex = lives._replace(groups=sexes[lives.lives])
    by_band = lives._replace(groups=lives.groups // _YEARS_A_BAND * _YEARS_A_BAND)
    return {
        "year_since_entry": _groups(study, study.by_year_since_entry),
        "calendar_year": _groups(study, study.by_calendar_year),
        "sex": _groups(study, by_sex, _SEXES.__getitem__) if life.sex_given.any() else [],
        "age_band": _groups(study, by_band, lambda x: f"{x:g} to {x + _YEARS_A_BAND - 1:g}"),
        "underwriter": _groups(study, study.by_underwriter),
    }


def _frame(study: Study, cells: Cells) -> "pd.DataFrame":
    """A row for each cell, with columns that all add up."""
    import pandas as pd

    faces = study.members.death_benefits[cells.lives]
    return pd.DataFrame(
        {
            "lives": np.ones(len(faces)),
            "actual": cells.actual,
            "expected": cells.expected,
            "actual_amount": faces * cells.actual,
            "expected_amount": faces * cells.expected,
            "variance": faces**2 * cells.expected,
        }
    )


def _groups(study: Study, cells: Cells, name: Callable[[Any], str] = str) -> list[ExperienceGroup]:
    totals = _frame(study, cells).groupby(cells.groups).sum().to_dict("index")
    return [{"group": name(group), **_figures(sums)} for group, sums in totals.items()]


def _figures(sums: dict[Any, float]) -> ExperienceFigures:
    by_lives = ratio_by_lives(sums["actual"], sums["expected"])
    by_amount = ratio_by_amount(sums["actual_amount"], sums["expected_amount"], sums["variance"])
    return {
        "lives": int(sums["lives"]),
        "actual": int(sums["actual"]),
        "expected": sums["expected"],
        "ratio": by_lives.value if by_lives else None,
        "interval": _interval(by_lives),
        "actual_amount": sums["actual_amount"],
        "expected_amount": sums["expected_amount"],
        "ratio_by_amount": by_amount.value if by_amount else None,
        "interval_by_amount": _interval(by_amount),
    }


def _interval(ratio: Ratio | None) -> RatioInterval | None:
    return {"low": ratio.low, "high": ratio.high} if ratio else None


def _months(study: Study) -> list[ExperienceMonth]:
    rows = zip(study.month_ends.tolist(), *study.cumulative.tolist(), strict=True)
    return [{"date": day, "actual": int(x), "expected": expected} for day, x, expected in rows]
