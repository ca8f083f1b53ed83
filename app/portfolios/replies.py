"""The replies of the portfolio routes."""

from datetime import date, datetime
from typing import Annotated, Literal, NotRequired

from pydantic import ConfigDict, with_config
from typing_extensions import TypedDict

from app.files.tapes.reader import TapeReadAs
from app.shapes.base import doc
from app.shapes.fuzzy import AlphaCut, TriangleReply
from app.shapes.replies import Percentiles, Warnings
from app.shapes.tables import TableUsed
from domain.portfolio.assumptions import StressKind

Status = Literal["queued", "running", "done", "failed", "cancelled"]


class RejectedRow(TypedDict):
    row: Annotated[int, doc("The row of the file or, in JSON, the policy's position; from 1.")]
    policy_id: Annotated[str, doc("The policy's id.")]
    column: Annotated[str, doc("The heading of the column at fault.")]
    reason: Annotated[str, doc("What is wrong, and the cure.")]


class PortfolioMonth(TypedDict):
    month: Annotated[int, doc("Months from the valuation date, which is month 0.")]
    date: Annotated[date, doc("The last day that this row covers.")]
    benefit: Annotated[float, doc("Expected benefits collected, in money.")]
    premium: Annotated[float, doc("Expected premiums paid, in money.")]
    net: Annotated[float, doc("Benefits less premiums, in money.")]
    present_value: Annotated[float, doc("Of the net, in money. These add up to the price.")]


class StressReply(TypedDict):
    kind: Annotated[StressKind, doc("What is changed.")]
    change: Annotated[float, doc("A decimal: added to the yield, or a share of the others.")]
    months: NotRequired[
        Annotated[float, doc("For a stress given in months; `change` is their share of the mean.")]
    ]
    price: Annotated[float, doc("The portfolio's price after the change, in money.")]
    difference: Annotated[float, doc("That price less the unstressed one, in money.")]


class LifeExposure(TypedDict):
    insured_id: Annotated[str | None, doc("Null if the tape gives none.")]
    policy_id: Annotated[str, doc("The first policy on this life.")]
    insured: Annotated[int, doc("1 if this life is that policy's first insured, 2 if its second.")]
    policies: Annotated[int, doc("How many policies are on this life.")]
    death_benefit: Annotated[float, doc("Their face amounts, in money.")]
    share: Annotated[float, doc("Of the portfolio's face amount, as a decimal.")]
    price: Annotated[float, doc("Their prices, in money.")]


class ConcentrationReply(TypedDict):
    lives: Annotated[int, doc("The number of distinct lives.")]
    effective_lives: Annotated[float, doc("How many equal lives would be as concentrated.")]
    largest: Annotated[list[LifeExposure], doc("The ten lives with the largest face amounts.")]


class SpreadReply(TypedDict):
    mean: Annotated[float, doc("Over all paths, in the unit of the figure.")]
    standard_error: Annotated[float, doc("Of that mean, in the unit of the figure.")]
    standard_deviation: Annotated[float, doc("Between paths, in the unit of the figure.")]
    percentiles: Annotated[Percentiles, doc("Over all paths.")]


class SimulatedFigures(TypedDict):
    value: Annotated[SpreadReply, doc("The present value at the likeliest yield, in money.")]
    irr: Annotated[
        SpreadReply | None, doc("The yield on the cost, effective yearly; null without a cost.")
    ]
    peak_cash: Annotated[
        SpreadReply,
        doc("The most by which premiums so far exceed benefits so far, in money: the reserve."),
    ]
    probability_of_loss: Annotated[
        float, doc("The chance that the cost and premiums exceed the benefits, undiscounted.")
    ]
    probability_of_loss_standard_error: Annotated[float, doc("Of that chance, as a decimal.")]


class PortfolioSimulation(SimulatedFigures):
    """Its own figures count the luck of deaths alone, with every report taken as right."""

    paths: Annotated[int, doc("The number of paths, in antithetic pairs.")]
    seed: Annotated[int, doc("The seed that gives these paths again.")]
    cost: Annotated[float, doc("What the buyer pays today: the offer, or the price; in money.")]
    mortality_error: NotRequired[Annotated[float, doc("As in the assumptions.")]]
    with_mortality_error: NotRequired[
        Annotated[
            SimulatedFigures | None,
            doc("The same figures if all reports may also be wrong together. Read these first."),
        ]
    ]


class LifeExpectancyBand(TypedDict):
    from_years: Annotated[int, doc("The mean life expectancy is over this many years.")]
    to_years: Annotated[int | None, doc("It is at most this many; null in the last band.")]
    policies: Annotated[int, doc("How many policies are in the band.")]
    death_benefit: Annotated[float, doc("Their face amounts, in money.")]
    price: Annotated[float, doc("Their likeliest prices, in money.")]


