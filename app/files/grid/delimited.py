"""Text whose cells are set apart by a separator or lined up with spaces."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice, pairwise
from typing import Any

from app.files.grid.aligned import Alignment
from app.files.grid.cells import Cell, Grid, Row, Sheet, clean, unreadable
from app.files.grid.encoding import open_text

_LONGEST_LINE = 1 << 20
_SAMPLE_LINES = 400
_NO_SEPARATOR = "\x1f"
_HAS_FIGURE = re.compile(r'(?:^|[\s,;|"])[-+$]?\d')
_FIGURE = re.compile(r"[-+]?\d[\d./:-]*(?:,\d+)?(?:[eE][-+]?\d+)?[%+]?|%")


def read_delimited(data: bytes, encoding: str) -> Grid:
    sample = [line[:5000] for line in islice(_lines(data, encoding), _SAMPLE_LINES)]
    hint = re.fullmatch(r'"?sep=([^\w"\r\n])"?\s*', sample[0]) if sample else None
    figures = [line for line in sample if _HAS_FIGURE.search(line) and line[0] != "#"] or sample
    separator = hint[1] if hint else _separator(sample, figures)
    if separator is None and (alignment := Alignment.of(figures)):
        rows = partial(_aligned_rows, data, encoding, alignment)
        return Grid("text", [Sheet("", rows)], encoding, "spaces")
    if separator is None and _most(figures, r"[\d\"] +[-+\"]?\d(?!\d\d(?:\D|$))|\d +\d+ +\d"):
        separator = " "
    rows = partial(_separated_rows, data, encoding, separator or _NO_SEPARATOR, bool(hint))
    if separator and _has_row_names(sample[:4], separator):
        rows = partial(_headings_moved, rows)
    return Grid("csv", [Sheet("", rows)], encoding, separator)


def _lines(data: bytes, encoding: str) -> Iterator[str]:
    with open_text(data, encoding) as text:
        while line := text.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise unreadable("A line is over a million characters long. Give a row a line.")
            yield line


def _most(lines: list[str], pattern: str) -> bool:
    return 2 * sum(bool(re.search(pattern, line)) for line in lines) > len(lines)


def _separator(sample: list[str], figures: list[str]) -> str | None:
    """A comma comes last, as it is also a mark inside numbers."""
    bare = [re.sub(r'"[^"]*"', "q", line).rstrip("\r\n") for line in figures]
    counts = {mark: sum(mark in line.strip("\t") for line in bare) for mark in ";\t|,"}
    least = max(len(bare) / 4, max(counts.values()) * 0.6)
    found = next((mark for mark, count in counts.items() if count and count >= least), None)
    return None if found == "," and _commas_are_in_numbers(sample, bare) else found


def _commas_are_in_numbers(sample: list[str], figures: list[str]) -> bool:
    """Whether `0  0,004` or `5,25` is one number rather than two cells."""
    if _most(figures, r"^(?!.*(?:\D,|,\D)).*\S {2,}\S"):
        return True
    plain = [line for line in figures if len(line) < 300 and _is_figures(line)]
    if 2 * len(plain) <= len(figures):
        return False
    start = next((at for at, line in enumerate(sample) if line.startswith(plain[0])), 0)
    [(commas, _)] = Counter(line.count(",") for line in plain).most_common(1)
    headings = [line for line in sample[:start] if line.strip()][-1:]
    if any(line.count(",") == commas and not re.search(r", ?(in )?%", line) for line in headings):
        return False
    firsts = [line.partition(",")[0].strip() for line in plain]
    if all(re.fullmatch(r"\d{1,9}", first) for first in firsts):
        return {int(later) - int(first) for first, later in pairwise(firsts)} not in ({1}, {-1})
    return not _most(firsts, r"^\d+[-/.]\d[\d/.-]*(?: \d+:[\d:]+)?$")


def _is_figures(line: str) -> bool:
    return all(_FIGURE.fullmatch(word) for word in line.split())


def _has_row_names(top: list[str], separator: str) -> bool:
    """R numbers its rows, and writes no heading over the numbers."""
    heading, *rows = csv.reader((line.strip() for line in top), delimiter=separator)
    if len(rows) < 3 or not all(len(row) == len(heading) + 1 > 1 and row[-1] for row in rows):
        return False
    in_quotes = all(re.match(r'"\d+".*[^"\s]\s*$', line) for line in top[1:])
    return in_quotes or all(_counts_up([row[at] for row in rows]) for at in (0, 1))


def _counts_up(texts: list[str]) -> bool:
    if not all(re.fullmatch(r"\d{1,9}", text) for text in texts):
        return False
    return {int(later) - int(text) for text, later in pairwise(texts)} == {1}


def _headings_moved(rows: Callable[[], Iterator[Row]]) -> Iterator[Row]:
    return (Row(1, ["", *row.cells]) if row.number == 1 else row for row in rows())


def _separated_rows(data: bytes, encoding: str, separator: str, hinted: bool) -> Iterator[Row]:
    ended = False

    def lines() -> Iterable[str]:
        nonlocal ended
        yield from map(str.lstrip, every) if separator == " " else every
        ended = True

    every = _lines(data, encoding)
    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for fields in reader:
            if ended:  # only an open quotation makes the reader look past the last line
                raise csv.Error
            whole = "".join(fields)  # one look at a plain row saves a call for each cell
            is_plain = whole.isascii() and whole.isprintable()
            cells: list[Any] = fields
            if not is_plain or " " in whole:
                cells = list(map(str.strip if is_plain else clean, fields))
            if any(cells) and not (hinted and number == 1):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        message = f"Row {number}: a quotation mark is never closed, or a cell is far too long."
        raise unreadable(message) from None


def _aligned_rows(data: bytes, encoding: str, alignment: Alignment) -> Iterator[Row]:
    for number, line in enumerate(_lines(data, encoding), 1):
        cells: list[Cell] = list(map(clean, alignment.split(line)))
        if any(cells):
            yield Row(number, cells)
