"""The settlement result. Money is in the unit of the request."""

import datetime
from typing import Annotated, Literal, NotRequired

from typing_extensions import TypedDict

from app.quotes.replies import QuoteHead
from app.shapes.base import doc
from app.shapes.fuzzy import AlphaCut, Approximations, TriangleReply
from app.shapes.replies import Percentiles


class ValueDistribution(TypedDict):
    mean: Annotated[float, doc("The mean present value, which is the price; in money.")]
    standard_deviation: Annotated[float, doc("Of the present value, in money.")]
    percentiles: Annotated[Percentiles, doc("Of the present value, in money.")]


class ExpectedFlow(TypedDict):
    survival: Annotated[float, doc("Chance that the death which pays has not happened by then.")]
    benefit: Annotated[float, doc("Expected benefit collected, in money.")]
    premium: Annotated[float, doc("Expected premiums paid, in money.")]
    net: Annotated[float, doc("Benefit less premiums, in money.")]
    present_value: Annotated[float, doc("Of the net flow, in money; the rows sum to the price.")]


class YearFlow(ExpectedFlow):
    year: Annotated[int, doc("Year from now, from 1; `survival` is at its end.")]


class PeriodFlow(ExpectedFlow):
    month: Annotated[float, doc("Months from the valuation date.")]
    date: Annotated[datetime.date, doc("The day of the payment.")]
    discount_factor: Annotated[float, doc("Present value of 1 paid then.")]


class ReportResult(TypedDict):
    multiplier: Annotated[float, doc("The multiple of mortality that gives the reported months.")]
    aged_life_expectancy_months: Annotated[float, doc("Mean months left as of the valuation date.")]
    price: Annotated[float, doc("The price on this report alone, in money.")]


class OfferResult(TypedDict):
    amount: Annotated[float, doc("The offer, in money.")]
    irr: Annotated[float | None, doc("The effective yearly rate at which the price is the offer.")]
    membership: Annotated[
        float, doc("The highest alpha whose cut holds the offer; 0 if none does.")
    ]
    probability_of_loss: Annotated[
        float, doc("Chance that the offer plus premiums exceed the benefit, undiscounted.")
    ]
    break_even_month: Annotated[
        int | None, doc("The last month from now in which a death still repays that outlay.")
    ]


class ProceedsResult(TypedDict):
    basis: Annotated[Literal["offer", "price"], doc("What the sale is taken to bring in.")]
    gross: Annotated[float, doc("That amount, in money.")]
    fees: Annotated[float, doc("Taken out of it, in money.")]
    net: Annotated[float, doc("What the seller keeps before tax, in money.")]
    surrender_value: NotRequired[Annotated[float, doc("As given, in money.")]]
    gain_over_surrender: NotRequired[Annotated[float, doc("`net` less that value, in money.")]]


class AccountMonth(TypedDict):
    month: Annotated[int, doc("Months from the valuation date.")]
    premium: Annotated[float, doc("Due then, in money.")]
    account_value: Annotated[float, doc("A month later, after charges and interest; in money.")]


class UniversalLifeResult(TypedDict):
    cost_per_1000_by_year: Annotated[
        list[float], doc("Monthly cost per 1,000 at risk, as given or as solved.")
    ]
    schedule: Annotated[list[AccountMonth], doc("The least premiums that keep it in force.")]


class SensitivityResult(TypedDict):
    life_expectancy_months: Annotated[list[float], doc("The first insured's mean, for each row.")]
    multipliers: Annotated[list[float], doc("The multiple of mortality that gives each row.")]
    discount_rates: Annotated[list[float], doc("Effective yearly, for each column.")]
    prices: Annotated[list[list[float]], doc("In money, by row and column.")]


class SettlementResult(TypedDict):
    price: Annotated[float, doc("At the likeliest mortality and yield, in money; may be negative.")]
    deterministic_price: Annotated[float, doc("If death came at the life expectancy, in money.")]
    annual_premium: Annotated[float, doc("The first year's premiums, in money.")]
    life_expectancy_months: Annotated[float, doc("Mean months to the death that pays.")]
    median_life_expectancy_months: Annotated[float, doc("Median months to the death that pays.")]
    duration: Annotated[float | None, doc("`-(1 + i) (dP/di) / P`, in years.")]
    mortality_duration: Annotated[float | None, doc("`(dP/dm) / P`, per unit of the multiplier.")]
    multiplier: Annotated[TriangleReply, doc("The first insured's multiple of mortality.")]
    second_multiplier: NotRequired[Annotated[TriangleReply, doc("The second insured's.")]]
    discount_rate: Annotated[TriangleReply, doc("The yield, effective yearly.")]
    alpha_cuts: Annotated[list[AlphaCut], doc("The range of the price at eleven levels.")]
    approximations: Annotated[Approximations, doc("Three triangles for the price, in money.")]
    distribution: Annotated[ValueDistribution, doc("Of the present value, over the time of death.")]
    cash_flows: Annotated[list[YearFlow], doc("The buyer's expected cash flows by year.")]
    cash_flows_by_period: NotRequired[
        Annotated[list[PeriodFlow], doc("The same by payment date; with `?include=periods`.")]
    ]
    reports: NotRequired[
        Annotated[list[ReportResult], doc("The first insured's reports, in the order given.")]
    ]
    curve_blend_price: NotRequired[
        Annotated[float, doc("The weighted mean of the reports' prices, in money.")]
    ]
    offer: NotRequired[Annotated[OfferResult, doc("How the offer stands.")]]
    proceeds: NotRequired[Annotated[ProceedsResult, doc("What the seller gets.")]]
    universal_life: NotRequired[Annotated[UniversalLifeResult, doc("The solved premiums.")]]
    sensitivity: NotRequired[
        Annotated[SensitivityResult, doc("Prices by life expectancy and yield, if asked for.")]
    ]


class SettlementQuote(QuoteHead):
    result: Annotated[SettlementResult, doc("The price and the figures that explain it.")]
