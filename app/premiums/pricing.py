"""Price a premium request: into the domain's values, and back into a result."""

from dataclasses import dataclass, field
from typing import Any

from app.premiums import presenters
from app.premiums.principle_requests import Principle
from app.premiums.replies import InterestSimulation, PremiumResult
from app.premiums.requests import PremiumRequest
from app.quotes.kind import Priced, QuoteKind
from app.shapes.context import Context
from app.shapes.estimate import rate_triangle
from app.shapes.fuzzy import approximations_reply, cuts_reply, triangle_reply
from app.shapes.insured import underwrite
from app.shapes.interest import CirDiscounting, CirInterest, InterestByYear, check_paths
from domain.errors import Notice, within
from domain.fuzzy.triangle import Triangle
from domain.interest.curves import FlatCurve, by_year
from domain.premium.contract import METHODS
from domain.premium.distorted import Distorted
from domain.premium.outcomes import Outcomes
from domain.premium.policy import Policy
from domain.premium.principles import Loaded
from domain.premium.simulation import simulate
from domain.premium.status import Status
from domain.premium.stochastic import at_mean_rate, on_each_path
from domain.premium.uncertain import fuzzy_premium
from domain.premium.valuation import Valuation

_ONE_CURVE = Notice(
    "interest_risk_not_loaded",
    "The principle loads for the time of death alone, on the model's one discount curve. For the "
    'spread that comes of interest, see the bands of "discounting": "simulation".',
)
_PATHS_UNUSED = Notice(
    "unused_input", "Bond prices are exact, so the model's paths and seed are not used."
)


@dataclass(frozen=True)
class _Discounted:
    """A valuation, and what its kind of interest adds to the quote."""

    valuation: Valuation
    notices: list[Notice] = field(default_factory=list)
    rate: Triangle | None = None
    simulated: InterestSimulation | None = None


def price_premium(request: PremiumRequest, context: Context) -> Priced:
    policy, notices = _to_policy(request, context)
    seeds = _seeds(request, context)
    _check_steps(request, policy, context)
    discounted = _discount(request, policy, seeds, context)
    valuation, outcomes = discounted.valuation, Outcomes.of(discounted.valuation)
    result = presenters.of_valuation(valuation, outcomes.points)
    notices += [*discounted.notices, *valuation.notices()]
    if discounted.rate:
        result["interest"] = triangle_reply(discounted.rate)
    if discounted.simulated:
        result["interest_simulation"] = discounted.simulated
    if request.principle:
        with within("principle"):
            notices += _add_load(result, request.principle, outcomes)
    if isinstance(request.interest, CirInterest):
        model = request.interest.cir.to_domain()
        result["short_rate"] = presenters.of_short_rate(model, policy.years_in_force)
        notices += model.notices() + ([_ONE_CURVE] if request.principle else [])
    if request.simulation:
        simulation = simulate(valuation, request.simulation.draws, seeds["lifetimes"])
        result["simulation"] = presenters.of_simulation(simulation, valuation, seeds["lifetimes"])
        notices += simulation.notices
    if fuzzy := fuzzy_premium(valuation, discounted.rate):
        result["alpha_cuts"] = cuts_reply(fuzzy.cuts)
        result["approximations"] = approximations_reply(fuzzy, "errors" in context.include)
        notices += fuzzy.notices
    # A replay needs the chosen seed if any part took it; a seed that was given is in the request.
    seed = context.seed if context.seed in seeds.values() else next(iter(seeds.values()), None)
    return Priced(result, _assumptions(request, policy, seeds, context), notices, seed)


def _to_policy(request: PremiumRequest, context: Context) -> tuple[Policy, list[Notice]]:
    contract = request.contract()
    insureds, notices = underwrite(request.lives(), context, "udd", contract.product.end)
    return Policy(contract, Status(insureds, request.product.pays_on)), notices


def _simulated_cir(request: PremiumRequest) -> CirDiscounting | None:
    cir = request.interest.cir if isinstance(request.interest, CirInterest) else None
    return cir if cir and cir.discounting != "bond" else None


def _seeds(request: PremiumRequest, context: Context) -> dict[str, int]:
    """Of each part that is simulated."""
    parts = {"lifetimes": request.simulation, "interest": _simulated_cir(request)}
    return {
        name: context.seed if part.seed is None else part.seed
        for name, part in parts.items()
        if part
    }


def _check_steps(request: PremiumRequest, policy: Policy, context: Context) -> None:
    steps = 0
    if cir := _simulated_cir(request):
        with within("interest", "cir"):
            steps = check_paths(cir.paths, policy.years, context.settings)
    if request.simulation:
        steps += request.simulation.draws * len(METHODS)
        what = "Draws x methods, with any paths x months"
        context.settings.check("max_simulation_steps", steps, what, "simulation", "draws")


def _discount(
    request: PremiumRequest, policy: Policy, seeds: dict[str, int], context: Context
) -> _Discounted:
    interest = request.interest
    if isinstance(interest, InterestByYear):
        return _Discounted(Valuation(policy, by_year(interest.by_year)))
    if not isinstance(interest, CirInterest):
        with within("interest"):
            rate, notices = rate_triangle(interest, context.settings)
        return _Discounted(Valuation(policy, FlatCurve(rate.mode)), notices, rate)
    cir, model = interest.cir, interest.cir.to_domain()
    if cir.discounting == "bond":
        unused = [_PATHS_UNUSED] if cir.model_fields_set & {"paths", "seed"} else []
        return _Discounted(Valuation(policy, model), unused)
    value = on_each_path if cir.discounting == "simulation" else at_mean_rate
    on_paths = value(policy, model, cir.paths, seeds["interest"])
    simulated = presenters.of_paths(on_paths, cir.paths, seeds["interest"])
    return _Discounted(on_paths.valuation, simulated=simulated)


def _add_load(result: PremiumResult, asked: Principle, outcomes: Outcomes) -> list[Notice]:
    principle, net, notices = asked.to_domain(), outcomes.valuation.net, []
    if isinstance(principle, Distorted):
        premium = principle.premium(outcomes.points)
        result["distortion"] = presenters.of_distortion(premium, outcomes.valuation.policy.years)
        loaded = Loaded(premium.by_probabilities, premium.by_probabilities / net.annuity_factor)
        notices = principle.notices()
    else:
        loaded = principle.load(outcomes)
    result["loaded_single_premium"], result["loaded_annual_premium"] = loaded.single, loaded.annual
    if loaded.single < net.single * (1 - 1e-6) or loaded.annual < net.annual * (1 - 1e-6):
        message = "This principle gives less than the net premium, so it loses money on average."
        notices.append(Notice("loaded_below_net", message))
    return notices


def _assumptions(
    request: PremiumRequest, policy: Policy, seeds: dict[str, int], context: Context
) -> dict[str, Any]:
    assumptions = request.model_dump(exclude_none=True)
    for (name, given), insured in zip(request.lives().items(), policy.status.insureds, strict=True):
        assumptions[name] = given.assumptions(insured, context)
    assumptions.setdefault("premium_term", policy.contract.product.end or policy.years_in_force)
    if "lifetimes" in seeds:
        assumptions["simulation"]["seed"] = seeds["lifetimes"]
    if "interest" in seeds:
        assumptions["interest"]["cir"]["seed"] = seeds["interest"]
    return assumptions


KIND = QuoteKind("premium", PremiumRequest, price_premium, ("cash_flows",))
