"""What each of a workbook's other sheets has to do with the tape."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import islice

from app.files.grid.cells import Grid, Row, Sheet, quoted, text_of
from app.files.grid.headings import row_texts
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, is_figure, named, naming
from app.files.tapes.columns.describing import describe, find_periods, rename
from app.files.tapes.columns.heading_rows import Table, find_table, first_wide_text, known_headings
from app.files.tapes.columns.layout import lacking
from app.files.tapes.columns.spans import settle_spans
from app.files.tapes.policies.row_kinds import is_total_label
from app.files.tapes.questions import Answer, Given, Question
from app.files.tapes.sheets.premiums import (
    WHEN_WORDS,
    PremiumSheet,
    as_premium_sheet,
    check_is_whole,
    id_key,
)
from app.files.tapes.sheets.tape import ending_of, names_premiums
from app.files.tapes.words.endings import mentions_an_end
from app.files.tapes.words.meanings import AGES, AMOUNT, LISTED, MEANINGS
from app.files.tapes.words.periods import PREMIUM_WORD
from app.files.tapes.words.statuses import Status
from app.files.tapes.words.vocabulary import OTHER_FIGURES, QUALIFIER

_HARMLESS = ("policy_id", "insured_id", "entry_date", "insured_role", "due_date", "sex", *AGES)
_ENDINGS = ("status", "insured_status", "date_of_death", "exit_date")
_LINES_OF_NOTES = 60
_NO_SCHEDULE = (
    "seems to hold premiums, but not with a policy's id and a due date for each. Give it the "
    "columns policy_id, due_date and premium_amount, or copy the premiums to the tape"
)


@dataclass
class OtherSheets:
    premiums: PremiumSheet | None = None
    ended: dict[str, tuple[str, Status]] = field(default_factory=dict)
    """By `id_key`: the policies that a sheet such as "Matured" lists, each with its id."""
    notes: list[str] = field(default_factory=list)
    """The lines of sheets that hold no table, which may state a unit."""
    renamed: set[str] = field(default_factory=set)


def survey_others(grid: Grid, tape: Table, given: Given, today: date, history: bool) -> OtherSheets:
    """Ask about any sheet that could change the price and is not understood."""
    ids = {id_key(cell) for x in named(tape.columns, "policy_id") for cell in x.filled}
    others, schedules = OtherSheets(), []
    sheets = [x for x in grid.sheets if x is not tape.sheet and given.sheets.get(x.name) != ""]
    _check_sheets_by_policy([x for x in sheets if id_key(x.name) in ids and len(x.name) > 2])
    for sheet in sheets:
        table = _table_on(sheet, ids, given, today, others)
        own_ids = _id_column(table, ids) if table else None
        if (
            table
            and (status := ending_of(sheet, given))
            and (own_ids or not lacking(table.columns))
        ):
            others.ended |= _listed_on(table, own_ids, status, history)
        elif table and not history and (schedule := _schedule(table, own_ids, ids, tape, given)):
            schedules.append(schedule)
        elif given.sheets.get(sheet.name) and not history:
            raise _not_understood(sheet, "has no column of policies' ids, or no dated premiums")
        elif table and own_ids:
            _check_listing(table, own_ids, ids, tape, history)
        else:
            others.notes += _notes(sheet)
    others.premiums = _only_schedule(schedules, tape, given)
    return others


def _table_on(
    sheet: Sheet, ids: set[str], given: Given, today: date, others: OtherSheets
) -> Table | None:
    known = known_headings({})

    def score(row: Row) -> int:
        texts = list(row_texts(row, range(2000)).values())
        across = sum(id_key(x) in ids and not x.isdigit() for x in texts[1:])
        whens = sum(bool(WHEN_WORDS.fullmatch(normalised(x))) for x in texts[:10])
        return known(row) + whens + across * (across > 1 or not is_figure(row.cells[-1]))

    table = find_table(sheet, score) or find_table(sheet, first_wide_text)
    if table:
        for column in table.columns:
            column.key = f"{sheet.name}!{column.letter}"
        describe(table.columns)
        own = {key: name for key, name in given.columns.items() if key.startswith(f"{sheet.name}!")}
        others.renamed |= rename(table.columns, own)
        if _id_column(table, ids):
            find_periods(table.columns, today, given.date_order)
    return table


def _id_column(table: Table, ids: set[str]) -> Column | None:
    """The one headed as such, or else one that mostly holds the tape's ids."""

    def holds_ids(column: Column) -> bool:
        texts = [text_of(cell) for cell in column.filled]
        matches = sum(id_key(x) in ids and (len(x) > 4 or not x.isdigit()) for x in texts)
        return 2 * matches > len(texts)

    found = named(table.columns, "policy_id")
    return next(filter(holds_ids, found + table.columns), found[0] if found else None)


def _listed_on(
    table: Table, ids: Column | None, status: Status, history: bool
) -> dict[str, tuple[str, Status]]:
    if history:
        reason = "lists policies that have ended, which a study needs on the tape with their dates"
        raise _not_understood(table.sheet, reason)
    listed = {}
    for row in table.rows():
        label = text_of(row.at(ids.index)) if ids else f"{table.sheet.name} row {row.number}"
        first = next(text_of(cell) for cell in row.cells if cell != "")
        is_policy = any(map(is_figure, row.cells)) or any(map(str.isdigit, label[-3:]))
        if label and is_policy and not is_total_label(first):
            listed[id_key(label)] = label, status
    return listed


