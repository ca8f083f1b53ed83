"""Marks such as * and (1), which tie a heading or a policy's id to a note."""

import re
from collections.abc import Iterable, Sequence

from app.files.grid.cells import Row, text_of
from app.files.tapes.columns.column import Column

_MARK = r"\*+|[†‡¹²³]|\([1-9]\)|\[[1-9]\]"
_MARKED = re.compile(rf"(.*?[^\s*]) ?({_MARK})")
_NOTE = re.compile(rf"({_MARK})\s*([^\s*].*)")


def mark_of(note: str) -> str:
    """The mark that a note starts with; empty if it has none."""
    return found[1] if (found := _NOTE.match(note)) else ""


def is_marked(text: str, mark: str) -> bool:
    found = _MARKED.fullmatch(text) if mark and text.endswith(mark) else None
    return found is not None and found[2] == mark


def attach_footnotes(columns: Sequence[Column], titles: Sequence[str], rows: Iterable[Row]) -> None:
    """A mark that has a note is no part of its heading: "LE (2)" is then no second report."""
    if not any(_MARKED.fullmatch(text) for column in columns for text in column.texts):
        return
    filled = ([x for x in row.cells if x != ""] for row in rows)
    lines = (" ".join(map(text_of, cells)) for cells in filled if len(cells) <= 2)
    notes = {mark_of(line): line for line in (*titles, *lines)}
    for column in columns:
        for at, text in enumerate(column.texts):
            if (found := _MARKED.fullmatch(text)) and found[2] in notes:
                column.texts[at], column.footnote = found[1], notes[found[2]]


def spelled_out(line: str, columns: Sequence[Column]) -> list[str]:
    """A footnote is about the columns that bear its mark, so each one's heading takes its place."""
    rest = line.removeprefix(mark_of(line))
    if re.match(r"(?i)\s*all\b", rest):
        return [line]
    return [f"{x.heading} {rest.strip()}" for x in columns if x.footnote == line] or [line]
