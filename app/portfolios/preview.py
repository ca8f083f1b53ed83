"""Show how a tape is read, by the reader that a valuation uses, without pricing anything."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from app.files.grid.cells import text_of
from app.files.tapes.columns.column import Column
from app.files.tapes.policies.amounts import unit_applied
from app.files.tapes.questions import Question
from app.files.tapes.reader import TapeReader
from app.files.tapes.words.meanings import MEANINGS, OF_LIFE, name_of, units_of
from app.portfolios.intake import Order, open_tape
from app.portfolios.preview_replies import (
    ColumnMeaning,
    LeftOutRow,
    Preview,
    PreviewColumn,
    PreviewInsured,
    PreviewPolicy,
    PreviewQuestion,
    PreviewTotals,
)
from app.settings import Settings
from app.shapes.estimate import multiplier_triangle
from app.shapes.replies import warnings_reply
from domain.arrays import Floats
from domain.errors import within
from domain.portfolio.tape import NO_LIFE, Field, LifeColumns, Tape, blank_rows

_POLICIES_SHOWN, _ROWS_OF_A_KIND, _SAMPLES = 20, 100, 3
_BLOCK_POLICIES = 20_000


def preview(order: Order, settings: Settings) -> Preview:
    given = order.assumptions
    with within("assumptions", "multiplier"):
        multiplier, _ = multiplier_triangle(given.multiplier, settings)
    reader = open_tape(order, given.valued_on(), multiplier, settings)
    shown: Preview = {
        "read_as": reader.read_so_far,
        "columns": [],
        "meanings": _meanings(),
        "questions": [],
        "totals": None,
        "policies": [],
        "left_out": [],
        "warnings": [],
    }
    try:
        _add_policies(shown, reader, given.needs_sex)
        shown["warnings"] += warnings_reply(order.notices)
    except Question as question:
        shown["read_as"], shown["questions"] = reader.read_so_far, [_question(question)]
    shown["columns"] = [_column(column, reader.columns) for column in reader.columns]
    return shown


def _add_policies(shown: Preview, reader: TapeReader, has_sexes: bool) -> None:
    totals: PreviewTotals = {
        "rows": reader.rows,
        "policies": 0,
        "rejected": 0,
        "not_in_force": reader.not_in_force,
        "death_benefit": 0.0,
        "annual_premium": 0.0,
    }
    left_out: list[LeftOutRow] = [
        {"row": x.row, "policy_id": x.policy_id, "kind": x.kind, "column": None, "reason": x.reason}
        for x in reader.left_out
    ]
    for block in reader.blocks(_BLOCK_POLICIES):
        tape = block.tape
        premiums = _first_years(tape, np.array(reader.listed_months))
        totals["policies"] += len(tape)
        totals["rejected"] += len(block.rejections)
        totals["death_benefit"] += float(tape.death_benefits.sum())
        totals["annual_premium"] += float(premiums.sum())
        room = min(len(tape), _POLICIES_SHOWN - len(shown["policies"]))
        shown["policies"] += [_policy(tape, at, premiums[at], has_sexes) for at in range(room)]
        left_out += [
            {"row": row, "policy_id": own_id, "kind": "rejected", "column": column, "reason": why}
            for row, own_id, column, why in block.rejections[:_ROWS_OF_A_KIND]
        ]
    shown["read_as"], shown["totals"] = reader.read_as, totals
    shown["left_out"] = sorted(_first_of_each_kind(left_out), key=lambda x: x["row"] or np.inf)
    shown["warnings"] = warnings_reply(reader.notices())


def _first_years(tape: Tape, months: Floats) -> Floats:
    """The listed premiums of the next twelve months, or else the annual premium."""
    listed = tape.listed_premiums[:, months < 12].sum(axis=1)
    return np.where(blank_rows(tape.listed_premiums), tape.annual_premiums, listed)


def _first_of_each_kind(rows: list[LeftOutRow]) -> Iterable[LeftOutRow]:
    counts: Counter[str] = Counter()
    for row in rows:
        counts[row["kind"]] += 1
        if counts[row["kind"]] <= _ROWS_OF_A_KIND:
            yield row


def _meanings() -> list[ColumnMeaning]:
    """Each meaning, and then those of a second report and of a second insured."""
    reports = ("life_expectancy_months", "life_expectancy_date")
    fields = [
        *((Field(name), "") for name in MEANINGS),
        *((Field(name, 0, 1), "Second report. ") for name in reports),
        *((Field(name, 1), "Second insured. ") for name in (*OF_LIFE, *reports)),
    ]
    return [
        {
            "name": name_of(at),
            "description": whose + MEANINGS[at.name].description,
            "units": list(units_of(at.name)),
        }
        for at, whose in fields
    ]


def _question(question: Question) -> PreviewQuestion:
    return {
        "code": question.code,
        "message": question.message,
        "column": question.column,
        "answers": [
            {"label": answer.label, "fields": answer.fields(question.given)}
            for answer in question.answers
        ],
    }


def _column(column: Column, columns: list[Column]) -> PreviewColumn:
    return {
        "key": column.key,
        "sheet": column.sheet or None,
        "letter": column.letter,
        "heading": column.heading,
        "meaning": column.full_name or None,
        "unit": unit_applied(column, columns) or None,
        "use": "read" if column.meaning else "left_out" if column.is_left_out else "unknown",
        "samples": [text_of(cell)[:60] for cell in column.filled[:_SAMPLES]],
    }


def _policy(tape: Tape, at: int, first_year: float, has_sexes: bool) -> PreviewPolicy:
    lives = [life for life in tape.lives if life.risk_classes[at] != NO_LIFE]
    return {
        "row": int(tape.rows[at]),
        "policy_id": tape.policy_ids[at],
        "death_benefit": float(tape.death_benefits[at]),
        "withheld": float(tape.withheld[at]),
        "annual_premium": float(first_year),
        "premium_growth": float(tape.premium_growths[at]),
        "frequency": int(tape.frequencies[at]) or None,
        "listed_premiums": int((tape.listed_premiums[at] > 0).sum()),
        "maturity_date": tape.maturity_days[at].item(),
        "insureds": [_insured(life, at, has_sexes) for life in lives],
    }


def _insured(life: LifeColumns, at: int, has_sexes: bool) -> PreviewInsured:
    reports = np.flatnonzero(~np.isnan(life.report_months[at])).tolist()
    smoker, female = divmod(int(life.risk_classes[at]), 2)
    return {
        "insured_id": life.ids[at] or None,
        "sex": ("female" if female else "male") if has_sexes else None,
        "smoker": bool(smoker),
        "date_of_birth": life.born[at].item(),
        "age": None if np.isnan(life.ages[at]) else float(life.ages[at]),
        "multiplier": None if reports else float(life.multipliers[at, 1]),
        "reports": [
            {
                "months": float(life.report_months[at, number]),
                "date": life.report_days[at, number].item(),
                "statistic": "median" if life.report_medians[at, number] else "mean",
                "provider": life.report_providers[at, number] or None,
            }
            for number in reports
        ],
    }
