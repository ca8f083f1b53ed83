"""A tape of policies, held by column. NaN and NaT mark what a row does not give."""

import hashlib
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Flags, Floats, Ints

Texts = NDArray[np.object_]
Days = NDArray[np.datetime64]
Keys = NDArray[np.uint64]

NO_LIFE = -1
"""The risk class of a second insured who is not there."""

NO_DAY = np.datetime64("NaT", "D")


def _not_given() -> Any:
    """The default of an optional column, which `Columns` then fills with blanks."""
    return None


def blank_rows(figures: Floats) -> Flags:
    """The rows that give nothing at all."""
    return np.asarray(np.isnan(figures).all(axis=1))


def life_keys(ids: Texts, policy_ids: Texts, insured: int) -> Keys:
    """A random-looking number for each life, the same wherever and whenever that life appears."""
    names = (
        f"life {own}" if own else f"policy {insured} {policy}"
        for own, policy in zip(ids.tolist(), policy_ids.tolist(), strict=True)
    )
    digests = [hashlib.blake2b(name.encode(), digest_size=8).digest() for name in names]
    return np.frombuffer(b"".join(digests), "<u8")


def risk_class(female: Flags, smoker: Flags) -> Ints:
    """0 to 3: male and female non-smokers, then male and female smokers."""
    return female + 2 * smoker.astype(np.int64)


@dataclass(frozen=True, eq=False)
class Columns:
    """Arrays that share their first axis, or tuples of further such columns."""

    def take(self, rows: Ints | Flags | slice) -> Self:
        def part(column: Any) -> Any:
            return (
                tuple(x.take(rows) for x in column) if isinstance(column, tuple) else column[rows]
            )

        return type(self)(*map(part, vars(self).values()))

    def _fill(self, name: str, shape: tuple[int, ...], blank: Any, dtype: Any = None) -> None:
        """Give an optional column that was left out a blank in every row."""
        if getattr(self, name) is None:
            object.__setattr__(self, name, np.full(shape, blank, dtype))


@dataclass(frozen=True, eq=False)
class LifeColumns(Columns):
    """The first insured of each policy, or the second. Reports have the axes `[policy, report]`."""

    ids: Texts
    """Empty where the tape names none: such a life is on this policy alone."""
    keys: Keys
    """From `life_keys`; 0 where there is no such insured."""
    risk_classes: Ints
    born: Days
    ages: Floats
    """Used where there is no date of birth."""
    multipliers: Floats
    """`[policy, (low, mode, high)]`, used where there is no report."""
    report_months: Floats
    report_days: Days
    report_medians: Flags
    report_weights: Floats
    report_providers: Texts = field(default_factory=_not_given)
    """The underwriter of each report; empty where the tape names none."""
    death_days: Days = field(default_factory=_not_given)
    """The date of death. Only a tape that is read for an experience study keeps its dead."""
    sex_given: Flags = field(default_factory=_not_given)
    """Where one basis serves all, the sex may be blank. Such a life has a man's risk class."""

    def __post_init__(self) -> None:
        self._fill("report_providers", self.report_months.shape, "", object)
        self._fill("death_days", self.born.shape, NO_DAY)
        self._fill("sex_given", self.born.shape, True)


@dataclass(frozen=True, eq=False)
class Tape(Columns):
    rows: Ints
    """Where each policy stands in its file."""
    policy_ids: Texts
    death_benefits: Floats
    withheld: Floats
    """The retained benefit and the loan."""
    annual_premiums: Floats
    premium_growths: Floats
    listed_premiums: Floats
    """`[policy, column]`, due at `Assumptions.listed_months`; all NaN for a policy with no list."""
    maturity_ages: Floats
    first_death: Flags
    lives: tuple[LifeColumns, ...]
    """The survivor of two insureds is the first, and that policy has no second."""
    frequencies: Ints = field(default_factory=_not_given)
    """Payments a year of the annual premium, the first due now; 0 leaves both to `Assumptions`."""
    list_ends: Floats = field(default_factory=_not_given)
    """Months from now that the policy's listed premiums pay for; NaN for as long as the columns."""
    maturity_days: Days = field(default_factory=_not_given)
    """The contract's maturity date, which takes the place of its maturity age."""
    entry_days: Days = field(default_factory=_not_given)
    """When the policy was bought, for an experience study."""
    exit_days: Days = field(default_factory=_not_given)
    """When the policy lapsed or was sold, for an experience study."""

    def __post_init__(self) -> None:
        self._fill("frequencies", self.rows.shape, 0)
        self._fill("list_ends", self.rows.shape, np.nan)
        for name in ("maturity_days", "entry_days", "exit_days"):
            self._fill(name, self.rows.shape, NO_DAY)

    def __len__(self) -> int:
        return len(self.rows)


@dataclass(frozen=True)
class Field:
    """A column's meaning. Insureds and reports are counted from 0."""

    name: str
    insured: int = 0
    number: int = 0


@dataclass(frozen=True)
class Fault:
    """Why the policy at `index` cannot be priced."""

    index: int
    field: Field
    reason: str


class Rejection(NamedTuple):
    """A row that is left out, in the words of its file."""

    row: int
    policy_id: str
    column: str
    reason: str


@dataclass(frozen=True, eq=False)
class TapeBlock:
    """Consecutive rows of a file: those that could be read, and the others."""

    tape: Tape
    rejections: list[Rejection]
    headings: dict[str, str]
    """The file's own, by the usual name of each column."""
