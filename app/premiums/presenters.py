"""The domain's figures, laid out as a premium result."""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np

from app.premiums.replies import (
    DistortionResult,
    InterestSimulation,
    LifetimeSimulation,
    MethodPremium,
    PolicyYear,
    PremiumHeadlines,
    PremiumResult,
    PremiumsByMethod,
    ShortRateYear,
    SimulatedByMethod,
    SimulatedFigure,
    SimulatedPremium,
)
from app.shapes.fuzzy import triangle_reply
from app.shapes.replies import existing, percentiles_reply
from domain.interest.cir import Cir
from domain.premium.contract import METHODS
from domain.premium.distorted import DistortedPremium
from domain.premium.losses import standard_deviations
from domain.premium.outcomes import Outcomes
from domain.premium.policy import Policy
from domain.premium.simulation import Estimates, Simulation
from domain.premium.stochastic import OnPaths
from domain.premium.tail import is_cut_off, listed_years
from domain.premium.valuation import Premium, Valuation
from domain.statistics import SampleMean


def of_headlines(valuation: Valuation) -> PremiumHeadlines:
    contract = valuation.policy.contract
    headlines = cast(PremiumHeadlines, _of_premium(valuation.net, contract.premium_frequency))
    headlines["gross_annual_premium"] = valuation.gross_premium
    headlines["gross_instalment"] = valuation.gross_premium / contract.premium_frequency
    if contract.charged_premium is not None:
        headlines["expected_profit"] = valuation.expected_profit
    return headlines


def of_valuation(headlines: PremiumHeadlines, outcomes: Outcomes) -> PremiumResult:
    """The headlines, with the figures that every whole quote has."""
    valuation = outcomes.valuation
    of_benefits, of_loss = standard_deviations(outcomes)
    frequency = valuation.policy.contract.premium_frequency
    first, *second = valuation.policy.status.insureds
    by_method = {
        name: _of_premium(premium, frequency) for name, premium in valuation.by_method.items()
    }
    result: PremiumResult = {
        **cast(PremiumResult, headlines),
        "benefit_standard_deviation": of_benefits,
        "loss_standard_deviation": of_loss,
        "by_method": cast(PremiumsByMethod, dict.fromkeys(METHODS) | by_method),
        "reserves": [
            {"year": year, "net": net, "gross": gross}
            for year, (net, gross) in enumerate(valuation.reserves().T.tolist())
        ],
        "cash_flows": _cash_flows(valuation),
        "multiplier": triangle_reply(first.multiplier),
    }
    if valuation.policy.contract.product.return_of_premium:
        result["refund_present_value"] = valuation.net.refund
    if second:
        result["second_multiplier"] = triangle_reply(second[0].multiplier)
    return result


def of_distortion(premium: DistortedPremium, policy: Policy) -> DistortionResult:
    last = policy.years - is_cut_off(policy)
    columns = {
        "year": [None if year == last else year + 1 for year in premium.years.tolist()],
        "loss": premium.loss.tolist(),
        "probability": premium.probability.tolist(),
        "distorted_probability": premium.distorted_probability.tolist(),
        "distorted_loss": list(map(existing, premium.distorted_loss.tolist())),
        "net_contribution": premium.net_contribution.tolist(),
        "distorted_contribution": premium.distorted_contribution.tolist(),
    }
    return {
        "by_probabilities": premium.by_probabilities,
        "by_outcomes": existing(premium.by_outcomes),
        "years": _rows(columns),
    }


def of_simulation(simulation: Simulation, valuation: Valuation, seed: int) -> LifetimeSimulation:
    by_method: dict[str, SimulatedPremium | None] = dict.fromkeys(METHODS)
    for method, estimates in simulation.by_method.items():
        by_method[method] = figures = _of_estimates(estimates)
        exact = valuation.by_method[method]
        figures["single_premium"]["exact"] = exact.single
        figures["annuity_factor"]["exact"] = exact.annuity_factor
        figures["annual_premium"]["exact"] = exact.annual
    return {
        "draws": simulation.draws,
        "seed": seed,
        "by_method": cast(SimulatedByMethod, by_method),
    }


def of_paths(on_paths: OnPaths, paths: int, seed: int) -> InterestSimulation:
    figures = _of_estimates(on_paths.estimates)
    result = cast(InterestSimulation, {"paths": paths, "seed": seed, **figures})
    if on_paths.bands is not None:
        single, annuity, annual = map(percentiles_reply, on_paths.bands)
        result["single_premium"]["percentiles"] = single
        result["annuity_factor"]["percentiles"] = annuity
        result["annual_premium"]["percentiles"] = annual
    if on_paths.mean_rate is not None:
        result["mean_rate"] = _of_mean(on_paths.mean_rate)
    return result


def of_short_rate(model: Cir, years: int) -> list[ShortRateYear]:
    means = model.mean(np.arange(years + 1.0)).tolist()
    return [
        {"year": year, "mean": means[year], "percentiles": percentiles_reply(percentiles)}
        for year, percentiles in enumerate(model.percentiles(years))
    ]


def _of_premium(premium: Premium, frequency: int) -> MethodPremium:
    return {
        "single_premium": premium.single,
        "annuity_factor": premium.annuity_factor,
        "annual_premium": premium.annual,
        "instalment": premium.annual / frequency,
    }


def _of_estimates(estimates: Estimates) -> SimulatedPremium:
    return {
        "single_premium": _of_mean(estimates.single),
        "annuity_factor": _of_mean(estimates.annuity_factor),
        "annual_premium": _of_mean(estimates.annual),
    }


def _of_mean(mean: SampleMean) -> SimulatedFigure:
    return {"estimate": mean.mean, "standard_error": mean.standard_error}


def _cash_flows(valuation: Valuation) -> list[PolicyYear]:
    policy, expected, values = valuation.policy, valuation.expected, valuation.present_values
    net, gross = valuation.net.annual, valuation.premium_charged
    years = np.arange(1, policy.years + 1)
    columns = {
        "year": years,
        "survival": policy.in_force[1:],
        "discount_factor": valuation.curve.factors(years.astype(float)),
        "benefit": expected.paid_out(net),
        "net_premium": net * expected.unit_premiums,
        "gross_premium": gross * expected.unit_premiums,
        "expenses": expected.expenses(gross),
        "benefit_present_value": values.paid_out(net),
        "annuity_present_value": values.unit_premiums,
    }
    if policy.contract.product.return_of_premium:
        columns["net_refund"] = np.multiply(net, expected.unit_refunds)
        columns["gross_refund"] = np.multiply(gross, expected.unit_refunds)
    rows = listed_years(policy)
    return _rows({name: each[:rows].tolist() for name, each in columns.items()})


def _rows(columns: Mapping[str, Any]) -> list[Any]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
