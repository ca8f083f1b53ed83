"""From a block of entries to the domain's columns, with the reason for each that is unusable."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.files.tapes.policies.cells import NOT_A_NUMBER
from app.files.tapes.policies.entries import WHOLE_ROW, Entries
from app.files.tapes.words.meanings import EXPECTANCY, LISTED, MULTIPLIERS, OF_LIFE, OF_REPORT
from domain.arrays import Flags, Floats
from domain.fuzzy.triangle import Triangle
from domain.mortality.insured import PERCENT_LIKE
from domain.portfolio.tape import (
    NO_LIFE,
    Field,
    LifeColumns,
    Tape,
    Texts,
    blank_rows,
    life_keys,
    risk_class,
)

_DAY_ZERO = np.datetime64("0000-12-31")


@dataclass(frozen=True)
class Defaults:
    """What a tape is read for, and what holds where a row is blank."""

    needs_sex: bool
    multiplier: Triangle
    maturity_age: float | None
    first_death: bool
    history: bool = False
    """For a study of deaths: ended policies are kept with their dates, and premiums not read."""
    extends: bool = False
    """Whether cover goes on past a policy's maturity."""
    has_instalments: bool = False
    """Whether the assumptions say how premiums are paid, so that a heading does not."""
    asks: bool = True
    """False for a JSON request, whose fields are exactly what their names say."""


