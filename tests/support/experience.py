"""Made-up records of deaths, as the columns that an experience study takes."""

from datetime import date

import numpy as np

from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.laws import Makeham
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.experience.study import study
from domain.portfolio.tape import NO_LIFE, LifeColumns, Tape, life_keys
from tests.support.lives import VBT_MALE, table

END = date(2026, 6, 15)
FORCE = 0.1
CONSTANT = Makeham(FORCE, 0.0, 1.1)
"""On this law a life is expected to die `FORCE x multiplier` times a year."""
LIFE = {"born": "1945-03-10", "entry": "2020-06-15"}


def years(start, end):
    return (date.fromisoformat(str(end)) - date.fromisoformat(str(start))).days / 365.25


def _days(rows, name):
    return np.array([row.get(name) for row in rows], "datetime64[D]")


def _lives(lives, policy_ids, insured):
    there = np.array([life is not None for life in lives])
    lives = [life or {} for life in lives]
    ids = np.array([life.get("id", "") for life in lives], object)
    width = max(1, *(len(life.get("reports", [])) for life in lives))
    blank = [(np.nan, None, "")] * width
    reports = np.array([(life.get("reports", []) + blank)[:width] for life in lives], object)
    return LifeColumns(
        ids=ids,
        keys=life_keys(ids, policy_ids, insured) * there,
        risk_classes=np.where(there, [life.get("female", 0) for life in lives], NO_LIFE),
        born=_days(lives, "born"),
        ages=np.array([life.get("age", np.nan) for life in lives], float),
        multipliers=np.array([3 * [life.get("multiplier", 1.0)] for life in lives], float),
        report_months=reports[:, :, 0].astype(float),
        report_days=reports[:, :, 1].astype("datetime64[D]"),
        report_medians=np.zeros((len(lives), width), bool),
        report_weights=np.ones((len(lives), width)),
        report_providers=reports[:, :, 2],
        death_days=_days(lives, "died"),
    )


def tape_of(rows, first_row=1):
    """A row is a life and its policy. Its `reports` are (months, date, underwriter)."""
    numbers, zeros = first_row + np.arange(len(rows)), np.zeros(len(rows))
    ids = np.array([f"P{number}" for number in numbers], object)
    return Tape(
        rows=numbers,
        policy_ids=ids,
        death_benefits=np.array([row.get("face", 1000.0) for row in rows], float),
        withheld=zeros,
        annual_premiums=zeros,
        premium_growths=zeros,
        listed_premiums=np.zeros((len(rows), 0)),
        maturity_ages=zeros * np.nan,
        first_death=np.array([row.get("first_death", False) for row in rows]),
        lives=(_lives(rows, ids, 0), _lives([row.get("second") for row in rows], ids, 1)),
        entry_days=_days(rows, "entry"),
        exit_days=_days(rows, "exit"),
    )


def assumed_on(source=None, mortality_error=0.25, end=END):
    bases = 4 * (Basis(source or table(VBT_MALE)),)
    return Assumptions(end, Triangle.crisp(0), bases, mortality_error=mortality_error)


def studied(rows, source=None, **assumed):
    """The study, and the faults of its rows."""
    return study([tape_of(rows)], assumed_on(source, **assumed))
