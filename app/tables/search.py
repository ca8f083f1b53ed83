"""Find tables by the words of their names: a tenant's uploads, the built-in ones, the library."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import chain, dropwhile, islice, product
from typing import get_args

from app.files.grid.words import normalised
from app.files.tables import library
from app.shapes.insured import Sex, default_table
from app.storage.tables import TableStore
from app.tables.presenters import summary
from app.tables.replies import TablePage, TableSummary
from domain.dates import AgeBasis
from domain.errors import InputError

_DEFAULTS = {
    default_table(sex, smoker, basis)
    for sex, smoker, basis in product(get_args(Sex), (False, True), get_args(AgeBasis))
}


def search(store: TableStore, tenant: str, text: str, limit: int, cursor: str | None) -> TablePage:
    """The cursor is the id of the last table on the page before."""
    words = _spaced(normalised(text)).split()
    matches = list(_matching(store, tenant, words))
    start = ":".join((cursor or "").split(":")[:2])  # the parts of a library table are one match
    if cursor and start not in matches:
        raise InputError("Pass the next_cursor of the same search, unchanged.", "cursor")
    later = matches[matches.index(start) + 1 :] if cursor else matches
    parts_left = list(dropwhile(lambda each: each != cursor, _usable(start)))[1:]
    found = chain(parts_left, chain.from_iterable(map(_usable, later)))
    ids = list(islice(found, limit + 1))
    data = [_summary(store, tenant, table_id) for table_id in ids[:limit]]
    return {"data": data, "next_cursor": ids[limit - 1] if len(ids) > limit else None}


def _matching(store: TableStore, tenant: str, words: list[str]) -> Iterator[str]:
    """In the library, tables whose name has every word come first, and of those the defaults."""
    own = [*store.uploads(tenant), *((key, *about) for key, about in library.BUILT_IN.items())]
    for table_id, name, source in own:
        if _has_all(_spaced(normalised(f"{name} {source} {table_id}")), words):
            yield table_id
    named = [number for number, name, _ in _index() if _has_all(name, words)]
    named.sort(key=lambda number: f"soa:{number}" not in _DEFAULTS)
    described = [number for number, _, about in _index() if _has_all(about, words)]
    yield from (f"soa:{number}" for number in dict.fromkeys(named + described))


def _usable(match: str) -> list[str]:
    """A library table is parsed only once a page reaches it."""
    return list(_library_summaries(int(match[4:]))) if match.startswith("soa:") else [match]


def _spaced(words: str) -> str:
    """So that `vbt2015` is `vbt 2015`, and `non-smoker` is not found by `smoker`."""
    apart = re.sub(r"(?<=[a-z]{2})(?=\d)|(?<=\d\d)(?=[a-z])", " ", words)
    return f" {apart.replace('non smok', 'nonsmok')} "


def _has_all(text: str, words: list[str]) -> bool:
    """A word matches the start of one, so `male` finds `males` and not `female`."""
    return all(f" {word}" in text for word in words)


@cache
def _index() -> list[tuple[int, str, str]]:
    return [(x.number, _spaced(x.name), _spaced(f"{x.name} {x.about}")) for x in library.listings()]


@cache
def _library_summaries(number: int) -> dict[str, TableSummary]:
    """Empty for a table that would be refused."""
    try:
        return {record.id: summary(record) for record in library.load(number)}
    except InputError:
        return {}


def _summary(store: TableStore, tenant: str, table_id: str) -> TableSummary:
    if table_id.startswith("soa:"):
        return _library_summaries(int(table_id.split(":")[1]))[table_id]
    return summary(library.find(table_id) or store.get(tenant, table_id))
