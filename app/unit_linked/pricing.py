"""Price a unit-linked request: into the domain's values, and back into a result."""

from functools import partial

import numpy as np

from app.quotes.kind import Priced, QuoteKind
from app.shapes.context import Context
from app.shapes.estimate import rate_triangle
from app.shapes.fuzzy import approximations_reply, cuts_reply
from app.shapes.insured import underwrite
from app.shapes.returns import Returns, to_model
from app.unit_linked import presenters
from app.unit_linked.replies import ModelComparison
from app.unit_linked.requests import UnitLinkedRequest, UnitLinkedSimulation
from domain.errors import InputError, Notice, within
from domain.unit_linked.contract import Contract, DeathBenefit, Expenses, Policy
from domain.unit_linked.profit_test import ProfitTest, profit_test
from domain.unit_linked.projection import MOST_PATHS, Simulation


def price_unit_linked(request: UnitLinkedRequest, context: Context) -> Priced:
    lives = {"insured": request.insured}
    [insured], notices = underwrite(lives, context, "udd", request.contract.term)
    survival = partial(insured.life.curve, np.arange(request.contract.term + 1.0))
    with within("contract"):
        contract = _contract(request)
    rates = []
    for name in ("insurer_rate", "risk_discount_rate"):
        with within(name):
            rate, found = rate_triangle(getattr(request, name), context.settings)
        rates.append(rate)
        notices += found
    policy = Policy(
        contract,
        survival(insured.multiplier.mode),
        rates[0].mode,
        rates[1].mode,
        Expenses(**request.expenses.model_dump()),
        request.lapse,
    )
    simulation = _simulation(request, context)
    run = partial(_run, policy, simulation or Simulation(1, 0), request.cte_level)
    with within("returns"):
        test, test_notices = run(request.returns)
    notices += [*_no_survivors(policy), *_unused_entries(request), *test_notices]

    result = presenters.of_test(test, insured.multiplier)
    for index, returns in enumerate(request.compare):
        with within("compare", index):
            other, found = run(returns)
        result["comparison"].append(_comparison(returns, other, test))
        notices += [each.about(f"Compared model {index + 1}") for each in found]
    if not all(each.is_crisp for each in (insured.multiplier, *rates)):
        fuzzy = test.fuzzy_npv(survival, [insured.multiplier, *rates])
        result["alpha_cuts"] = cuts_reply(fuzzy.cuts)
        result["approximations"] = approximations_reply(fuzzy, "errors" in context.include)
        notices += fuzzy.notices

    assumptions = request.model_dump(exclude_none=True, exclude={"simulation"})
    assumptions["insured"] = request.insured.assumptions(insured, context)
    assumptions["contract"]["premium_term"] = contract.premium_term
    if simulation:
        assumptions["simulation"] = {"paths": simulation.paths, "seed": simulation.seed}
    elif request.simulation:
        message = "Fixed returns have one path, so `simulation` was not used."
        notices.append(Notice("nothing_simulated", message))
    return Priced(result, assumptions, notices, simulation.seed if simulation else None)


def _contract(request: UnitLinkedRequest) -> Contract:
    terms = request.contract.model_dump()
    terms["premium_term"] = request.contract.premium_term or request.contract.term
    terms["death_benefit"] = DeathBenefit(**terms["death_benefit"])
    return Contract(**terms)


def _simulation(request: UnitLinkedRequest, context: Context) -> Simulation | None:
    """None if every model is fixed. A step is one period of one model that is simulated."""
    models = (request.returns, *request.compare)
    periods = sum(each.periods_per_year for each in models if each.model != "fixed")
    if not periods:
        return None
    asked, at = request.simulation or UnitLinkedSimulation(), ("simulation", "paths")
    steps = asked.paths * request.contract.term * periods
    context.settings.check("max_simulation_steps", steps, "Paths x periods, over all models", *at)
    if asked.paths > MOST_PATHS:
        raise InputError(f"The limit is {MOST_PATHS:,} paths.", *at, code="limit_exceeded")
    return Simulation(asked.paths, context.seed if asked.seed is None else asked.seed)


def _run(
    policy: Policy, simulation: Simulation, cte_level: float, returns: Returns
) -> tuple[ProfitTest, list[Notice]]:
    model, notices = to_model(returns)
    test = profit_test(policy, model, simulation, cte_level)
    return test, [*notices, *test.notices]


def _comparison(returns: Returns, other: ProfitTest, base: ProfitTest) -> ModelComparison:
    gain = other.gain_over(base)
    return {
        "returns": returns.model_dump(),
        "difference": {"mean": gain.mean, "standard_error": gain.standard_error},
        **presenters.of_measures(other),
    }


def _no_survivors(policy: Policy) -> list[Notice]:
    if policy.survival[-1] > 0:
        return []
    message = (
        f"On this mortality, all have died by the end of year {policy.survival.argmin()}. "
        "No policy matures, and later years add nothing to the NPV."
    )
    return [Notice("no_survivors", message)]


def _unused_entries(request: UnitLinkedRequest) -> list[Notice]:
    contract = request.contract
    schedules = {
        "contract.allocation": contract.allocation,
        "contract.top_up_allocation": contract.top_up_allocation,
        "expenses.fixed": request.expenses.fixed,
        "expenses.premium_share": request.expenses.premium_share,
        "lapse": request.lapse,
    }
    return [
        Notice("list_outlasts_term", f"Entries of {name} after year {contract.term} were not used.")
        for name, entries in schedules.items()
        if isinstance(entries, list) and len(entries) > contract.term
    ]


KIND = QuoteKind("unit_linked", UnitLinkedRequest, price_unit_linked, ("years",))
