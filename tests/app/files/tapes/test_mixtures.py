"""Tapes that state a unit in one way while they are laid out in another."""

import pytest

from tests.support.tapes import CLEAN, dues, policies, with_columns

IN_THOUSANDS = (
    "A-1,M,1941-03-22,1200,36,72,2025-02-17\n"
    "B-2,F,1944-10-19,600,24,90,2025-11-25\n"
    "C-3,M,1938-07-30,2400,96,48,2025-08-14"
)
MONTHLY = (
    "A-1,M,1941-03-22,1200000,3000,6,2025-02-17\n"
    "B-2,F,1944-10-19,600000,2000,7.5,2025-11-25\n"
    "C-3,M,1938-07-30,2400000,8000,4,2025-08-14"
)


@pytest.mark.parametrize(
    "tape",
    [
        ",Insured,,Policy ($000),,Report,\nID,Sex,DOB,Face,Annual Premium,LE,LE Date\n"
        + IN_THOUSANDS,
        "Premium basis:,Monthly\nLE basis:,Years\n\nID,Sex,DOB,Face,Premium,LE,LE Date\n" + MONTHLY,
        "ID,Sex,DOB,Face,Premium p.m. ($),LE (years),LE Date\n" + MONTHLY,
    ],
    ids=["group", "basis", "per month"],
)
def test_the_unit_is_found(tape):
    assert policies(tape) == policies(CLEAN)


def test_a_scale_right_above_the_ids_holds_for_a_sheet_of_premiums():
    tape = [["Policy", "Sex", "Age", "Face"], ["A-1", "M", 80, 1200000]]
    premiums = [["USD thousands"], ["Policy", "CY2026", "CY2027"], ["A-1", 36, 48]]
    assert dues({"Tape": tape, "Premiums": premiums})["A-1"][12] == 4000


def test_a_total_of_proceeds_needs_no_date():
    tape = with_columns(CLEAN, "Matured On,Proceeds", ",", ",", "2026-02-20,2400000")
    assert policies(f"{tape}\nTotal,,,4200000,,,,,2400000") == policies(CLEAN)[:2]
