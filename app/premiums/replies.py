"""The premium result. Money is in the unit of the request."""

from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from app.quotes.replies import QuoteHead, only_in_summary
from app.shapes.base import doc
from app.shapes.fuzzy import AlphaCut, Approximations, TriangleReply
from app.shapes.replies import Percentiles


class MethodPremium(TypedDict):
    single_premium: Annotated[
        float,
        doc("Expected present value of the benefits and of any net premiums returned; money."),
    ]
    annuity_factor: Annotated[
        float, doc("Expected present value of a premium of 1 a year, times any pattern.")
    ]
    annual_premium: Annotated[
        float, doc("The net premium for a whole year at a pattern of 1, in money.")
    ]
    instalment: Annotated[float, doc("`annual_premium / premium_frequency`, in money.")]


class PremiumsByMethod(TypedDict):
    discrete: Annotated[MethodPremium | None, doc("Instalments; pays at the end of the period.")]
    semi_continuous: Annotated[MethodPremium | None, doc("Instalments; pays at death.")]
    continuous: Annotated[MethodPremium | None, doc("A stream of premium; pays at death.")]
    apportionable: Annotated[
        MethodPremium | None, doc("Refundable instalments; pays at death. Needs a flat rate.")
    ]


class Reserve(TypedDict):
    year: Annotated[int, doc("Whole years since issue, from 0.")]
    net: Annotated[float, doc("Benefits less net premiums to come, per policy in force; money.")]
    gross: Annotated[float, doc("With expenses and gross premiums, per policy in force; money.")]


class PolicyYear(TypedDict):
    year: Annotated[int, doc("Policy year, from 1. Amounts are per policy issued.")]
    survival: Annotated[float, doc("Chance of still being in force at the end of the year.")]
    discount_factor: Annotated[float, doc("Present value of 1 paid at the end of the year.")]
    benefit: Annotated[float, doc("Expected benefits, with any `net_refund`; in money.")]
    net_premium: Annotated[
        float, doc("Expected net premiums, less any part apportioned back; in money.")
    ]
    gross_premium: Annotated[
        float, doc("The same for the gross premium, or for `charged_premium`.")
    ]
    expenses: Annotated[float, doc("Expected expenses, in money.")]
    benefit_present_value: Annotated[float, doc("In money; the rows sum to `single_premium`.")]
    annuity_present_value: Annotated[float, doc("Of 1 a year; the rows sum to `annuity_factor`.")]
    net_refund: NotRequired[
        Annotated[float, doc("Net premiums paid back under `return_of_premium`; in money.")]
    ]
    gross_refund: NotRequired[
        Annotated[float, doc("Gross premiums paid back, which is what the insurer pays; in money.")]
    ]


class DistortionYear(TypedDict):
    year: Annotated[
        int | None, doc("Policy year of death, from 1; null for outliving the years listed.")
    ]
    loss: Annotated[float, doc("Present value of the benefits then (the year's mean), in money.")]
    probability: Annotated[float, doc("The chance of this outcome.")]
    distorted_probability: Annotated[float, doc("Its weight under the distortion.")]
    distorted_loss: Annotated[float | None, doc("What `loss` is distorted to, in money.")]
    net_contribution: Annotated[
        float,
        doc("`loss` times `probability`; without refunds the rows sum to `single_premium`."),
    ]
    distorted_contribution: Annotated[float, doc("In money; the rows sum to `by_probabilities`.")]


class DistortionResult(TypedDict):
    by_probabilities: Annotated[float, doc("True losses on distorted probabilities, in money.")]
    by_outcomes: Annotated[
        float | None, doc("Distorted losses on true probabilities, in money; null by `lifetime`.")
    ]
    years: Annotated[list[DistortionYear], doc("Each possible year of death, in order.")]


class SimulatedFigure(TypedDict):
    estimate: Annotated[float, doc("From the simulation, in the unit of the figure.")]
    standard_error: Annotated[float, doc("Of the estimate, in the same unit.")]
    exact: NotRequired[Annotated[float, doc("The same figure without simulation.")]]
    percentiles: NotRequired[Annotated[Percentiles, doc("Over the single paths of interest.")]]


class SimulatedPremium(TypedDict):
    single_premium: Annotated[SimulatedFigure, doc("In money.")]
    annuity_factor: Annotated[SimulatedFigure, doc("Per 1 a year.")]
    annual_premium: Annotated[SimulatedFigure, doc("In money.")]


