"""Tell each row below the headings for what it is: a policy, a heading, a total or a note."""

import re
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple

from app.files.grid.cells import Cell, Row, quoted, text_of
from app.files.grid.numbers import is_missing
from app.files.grid.words import normalised, sex_of
from app.files.tapes.columns.column import Column, is_figure, named
from app.files.tapes.columns.heading_rows import Table
from app.files.tapes.words.headings import meaning_of, unit_in
from app.files.tapes.words.meanings import AGES
from app.files.tapes.words.statuses import Status, may_say_ended, status_of, unknown_status
from app.files.tapes.words.units import is_unit
from domain.errors import InputError

RowKind = Literal["heading", "total", "note"]

_SUMS = r"(?:grand ?|sub ?)?totals?|sums?|summe|gesamt|jumlah|totaal|aggregate"
_OTHERS = r"averages?|avg|mean|median|min(?:imum)?|max(?:imum)?|count|w ?a|st(?:d|andard)? ?dev\w*"
_AROUND = r"(?:portfolio|fund|pool|tape|all|overall|weighted|wtd|simple|policies|and|or|of|\d+)"
_ONLY_A_TOTAL = re.compile(
    rf"(?:(?:{_AROUND}|{_SUMS}|{_OTHERS}) )*(?:{_SUMS}|{_OTHERS})(?: (?:{_AROUND}))*"
    r"|portfolio|pool|combined|per policy|check|difference|overall|summary|all policies"
    r"|\d+ (?:policies|lives|cases)|(?:number|no) of policies(?: \d+)?"
)
_NAMES_A_TOTAL = re.compile(rf"\b(?:{_SUMS}|averages?|avg)\b")
_OF_ONE_SEX = re.compile(r"(?i)(?:(?:sub.?)?total\W+)?(?:(?:fe)?males?|(?:wo)?men)(?:\W+total)?")
LIKE_AN_ID = re.compile(r"(?=\D*\d)[\w/.#-]+")
_MOST_CELLS_IN_A_NOTE = 2
_MOST_OTHER_ROWS = 250_000


class OtherRow(NamedTuple):
    """A row that lists no policy."""

    row: Row
    kind: RowKind
    text: str


class _Signs(NamedTuple):
    """What a row shows of its kind."""

    own_id: str
    label: str
    """Its first text."""
    has_id: bool
    """Whether `own_id` looks like a policy's."""
    has_age: bool
    has_face: bool

    @property
    def show_a_total(self) -> bool:
        """A policy may name an insurer such as "Total Life", and a total may count its policies."""
        if is_total_label(self.own_id) or _OF_ONE_SEX.fullmatch(self.own_id):
            return True
        is_counted = self.own_id.isdigit() and _ONLY_A_TOTAL.fullmatch(normalised(self.label))
        return is_total_label(self.label) and bool(
            not self.own_id or not self.has_age or is_counted
        )


def is_total_label(text: str) -> bool:
    """Whether a text says "Total" or "Average" in any usual way. "SUM-12" is an id."""
    words = normalised(text)
    is_named = _ONLY_A_TOTAL.fullmatch(words) or _NAMES_A_TOTAL.search(words)
    return bool(is_named) and not LIKE_AN_ID.fullmatch(text)


