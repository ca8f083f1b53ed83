"""Narrow a file's tables down to the one that the form fields pick."""

import re
from collections.abc import Callable

from app.files.grid.cells import quoted
from app.files.grid.choices import MOST_CHOICES, ambiguous
from app.files.grid.words import normalised
from app.files.tables.candidate import Candidate, Reading
from app.files.tables.form import TableForm
from app.files.tables.vocabulary import function_of, is_numbering, period_in
from app.shapes.tables import encode
from domain.errors import InputError, Notice

Fields = dict[str, str]
_PICKERS = ("sheet", "column", "sex", "year", "table")
_LONGEST_FIELD = 200
_MOST_TEXTS = 8


def choose(candidates: list[Candidate], form: TableForm) -> tuple[Candidate, Reading, list[Notice]]:
    given = {name: value for name in _PICKERS if (value := getattr(form, name)) is not None}
    pool, notices = _narrowed(candidates, given)
    # A scale that comes with a table is read only where the fields leave no table.
    pool = [x for x in pool if x.is_scale == (form.holds == "improvement")] or pool
    if len(pool) == 1:
        return pool[0], pool[0].read(form), notices
    readable, failure = [], None
    for candidate in pool[:MOST_CHOICES]:
        try:
            readable.append((candidate, candidate.read(form)))
        except InputError as error:
            failure = failure or error
    if failure and not readable:
        raise failure
    if (
        not failure
        and len(pool) <= MOST_CHOICES
        and len({encode(x.content) for _, x in readable}) == 1
    ):
        return *readable[0], notices
    choices = [_choice(candidate, pool, given) for candidate, _ in readable]
    remark = f" Not all can be read. {failure.message}" if failure else ""
    raise ambiguous("tables", choices, len(pool), remark)


def _narrowed(pool: list[Candidate], given: Fields) -> tuple[list[Candidate], list[Notice]]:
    notices = []
    if "column" not in given:
        pool = [candidate for candidate in pool if candidate.offered]
    if not pool:
        message = (
            "No mortality table was found. Give a column of single ages, headed `age`, and beside "
            "it one of probabilities of death (`qx`) or of survivors (`lx`). For a scale of "
            "mortality improvement, set `holds` to `improvement`."
        )
        raise InputError(message, "file", code="no_table")
    for name, wanted in given.items():
        if found := _MATCHERS[name](pool, wanted):
            pool = found
        elif name in ("sex", "year") and not any(_value(each, name) for each in pool):
            message = f"The file names no {name}, so {quoted(wanted)} could not be checked."
            if name == "year" and all(each.is_scale for each in pool):
                message = "A scale is read with all its years, so `year` was not used."
            notices.append(Notice("option_not_checked", message))
        else:
            raise _no_match(pool, name, wanted)
    # A group's heading, such as "Males", names its qx and not also its lx and ex.
    return [candidate for candidate in pool if candidate.offered] or pool, notices


def _no_match(pool: list[Candidate], name: str, wanted: str) -> InputError:
    values = [x for x in dict.fromkeys(_value(each, name) for each in pool) if x]
    shown = values if len(values) <= 40 else [*values[:20], "...", *values[-20:]]
    cure = f"It has: {', '.join(map(quoted, shown))}." if values else "Leave this field out."
    return InputError(f"The file has no table with the {name} {quoted(wanted)}. {cure}", name)


def _value(candidate: Candidate, name: str) -> str | None:
    if name == "column":
        return next(iter(candidate.names), candidate.letter)[:_LONGEST_FIELD].strip()
    if name == "table":
        return next(iter(_titles(candidate)), None)
    value: str | None = getattr(candidate, name)
    return value and value[:_LONGEST_FIELD].strip()


def _titles(candidate: Candidate) -> list[str]:
    """The values of `table` that name this one. Those that only number it come last."""
    texts = dict.fromkeys((candidate.label, *candidate.titles[:_MOST_TEXTS]))
    return sorted((text[:_LONGEST_FIELD].strip() for text in texts if text), key=is_numbering)


