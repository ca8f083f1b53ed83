"""The unit-linked result. Money is in the unit of the request."""

from typing import Annotated, Any, NotRequired

from typing_extensions import TypedDict

from app.quotes.replies import QuoteHead, only_in_summary
from app.shapes.base import doc
from app.shapes.fuzzy import AlphaCut, Approximations, TriangleReply
from app.shapes.replies import Percentiles

_NPV = doc("The signature's value at the risk discount rate, for one policy.")
NpvCuts = Annotated[list[AlphaCut], doc("With fuzzy input: the mean NPV's range by level.")]


class MoneyEstimate(TypedDict):
    mean: Annotated[float, doc("Mean over the paths, in money.")]
    standard_error: Annotated[float, doc("Of that mean, in money; 0 if nothing was simulated.")]


class MoneyBand(MoneyEstimate):
    percentiles: Annotated[Percentiles, doc("Over the paths, in money.")]


class NpvBin(TypedDict):
    low: Annotated[float, doc("The bin's lower edge, in money.")]
    high: Annotated[float, doc("The bin's upper edge, in money.")]
    probability: Annotated[float, doc("Share of all paths whose NPV is in the bin.")]


class NpvSummary(MoneyEstimate):
    probability_of_loss: Annotated[float, doc("Share of paths with an NPV below zero.")]


class Npv(MoneyBand, NpvSummary):
    standard_deviation: Annotated[float, doc("Over the paths, in money.")]
    cte: Annotated[float, doc("Mean NPV of the worst paths, beyond `cte_level`; in money.")]
    cte_standard_error: Annotated[float, doc("Of `cte`, in money.")]
    probability_of_loss_standard_error: Annotated[float, doc("Of that share.")]
    histogram: Annotated[
        list[NpvBin],
        doc("40 equal bins over the middle 99% of paths; one bin if their NPV does not vary."),
    ]


class ProfitYear(TypedDict):
    """Amounts are for a policy in force at the year's start, and are means over the paths."""

    year: Annotated[int, doc("Policy year, from 1; the row for 0 holds the initial expense.")]
    premium: Annotated[float, doc("Regular premium and top-up at the year's start, in money.")]
    invested: Annotated[float, doc("The part of them that buys units, in money.")]
    expenses: Annotated[float, doc("At the year's start, in money.")]
    interest: Annotated[float, doc("On the premium less units bought and expenses, in money.")]
    charge: Annotated[float, doc("Management charge at the year's end, in money.")]
    death_cost: Annotated[float, doc("Expected death benefit beyond the fund, in money.")]
    guarantee_cost: Annotated[float, doc("Expected maturity benefit beyond the fund, in money.")]
    profit: Annotated[float, doc("The profit vector, at the year's end, in money.")]
    mortality_rate: Annotated[float, doc("Chance of dying within the year.")]
    in_force: Annotated[float, doc("Chance of being in force at the year's start.")]
    signature: Annotated[float, doc("`profit` times `in_force`, in money.")]
    present_value: Annotated[float, doc("Of the signature, in money; the rows sum to the NPV.")]
    fund: Annotated[float, doc("At the year's end, after the charge, in money.")]
    fund_standard_error: Annotated[float, doc("Of `fund`, in money.")]
    profit_standard_error: Annotated[float, doc("Of `profit`, in money.")]
    fund_percentiles: Annotated[Percentiles, doc("Of the fund over the paths, in money.")]
    profit_percentiles: Annotated[Percentiles, doc("Of the profit over the paths, in money.")]


class ProfitHeadlines(TypedDict):
    irr: Annotated[float | None, doc("The mean signature's yield, effective yearly.")]
    payback_year: Annotated[
        int | None, doc("The first year by whose end discounted mean profits repay the outlay.")
    ]
    margin: Annotated[float, doc("Mean NPV as a share of `premiums_present_value`.")]


class ProfitMeasures(ProfitHeadlines):
    npv: Annotated[Npv, _NPV]
    maturity_fund: Annotated[MoneyBand, doc("The fund at the term's end, before any guarantee.")]


class ModelComparison(ProfitMeasures):
    returns: Annotated[dict[str, Any], doc("The model, as given in `compare`.")]
    difference: Annotated[MoneyEstimate, doc("Its NPV less that under `returns`, path by path.")]


class UnitLinkedResult(ProfitMeasures):
    premiums_present_value: Annotated[
        float, doc("Expected premiums and top-ups at the risk discount rate, in money.")
    ]
    multiplier: Annotated[TriangleReply, doc("Of mortality; other figures are at its mode.")]
    years: Annotated[list[ProfitYear], doc("From time 0 to the term.")]
    comparison: Annotated[list[ModelComparison], doc("For each model of `compare`, in order.")]
    alpha_cuts: NotRequired[NpvCuts]
    approximations: NotRequired[
        Annotated[Approximations, doc("With fuzzy input: triangles for the mean NPV.")]
    ]


@only_in_summary
class UnitLinkedSummary(ProfitHeadlines):
    """The headline figures alone, with the values that they have in the whole result."""

    npv: Annotated[NpvSummary, _NPV]
    alpha_cuts: NotRequired[NpvCuts]


class UnitLinkedQuote(QuoteHead):
    result: Annotated[UnitLinkedResult | UnitLinkedSummary, doc("The profit test.")]
