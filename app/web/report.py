"""A stored quote as one HTML file that needs nothing else.

Its script draws the charts and translates the words. Where scripts do not run, plain tables hold
the same figures and assumptions under their names in the API.
"""

from collections.abc import Iterator
from html import escape
from typing import Any

from app.files.records import as_rows, flatten, is_table
from app.web.pages import REPORT


def report_html(quote: dict[str, Any], language: str) -> str:
    title = f"{_words(quote['kind'])} quote {quote['id']}"
    parts = {
        "Quote": {name: quote[name] for name in ("created_at", "engine_version", "warnings")},
        "Result": quote["result"],
        "Assumptions": quote["assumptions"],
    }
    tables = "\n".join(each for name, part in parts.items() for each in _tables(name, part))
    plain = f'<div class="plain" lang="en">\n<h1>{escape(title)}</h1>\n{tables}\n</div>'
    return REPORT.html(title, f"<main>{plain}</main>", quote, language)


def _tables(heading: str, part: dict[str, Any]) -> Iterator[str]:
    """One table of the single values, and one for each list of objects."""
    values = flatten(part)
    lists = {name: value for name, value in values.items() if is_table(value)}
    single = [[_words(name), value] for name, value in values.items() if name not in lists]
    yield _table("h2", heading, [["name", "value"], *single])
    for name, records in lists.items():
        yield _table("h3", _words(name), as_rows(records))


def _table(tag: str, heading: str, rows: list[list[Any]]) -> str:
    head = "".join(f"<th>{escape(_words(name))}</th>" for name in rows[0])
    cells = ("".join(f"<td>{escape(_shown(cell))}</td>" for cell in row) for row in rows[1:])
    body = "\n".join(f"<tr>{row}</tr>" for row in cells)
    return f"<{tag}>{escape(heading)}</{tag}>\n<table>\n<tr>{head}</tr>\n{body}\n</table>"


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return "; ".join(map(_shown, value)) or "none"
    if isinstance(value, float):
        return f"{value:,.2f}" if abs(value) >= 100 else f"{value:.8g}"
    return "none" if value is None else str(value)