def _schedule(
    table: Table, own_ids: Column | None, ids: set[str], tape: Table, given: Given
) -> PremiumSheet | None:
    """The sheet as one of premiums, if it says so or the tape has no others. Else that is asked."""
    name, is_stated = table.sheet.name, given.sheets.get(table.sheet.name) == "premiums"
    is_another_tape = not lacking(table.columns) and not names_premiums(name)
    is_of_the_past = PREMIUM_WORD.search(name) and not names_premiums(name)
    if (is_another_tape or is_of_the_past) and not is_stated:
        return None
    found = as_premium_sheet(table, own_ids, ids)
    has_premiums = bool(named(tape.columns, "annual_premium", LISTED))
    if found is None:
        if names_premiums(name) and (own_ids or not has_premiums):
            raise _not_understood(table.sheet, _NO_SCHEDULE)
        return None
    texts = {name, *table.titles, *(text for x in found.amounts for text in x.all_texts)}
    if is_stated or any(map(names_premiums, texts)):
        return found
    words = normalised(" ".join(sorted(texts, key=lambda text: text[:1].isdigit())))
    if OTHER_FIGURES.search(words) or QUALIFIER.search(words) or named(table.columns, *_ENDINGS):
        return None
    if not has_premiums and not any(x.period for x in tape.columns):
        return found
    message = f"The sheet {name!r} lists amounts by policy and date, but does not say of what."
    answers = [Answer("They are premiums", "sheets", {name: "premiums"}), _ignoring([name])]
    raise Question("unread_sheet", message, answers)


def _only_schedule(schedules: list[PremiumSheet], tape: Table, given: Given) -> PremiumSheet | None:
    if not schedules:
        return None
    names = [x.table.sheet.name for x in schedules]
    if len(schedules) > 1:
        message = f"Several sheets hold premiums: {', '.join(map(quoted, names[:20]))}."
        answers = [
            Answer(f"Read {name!r}", "sheets", {x: "" for x in names if x != name})
            for name in names[:20]
        ]
        raise Question("unread_sheet", message, answers)
    [found] = schedules
    if listed := named(tape.columns, LISTED):
        message = f"Both the tape's own columns and the sheet {names[0]!r} list premiums."
        answers = [naming("Read the sheet", listed, ""), _ignoring(names)]
        raise Question("unread_sheet", message, answers)
    if found.ids and found.whens and len(found.amounts) > 1:
        message = f"Several columns of the sheet {names[0]!r} may hold its premiums."
        answers = [naming(f"Read column {x.place}", [x], AMOUNT) for x in found.amounts[:9]]
        raise Question("ambiguous_column", message, answers, found.amounts[0].key)
    if given.sheets.get(names[0]) != "premiums":
        check_is_whole(found)
    found.mark_columns()
    settle_spans(found.amounts, is_documented=False)
    return found


def _check_listing(
    table: Table, own_ids: Column, ids: set[str], tape: Table, history: bool
) -> None:
    """A sheet that says more of the tape's policies, such as their reports or their deaths."""
    is_of_the_tape = not tape.is_short or any(id_key(x) in ids for x in own_ids.filled)
    if not is_of_the_tape or not lacking(table.columns):
        return
    on_tape = {column.name for column in tape.columns}
    if on_tape & {"annual_premium", LISTED} or history:
        on_tape |= {"annual_premium"}
    for column in table.columns:
        is_news = column.name in MEANINGS and column.name not in (*on_tape, *_HARMLESS)
        is_news |= column.name in AGES and on_tape.isdisjoint(AGES)
        ends = column.name in _ENDINGS or any(mentions_an_end(str(x)) for x in column.filled)
        if (is_news or ends) and column.filled:
            reason = f"has the column {column.place} for the tape's policies. Copy it to the tape"
            raise _not_understood(table.sheet, reason, may_have_ended=ends and not history)


def _check_sheets_by_policy(sheets: Sequence[Sheet]) -> None:
    if sheets:
        message = (
            f"Sheets such as {sheets[0].name!r} are named after policies, and are not read. If "
            "they hold premiums, put those on one sheet with a column of ids."
        )
        raise Question("unread_sheet", message, [_ignoring([x.name for x in sheets])])


def _notes(sheet: Sheet) -> list[str]:
    """The lines of a cover or a sheet of notes. A sheet with a table has units of its own."""
    rows = [row_texts(row) for row in islice(sheet.rows(), _LINES_OF_NOTES)]
    if any(sum(map(is_figure, row.values())) > 1 for row in rows):
        return []
    return [" ".join(row.values()) for row in rows if not any(map(is_figure, row.values()))]


def _ignoring(names: Sequence[str]) -> Answer:
    return Answer("It does not count", "sheets", dict.fromkeys(names, ""))


def _not_understood(sheet: Sheet, reason: str, may_have_ended: bool = False) -> Question:
    answers = [_ignoring([sheet.name])]
    if may_have_ended:
        ended = Answer("No policy on it is in force", "sheets", {sheet.name: "not_in_force"})
        answers.insert(0, ended)
    return Question("unread_sheet", f"The sheet {sheet.name!r} {reason}.", answers)
