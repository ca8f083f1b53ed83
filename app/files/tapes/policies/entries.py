"""The rows of a tape that list policies, held by column while they are checked and joined."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.files.tapes.words.meanings import name_of
from domain.arrays import Flags, Floats, Ints
from domain.portfolio.tape import Field, Texts

WHOLE_ROW = Field("row")
"""Stands for no one column, in a fault that makes every cell of its row unsafe."""
ENDED = Field("ended")
"""The policy's `Status`, from its section and its columns together."""
DEAD = "dead"
"""The name of an insured's column that is 1 if they are said to have died."""

_TEXTS = ("policy_id", "insured_id", "life_expectancy_provider", "status", "insured_status")


@dataclass
class Entries:
    """Ids and statuses are text, with "" for a blank. All else is a float, with NaN for a blank.

    A date is its ordinal, and a choice is its value in `CHOICES`.
    """

    rows: Ints
    """Where each entry stands in its file."""
    values: dict[Field, NDArray[Any]]
    headings: dict[Field, str]
    faults: dict[Field, Texts] = field(default_factory=dict)
    """Why a cell cannot be used, or "". Only columns that have a fault are here."""
    own_units: dict[Field, Flags] = field(default_factory=dict)
    """The cells, such as "250%", that state their unit and so do not take their column's."""

    def __len__(self) -> int:
        return len(self.rows)

    def column(self, name: str, insured: int = 0, number: int = 0) -> NDArray[Any]:
        """All blank if the tape has no such column."""
        found = self.values.get(Field(name, insured, number))
        return blanks(name, len(self)) if found is None else found

    def is_given(self, name: str, insured: int = 0, number: int = 0) -> Flags:
        """Whether each cell holds anything, even if that cannot be used."""
        values = self.column(name, insured, number)
        given: Flags = values != "" if values.dtype == object else ~np.isnan(values)
        return given | self.is_faulty(Field(name, insured, number))

    def is_faulty(self, at: Field) -> Flags:
        reasons = self.faults.get(at)
        return np.zeros(len(self), bool) if reasons is None else np.asarray(reasons != "")

    def has_life(self, insured: int) -> Flags:
        names = ("date_of_birth", "age", "sex")
        return np.asarray(np.any([self.is_given(name, insured) for name in names], axis=0))

    def heading(self, at: Field) -> str:
        """As the tape has it; or the documented name, if the tape has no such column."""
        return self.headings.get(at) or name_of(at)

    def refuse(self, wrong: Flags | Ints, at: Field, reason: str) -> None:
        """A cell keeps the first reason that it is given."""
        indexes = np.flatnonzero(wrong) if wrong.dtype == bool else wrong
        if len(indexes):
            if at not in self.faults:
                self.faults[at] = np.full(len(self), "", object)
            self.faults[at][indexes[self.faults[at][indexes] == ""]] = reason

    def take(self, rows: Ints | Flags | slice) -> "Entries":
        def parts(columns: dict[Field, NDArray[Any]]) -> dict[Field, NDArray[Any]]:
            return {at: column[rows] for at, column in columns.items()}

        taken = parts(self.values), self.headings, parts(self.faults), parts(self.own_units)
        return Entries(self.rows[rows], *taken)

    def copy_cells(self, source: Field, rows: Ints, target: Field, to_rows: Ints) -> None:
        """Copy values, with their faults, into a column that need not exist yet."""
        if target not in self.values:
            self.values[target] = blanks(target.name, len(self))
            self.headings.setdefault(target, self.heading(source))
        self.values[target][to_rows] = self.column(source.name, source.insured, source.number)[rows]
        if source in self.faults or target in self.faults:
            reasons = self.faults[source][rows] if source in self.faults else ""
            self.faults.setdefault(target, np.full(len(self), "", object))[to_rows] = reasons

    def clear(self, at: Field, rows: Ints | Flags) -> None:
        if at in self.values:
            self.values[at][rows] = blanks(at.name, 1)[0]
        if at in self.faults:
            self.faults[at][rows] = ""


def blanks(name: str, count: int) -> NDArray[Any]:
    return np.full(count, "", object) if name in _TEXTS else np.full(count, np.nan)


def median(figures: Floats) -> float:
    """Of those above 0; NaN, which fails every comparison, if there is none."""
    positive = figures[figures > 0]
    return float(np.median(positive)) if len(positive) else np.nan
