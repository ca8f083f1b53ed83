"""Find a sheet's rows of headings, and gather for each column the texts that stand over it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice

from app.files.grid.cells import Cell, Row, Sheet, column_letters, text_of
from app.files.grid.headings import repeating_groups, row_texts, spread
from app.files.grid.numbers import is_missing
from app.files.tapes.columns.column import Column, is_figure
from app.files.tapes.columns.footnotes import attach_footnotes
from app.files.tapes.words.headings import meaning_of
from app.files.tapes.words.periods import PREMIUM_WORD
from app.files.tapes.words.statuses import status_of
from app.files.tapes.words.units import is_unit
from app.shapes.base import MOST_YEARS
from domain.errors import InputError

_ROWS_ABOVE_HEADINGS = 50
_FURTHER_ROWS = 3  # of headings, above and below the main one
_MOST_COLUMNS = 12 * MOST_YEARS + 200
_SAMPLE_ROWS, _SAMPLE_CELLS = 2000, 100_000
_LONGEST_HEADING = 300

Score = Callable[[Row], int]
"""How much a row looks like the headings that are sought; 0 if not at all."""


@dataclass(frozen=True)
class Table:
    """A sheet, cut into titles, headings and the rows below them."""

    sheet: Sheet
    titles: list[str]
    heading_rows: list[Row]
    width: int
    """The number of cells in the widest row of headings."""
    columns: list[Column]
    is_short: bool
    """Whether each column's `top` holds all its cells."""

    def rows(self) -> Iterator[Row]:
        return _rows_below(self.sheet, self.heading_rows[-1])


def known_headings(renames: Mapping[str, str]) -> Score:
    """Count the different meanings in a row, with the headings that the sender has named."""

    def score(row: Row) -> int:
        texts = {text_of(cell) for cell in row.cells[:_MOST_COLUMNS] if cell != ""}
        names = (renames.get(text, text).partition(":")[0] or text for text in texts)
        found = (meaning_of(name[:_LONGEST_HEADING]) for name in names)
        return len({x for x in found if x and x.name != "status"})

    return score


def first_wide_text(row: Row) -> int:
    """For a sheet without a known heading: the number of texts in a row that has no figure."""
    texts = [cell for cell in row.cells if cell != ""]
    return len(texts) if len(texts) > 2 and not any(map(is_figure, texts)) else 0


