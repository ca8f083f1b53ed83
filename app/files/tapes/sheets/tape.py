"""Find the tape among the sheets of a file."""

from app.files.grid.cells import Grid, Sheet, quoted
from app.files.grid.reader import pick_sheets
from app.files.grid.words import normalised
from app.files.tapes.columns.describing import describe, rename
from app.files.tapes.columns.heading_rows import Table, find_table, first_wide_text, known_headings
from app.files.tapes.columns.layout import lacking
from app.files.tapes.questions import Answer, Given, Question
from app.files.tapes.words.periods import PREMIUM_WORD
from app.files.tapes.words.statuses import Status, status_of
from app.files.tapes.words.vocabulary import QUALIFIER
from domain.errors import InputError


def find_tape(grid: Grid, given: Given) -> tuple[Table, set[str]]:
    """The tape with its columns described, and the keys of `columns` that were used for it."""
    for name in given.sheets:
        if name not in [sheet.name for sheet in grid.sheets]:
            raise InputError(f"There is no sheet {quoted(name)}.", "sheets", name)
    sheets = [x for x in pick_sheets(grid, given.sheet) if x.name not in given.sheets]
    found = [x for sheet in sheets if (x := find_table(sheet, known_headings(given.columns)))]
    found = found or [x for sheet in sheets if (x := find_table(sheet, first_wide_text))]
    if not found:
        message = (
            "No row of headings was found. A tape needs at least the columns sex, date_of_birth "
            "or age, death_benefit and annual_premium."
        )
        raise InputError(message, "file")
    renamed = {}
    for table in found:
        describe(table.columns)
        renamed[table.sheet.name] = rename(table.columns, given.columns)
    tapes = [x for x in found if not lacking(x.columns)]
    own = [x for x in tapes if not ending_of(x.sheet, given) and not names_premiums(x.sheet.name)]
    tapes = own or tapes or [min(found, key=lambda x: len(lacking(x.columns)))]
    if len(tapes) > 1:
        message = (
            f"The file holds {len(tapes):,} tapes. Send it again with the form fields (sheet) of "
            "one of the choices."
        )
        answers = [Answer(f"Read {x.sheet.name!r}", "sheet", x.sheet.name) for x in tapes[:500]]
        raise Question("ambiguous_table", message, answers)
    return tapes[0], renamed[tapes[0].sheet.name]


def ending_of(sheet: Sheet, given: Given) -> Status | None:
    """The status that a sheet's name gives its policies, unless that is "in force"."""
    if sheet.name in given.sheets:
        return Status.exited if given.sheets[sheet.name] == "not_in_force" else None
    return status_of(sheet.name, given.statuses) or None


def names_premiums(text: str) -> bool:
    words = normalised(text)
    return bool(PREMIUM_WORD.search(words)) and not QUALIFIER.search(words)