class RowBlock:
    def __init__(self, entries: Entries, defaults: Defaults) -> None:
        self._entries, self._defaults = entries, defaults
        self.faults: dict[int, tuple[str, str]] = {}
        """By index in the block: the heading and the reason."""
        self.remarks: dict[str, Flags] = {}
        """By the code of a warning, the rows that it is about."""
        first = (WHOLE_ROW, Field("policy_id"))
        for at in sorted(entries.faults, key=lambda x: x not in first):
            reasons = entries.faults[at]
            wrong = (reasons != "") & ~((reasons == NOT_A_NUMBER) & self._is_spare(at))
            for index in np.flatnonzero(wrong).tolist():
                self.faults.setdefault(index, (entries.heading(at), reasons[index]))

    def _is_spare(self, at: Field) -> Flags:
        """Where NaN may stand for a blank, as no default would take the place of its figure."""
        entries = self._entries

        def has(*names: str) -> Flags:
            own = (x for x in entries.values if x.name in names and x.insured == at.insured)
            blank = np.full(len(entries), np.nan)
            return ~blank_rows(np.column_stack([blank, *(entries.values[x] for x in own)]))

        spare = np.full(
            len(entries), at.name in ("date_of_birth", "age", "date_of_death", "exit_date")
        )
        if at.name in MULTIPLIERS:
            spare |= has(EXPECTANCY)
        elif at.name == EXPECTANCY:
            spare |= has(EXPECTANCY, "multiplier")
        elif at.name in OF_REPORT:
            spare |= np.isnan(entries.column(EXPECTANCY, at.insured, at.number))
        if at.insured and at.name in (*OF_LIFE, *OF_REPORT):
            spare |= ~has("date_of_birth", "age", "sex")
        return spare

    def _refuse(self, wrong: Flags, at: Field, reason: str) -> None:
        for index in np.flatnonzero(wrong).tolist():
            self.faults.setdefault(index, (self._entries.heading(at), reason))

    def _remark(self, code: str, rows: Flags) -> None:
        self.remarks[code] = rows | self.remarks.get(code, False)

    def tape(self, listed: Floats, list_ends: Floats) -> Tape:
        """Every row; those in `faults` hold nonsense."""
        entries, defaults = self._entries, self._defaults
        column = entries.column
        benefits, annual = column("death_benefit"), column("annual_premium")
        self._refuse(np.isnan(benefits), Field("death_benefit"), "The death benefit is missing.")
        withheld = np.nan_to_num(column("retained_benefit")) + np.nan_to_num(column("loan"))
        self._refuse(
            withheld >= benefits,
            Field("loan" if Field("loan") in entries.values else "retained_benefit"),
            "The retained benefit and the loan leave nothing of the death benefit to buy.",
        )
        self._check_premiums(annual, blank_rows(listed))
        ids, shares = policy_ids(entries), _or(column("share_owned"), 1.0)
        return Tape(
            rows=entries.rows,
            policy_ids=ids,
            death_benefits=benefits * shares,
            withheld=withheld * shares,
            annual_premiums=annual * shares,
            premium_growths=np.nan_to_num(column("premium_growth")),
            listed_premiums=listed * shares[:, None],
            maturity_ages=_or(column("maturity_age"), defaults.maturity_age),
            first_death=pays_on_first_death(entries, defaults),
            lives=self._lives(ids),
            frequencies=np.nan_to_num(column("premium_mode")).astype(np.int64),
            list_ends=list_ends,
            maturity_days=_days(column("maturity_date")),
            entry_days=_days(column("entry_date")),
            exit_days=_days(column("exit_date")),
        )

    def _check_premiums(self, annual: Floats, unlisted: Flags) -> None:
        if self._defaults.history:
            return
        at, reason = (
            Field("annual_premium"),
            "The premium is missing; write 0 for a paid-up policy.",
        )
        if at not in self._entries.values and Field(LISTED) in self._entries.headings:
            at = Field(LISTED)
            reason = "No premium to come is listed for this policy; list one of 0 if it is paid up."
        self._refuse(np.isnan(annual) & unlisted, at, reason)
        self._remark("premiums_listed", ~unlisted & ~np.isnan(annual))
        self._remark("policy_without_premiums", unlisted & ~np.isnan(annual))

    def _lives(self, ids: Texts) -> tuple[LifeColumns, ...]:
        first = self._life(0, ids)
        if not any(at.insured for at in self._entries.values):
            return (first,)
        second = self._life(1, ids)
        same = (first.ids == second.ids) & (first.ids != "")
        self._refuse(same, Field("insured_id", 1), "The two insureds need different ids.")
        return first, second

    def _life(self, insured: int, policy_ids: Texts) -> LifeColumns:
        ids, female, smoker, born, ages, died = (
            self._entries.column(name, insured)
            for name in ("insured_id", "sex", "smoker", "date_of_birth", "age", "date_of_death")
        )
        months, days, medians, weights, providers = self._reports(insured)
        reported, ageless = ~blank_rows(months), np.isnan(born) & np.isnan(ages)
        there = ~ageless | ~np.isnan(female) | (ids != "") | reported | (insured == 0)
        has_age = Field("age", insured) in self._entries.values
        age_field = Field("age" if has_age else "date_of_birth", insured)
        self._refuse(there & ageless, age_field, "The date of birth or the age is missing.")
        if self._defaults.needs_sex:
            reason = "The sex is missing; it picks the mortality table."
            self._refuse(there & np.isnan(female), Field("sex", insured), reason)
        self._remark("age_not_used", ~np.isnan(born) & ~np.isnan(ages))
        return LifeColumns(
            ids=ids,
            keys=life_keys(ids, policy_ids, insured) * there,
            risk_classes=np.where(there, risk_class(female == 1, smoker == 1), NO_LIFE),
            born=_days(born),
            ages=ages,
            multipliers=self._multipliers(insured, there, reported),
            report_months=months,
            report_days=_days(days),
            report_medians=medians == 1,
            report_weights=_or(weights, 1.0),
            report_providers=providers,
            death_days=_days(died),
            sex_given=~np.isnan(female),
        )

    def _reports(self, insured: int) -> list[NDArray[Any]]:
        """Months, dates, statistics, weights and underwriters, each as `[row, report]`."""
        entries = self._entries
        own = [x for x in entries.values if x.insured == insured and x.name in OF_REPORT]
        numbers = range(1 + max((at.number for at in own), default=0))
        parts = [
            np.column_stack([entries.column(name, insured, number) for number in numbers])
            for name in OF_REPORT
        ]
        for number in numbers:
            dated_only = np.isnan(parts[0][:, number]) & ~np.isnan(parts[1][:, number])
            reason = "This report has a date, but no life expectancy."
            self._refuse(dated_only, Field(EXPECTANCY, insured, number), reason)
        return parts

    def _multipliers(self, insured: int, there: Flags, reported: Flags) -> Floats:
        given = np.column_stack([self._entries.column(name, insured) for name in MULTIPLIERS])
        rated = ~blank_rows(given)
        given = np.where(np.isnan(given), given[:, 1:2], given)
        ordered = (given[:, 0] <= given[:, 1]) & (given[:, 1] <= given[:, 2])
        reason = "Give a multiplier, at or between multiplier_low and multiplier_high."
        self._refuse(rated & ~ordered, Field("multiplier", insured), reason)
        self._remark("multiplier_not_used", rated & reported)
        self._remark("large_multiplier", ~reported & (given[:, 1] >= PERCENT_LIKE))
        self._remark("default_multiplier", there & ~rated & ~reported)
        return np.where(rated[:, None], given, self._defaults.multiplier.corners)


def policy_ids(entries: Entries) -> Texts:
    """A policy without an id is named after its row."""
    ids = entries.column("policy_id").copy()
    ids[ids == ""] = [f"row {number}" for number in entries.rows[ids == ""]]
    return ids


def pays_on_first_death(entries: Entries, defaults: Defaults) -> Flags:
    return np.asarray(_or(entries.column("pays_on"), defaults.first_death) == 1)


def _or(column: Floats, default: float | None) -> Floats:
    return column if default is None else np.where(np.isnan(column), default, column)


def _days(ordinals: Floats) -> NDArray[np.datetime64]:
    days: NDArray[np.datetime64] = _DAY_ZERO + ordinals.astype("timedelta64[D]")
    return days