class SimulatedByMethod(TypedDict):
    discrete: Annotated[SimulatedPremium | None, doc("As in the result's `by_method`.")]
    semi_continuous: Annotated[SimulatedPremium | None, doc("As in the result's `by_method`.")]
    continuous: Annotated[SimulatedPremium | None, doc("As in the result's `by_method`.")]
    apportionable: Annotated[SimulatedPremium | None, doc("As in the result's `by_method`.")]


class LifetimeSimulation(TypedDict):
    draws: Annotated[int, doc("Lifetimes drawn; each antithetic pair counts as two.")]
    seed: Annotated[int, doc("The seed that repeats them.")]
    by_method: Annotated[SimulatedByMethod, doc("Estimates beside the exact values.")]


class InterestSimulation(SimulatedPremium):
    paths: Annotated[int, doc("Monthly paths of the short rate.")]
    seed: Annotated[int, doc("The seed that repeats them.")]
    mean_rate: NotRequired[
        Annotated[SimulatedFigure, doc("The flat effective yearly rate, under `mean_rate`.")]
    ]


class ShortRateYear(TypedDict):
    year: Annotated[int, doc("Years from now, from 0.")]
    mean: Annotated[float, doc("The expected short rate, as a yearly decimal.")]
    percentiles: Annotated[Percentiles, doc("Of the short rate, as yearly decimals.")]


class PremiumHeadlines(MethodPremium):
    gross_annual_premium: Annotated[
        float, doc("The yearly premium that also pays for the expenses, in money.")
    ]
    gross_instalment: Annotated[float, doc("That over `premium_frequency`, in money.")]
    loaded_single_premium: NotRequired[
        Annotated[float, doc("The single premium under `principle`, before expenses; in money.")]
    ]
    loaded_annual_premium: NotRequired[
        Annotated[float, doc("The yearly premium under `principle`, before expenses; in money.")]
    ]
    expected_profit: NotRequired[
        Annotated[float, doc("Present value of `charged_premium` less all outgo, in money.")]
    ]
    alpha_cuts: NotRequired[
        Annotated[list[AlphaCut], doc("The range of `annual_premium`, when an input is fuzzy.")]
    ]


@only_in_summary
class PremiumSummary(PremiumHeadlines):
    """The headline figures alone, with the values that they have in the whole result."""


class PremiumResult(PremiumHeadlines):
    refund_present_value: NotRequired[
        Annotated[float, doc("The part of `single_premium` that returns net premiums, in money.")]
    ]
    benefit_standard_deviation: Annotated[
        float | None,
        doc("Of the benefits' present value, over the time of death; in money. Null if infinite."),
    ]
    loss_standard_deviation: Annotated[
        float | None,
        doc(
            "Of the loss, in money: that value less the net premiums'. With `charged_premium`, "
            "the value of benefits and expenses less that of the premiums charged. Null if "
            "infinite, which takes a constant force."
        ),
    ]
    probability_of_loss: NotRequired[
        Annotated[float | None, doc("With `charged_premium`: the chance of a loss above 0.")]
    ]
    loss_percentiles: NotRequired[
        Annotated[Percentiles | None, doc("With `charged_premium`: of the loss, in money.")]
    ]
    by_method: Annotated[PremiumsByMethod, doc("Net premiums by the four methods.")]
    reserves: Annotated[list[Reserve], doc("Prospective, just before each year's premium.")]
    cash_flows: Annotated[list[PolicyYear], doc("Expected cash flows by policy year.")]
    multiplier: Annotated[TriangleReply, doc("The first insured's multiple of mortality.")]
    second_multiplier: NotRequired[Annotated[TriangleReply, doc("The second insured's.")]]
    interest: NotRequired[Annotated[TriangleReply, doc("A flat rate, effective yearly.")]]
    distortion: NotRequired[Annotated[DistortionResult, doc("The distorted premium, both ways.")]]
    simulation: NotRequired[Annotated[LifetimeSimulation, doc("From simulated lifetimes.")]]
    short_rate: NotRequired[
        Annotated[list[ShortRateYear], doc("Under `cir`: the model's rate, without simulation.")]
    ]
    interest_simulation: NotRequired[
        Annotated[InterestSimulation, doc("The error and spread that come of simulated interest.")]
    ]
    approximations: NotRequired[
        Annotated[Approximations, doc("Three triangles for `annual_premium`, in money.")]
    ]


class PremiumQuote(QuoteHead):
    result: Annotated[
        PremiumResult | PremiumSummary, doc("The premiums, and the figures that explain them.")
    ]
