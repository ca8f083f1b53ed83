"""The settlement result. Money is in the unit of the request."""

import datetime
from typing import Annotated, Literal, NotRequired

from typing_extensions import TypedDict

from app.quotes.replies import QuoteHead, only_in_summary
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


class OfferFigures(TypedDict):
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


class YieldRange(TypedDict):
    low: Annotated[float | None, doc("The least yield, effective yearly; null if there is none.")]
    high: Annotated[float | None, doc("The greatest yield, effective yearly.")]


class ChanceRange(TypedDict):
    low: Annotated[float, doc("The least chance, from 0 to 1.")]
    high: Annotated[float, doc("The greatest chance, from 0 to 1.")]


class OfferRange(TypedDict):
    irr: Annotated[YieldRange, doc("Of the buyer's yield.")]
    probability_of_loss: Annotated[ChanceRange, doc("Of the chance of a loss.")]


class LongerLifeResult(TypedDict):
    factor: Annotated[float, doc("How many times as long each insured's life expectancy is.")]
    life_expectancy_months: Annotated[
        float | None, doc("Mean months to the death that pays; null if no multiplier gives them.")
    ]
    irr: Annotated[float | None, doc("The buyer's yield then, effective yearly.")]
    probability_of_loss: Annotated[float | None, doc("The chance of a loss then.")]


class OfferResult(OfferFigures):
    range: Annotated[OfferRange, doc("Over every multiplier and factor that level 0 admits.")]
    if_longer: Annotated[list[LongerLifeResult], doc("If the likeliest life is too short.")]


class TaxResult(TypedDict):
    ordinary_income: Annotated[float, doc("The gain that is taxed as income, in money.")]
    capital_gain: Annotated[float, doc("The gain that is taxed as a capital gain, in money.")]
    amount: Annotated[float, doc("The estimated tax on the sale, in money.")]
    net_after_tax: Annotated[float, doc("What the seller keeps of a sale, in money.")]
    surrender_after_tax: Annotated[
        float | None, doc("What the seller would keep of the surrender value, in money.")
    ]
    note: Annotated[str, doc("What this estimate leaves out.")]


class ProceedsResult(TypedDict):
    basis: Annotated[Literal["offer", "price"], doc("What the sale is taken to bring in.")]
    gross: Annotated[float, doc("That amount, in money.")]
    fees: Annotated[float, doc("Taken out of it, in money.")]
    net: Annotated[float, doc("What the seller keeps before tax, in money.")]
    surrender_value: NotRequired[Annotated[float, doc("As given, in money.")]]
    gain_over_surrender: NotRequired[Annotated[float, doc("`net` less that value, in money.")]]
    tax: NotRequired[Annotated[TaxResult, doc("With `seller`: an estimate of US federal tax.")]]


class AccountMonth(TypedDict):
    month: Annotated[int, doc("Months from the valuation date.")]
    premium: Annotated[float, doc("Due then, in money.")]
    account_value: Annotated[float, doc("A month later, after charges and interest; in money.")]
    death_benefit: Annotated[float, doc("What a death in this month pays, in money.")]
    guarantee_account_value: NotRequired[
        Annotated[float | None, doc("The guarantee's account a month later; null once it is over.")]
    ]


class UniversalLifeResult(TypedDict):
    cost_per_1000_by_year: Annotated[
        list[float], doc("Monthly cost per 1,000 at risk, as given or as solved.")
    ]
    schedule: Annotated[list[AccountMonth], doc("The least premiums that keep it in force.")]
    guarantee_account_value: NotRequired[
        Annotated[float, doc("The guarantee's balance now, as given or as rebuilt; in money.")]
    ]
    price_without_guarantee: NotRequired[
        Annotated[float, doc("The likeliest price on the real account's premiums alone, in money.")]
    ]
    switch_month: NotRequired[
        Annotated[
            int,
            doc(
                "The first month on the real account's premiums. It is 0 if the guarantee is not "
                "worth using, and the length of the schedule if it is never left."
            ),
        ]
    ]
    catch_up_payment: NotRequired[
        Annotated[float, doc("The part of that month's premium that makes up arrears, in money.")]
    ]


class SensitivityResult(TypedDict):
    life_expectancy_months: Annotated[list[float], doc("The first insured's mean, for each row.")]
    multipliers: Annotated[list[float], doc("The multiple of mortality that gives each row.")]
    discount_rates: Annotated[list[float], doc("Effective yearly, for each column.")]
    prices: Annotated[list[list[float]], doc("In money, by row and column.")]


class Headline(TypedDict):
    price: Annotated[float, doc("At the likeliest mortality and yield, in money; may be negative.")]
    annual_premium: Annotated[float, doc("The first year's premiums, in money.")]
    life_expectancy_months: Annotated[float, doc("Mean months to the death that pays.")]
    multiplier: Annotated[TriangleReply, doc("The first insured's multiple of mortality.")]
    second_multiplier: NotRequired[Annotated[TriangleReply, doc("The second insured's.")]]
    discount_rate: Annotated[TriangleReply, doc("The yield, effective yearly.")]
    alpha_cuts: Annotated[list[AlphaCut], doc("The range of the price at eleven levels.")]


@only_in_summary
class SettlementSummary(Headline):
    offer: NotRequired[Annotated[OfferFigures, doc("How the offer stands.")]]


class SettlementResult(Headline):
    deterministic_price: Annotated[float, doc("If death came at the life expectancy, in money.")]
    median_life_expectancy_months: Annotated[float, doc("Median months to the death that pays.")]
    duration: Annotated[float | None, doc("`-(1 + i) (dP/di) / P`, in years.")]
    mortality_duration: Annotated[float | None, doc("`(dP/dm) / P`, per unit of the multiplier.")]
    premium_factor: NotRequired[Annotated[TriangleReply, doc("If either factor is not 1.")]]
    benefit_factor: NotRequired[Annotated[TriangleReply, doc("If either factor is not 1.")]]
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
    result: Annotated[
        SettlementResult | SettlementSummary,
        doc("The price and the figures that explain it, or their summary."),
    ]
