"""What a workbook hides or strikes through, which is how people often drop a policy."""

from collections.abc import Mapping, Sequence

import numpy as np

from app.files.grid.cells import Veils, column_letters
from app.files.tapes.columns.column import Column, named
from app.files.tapes.columns.heading_rows import Table
from app.files.tapes.policies.entries import DEAD, ENDED, Entries
from app.files.tapes.policies.standing import end_rows
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.meanings import AGES
from app.files.tapes.words.statuses import STATED
from domain.arrays import Flags
from domain.errors import Notice

HIDDEN, STRUCK = "hidden rows", "struck-through rows"
"""The keys in `statuses` that say what such rows mean."""

_MOST_SHOWN = 10


def read_veiled_rows(entries: Entries, table: Table, stated: Mapping[str, str]) -> None:
    """Ask about such rows, unless a status or a date already says that they have ended."""
    veils = table.sheet.veils
    telling = _telling(table.columns)
    struck = [row for row, column in veils.struck_cells if column in telling]
    for key, rows in ((STRUCK, struck), (HIDDEN, list(veils.hidden_rows))):
        veiled = np.isin(entries.rows, rows) & _is_open(entries) if rows else np.zeros(0, bool)
        if not veiled.any() or stated.get(key) == "in_force":
            continue
        if key not in stated:
            raise _question(key, entries.rows[veiled].tolist())
        end_rows(entries, veiled, STATED[stated[key]])


def veiled_figures(table: Table, is_tape: bool) -> list[Notice]:
    """Warn of what else is read although hidden or struck through, on the tape or its premiums."""
    veils: Veils = table.sheet.veils
    read = {x.index for x in table.columns if x.meaning}
    telling = _telling(table.columns) if is_tape else set()
    settled = {row for row, column in veils.struck_cells if column in telling}
    struck = sorted(x for x in veils.struck_cells if x[1] in read and x[0] not in settled)
    places = [
        *(f"hidden column {column_letters(x)}" for x in sorted(read & veils.hidden_columns)),
        *(f"hidden row {row}" for row in ([] if is_tape else sorted(veils.hidden_rows))),
        *(f"struck-through cell {column_letters(column)}{row}" for row, column in struck),
    ]
    message = (
        f"On the sheet {table.sheet.name!r}, these are read like any other: {_first(places)}. "
        "If they no longer count, delete them."
    )
    return [Notice("hidden_cells_read", message)] if places else []


def _telling(columns: Sequence[Column]) -> set[int]:
    """The columns in which a line through the cell may stand for one through the row."""
    names = named(columns, "policy_id", "insured_id", "death_benefit", *AGES)
    return {x.index for x in (*names, columns[0])}


def _is_open(entries: Entries) -> Flags:
    has_died = (entries.column(DEAD) == 1) | entries.is_given("date_of_death")
    has_ended = (entries.values[ENDED] > 0) | entries.is_given("exit_date")
    has_died |= (entries.column(DEAD, 1) == 1) | entries.is_given("date_of_death", 1)
    return np.asarray(~has_ended & ~has_died)


def _question(key: str, rows: list[int]) -> Question:
    message = (
        f"It is not clear whether the policies in the {key} are in force: "
        f"{_first([f'row {row}' for row in rows])}."
    )
    answers = [
        Answer("They are not in force", "statuses", {key: "not_in_force"}),
        Answer("They are in force", "statuses", {key: "in_force"}),
        Answer("Those insureds have died", "statuses", {key: "dead"}),
    ]
    return Question("unknown_status", message, answers)


def _first(places: list[str]) -> str:
    more = len(places) - _MOST_SHOWN
    return ", ".join(places[:_MOST_SHOWN]) + f" and {more:,} more" * (more > 0)