def find_table(sheet: Sheet, score: Score) -> Table | None:
    """The main row of headings is the one near the top with the highest score."""
    top = list(islice(sheet.rows(), _ROWS_ABOVE_HEADINGS + _FURTHER_ROWS))
    scores = list(map(score, top[:_ROWS_ABOVE_HEADINGS]))
    if not any(scores):
        return None
    main = first = last = scores.index(max(scores))
    while first > max(0, main - _FURTHER_ROWS) and _heads(top[first - 1], top[first]):
        first -= 1
    while last < min(len(top) - 1, main + _FURTHER_ROWS) and _goes_on(top[main], top[last + 1]):
        last += 1
    rows = top[first : last + 1]
    width = max(len(row.cells) for row in rows)
    count = max(1, min(_SAMPLE_ROWS, _SAMPLE_CELLS // width))
    sample = list(islice(_rows_below(sheet, rows[-1]), count))
    titles = [" ".join(row_texts(row).values()) for row in top[:first]]
    columns = _columns(sheet, rows, top[main], sample)
    attach_footnotes(columns, titles, _rows_below(sheet, rows[-1]))
    return Table(sheet, titles, rows, width, columns, len(sample) < count)


def _rows_below(sheet: Sheet, heading: Row) -> Iterator[Row]:
    rows = dropwhile(lambda row: row.number <= heading.number, sheet.rows())
    return _merges_filled(rows, sheet, heading) if sheet.merged else rows


def _merges_filled(rows: Iterator[Row], sheet: Sheet, heading: Row) -> Iterator[Row]:
    """A cell that is merged down several rows, such as a status, holds for each of them."""
    starting: dict[int, list[tuple[int, int]]] = {}
    for merge in sheet.merged:
        if len(merge.rows) > 1 and merge.rows.start > heading.number:
            starting.setdefault(merge.rows.start, []).append((merge.columns.start, merge.rows.stop))
    running: dict[int, tuple[Cell, int]] = {}
    for row in rows:
        running = {at: each for at, each in running.items() if row.number < each[1]}
        for at, (cell, _) in running.items():
            row.cells.extend([""] * (at + 1 - len(row.cells)))
            row.cells[at] = cell
        running |= {at: (row.at(at), stop) for at, stop in starting.get(row.number, ())}
        yield row


def _heads(upper: Row, lower: Row) -> bool:
    """Whether a row above the headings is a further row of them, and no title."""
    texts = row_texts(upper)
    if upper.number < lower.number - 1 and len(texts) == 1:
        return False
    first = min(texts)
    if list(texts) == [0, 1] and is_figure(upper.cells[1]):  # "Valuation date", and its value
        return False
    text, below = texts[first], text_of(lower.at(first))
    if below and meaning_of(f"{text} {below}"):  # "Death" above "Benefit" is no section's title
        return True
    if text.endswith(":") or (status_of(text, {}) and (first == 0 or len(texts) == 1)):
        return False
    return len(texts) > 1 or (first > min(row_texts(lower)) and len(text.split()) <= 5)


def _goes_on(main: Row, row: Row) -> bool:
    """Whether a row below the main headings holds units or more headings, and no policy."""
    helpful = 0
    for at, text in row_texts(row, range(_MOST_COLUMNS)).items():
        above = text_of(main.at(at))
        if _is_an_id(text, above):
            return False
        if is_unit(text) and (not text.isalpha() or _is_measured(above)):
            helpful += 1
        elif is_figure(row.cells[at]):
            if above and not PREMIUM_WORD.search(above):
                return False
            is_group = PREMIUM_WORD.search(above) and main.at(at + 1) == "" != row.at(at + 1)
            helpful += bool(is_group)
        elif not is_missing(text):
            alone, joined = meaning_of(text), meaning_of(f"{above} {text}")
            helpful += any(x and "status" not in x.name for x in (alone, joined))
    return helpful > 0 and (len(row_texts(row)) > 1 or row.at(0) == "")


def _is_an_id(text: str, heading: str) -> bool:
    meaning = meaning_of(heading)
    return meaning is not None and meaning.name == "policy_id" and any(map(str.isdigit, text))


def _is_measured(heading: str) -> bool:
    """The word "Monthly" is a unit under "Premium", but a policy's own cell under a mode."""
    meaning = meaning_of(heading)
    return meaning is None or meaning.name != "premium_mode"


def _columns(sheet: Sheet, rows: list[Row], main: Row, sample: Sequence[Row]) -> list[Column]:
    used = {at for row in (*rows, *sample) for at, cell in enumerate(row.cells) if cell != ""}
    if len(used) > _MOST_COLUMNS or max(used) > 10 * _MOST_COLUMNS:
        raise InputError(f"A tape has at most {_MOST_COLUMNS:,} columns.", "file")
    indexes = sorted(used)
    reaching = _reaching(sheet, rows, main, indexes)
    headings = {text for row in rows for text in row_texts(row).values()}
    columns = []
    for at in indexes:
        texts = [text_of(row.at(at))[:_LONGEST_HEADING] for row in rows if row.at(at) != ""]
        letter = column_letters(at)
        key = f"${letter}" if letter in headings else letter
        top = [row.at(at) for row in sample]
        columns.append(Column(at, key, texts, reaching[at], top, sheet.name, text_of(main.at(at))))
    return columns


def _reaching(sheet: Sheet, rows: list[Row], main: Row, indexes: list[int]) -> dict[int, list[str]]:
    """For each column, the texts of other columns that head its group, from the top.

    A bare unit reaches no further than its own cell, unless that cell is merged.
    """
    reaching: dict[int, list[str]] = {at: [] for at in indexes}
    for level, row in enumerate(rows[:-1]):
        texts, lower = row_texts(row), [row_texts(x) for x in rows[level + 1 :]]
        merges = [x.columns for x in sheet.merged if row.number in x.rows and len(x.columns) > 1]
        over = {at: texts[x.start] for x in merges if x.start in texts for at in x}
        if not over:
            spread_out = spread(texts, [repeating_groups(x, indexes) for x in lower], indexes)
            over = {at: text for at, text in spread_out.items() if not is_unit(text)}
        for at in over.keys() & reaching.keys() - texts.keys():
            is_under = row.number < main.number and main.at(at) != ""
            if is_under or any(at in x and not is_unit(x[at]) for x in lower):
                reaching[at].append(over[at])
    return reaching