class RowSorter:
    """`others` is complete once `policies` has run to its end."""

    def __init__(self, table: Table, statuses: Mapping[str, str], history: bool) -> None:
        self._table, self._statuses, self._history = table, statuses, history
        columns = table.columns
        self._id, self._sex = (_index(named(columns, name)) for name in ("policy_id", "sex"))
        self._face = named(columns, "death_benefit")[0].index
        self._ages = named(columns, *AGES)
        self._read = [x for x in columns if x.meaning and x.index != self._id]
        self._headings = {_trimmed(row) for row in table.heading_rows}
        self._sexes: set[Cell] = set()
        ids = (text_of(cell) for x in named(columns, "policy_id") for cell in x.filled[:100])
        self._ids_are_numbered = any(map(LIKE_AN_ID.fullmatch, ids))
        # Several statuses above the headings are a summary, and not the title of a section.
        said = [x for title in table.titles if (x := status_of(title, statuses)) is not None]
        above = said[0] if len(said) == 1 else None
        self._section, self._has_sections = above or Status.in_force, above is not None
        self._has_policies = False
        self._unclear: OtherRow | None = None
        self._other_headings: Row | None = None
        self.others: list[OtherRow] = []

    def policies(self) -> Iterator[tuple[Row, Status]]:
        """Each row that lists a policy, with the status of the section that it stands in."""
        sex, sexes = self._sex, self._sexes
        id_at = self._id or 0
        for row in self._table.rows():
            # Most rows show at a glance that they are policies: by a sex, or else by an id.
            is_plain = self._has_plain_id(row) if sex is None else row.at(sex) in sexes
            if is_plain and not str(row.at(id_at))[-1:].isdigit():
                is_plain = not self._totals_a_sex(row)
            if not is_plain and (other := self._other(row)):
                self.others.append(other)
                self._follow(other)
                if len(self.others) > _MOST_OTHER_ROWS:
                    message = f"Over {_MOST_OTHER_ROWS:,} rows hold no policy. Remove them."
                    raise InputError(message, "file", code="limit_exceeded")
                continue
            if self._unclear or self._other_headings:
                self._check_section()
            self._has_policies = True
            yield row, self._section

    def _has_plain_id(self, row: Row) -> bool:
        own_id = "" if self._id is None else row.at(self._id)
        is_id = isinstance(own_id, str) and not own_id.isdigit() and LIKE_AN_ID.fullmatch(own_id)
        return bool(is_id) and row.at(self._face) != ""

    def _totals_a_sex(self, row: Row) -> bool:
        """Where every id is a word, as on a trial tape, "male" is one too."""
        own_id = "" if self._id is None else row.at(self._id)
        if not isinstance(own_id, str) or not _OF_ONE_SEX.fullmatch(own_id):
            return False
        return self._ids_are_numbered or is_total_label(own_id)

    def _other(self, row: Row) -> OtherRow | None:
        sex = "" if self._sex is None else row.at(self._sex)
        has_sex = sex_of(sex) in ("male", "female") and not self._totals_a_sex(row)
        if has_sex and sum(x != "" for x in row.cells) > 1:
            self._sexes.add(sex)
            return None
        filled = [cell for cell in row.cells if not is_missing(cell)]
        texts = [x for x in filled if isinstance(x, str) and (not is_figure(x) or is_unit(x))]
        kind = self._kind(row, filled, texts)
        return OtherRow(row, kind, " ".join(texts)) if kind else None

    def _kind(self, row: Row, filled: list[Cell], texts: list[str]) -> RowKind | None:
        """None for a policy, even a faulty one."""
        signs = self._signs(row, texts)
        own_id, label, has_id, has_age, has_face = signs
        leads = bool(label) and label is filled[0]
        if _trimmed(row) in self._headings or (not has_face and self._is_heading(texts)):
            return "heading"
        if leads and label.startswith("#") and not has_age and not has_id:
            return "note"
        if len(filled) > len(texts) and signs.show_a_total:
            return "total"
        if has_id or (has_age and has_face):
            return None
        if not has_age and status_of(label, self._statuses) is not None:
            return "note" if own_id in ("", label) else None
        is_short = leads and len(filled) <= _MOST_CELLS_IN_A_NOTE and not has_face
        if is_short or not any(is_figure(row.at(x.index)) for x in self._read):
            return "note"
        return "total" if has_face and self._id is not None and not texts else None

    def _signs(self, row: Row, texts: list[str]) -> _Signs:
        cell = "" if self._id is None else row.at(self._id)
        own_id = "" if is_missing(cell) else text_of(cell)
        return _Signs(
            own_id,
            label=texts[0] if texts else "",
            has_id=bool(LIKE_AN_ID.fullmatch(own_id)),
            has_age=any(is_figure(x.cell_in(row)) for x in self._ages),
            has_face=is_figure(row.at(self._face)),
        )

    def _is_heading(self, texts: list[str]) -> bool:
        names = {x.name for text in texts if (x := meaning_of(text[:200]))}
        return len(names - {"status", "insured_status"}) >= 3

    def _follow(self, other: OtherRow) -> None:
        """Keep track of the section that the next policies stand in."""
        status = status_of(other.text, self._statuses)
        if other.kind == "heading":
            if _trimmed(other.row) not in self._headings:
                is_alike = all(_heads_alike(x, other.row) for x in self._read)
                self._other_headings = None if is_alike else other.row
            elif len(self._table.heading_rows) == 1:
                self._other_headings = None
        elif status is not None and (other.kind == "note" or other.text in self._statuses):
            if status == Status.in_force and not self._has_sections:
                self._check_title()
            self._section, self._has_sections, self._unclear = status, True, None
        elif other.text and not is_unit(other.text) and self._may_start_a_section(other):
            self._unclear = other

    def _check_title(self) -> None:
        """If the policies in force come second, the title may be that of the first section."""
        title = "".join(self._table.titles[-1:])
        if self._has_policies and may_say_ended(title) and title not in self._statuses:
            raise unknown_status("Policies follow the title", [title])

    def _may_start_a_section(self, other: OtherRow) -> bool:
        if self._section != Status.in_force:
            return True
        if other.kind == "total" or other.text.startswith(("#", "*")):
            return False
        return self._has_sections or may_say_ended(other.text)

    def _check_section(self) -> None:
        if self._unclear:
            place = f"Policies follow row {self._unclear.row.number}"
            raise unknown_status(place, [self._unclear.text])
        if self._other_headings and (self._history or self._section == Status.in_force):
            shown = ", ".join(quoted(x) for x in self._other_headings.cells[:10] if x != "")
            message = (
                f"Row {self._other_headings.number} starts a table with other headings: {shown}. "
                "Give it the columns and units of the first table, or send it as a tape of its own."
            )
            raise InputError(message, "file", code="several_tables")


def _heads_alike(column: Column, row: Row) -> bool:
    text = text_of(row.at(column.index))
    if text in column.texts:
        return True
    ours, theirs = meaning_of(column.heading), meaning_of(text)
    return ours is not None and ours == theirs and unit_in(column.heading) == unit_in(text)


def _index(columns: list[Column]) -> int | None:
    return next((x.index for x in columns if x.meaning and not x.meaning.insured), None)


def _trimmed(row: Row) -> tuple[Cell, ...]:
    cells = list(row.cells)
    while cells and cells[-1] == "":
        cells.pop()
    return tuple(cells)
