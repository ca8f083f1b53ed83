"""From a job's valued blocks and its totals to its result."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any, cast

import numpy as np

from app.portfolios.assumptions import Plan
from app.portfolios.blocks import Valued
from app.portfolios.intake import nothing_to_price
from app.portfolios.replies import (
    AssumptionsUsed,
    ConcentrationReply,
    Findings,
    LifeExpectancyBand,
    PortfolioMonth,
    PortfolioResult,
    PremiumYear,
    RejectedRow,
    StressReply,
)
from app.portfolios.simulation_presenters import simulation_reply
from app.shapes.fuzzy import cuts_reply, triangle_reply
from app.shapes.replies import warnings_reply
from domain import ENGINE_VERSION
from domain.dates import add_months
from domain.errors import Notice
from domain.interest.yields import internal_rate
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.cash_flows import by_month
from domain.portfolio.cautions import Caution, counted
from domain.portfolio.concentration import concentration, unlike_rows
from domain.portfolio.disclosures import by_life_expectancy
from domain.portfolio.stresses import Stress, stresses
from domain.portfolio.tape import Rejection
from domain.portfolio.totals import Totals
from domain.portfolio.valuation import PolicyValues
from domain.settlement.offer import Fees, sale_proceeds

_REJECTIONS_SHOWN = 100


def conclude(
    so_far: Findings, plan: Plan, assumed: Assumptions, totals: Totals, blocks: Iterable[Valued]
) -> Findings:
    """Complete a job's findings: with a result or, if no policy was priced, with an error."""
    policies, rejected, rejections = _gather(blocks)
    count, face = len(policies.rows), float(policies.death_benefits.sum())
    if not count:
        detail = nothing_to_price(rejected, rejections)
        return {**so_far, "error": {"code": "no_policies", "detail": detail}}
    cuts, stated = totals.cuts(assumed), plan.given.stresses
    price = float(cuts[0, -1])
    months = float((policies.expectancies * policies.death_benefits).sum()) / face
    stressed = stresses(totals, assumed, stated.discount_rate, stated.premiums, months)
    cost = price if plan.given.offer is None else plan.given.offer
    simulation, notices = simulation_reply(totals, assumed, cost)
    result: PortfolioResult = {
        "policies": count,
        "rejected": rejected,
        "not_in_force": plan.not_in_force,
        "death_benefit": face,
        "price": price,
        "annual_premium": float(policies.annual_premiums.sum()),
        "life_expectancy_months": months,
        "discount_rate": triangle_reply(assumed.discount_rate),
        "alpha_cuts": cuts_reply(cuts),
        "cash_flows": _months(totals, assumed),
        "stresses": [_stress(each, price) for each in stressed],
        "by_life_expectancy": _bands(policies),
        "premiums_if_no_deaths": _premium_years(totals),
        "concentration": _concentration(policies, face),
        "simulation": simulation,
        "rejected_rows": rejected_rows(rejections),
    }
    notices += _add_sale(result, plan, totals, assumed) + _begun_earlier(totals)
    warnings = warnings_reply([*counted(policies.cautions), *_about_lives(policies), *notices])
    warnings = [*warnings_reply(left_out(count, rejected)), *so_far["warnings"], *warnings]
    return {
        **so_far,
        "engine_version": ENGINE_VERSION,
        "assumptions": _with_rule_used(so_far["assumptions"], policies),
        "warnings": warnings,
        "result": result,
    }


def _with_rule_used(spelled: AssumptionsUsed, policies: PolicyValues) -> AssumptionsUsed:
    """Once some lives have moved to the rule `force`, no one rule holds for all: it is null."""
    if not (policies.cautions & Caution.force_rule_used).any():
        return spelled
    by_class = {
        name: each | {"multiplier_rule": None} if each["multiplier_rule"] == "linear" else each
        for name, each in cast(dict[str, Any], spelled)["mortality"].items()
    }
    return cast(AssumptionsUsed, {**spelled, "mortality": by_class})


def _gather(blocks: Iterable[Valued]) -> tuple[PolicyValues, int, list[Rejection]]:
    """Join the blocks: all policies, the number of rejected rows, and the first of those.

    To save memory, each policy keeps only the likeliest price of its alpha-cuts.
    """
    columns: dict[str, list[Any]] = {}
    rejected, rejections = 0, list[Rejection]()
    for block in blocks:
        slim = vars(block.policies) | {"cuts": block.policies.cuts[:, :1, -1:].copy()}
        for name, column in slim.items():
            columns.setdefault(name, []).append(column)
        rejected += len(block.rejections)
        rejections += block.rejections[: _REJECTIONS_SHOWN - len(rejections)]
    whole = {name: np.concatenate(columns.pop(name)) for name in list(columns)}
    return PolicyValues(**whole), rejected, rejections