def _choice(candidate: Candidate, pool: list[Candidate], given: Fields) -> Fields:
    """The caller's fields, and as few more as leave this table alone."""
    titles = _titles(candidate)
    in_words = [title for title in titles if not is_numbering(title)]
    names = [name[:_LONGEST_FIELD].strip() for name in candidate.names[:_MOST_TEXTS]]
    steps = [
        *((name, [_value(candidate, name) or ""]) for name in ("sheet", "sex", "year")),
        ("column", names or [candidate.letter]),
        ("table", in_words),
        ("table", titles),
        ("column", [candidate.letter]),
        ("table", [f"row {candidate.first_row}"]),
    ]
    choice = _with_fields(given, candidate, pool, steps)
    if is_numbering(choice.get("sheet", "")):  # "Table 2" tells the caller nothing
        return _with_fields({}, candidate, pool, [("table", in_words)]) | choice
    return choice


def _with_fields(
    choice: Fields, candidate: Candidate, pool: list[Candidate], steps: list[tuple[str, list[str]]]
) -> Fields:
    """Each step gives a field the one of its values that leaves the fewest other tables."""
    left = pool
    for name, values in steps:
        for value in filter(None, values):
            if len(left) == 1:
                return choice
            # A field holds one value, so a second one must do without the first.
            others = {key: each for key, each in choice.items() if key != name}
            found = _MATCHERS[name](_matching(pool, others) if name in choice else left, value)
            if candidate in found and len(found) < len(left):
                left, choice = found, choice | {name: value}
    return choice


def _matching(pool: list[Candidate], fields: Fields) -> list[Candidate]:
    for name, wanted in fields.items():
        pool = _MATCHERS[name](pool, wanted) or pool
    return pool


def _first_found(pool: list[Candidate], *tests: Callable[[Candidate], bool]) -> list[Candidate]:
    """Those that pass the strictest test that any passes."""
    return next((found for test in tests if (found := list(filter(test, pool)))), [])


def _by_year(pool: list[Candidate], wanted: str) -> list[Candidate]:
    year = period_in(wanted) or wanted
    return _first_found(
        pool,
        lambda x: x.year == year,
        lambda x: x.year is not None and len(year) == 4 and x.year[:4] <= year <= x.year[-4:],
    )


def _by_column(pool: list[Candidate], wanted: str) -> list[Candidate]:
    words = normalised(wanted)
    return _first_found(
        pool,
        lambda x: wanted in x.names or wanted == _value(x, "column"),
        lambda x: x.letter == wanted,
        lambda x: (
            words in map(normalised, (*x.names, " ".join(x.names[::-1]), x.label)) and bool(words)
        ),
        lambda x: any(f" {words} " in f" {normalised(name)} " for name in x.names) and bool(words),
        # `qx` finds q(x), and `AT-2000` finds AT-2000M and AT-2000F.
        lambda x: len(words) < 4 and x.function == function_of([wanted]) not in (None, "other"),
        lambda x: bool(x.sex) and words in (normalised(name[:-1]) for name in x.names if words),
    )


def _by_label(pool: list[Candidate], wanted: str) -> list[Candidate]:
    """`Wales` finds "Life table, Wales" before "England and Wales"."""
    words = normalised(wanted)

    def is_in(*texts: str) -> bool:
        return bool(words) and any(f" {words} " in f" {normalised(text)} " for text in texts)

    def is_a_part(texts: list[str]) -> bool:
        parts = (part for text in texts for part in re.split(r"[,:;.()]| - ", text))
        return bool(words) and words in map(normalised, parts)

    return _first_found(
        pool,
        lambda x: wanted in (x.label[:_LONGEST_FIELD].strip(), f"row {x.first_row}"),
        lambda x: any(wanted == title[:_LONGEST_FIELD].strip() for title in x.titles),
        lambda x: is_a_part([x.label]),
        lambda x: is_a_part(_titles(x)),
        lambda x: is_in(x.label),
        lambda x: is_in(*x.titles),
        lambda x: is_in(x.sheet, *x.names),
    )


_MATCHERS: dict[str, Callable[[list[Candidate], str], list[Candidate]]] = {
    "sheet": lambda pool, wanted: _first_found(pool, lambda x: x.sheet == wanted, bool),
    "column": _by_column,
    "sex": lambda pool, wanted: [x for x in pool if x.sex == wanted],
    "year": _by_year,
    "table": _by_label,
}
