"""Tables in a web page, which is what many a site's "export to Excel" really sends."""

from functools import partial
from html.parser import HTMLParser

from app.files.grid.cells import Cell, Grid, Row, Sheet, clean, unreadable

_WIDEST_SPAN = 100


def read_html(text: str, encoding: str) -> Grid:
    """One sheet, with the page's tables and the text between them from top to bottom."""
    page = _Page(most_cells=len(text))
    try:
        page.feed(text)
        page.close()
    except AssertionError:  # how the parser reports a malformed declaration
        raise unreadable("This web page is malformed. Save the table as CSV.") from None
    page.end_row()
    return Grid("html", [Sheet("", partial(iter, page.rows))], encoding)


class _Page(HTMLParser):
    def __init__(self, most_cells: int) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._cells: list[list[str]] = []
        self._open: list[str] | None = None
        self._spanned_to: dict[int, int] = {}
        self._row = 0
        self._room = most_cells

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "table", "caption", "h1", "h2", "h3"):
            self.end_row()
        if tag in ("td", "th", "caption", "h1", "h2", "h3"):
            self._start_cell(dict(attrs))
        elif tag in ("br", "sup") and self._open is not None:
            self._open.append(" " if tag == "br" else " ^")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "caption", "h1", "h2", "h3"):
            self._open = None

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            self._open.append(data)

    def end_row(self) -> None:
        cells: list[Cell] = [" ".join(clean("".join(parts)).split()) for parts in self._cells]
        self._row += bool(cells)
        if any(cells):
            self.rows.append(Row(self._row, cells))
        self._cells, self._open = [], None

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        before = len(self._cells)
        while self._spanned_to.get(len(self._cells), 0) > self._row:
            self._cells.append([])
        self._open = []
        for offset in range(_span(attributes.get("colspan"))):
            self._spanned_to[len(self._cells)] = self._row + _span(attributes.get("rowspan"))
            self._cells.append([] if offset else self._open)
        self._room -= len(self._cells) - before
        if self._room < 0:
            raise unreadable("The cells of this web page span too far. Save the table as CSV.")


def _span(text: str | None) -> int:
    return min(max(int(text[:4]), 1), _WIDEST_SPAN) if text and text.isdecimal() else 1
