"""Columns that are lined up with spaces, as in a printed table."""

import re
from bisect import bisect
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import Self

# One space is inside a cell ("100 and over", "100 000"), unless it stands between two numbers.
_GAP = re.compile(
    r"\s{2,}|\t|(?<=[\d+]) (?=[-+]?\.?\d)(?!\d{3}(?:,\d+)?(?:\s|$))|(?<=\.\d\d) (?=\d)"
)


@dataclass(frozen=True)
class Alignment:
    borders: list[float]
    """The places in a line at which one column gives way to the next."""

    @classmethod
    def of(cls, lines: list[str]) -> Self | None:
        """From lines of figures; None if they are not lined up."""
        if 2 * sum(bool(re.search(r"\S\s{2,}\S", line)) for line in lines) <= len(lines):
            return None
        pieces = [_pieces(line) for line in lines]
        counts = Counter(map(len, pieces))
        usual = max(counts.values())
        width = max(width for width, count in counts.items() if count >= usual / 4)
        columns = zip(*(row for row in pieces if len(row) == width), strict=True)
        middles = [median(middle for middle, _ in column) for column in columns]
        return cls([(left + right) / 2 for left, right in pairwise(middles)])

    def split(self, line: str) -> list[str]:
        """A line with blank cells, or a heading over several columns, is placed by position."""
        width, pieces = len(self.borders) + 1, _pieces(line)
        if len(pieces) == width:
            return [text for _, text in pieces]
        if len(words := line.split()) == width and (
            len(pieces) > 1 or len(max(words, key=len)) < 5
        ):
            return words
        if not line.startswith("   ") and pieces and (len(pieces) == 1 or len(pieces[0][1]) > 30):
            return [line]
        cells: list[list[str]] = [[] for _ in range(width)]
        for middle, text in pieces:
            cells[bisect(self.borders, middle)].append(text)
        return ["  ".join(texts) for texts in cells]


def _pieces(line: str) -> list[tuple[float, str]]:
    """Each cell's text, after the place of its middle."""
    edges = [0, *(edge for gap in _GAP.finditer(line) for edge in gap.span()), len(line)]
    spans = zip(edges[::2], edges[1::2], strict=True)
    return [((a + b) / 2, line[a:b]) for a, b in spans if line[a:b].strip()]
