"""A sheet of premiums beside the tape: how it is laid out.

It has a row for each payment, a column for each period, or a column for each policy.
"""

import re
from dataclasses import dataclass

from app.files.grid.cells import Cell, text_of
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, is_date, named
from app.files.tapes.columns.heading_rows import Table
from app.files.tapes.policies.row_kinds import LIKE_AN_ID
from app.files.tapes.questions import Answer, Question
from app.files.tapes.words.headings import Meaning
from app.files.tapes.words.meanings import DUE, LISTED
from app.files.tapes.words.units import split_unit
from app.files.tapes.words.vocabulary import OTHER_FIGURES, QUALIFIER

WHEN_WORDS = re.compile(
    r"(?:(?:premium|payment|pay|due|policy|calendar|projection|scheduled) )*"
    r"(?:date|dt|due|month|year|yr|period|quarter|month year|year month)"
    r"(?: (?:due|on|no|number|of payment"
    r"|end|ending|ended|beginning|starting))?"
)
AMOUNT_WORDS = re.compile(
    r"(?:\w+ )?(?:prem(?:iums?)?|amount|amt|payment|instal+ment)(?: (?:amount|amt|due|payment))*"
)


@dataclass(frozen=True)
class PremiumSheet:
    table: Table
    ids: Column | None
    """None where each policy has a column."""
    whens: list[Column]
    """Those that date a row, such as a year and a month; empty where each period has a column."""
    amounts: list[Column]

    def in_doubt(self, reason: str) -> Question:
        name = self.table.sheet.name
        answers = [
            Answer("Nothing else is paid", "sheets", {name: "premiums"}),
            Answer("The sheet does not count", "sheets", {name: ""}),
        ]
        return Question("unread_sheet", f"The sheet {name!r} {reason}.", answers)

    def mark_columns(self) -> None:
        """Give the sheet's columns their meanings, and leave out the others."""
        for column in self.table.columns:
            if column in self.amounts:
                column.meaning = Meaning(LISTED)
                column.period = None if self.whens else column.period
            elif column in self.whens or column is self.ids:
                column.meaning = Meaning(DUE if column in self.whens else "policy_id")
            elif not column.is_left_out:
                column.meaning = None


def id_key(cell: Cell) -> str:
    """Ids match whatever their case, and whether or not a spreadsheet dropped leading zeros."""
    return text_of(cell).casefold().lstrip("0") or text_of(cell)


def as_premium_sheet(table: Table, ids: Column | None, tape_ids: set[str]) -> PremiumSheet | None:
    """None if the sheet has none of the layouts. `ids` is its column of policies' ids, if any."""
    open_columns = [x for x in table.columns if not x.is_left_out and x is not ids]
    whens = [x for x in named(open_columns, DUE) if x.stated_name] or [
        x for x in open_columns if WHEN_WORDS.fullmatch(normalised(x.heading)) and not _is_amount(x)
    ]
    whens = [x for x in whens if x.holds_dates][:1] or whens[:2]
    if ids is None:
        policies = [x for x in open_columns if x.texts and id_key(x.texts[-1]) in tape_ids]
        whens = whens or [x for x in open_columns[:1] if x not in policies]
        others = [x for x in open_columns if x not in whens and LIKE_AN_ID.fullmatch(x.heading)]
        amounts = list(dict.fromkeys(policies + others))
        return PremiumSheet(table, None, whens, amounts) if whens and policies else None
    if periods := [x for x in open_columns if x.period]:
        return PremiumSheet(table, ids, [], periods)
    others = [x for x in open_columns if x not in whens and x.holds_numbers]
    amounts = [x for x in others if x.stated_name] or [x for x in others if _is_amount(x)] or others
    return PremiumSheet(table, ids, whens, amounts) if whens and amounts else None


def check_is_whole(sheet: PremiumSheet) -> None:
    """Ask before a sheet is taken for every premium to come, if it looks like less."""
    read = [sheet.ids, *sheet.whens, *sheet.amounts]
    others = [x for x in sheet.table.columns if x not in read and not x.is_left_out]
    if sheet.ids and sheet.whens:
        ids = [cell for cell in sheet.ids.top if cell != ""]
        dated = [cell for cell in sheet.whens[0].top if cell != ""]
        if named(others, "premium_mode") or len(set(ids)) >= len(dated):
            raise sheet.in_doubt("may give only each policy's next premium, and not all to come")
    for column in others if sheet.ids and not sheet.whens else ():
        words = normalised(column.heading)
        is_period = re.search(r"\d|thereafter|later|onward", words) and "total" not in words
        if is_period and not column.meaning and column.holds_numbers:
            raise sheet.in_doubt(f"has the column {column.place}, whose period is not understood")


def _is_amount(column: Column) -> bool:
    """Both "Premium year" and "Premium per year" come to "premium" without their unit."""
    words = normalised(column.heading)
    if WHEN_WORDS.fullmatch(words) and not words.endswith("premium due"):
        return False
    is_other = OTHER_FIGURES.search(words) or QUALIFIER.search(words)
    is_dated = any(map(is_date, column.filled[:5]))
    return bool(AMOUNT_WORDS.fullmatch(split_unit(column.heading)[0])) and not (
        is_other or is_dated
    )