class PremiumYear(TypedDict):
    year: Annotated[int, doc("Year 1 is the twelve months that start on the valuation date.")]
    premium: Annotated[float, doc("What falls due in that year, in money.")]


class PortfolioOffer(TypedDict):
    amount: Annotated[float, doc("The offer, in money.")]
    irr: Annotated[float | None, doc("The yield of the expected cash flows, effective yearly.")]


class PortfolioProceeds(TypedDict):
    gross: Annotated[float, doc("The offer or, without one, the price; in money.")]
    fees: Annotated[float, doc("What the seller pays, in money.")]
    net: Annotated[float, doc("What the seller keeps, in money.")]


class PortfolioResult(TypedDict):
    """A result stored by release 0.1.0 lacks `not_in_force` and the two tables by year."""

    policies: Annotated[int, doc("How many policies were priced, and so are in every total.")]
    rejected: Annotated[int, doc("How many rows were left out.")]
    not_in_force: NotRequired[
        Annotated[int, doc("How many policies have matured, lapsed or been sold; in no total.")]
    ]
    death_benefit: Annotated[float, doc("The total face amount, in money.")]
    price: Annotated[float, doc("The sum of the policies' likeliest prices, in money.")]
    annual_premium: Annotated[float, doc("The first year's premiums if nobody dies, in money.")]
    life_expectancy_months: Annotated[float, doc("The mean, weighted by face amount.")]
    discount_rate: Annotated[TriangleReply, doc("The buyer's yield, effective yearly.")]
    alpha_cuts: Annotated[list[AlphaCut], doc("The total's range, at one yield for all policies.")]
    cash_flows: Annotated[list[PortfolioMonth], doc("Expected, by month.")]
    stresses: Annotated[list[StressReply], doc("The price with one thing changed.")]
    by_life_expectancy: NotRequired[
        Annotated[list[LifeExpectancyBand], doc("Each of the next five years, and after them.")]
    ]
    premiums_if_no_deaths: NotRequired[
        Annotated[list[PremiumYear] | None, doc("The next five years' premiums if nobody dies.")]
    ]
    concentration: Annotated[ConcentrationReply, doc("How much hangs on single lives.")]
    simulation: Annotated[PortfolioSimulation | None, doc("Null if no paths were asked for.")]
    rejected_rows: Annotated[list[RejectedRow], doc("The first hundred; the files have all.")]
    offer: NotRequired[Annotated[PortfolioOffer, doc("With an offer.")]]
    proceeds: NotRequired[Annotated[PortfolioProceeds, doc("With fees.")]]


@with_config(ConfigDict(extra="allow"))
class AssumptionsUsed(TypedDict):
    """These fields, and beside them `PortfolioAssumptions` with every default spelled out."""

    valuation_date: Annotated[date, doc("The day on which ages and values were taken.")]
    seed: Annotated[int | None, doc("The seed of the simulation; null if there is none.")]
    tables: Annotated[list[TableUsed], doc("Every table and improvement scale that can apply.")]


class JobError(TypedDict):
    code: Annotated[str, doc("`no_policies` or `job_failed`.")]
    detail: Annotated[str, doc("What went wrong, and the cure.")]


class PortfolioHead(TypedDict):
    id: Annotated[str, doc("The portfolio's id.")]
    status: Annotated[Status, doc("`queued`, `running`, then `done`, `failed` or `cancelled`.")]
    progress: Annotated[float, doc("The share of the work that is done and saved, from 0 to 1.")]
    rows: Annotated[int, doc("How many policies the tape lists, good or bad.")]
    reference: Annotated[str | None, doc("Your own label, from the assumptions.")]
    filename: Annotated[str | None, doc("The name of the uploaded file.")]
    created_at: Annotated[datetime, doc("When the tape was accepted, in UTC.")]
    finished_at: Annotated[datetime | None, doc("When the job ended, in UTC.")]


class Findings(TypedDict):
    engine_version: Annotated[str, doc("The version of lifequote that values it.")]
    assumptions: Annotated[AssumptionsUsed, doc("All that the result depends on but the tape.")]
    read_as: Annotated[TapeReadAs, doc("How the tape was read.")]
    warnings: Warnings
    result: Annotated[PortfolioResult | None, doc("Null until the job is done.")]
    error: Annotated[JobError | None, doc("Null unless the job has failed.")]


class Portfolio(PortfolioHead, Findings):
    pass


class PortfolioPage(TypedDict):
    data: Annotated[list[PortfolioHead], doc("Portfolios, newest first.")]
    next_cursor: Annotated[str | None, doc("Pass as `cursor` for the next page; null on the last.")]
