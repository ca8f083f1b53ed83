"""Accept a tape: read it into blocks and settle its assumptions, or say why not."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from app.files.tapes.reader import Renames, TapeForm, TapeReader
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
from domain.errors import InputError, Notice, within
from domain.fuzzy.triangle import Triangle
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
    is_request: bool = False
    """Whether the tape is the `policies` of a JSON request, and no one's spreadsheet."""
    notices: tuple[Notice, ...] = ()
    """What was flagged while the request's policies were turned into a tape."""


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
    reader = open_tape(order, today, multiplier, settings)
    blocks, policies, first_rejections = [], 0, list[Rejection]()
    for block in reader.blocks(block_size):
        if rate.low < 0:
            _require_crisp_lives(block.tape, factors.get("life_expectancy_factor", []))
        blocks.append(pack_tape(block))
        policies += len(block.tape)
        first_rejections = first_rejections or block.rejections
    if not policies:
        message = nothing_to_price(reader.rows, first_rejections, reader.not_in_force)
        raise InputError(message, "file", code="no_policies")
    frequency, first_due = given.settled(given.timing)
    plan = Plan(
        given=given,
        valuation_date=today,
        discount_rate=list(rate.corners),
        frequency=frequency,
        first_due_months=first_due,
        most_multiplier=solving_limit(settings.max_multiplier),
        listed_months=reader.listed_months,
        not_in_force=reader.not_in_force,
        paths=_paths(given.simulation.paths, policies, settings),
        seed=new_seed() if given.simulation.seed is None else given.simulation.seed,
        factors=factors,
        class_cautions=class_cautions(given, tables, reader.read_as["columns"]),
        age_basis_is_stated="age_basis" in given.model_fields_set,
    )
    plan = _with_room(plan, plan.to_domain(tables))
    findings: Findings = {
        "engine_version": ENGINE_VERSION,
        "assumptions": plan.spelled_out(tables),
        "read_as": reader.read_as,
        "warnings": warnings_reply(
            [*rate_notices, *multiplier_notices, *factor_notices, *order.notices, *reader.notices()]
        ),
        "result": None,
        "error": None,
    }
    return Accepted(plan, blocks, reader.rows, findings)


def open_tape(order: Order, today: date, multiplier: Triangle, settings: Settings) -> TapeReader:
    """The reader of a tape that is to be valued. `multiplier` is for a life that has none."""
    given = order.assumptions
    defaults = Defaults(
        given.needs_sex,
        multiplier,
        given.maturity_age,
        first_death=given.pays_on == "first_death",
        extends=given.at_maturity == "extend",
        has_instalments=given.frequency is not None or given.first_due_months is not None,
        asks=not order.is_request,
    )
    return TapeReader(order.data, order.form, order.renames, today, defaults, settings)


def nothing_to_price(rows: int, rejections: list[Rejection], not_in_force: int = 0) -> str:
    if not_in_force and not rejections:
        return f"None of the tape's {rows:,} policies is in force. A preview gives the reasons."
    if not rejections:
        return "The tape has headings, but no policy below them."
    return f"None of the tape's {rows:,} rows can be priced. {first_reasons(rejections)}"


def first_reasons(rejections: list[Rejection]) -> str:
    return " ".join(f"Row {x.row}, column {x.column!r}: {x.reason}" for x in rejections[:3])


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


def _with_room(plan: Plan, assumed: Assumptions) -> Plan:
    """Every path keeps a flow for each payment date, so many dates leave room for fewer paths."""
    sources = [basis.source for basis in assumed.bases]
    years = max(LAW_YEARS if isinstance(x, Makeham) else x.last_age + 1 for x in sources)
    most = _MOST_SIMULATED_FLOWS // assumed.moments(years) // 2 * 2
    if assumed.paths <= most:
        return plan
    if plan.given.simulation.paths is None and most >= _FEWEST_USUAL_PATHS:
        return plan.model_copy(update={"paths": most})
    message = f"Give at most {most:,} paths, as these assumptions have many payment dates."
    raise InputError(message, "assumptions", "simulation", "paths")
