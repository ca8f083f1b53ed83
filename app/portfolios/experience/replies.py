"""The reply of an experience study."""

from datetime import date
from typing import Annotated

from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from app.files.tapes.reader import TapeReadAs
from app.portfolios.replies import RejectedRow
from app.shapes.base import doc
from app.shapes.fuzzy import TriangleReply
from app.shapes.replies import Warnings
from app.shapes.tables import TableUsed


class RatioInterval(TypedDict):
    low: Annotated[float, doc("The lower end of the 90% interval, as a decimal.")]
    high: Annotated[float, doc("Its upper end, as a decimal.")]


class ExperienceFigures(TypedDict):
    lives: Annotated[int, doc("How many lives were studied. Each counts once.")]
    actual: Annotated[int, doc("How many of them died in the study.")]
    expected: Annotated[float, doc("How many deaths were expected while they were in the study.")]
    ratio: Annotated[
        float | None,
        doc("Actual over expected; null if none were expected. Under 1, reports were too short."),
    ]
    interval: Annotated[RatioInterval | None, doc("The ratio's exact 90% interval.")]
    actual_amount: Annotated[float, doc("The face amount of the lives that died, in money.")]
    expected_amount: Annotated[float, doc("Expected deaths weighted by face amount, in money.")]
    ratio_by_amount: Annotated[float | None, doc("The one amount over the other.")]
    interval_by_amount: Annotated[
        RatioInterval | None, doc("That ratio's 90% interval, approximate where faces differ.")
    ]


class ExperienceGroup(ExperienceFigures):
    group: Annotated[str, doc("The group's name, such as `2024`, `female` or `75 to 79`.")]


class ExperienceGroups(TypedDict):
    year_since_entry: Annotated[list[ExperienceGroup], doc("Year 1 starts on a life's entry.")]
    calendar_year: Annotated[list[ExperienceGroup], doc("Each year's deaths and exposure.")]
    sex: Annotated[
        list[ExperienceGroup],
        doc("`male`, `female` and `not given`. Empty if the tape gives no sex at all."),
    ]
    age_band: Annotated[list[ExperienceGroup], doc("By the age at entry, in bands of five years.")]
    underwriter: Annotated[
        list[ExperienceGroup],
        doc("The lives that each named underwriter reported on, against those reports alone."),
    ]


class ExperienceMonth(TypedDict):
    date: Annotated[date, doc("A month's last day or, in the last row, the study's end.")]
    actual: Annotated[int, doc("Deaths up to and including that day.")]
    expected: Annotated[float, doc("Expected deaths up to that day.")]


class ExperienceResult(ExperienceFigures):
    credibility: Annotated[float, doc("The weight that the ratio gets beside 1, from 0 to 1.")]
    mortality_factor: Annotated[
        TriangleReply, doc("The factor on mortality: its 5% point, its mean and its 95% point.")
    ]
    life_expectancy_factor: Annotated[
        TriangleReply | None,
        doc(
            "What that factor does to the survivors' life expectancies. Paste it into an insured, "
            "or into a portfolio's assumptions. Null if there are no survivors."
        ),
    ]
    by: Annotated[ExperienceGroups, doc("The same figures for parts of the study.")]
    by_month: Annotated[list[ExperienceMonth], doc("Cumulative deaths, from the first entry.")]
    rejected: Annotated[int, doc("How many rows were left out.")]
    rejected_rows: Annotated[list[RejectedRow], doc("The first hundred of them.")]


@with_config(ConfigDict(extra="allow"))
class ExperienceAssumptionsUsed(TypedDict):
    """These fields, and beside them the study's assumptions with every default spelled out."""

    study_end: Annotated[date, doc("The last day of the study.")]
    tables: Annotated[list[TableUsed], doc("Every table and improvement scale that can apply.")]


class ExperienceReply(TypedDict):
    result: Annotated[ExperienceResult, doc("Actual against expected deaths.")]
    assumptions: Annotated[ExperienceAssumptionsUsed, doc("All that it depends on but the tape.")]
    read_as: Annotated[TapeReadAs, doc("How the tape was read.")]
    warnings: Warnings