def rejected_rows(rejections: list[Rejection]) -> list[RejectedRow]:
    return [cast(RejectedRow, each._asdict()) for each in rejections[:_REJECTIONS_SHOWN]]


def left_out(used: int, rejected: int) -> list[Notice]:
    message = (
        f"{rejected:,} of {used + rejected:,} rows are left out of every total. The rejected "
        "rows give the reasons."
    )
    return [Notice("rows_rejected", message)] if rejected else []


def _about_lives(policies: PolicyValues) -> list[Notice]:
    unlike = unlike_rows(policies.life_keys[:, 0], policies.ages, policies.multipliers)
    if not len(unlike):
        return []
    message = (
        f"{len(unlike):,} of {len(policies.rows):,} policies, first in row "
        f"{policies.rows[unlike[0]]}: another age or mortality than an earlier policy on the same "
        "insured. Each is priced on its own row, so a simulated death may fall in different months."
    )
    return [Notice("insured_differs", message)]


def _months(totals: Totals, assumed: Assumptions) -> list[PortfolioMonth]:
    flows = by_month(totals, assumed)
    columns = (flows.benefits, flows.premiums, flows.present_values)
    return [
        {
            "month": month,
            "date": add_months(assumed.valuation_date, month),
            "benefit": benefit,
            "premium": premium,
            "net": benefit - premium,
            "present_value": value,
        }
        for month, (benefit, premium, value) in enumerate(np.column_stack(columns).tolist())
    ]


def _stress(stress: Stress, price: float) -> StressReply:
    given = {name: value for name, value in asdict(stress).items() if value is not None}
    return cast(StressReply, given | {"difference": stress.price - price})


def _bands(policies: PolicyValues) -> list[LifeExpectancyBand]:
    bands = by_life_expectancy(policies.expectancies, policies.death_benefits, policies.prices)
    return [cast(LifeExpectancyBand, asdict(band)) for band in bands]


def _premium_years(totals: Totals) -> list[PremiumYear] | None:
    if totals.premiums_if_no_deaths is None:
        return None
    by_year = enumerate(totals.premiums_if_no_deaths.tolist(), 1)
    return [{"year": year, "premium": premium} for year, premium in by_year]


def _begun_earlier(totals: Totals) -> list[Notice]:
    message = (
        "An earlier version of lifequote valued the first part of this tape, by its own rules. So "
        "with_mortality_error and premiums_if_no_deaths are null. Send the tape again to get them."
    )
    lacking = totals.premiums_if_no_deaths is None
    return [Notice("begun_by_earlier_version", message)] if lacking else []


def _concentration(policies: PolicyValues, face: float) -> ConcentrationReply:
    found = concentration(policies.life_keys, policies.death_benefits, policies.prices)
    return {
        "lives": found.lives,
        "effective_lives": found.effective_lives,
        "largest": [
            {
                "insured_id": policies.insured_ids[first, found.insureds[place]] or None,
                "policy_id": policies.policy_ids[first],
                "insured": int(found.insureds[place]) + 1,
                "policies": int(found.policies[place]),
                "death_benefit": float(found.death_benefits[place]),
                "share": float(found.death_benefits[place]) / face,
                "price": float(found.prices[place]),
            }
            for place, first in enumerate(found.first_policies)
        ],
    }


def _add_sale(
    result: PortfolioResult, plan: Plan, totals: Totals, assumed: Assumptions
) -> list[Notice]:
    offer, fees, notices = plan.given.offer, plan.given.fees, list[Notice]()
    if offer is not None:
        flows = totals.benefits - totals.premiums
        flows[0] -= offer
        irr, notices = internal_rate(totals.times(assumed), flows, assumed.discount_rate.mode)
        result["offer"] = {"amount": offer, "irr": irr}
    if fees:
        terms = Fees(**fees.model_dump())
        sale = sale_proceeds(result["death_benefit"], result["price"], offer, terms)
        result["proceeds"] = {"gross": sale.gross, "fees": sale.fees, "net": sale.net}
    return notices
