"""Price a unit-linked request: into the domain's values, and back into a result."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from app.quotes.kind import Priced, QuoteKind
from app.shapes.context import Context
from app.shapes.estimate import rate_triangle
from app.shapes.fuzzy import approximations_reply, cuts_reply
from app.shapes.insured import underwrite
from app.shapes.returns import Returns, to_model
from app.unit_linked import presenters
from app.unit_linked.replies import ModelComparison, UnitLinkedResult, UnitLinkedSummary
from app.unit_linked.requests import UnitLinkedRequest, UnitLinkedSimulation
from app.unit_linked.small import SMALL
from domain.arrays import Floats
from domain.errors import InputError, Notice, within
from domain.fuzzy.triangle import Triangle
from domain.unit_linked.contract import Contract, DeathBenefit, Expenses, Policy
from domain.unit_linked.profit_test import ProfitTest, profit_test
from domain.unit_linked.projection import MOST_PATHS, Simulation

Run = Callable[[Returns], tuple[ProfitTest, list[Notice]]]


def price_unit_linked(request: UnitLinkedRequest, context: Context) -> Priced:
    lives = {"insured": request.insured}
    [insured], notices = underwrite(lives, context, "udd", request.contract.term)
    survival = partial(insured.life.curve, np.arange(request.contract.term + 1.0))
    policy, rates, rate_notices = _policy(request, survival(insured.multiplier.mode), context)
    simulation, whole = _simulation(request, context), context.view != "summary"
    run = partial(_run, policy, simulation or Simulation(1, 0), request.cte_level, whole)
    with within("returns"):
        test, test_notices = run(request.returns)
    notices += [*rate_notices, *_no_survivors(policy), *_unused_entries(request), *test_notices]

    inputs = [insured.multiplier, *rates]
    fuzzy = None if all(each.is_crisp for each in inputs) else test.fuzzy_npv(survival, inputs)
    result: UnitLinkedResult | UnitLinkedSummary
    if whole:
        result = presenters.of_test(test, insured.multiplier)
        notices += _compare(request, run, test, result["comparison"])
        if fuzzy:
            result["approximations"] = approximations_reply(fuzzy, "errors" in context.include)
            notices += fuzzy.notices
    else:
        result = presenters.of_summary(test)
    if fuzzy:
        result["alpha_cuts"] = cuts_reply(fuzzy.cuts)
    if request.simulation and not simulation:
        message = "Fixed returns have one path, so `simulation` was not used."
        notices.append(Notice("nothing_simulated", message))
    assumptions = _assumptions(request, request.insured.assumptions(insured, context), simulation)
    return Priced(result, assumptions, notices, simulation.seed if simulation else None)


def _policy(
    request: UnitLinkedRequest, survival: Floats, context: Context
) -> tuple[Policy, list[Triangle], list[Notice]]:
    """The policy at the likeliest rates; and the insurer's rate and the risk discount rate."""
    with within("contract"):
        contract = _contract(request)
    rates, notices = [], []
    for name in ("insurer_rate", "risk_discount_rate"):
        with within(name):
            rate, found = rate_triangle(getattr(request, name), context.settings)
        rates.append(rate)
        notices += found
    expenses = Expenses(**request.expenses.model_dump())
    policy = Policy(contract, survival, rates[0].mode, rates[1].mode, expenses, request.lapse)
    return policy, rates, notices


def _compare(
    request: UnitLinkedRequest, run: Run, base: ProfitTest, rows: list[ModelComparison]
) -> list[Notice]:
    """Add a row for each further model, and return the notices about them."""
    notices = []
    for index, returns in enumerate(request.compare):
        with within("compare", index):
            other, found = run(returns)
        rows.append(_comparison(returns, other, base))
        notices += [each.about(f"Compared model {index + 1}") for each in found]
    return notices


def _assumptions(
    request: UnitLinkedRequest, insured: dict[str, Any], simulation: Simulation | None
) -> dict[str, Any]:
    assumptions = request.model_dump(exclude_none=True, exclude={"simulation"})
    assumptions["insured"] = insured
    assumptions["contract"].setdefault("premium_term", request.contract.term)
    if simulation:
        assumptions["simulation"] = {"paths": simulation.paths, "seed": simulation.seed}
    return assumptions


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
    policy: Policy, simulation: Simulation, cte_level: float, bands: bool, returns: Returns
) -> tuple[ProfitTest, list[Notice]]:
    model, notices = to_model(returns)
    test = profit_test(policy, model, simulation, cte_level, bands)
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


KIND = QuoteKind("unit_linked", UnitLinkedRequest, price_unit_linked, ("years",), small=SMALL)
