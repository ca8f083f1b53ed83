"""Read the rows that list policies into columns, in one pass and a few hundred at a time."""

import re
from collections.abc import Callable, Iterator, Sequence, Set
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.files.grid.cells import Cell, Row, column_letters, text_of
from app.files.grid.numbers import is_missing
from app.files.grid.words import normalised
from app.files.tapes.columns.column import Column, named
from app.files.tapes.columns.heading_rows import Table
from app.files.tapes.columns.layout import fields_of
from app.files.tapes.policies.cells import CellReader, Parsed
from app.files.tapes.policies.entries import ENDED, WHOLE_ROW, Entries, blanks
from app.files.tapes.words.choices import JOINT_COVER
from app.files.tapes.words.endings import may_have_left, may_mention_an_end, mentions_an_end
from app.files.tapes.words.statuses import Status, says_no
from app.settings import Settings

_CELLS_AT_A_TIME = 50_000
_ROWS_AT_A_TIME = 500  # few enough to stay in the processor's cache
_YES_OR_NO = re.compile("y|yes|true|x|n|no|false")
_OF_OTHER_THINGS = re.compile(
    r"\b(?:riders?|options?|guarantee|nlg|loans?|liens?|escrow|purchase|acquisition|closing|funding"
    r"|origination|contest\w*|suicide|records?|docs?|documents?|files?|medical|hipaa|voc|review"
    r"|audit|diligence|tickets?|query|tasks?|accounts?|block|product|beneficiary|aviation)\b"
)
"""What else may be closed, excluded or transferred, while the policy stays in force."""
_SHIFTED = "This row has more cells than headings; quote a cell that holds a comma."


def scan(
    table: Table,
    policies: Iterator[tuple[Row, Status]],
    reader: CellReader,
    can_shift: bool,
    settings: Settings,
) -> Entries:
    """`can_shift` says that a stray separator may have moved a row's cells to the right."""
    parts: dict[Column, list[Parsed]] = {x: [] for x in table.columns if x.meaning}
    unread = [x for x in table.columns if not x.meaning and not x.is_left_out]
    has_status = bool(named(table.columns, "status"))
    hinting = set() if has_status else set(filter(_may_be_about_the_policy, unread))
    of_kinds = {x: found for x in table.columns if (found := _words_for_joint(x))}
    width = table.columns[-1].index + 1
    numbers, sections, shifted = list[int](), list[Status](), list[int]()
    count = max(1, min(_ROWS_AT_A_TIME, _CELLS_AT_A_TIME // width))
    while chunk := list(islice(policies, count)):
        rows, statuses = zip(*chunk, strict=True)
        chunk_numbers, lists = zip(*rows, strict=True)
        if can_shift and max(map(len, lists)) > table.width:
            shifted += [at for at, x in enumerate(lists, len(numbers)) if any(x[table.width :])]
        numbers += chunk_numbers
        sections += statuses
        settings.check("max_policies", len(numbers), "Policies", "file")
        size = 8 * len(parts) * len(numbers)
        settings.check("max_unpacked_bytes", size, "Bytes in the tape once read", "file")
        cells = list(islice(zip_longest(*lists, fillvalue=""), width))
        cells += [("",) * len(rows)] * (width - len(cells))
        for column, parsed in parts.items():
            parsed.append(reader.read(column, cells[column.index], chunk_numbers))
        for column in unread:
            column.mentions |= _mentions_of_an_end(column, cells[column.index], chunk_numbers)
        for column in hinting:
            column.mentions |= _hints_at_an_end(cells[column.index], chunk_numbers)
        for column in of_kinds:
            pairs = zip(chunk_numbers, cells[column.index], strict=True)
            column.joint_rows += [row for row, cell in pairs if cell in of_kinds[column]]
    entries = _joined(table, parts, numbers)
    entries.values[ENDED] = np.array(sections, float)
    entries.headings[WHOLE_ROW] = column_letters(table.width)
    entries.refuse(np.array(shifted, np.int64), WHOLE_ROW, _SHIFTED)
    return entries


def _words_for_joint(column: Column) -> set[Cell]:
    """The cells of a column such as "Product" that say that a policy has two insureds."""
    if column.name not in ("", "pays_on") or (column.is_left_out and not column.is_superseded):
        return set()
    if JOINT_COVER.match(column.heading) and column.holds(_YES_OR_NO, every=True):
        return {x for x in column.filled if normalised(x)[:1] in "ytx"}
    return {x for x in column.filled if isinstance(x, str) and JOINT_COVER.match(x)}


def _mentions_of_an_end(
    column: Column, cells: Sequence[Cell], numbers: Sequence[int]
) -> dict[int, str]:
    """Any unread column may be where a death or a lapse is noted.

    That is in words; or by any entry under a heading such as "Claim no.", if other rows have none.
    """
    if mentions_an_end(column.heading) and any(map(_is_no_entry, column.top)):
        found = {x for x in set(cells) if not _is_no_entry(x)}
    else:
        found = {x for x in _texts_if(may_mention_an_end, cells) if mentions_an_end(x)}
    return _by_row(found, cells, numbers)


def _may_be_about_the_policy(column: Column) -> bool:
    return not _OF_OTHER_THINGS.search(normalised(" ".join(column.all_texts)))


def _hints_at_an_end(cells: Sequence[Cell], numbers: Sequence[int]) -> dict[int, str]:
    """On a tape without a status, a word such as "Closed" may stand in for one."""
    return _by_row({x for x in _texts_if(may_have_left, cells) if may_have_left(x)}, cells, numbers)


def _texts_if(any_fits: Callable[[str], bool], cells: Sequence[Cell]) -> list[str]:
    """The different texts, if one search of them all, each on a line, finds anything."""
    texts = [x for x in set(cells) if isinstance(x, str)]
    return texts if any_fits("\n".join(texts)) else []


def _by_row(found: Set[Cell], cells: Sequence[Cell], numbers: Sequence[int]) -> dict[int, str]:
    pairs = zip(numbers, cells, strict=True)
    return {row: text_of(x) for row, x in pairs if x in found} if found else {}


def _is_no_entry(cell: Cell) -> bool:
    return (is_missing(cell) and cell not in ("x", "X")) or says_no(text_of(cell))


def _joined(table: Table, parts: dict[Column, list[Parsed]], numbers: list[int]) -> Entries:
    fields = fields_of(table.columns)
    headings = {at: column.heading or column.letter for at, column in fields.items()}
    entries = Entries(np.array(numbers, np.int64), {}, headings)
    for column in list(parts):
        parsed = parts.pop(column)
        for meaning in filter(None, (column.meaning, *column.also_for)):
            at = meaning.field
            entries.values[at] = np.concatenate([blanks(at.name, 0), *(x.values for x in parsed)])
            if any(x.faults is not None for x in parsed):
                entries.faults[at] = _filled([(x.faults, x.values) for x in parsed], "", object)
            if any(x.own_units is not None for x in parsed):
                marks = [(x.own_units, x.values) for x in parsed]
                entries.own_units[at] = _filled(marks, False, bool)
    return entries


def _filled(
    parts: list[tuple[NDArray[Any] | None, NDArray[Any]]], blank: Any, dtype: type
) -> NDArray[Any]:
    """Join the parts, with blanks for each that is None. Its partner gives its length."""
    return np.concatenate([np.full(len(y), blank, dtype) if x is None else x for x, y in parts])
