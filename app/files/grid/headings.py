"""Headings of several rows: which texts stand over each column, and which over the whole table.

This module knows only where texts stand. The readers of tables and tapes say what they mean.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from app.files.grid.cells import Merge, Row, text_of

_LONGEST_TEXT = 300

Groups = list[list[int]]
"""Neighbouring columns, cut into the groups that one heading each may stand over."""


@dataclass(frozen=True)
class HeadingStack:
    """Every list runs from the lowest row of headings upwards."""

    names: dict[int, list[str]]
    """By column, the texts over it or over its group of columns."""
    own: dict[int, list[str]]
    """By column, only the texts that stand in the column itself."""
    titles: list[str]
    """The texts that stand alone in their row, and so describe the whole table."""


def stack_headings(
    above: Sequence[Row],
    columns: Sequence[int],
    *,
    span: range | None = None,
    key_column: int | None = None,
    merged: Sequence[Merge] = (),
) -> HeadingStack:
    """Sort the text in the rows `above` a table into titles and the headings of its `columns`.

    `columns` holds the rising indexes of the columns of data. `span` is the table's part of the
    sheet, where tables stand side by side. `key_column` names the rows, as a column of ages does.
    """
    stack = HeadingStack({x: [] for x in columns}, {x: [] for x in columns}, [])
    groupings: list[Groups] = []
    for row in reversed(above):
        texts = row_texts(row, span)
        under_merges = _under_merges(texts, [x for x in merged if row.number in x.rows], columns)
        is_lowest = not any(stack.own.values())
        heads_all = is_lowest and key_column not in texts and all(x in texts for x in columns)
        heads_some = bool(under_merges) and columns[0] not in under_merges
        if len(set(texts.values())) <= 1 and not heads_all and not heads_some:
            alone = set(texts.values()) or set(row_texts(row).values())
            stack.titles.extend(alone if len(alone) == 1 else [])
            continue
        # A row with merged cells says exactly how far each of its texts reaches.
        exact = under_merges and under_merges | {x: texts[x] for x in columns if x in texts}
        for index, text in (exact or spread(texts, groupings, columns, key_column)).items():
            stack.names[index].append(text)
            stack.own[index].extend([text] if index in texts else [])
        groupings.append(repeating_groups(texts, columns))
    return stack


def row_texts(row: Row, span: range | None = None) -> dict[int, str]:
    """The text of each filled cell within `span`, by column."""
    span = range(len(row.cells)) if span is None else span
    cells = enumerate(row.cells[span.start : span.stop], span.start)
    return {index: text_of(cell)[:_LONGEST_TEXT] for index, cell in cells if cell != ""}


def repeating_groups(texts: dict[int, str], columns: Sequence[int]) -> Groups:
    """The groups that a row of headings shows: under `qx lx qx lx`, one starts at each `qx`."""
    starts = [at for at, x in enumerate(columns) if texts.get(x) == texts.get(columns[0], "")]
    return [list(columns[a:b]) for a, b in pairwise([*starts, len(columns)])] or [list(columns)]


def spread(
    texts: dict[int, str],
    groupings: Sequence[Groups],
    columns: Sequence[int],
    key_column: int | None = None,
) -> dict[int, str]:
    """The text that one row puts over each column.

    If each group of a row below has exactly one text, that text heads the group wherever it stands
    in it. Otherwise a text heads every column up to the next text.
    """
    for groups in groupings:
        found = [[texts[x] for x in range(each[0], each[-1] + 1) if x in texts] for each in groups]
        if len(groups) > 1 and all(len(each) == 1 for each in found):
            return {x: text for group, [text] in zip(groups, found, strict=True) for x in group}
    reaching, last = {}, ""
    for index in range(min(texts), columns[-1] + 1):
        last = texts.get(index, last)
        if index == key_column and len(last) < 5:  # `Age` heads no other column
            last = ""
        reaching[index] = last
    return {index: reaching[index] for index in columns if reaching.get(index)}


def _under_merges(
    texts: dict[int, str], merged: Sequence[Merge], columns: Sequence[int]
) -> dict[int, str]:
    """The text over each column that lies under a cell merged across several columns."""
    wide = (x.columns for x in merged if len(x.columns) > 1 and x.columns.start in texts)
    reaching = {index: texts[each.start] for each in wide for index in each}
    return {index: reaching[index] for index in columns if index in reaching}
