"""Accept a tape: read it into blocks and settle its assumptions, or say why not."""

from dataclasses import dataclass

import numpy as np

from app.files.tapes.layout import Renames
from app.files.tapes.reader import TapeForm, TapeReader
from app.files.tapes.rows import Defaults
from app.portfolios.assumptions import Plan, bases_of, class_cautions, factors_of
from app.portfolios.blocks import pack_tape
from app.portfolios.replies import Findings
from app.portfolios.requests import PortfolioAssumptions
from app.settings import Settings
from app.shapes.context import new_seed
from app.shapes.estimate import multiplier_triangle, rate_triangle
from app.shapes.replies import warnings_reply
from app.shapes.tables import Tables
from domain import ENGINE_VERSION
from domain.errors import InputError, within
from domain.mortality.expectancy import solving_limit
from domain.mortality.laws import Makeham
from domain.mortality.lives import LAW_YEARS
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.tape import Rejection, Tape

_USUAL_PATHS, _FEWEST_USUAL_PATHS, _USUAL_DRAWS = 2000, 200, 50_000_000
_MOST_SIMULATED_FLOWS = 20_000_000


@dataclass(frozen=True)
class Order:
    """A tape as its sender gave it."""

    data: bytes
    form: TapeForm
    renames: Renames
    assumptions: PortfolioAssumptions


@dataclass(frozen=True)
class Accepted:
    plan: Plan
    blocks: list[bytes]
    rows: int
    findings: Findings
    """All that is known before any policy is priced."""


def accept(order: Order, tables: Tables, settings: Settings, block_size: int) -> Accepted:
    given = order.assumptions
    bases_of(given, tables)  # a wrong kind of table is refused before a long tape is read
    with within("assumptions", "discount_rate"):
        rate, rate_notices = rate_triangle(given.discount_rate, settings)
    with within("assumptions", "multiplier"):
        multiplier, multiplier_notices = multiplier_triangle(given.multiplier, settings)
    factors, factor_notices = factors_of(given, settings)
    today = given.valued_on()
    first_death = given.pays_on == "first_death"
    defaults = Defaults(given.needs_sex, multiplier, given.maturity_age, first_death)
    reader = TapeReader(order.data, order.form, order.renames, today, defaults, settings)
    blocks, policies, first_rejections = [], 0, list[Rejection]()
    for block in reader.blocks(block_size):
        if rate.low < 0:
            _require_crisp_lives(block.tape, factors.get("life_expectancy_factor", []))
        blocks.append(pack_tape(block))
        policies += len(block.tape)
        first_rejections = first_rejections or block.rejections
    if not policies:
        raise InputError(
            nothing_to_price(reader.rows, first_rejections), "file", code="no_policies"
        )
    frequency, first_due = given.settled(given.timing)
    plan = Plan(
        given=given,
        valuation_date=today,
        discount_rate=list(rate.corners),
        frequency=frequency,
        first_due_months=first_due,
        listed_months=list(reader.layout.listed_months),
        most_multiplier=solving_limit(settings.max_multiplier),
        paths=_paths(given.simulation.paths, policies, settings),
        seed=new_seed() if given.simulation.seed is None else given.simulation.seed,
        factors=factors,
        class_cautions=class_cautions(given, tables, reader.read_as["columns"]),
    )
    _check_room(plan.to_domain(tables))
    findings: Findings = {
        "engine_version": ENGINE_VERSION,
        "assumptions": plan.spelled_out(tables),
        "read_as": reader.read_as,
        "warnings": warnings_reply(
            [*rate_notices, *multiplier_notices, *factor_notices, *reader.notices()]
        ),
        "result": None,
        "error": None,
    }
    return Accepted(plan, blocks, reader.rows, findings)


def nothing_to_price(rows: int, rejections: list[Rejection]) -> str:
    if not rejections:
        return "The tape has headings, but no policy below them."
    reasons = (f"Row {x.row}, column {x.column!r}: {x.reason}" for x in rejections[:3])
    return f"None of the tape's {rows:,} rows can be priced. {' '.join(reasons)}"


def _require_crisp_lives(tape: Tape, expectancy_factor: list[float]) -> None:
    """Below zero an earlier death is not always worth more, so the total's ends are unknown."""
    for life in tape.lives:
        reports = np.count_nonzero(~np.isnan(life.report_months), axis=1)
        ranged = life.multipliers[:, 0] < life.multipliers[:, 2]
        if len(set(expectancy_factor)) > 1 or np.where(reports > 0, reports > 1, ranged).any():
            message = (
                "Give a yield of 0 or more: this tape has lives with several reports, or a range "
                "of multipliers or of life_expectancy_factor. Single quotes take such lives at a "
                "negative yield."
            )
            raise InputError(message, "assumptions", "discount_rate")


def _paths(asked: int | None, policies: int, settings: Settings) -> int:
    if asked is None:
        usual = min(_USUAL_PATHS, max(_FEWEST_USUAL_PATHS, _USUAL_DRAWS // policies))
        asked = max(4, min(usual, settings.max_simulation_steps // policies) // 2 * 2)
    at = ("assumptions", "simulation", "paths")
    settings.check("max_simulation_steps", asked * policies, "Paths x policies", *at)
    return asked


def _check_room(assumed: Assumptions) -> None:
    """Every path keeps a flow for each payment date, and a law or a broken month makes many."""
    sources = [basis.source for basis in assumed.bases]
    years = max(LAW_YEARS if isinstance(x, Makeham) else x.last_age + 1 for x in sources)
    most = _MOST_SIMULATED_FLOWS // assumed.moments(years) // 2 * 2
    if assumed.paths > most:
        message = f"Give at most {most:,} paths, as these assumptions have many payment dates."
        raise InputError(message, "assumptions", "simulation", "paths")
