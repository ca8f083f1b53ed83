"""Study a tape's experience. The route, the command and the Python interface all come here."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import cast

from app.files.tapes.reader import TapeReader
from app.files.tapes.rows import Defaults
from app.files.tapes.words.meanings import name_of
from app.portfolios.assumptions import bases_of, class_cautions, spell_out_classes
from app.portfolios.experience.orders import ExperienceOrder
from app.portfolios.experience.presenters import study_result
from app.portfolios.experience.replies import (
    ExperienceAssumptionsUsed,
    ExperienceReply,
    ExperienceResult,
)
from app.portfolios.intake import first_reasons
from app.portfolios.presenters import left_out
from app.settings import Settings
from app.shapes.estimate import EXPECTANCY_FACTORS, multiplier_triangle
from app.shapes.replies import warnings_reply
from app.shapes.tables import Tables, tables_used
from domain.compiled import expect_tape
from domain.errors import InputError, Notice, within
from domain.fuzzy.triangle import Triangle
from domain.mortality.expectancy import solving_limit
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.experience.study import Study, study
from domain.portfolio.tape import Rejection

_ROWS_A_BLOCK = 5000
_ROWS_OF_A_SMALL_STUDY = 300  # a second or two, uncompiled
_FAR_FACTOR = 2.5


def study_tape(order: ExperienceOrder, tables: Tables, settings: Settings) -> ExperienceReply:
    """Raises `InputError` or `BadInput` if the tape cannot be read, or holds no life to study."""
    given, end = order.assumptions, order.form.study_end
    bases = bases_of(given, tables)
    with within("assumptions", "multiplier"):
        multiplier, notices = multiplier_triangle(given.multiplier, settings)
    first_death = given.pays_on == "first_death"
    defaults = Defaults(
        given.needs_sex, multiplier, None, first_death, history=True, asks=not order.is_request
    )
    reader = TapeReader(order.data, order.form, order.renames, end, defaults, settings)
    columns = reader.read_as["columns"]
    assumed = Assumptions(
        valuation_date=end,
        discount_rate=Triangle.crisp(0.0),
        bases=bases,
        age_basis=given.age_basis,
        most_multiplier=solving_limit(settings.max_multiplier),
        class_cautions=tuple(class_cautions(given, tables, columns)),
        mortality_error=given.mortality_error,
        age_basis_is_stated="age_basis" in given.model_fields_set,
    )
    found, rejections = _study(reader, assumed)
    found, about_the_factor = _with_usable_factor(found)
    result = study_result(found, rejections)
    notices = [
        *_about_rejections(reader.rows, len(rejections)),
        *notices,
        *order.notices,
        *reader.notices(),
        *found.notices,
        *_about_the_order(order),
        *_about_the_result(result),
        *about_the_factor,
    ]
    return {
        "result": result,
        "assumptions": _spelled_out(order, tables),
        "read_as": reader.read_as,
        "warnings": warnings_reply(notices),
    }


def _study(reader: TapeReader, assumed: Assumptions) -> tuple[Study, list[Rejection]]:
    tapes, rejections, headings = [], list[Rejection](), dict[str, str]()
    for block in reader.blocks(_ROWS_A_BLOCK):
        tapes.append(block.tape)
        rejections += block.rejections
        headings |= block.headings
    expect_tape(reader.rows <= _ROWS_OF_A_SMALL_STUDY)
    found, faults = study(tapes, assumed) if tapes else (None, [])
    for row, policy_id, field, reason in faults:
        column = headings.get(name_of(field), name_of(field))
        rejections.append(Rejection(row, policy_id, column, reason))
    rejections.sort()
    if found is None:
        message = f"No life on this tape can be studied up to {assumed.valuation_date}."
        cure = first_reasons(rejections) or "Check the entry dates and study_end."
        raise InputError(f"{message} {cure}", "file", code="no_policies")
    return found, rejections


def _with_usable_factor(found: Study) -> tuple[Study, list[Notice]]:
    """Hold the factor on life expectancy to the range that a quote takes, and flag a far one."""
    factor = found.life_expectancy_factor
    if factor is None or (factor.low >= 1 / _FAR_FACTOR and factor.high <= _FAR_FACTOR):
        return found, []
    least, most = EXPECTANCY_FACTORS
    held = Triangle(*(min(max(x, least), most) for x in factor.corners))
    message = (
        f"This record makes life expectancies {factor.low:.3g} to {factor.high:.3g} times as long "
        "as reported. Check that the tape has all its deaths and all its survivors, and its "
        "reports in months. A valuation refuses any life that its mortality basis cannot move so "
        "far."
    )
    if held != factor:
        message += f" life_expectancy_factor is held to the {least:g} to {most:g} that it takes."
    return replace(found, life_expectancy_factor=held), [Notice("extreme_experience", message)]


def _about_rejections(rows: int, rejected: int) -> list[Notice]:
    harm = "Mend them first: each death that is left out makes the ratio too low."
    return [Notice(x.code, f"{x.message} {harm}") for x in left_out(rows - rejected, rejected)]


def _about_the_order(order: ExperienceOrder) -> Iterator[Notice]:
    unused = list(order.unused)
    if any(x.multiplier_rule == "linear" for _, x in order.assumptions.mortalities()):
        unused.append("the multiplier rule `linear`")
    if unused:
        message = f"These bear on a valuation only, and were not used: {', '.join(unused)}."
        yield Notice("assumptions_not_used", message)
    if order.form.study_end > datetime.now(UTC).date():
        message = (
            "The study ends after today, so lives count as having survived time that has not "
            "passed yet. That makes the ratio too low."
        )
        yield Notice("study_end_in_future", message)


def _about_the_result(result: ExperienceResult) -> Iterator[Notice]:
    if result["ratio"] is None:
        message = "No life has spent any time in the study, so the ratios are null."
        yield Notice("no_exposure", message)
    elif not result["actual"]:
        message = (
            f"Nobody died, where {result['expected']:,.1f} deaths were expected. Check that the "
            "tape keeps its matured policies, with a column for date_of_death."
        )
        yield Notice("no_deaths", message)
    if result["life_expectancy_factor"] is None:
        message = "No life is left at the study's end, so life_expectancy_factor is null."
        yield Notice("no_survivors", message)


def _spelled_out(order: ExperienceOrder, tables: Tables) -> ExperienceAssumptionsUsed:
    by_class = spell_out_classes(order.assumptions, tables)
    spelled = {
        **order.assumptions.model_dump(exclude_none=True),
        "mortality": {name: x | {"multiplier_rule": "force"} for name, x in by_class.items()},
        "study_end": order.form.study_end,
        "tables": tables_used(tables),
    }
    return cast(ExperienceAssumptionsUsed, spelled)
