"""Value a policy on a premium request's interest: flat, by year, or a Cox-Ingersoll-Ross model."""

from dataclasses import dataclass, field

from app.premiums.requests import PremiumRequest
from app.shapes.context import Context
from app.shapes.estimate import rate_triangle
from app.shapes.interest import CirDiscounting, CirInterest, InterestByYear, check_paths
from domain.errors import Notice, within
from domain.fuzzy.triangle import Triangle
from domain.interest.curves import FlatCurve, by_year
from domain.premium.contract import METHODS
from domain.premium.policy import Policy
from domain.premium.stochastic import OnPaths, at_mean_rate, on_each_path
from domain.premium.tail import followed_far_enough
from domain.premium.valuation import Valuation

_PATHS_UNUSED = Notice(
    "unused_input", "Bond prices are exact, so the model's paths and seed are not used."
)


@dataclass(frozen=True)
class Discounted:
    """A valuation, and what its kind of interest adds to the quote."""

    valuation: Valuation
    notices: list[Notice] = field(default_factory=list)
    rate: Triangle | None = None
    on_paths: OnPaths | None = None


def discount(
    request: PremiumRequest, policy: Policy, seeds: dict[str, int], context: Context
) -> Discounted:
    interest = request.interest
    with within("principle"):
        principle = request.principle.to_domain() if request.principle else None
    if isinstance(interest, CirInterest):
        policy = followed_far_enough(policy, interest.cir.to_domain(), principle=principle)
        return _on_cir(request, interest.cir, policy, seeds, context)
    _check_steps(request, 0, context)
    if isinstance(interest, InterestByYear):
        curve = by_year(interest.by_year)
        policy = followed_far_enough(policy, curve, principle=principle)
        return Discounted(Valuation(policy, curve))
    with within("interest"):
        rate, notices = rate_triangle(interest, context.settings)
    policy = followed_far_enough(policy, FlatCurve(rate.mode), FlatCurve(rate.low), principle)
    return Discounted(Valuation(policy, FlatCurve(rate.mode)), notices, rate)


def choose_seeds(request: PremiumRequest, context: Context) -> dict[str, int]:
    """The seed of each part that is simulated."""
    cir = request.interest.cir if isinstance(request.interest, CirInterest) else None
    paths = cir if cir and cir.discounting != "bond" else None
    return {
        name: context.seed if part.seed is None else part.seed
        for name, part in {"lifetimes": request.simulation, "interest": paths}.items()
        if part
    }


def _on_cir(
    request: PremiumRequest,
    cir: CirDiscounting,
    policy: Policy,
    seeds: dict[str, int],
    context: Context,
) -> Discounted:
    model = cir.to_domain()
    if cir.discounting == "bond":
        _check_steps(request, 0, context)
        unused = [_PATHS_UNUSED] if cir.model_fields_set & {"paths", "seed"} else []
        return Discounted(Valuation(policy, model), unused)
    with within("interest", "cir"):
        steps = check_paths(cir.paths, policy.years, context.settings)
    _check_steps(request, steps, context)
    value = on_each_path if cir.discounting == "simulation" else at_mean_rate
    on_paths = value(policy, model, cir.paths, seeds["interest"])
    return Discounted(on_paths.valuation, on_paths=on_paths)


def _check_steps(request: PremiumRequest, path_steps: int, context: Context) -> None:
    """Simulated lifetimes share one limit with the steps of any paths of interest."""
    if request.simulation:
        steps = path_steps + request.simulation.draws * len(METHODS)
        what = "Draws x methods, with any paths x months"
        context.settings.check("max_simulation_steps", steps, what, "simulation", "draws")
