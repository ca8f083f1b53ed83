"""Policies that have ended, insureds who have died, and policies that take several rows."""

from datetime import date

import pytest

from app.files.tapes.reader import TapeForm, TapeReader
from app.files.tapes.rows import Defaults
from domain.fuzzy.triangle import Triangle
from tests.support.tapes import (
    CLEAN,
    HEADINGS,
    SETTINGS,
    A,
    B,
    C,
    answered,
    as_workbook,
    policies,
    shown,
    with_columns,
)

WITHOUT_C = f"{HEADINGS}\n{A}\n{B}"
JOINT = (
    "policy_id,death_benefit,annual_premium,sex,date_of_birth,multiplier,sex_2,date_of_birth_2,multiplier_2\n"
    "J-1,900000,18000,M,1941-03-22,2,F,1944-10-19,1.5\nS-2,500000,20000,M,1938-07-30,3,,,"
)
WIDOW = JOINT.replace("M,1941-03-22,2,F,1944-10-19,1.5", "F,1944-10-19,1.5,,,")
BY_ROW = "Policy ID,Face,Annual Premium,Sex,DOB,Rating"
HIM, HER, SINGLE = "M,1941-03-22,2", "F,1944-10-19,1.5", "S-2,500000,20000,M,1938-07-30,3"


@pytest.mark.parametrize(
    "tape",
    [
        with_columns(CLEAN, "Status", "In force", "Active", "Matured"),
        with_columns(CLEAN, "Policy Status", "INFORCE", "In grace", "Lapsed 3/2026"),
        with_columns(CLEAN, "Current status", "", "Premium paying", "Death claim paid"),
        with_columns(CLEAN, "Insured Status", "Alive", "Living", "Deceased"),
        with_columns(CLEAN, "In Force?", "Y", "Yes", "N"),
        with_columns(CLEAN, "Deceased (Y/N)", "N", "", "Y"),
        with_columns(CLEAN, "Lapsed,Sold", "0,0", "0,0", "0,1"),
        with_columns(CLEAN, "Died?", "No", "No", "Yes"),
        with_columns(CLEAN, "Deceased", "", "", "2026-02-01"),
        with_columns(CLEAN, "DOD", "", "n/a", "2026-02-01"),
        with_columns(CLEAN, "Status,Death Date", "Active,", "Active,", "Active,2026-02-01"),
        with_columns(CLEAN, "Lapse Date,Date Sold", ",", "2031-01-01,", ",2025-12-01"),
        with_columns(CLEAN, "Maturity Date", "", "", "2026-01-09"),
        with_columns(CLEAN.replace(",96000,48,", ",,#N/A,"), "Status", "", "", "Surrendered"),
        f"{WITHOUT_C}\n\nMatured policies\n{C}",
        f"{WITHOUT_C}\n,,LAPSED / SURRENDERED (1)\n{HEADINGS}\n{C}",
        f"Sold\n{HEADINGS}\n{C}\n\nIn-force policies\n{HEADINGS}\n{A}\n{B}",
        f"{HEADINGS}\nSection A: Active,,,1800000\n{A}\n{B}\nSection B: Maturities,,,2400000\n{C}",
        f"{WITHOUT_C}\nDeaths in 2026\nPolicy ID,Gender,Date of Death,Face\nC-3,M,2026-01-01,5",
        f"{WITHOUT_C}\nMatured since inception (proceeds received)\n{C}",
        {"Active": WITHOUT_C, "Matured": f"{HEADINGS}\n{C}"},
        {"Tape": CLEAN, "Maturities": "Policy ID,Date of death\nC-3,2026-01-01"},
    ],
)
def test_a_policy_that_has_ended_is_counted_and_not_priced(tape):
    assert policies(tape) == policies(WITHOUT_C)
    assert shown(tape)["totals"]["not_in_force"] == 1


def test_a_status_that_is_merged_down_holds_for_each_of_its_rows():
    book = as_workbook({"Tape": with_columns(CLEAN, "Status", "Active", "Sold", "")}, ["H3:H4"])
    assert shown(book)["totals"]["not_in_force"] == 2


@pytest.mark.parametrize(
    ("tape", "code", "answer"),
    [
        (with_columns(CLEAN, "Status", "Active", "Active", "Lapse pending"), "unknown_status", 1),
        (with_columns(CLEAN, "Status", "Active", "Active", "X"), "unknown_status", 2),
        (with_columns(CLEAN, "Date of Death", "", "", "2026-09-01"), "unknown_status", 1),
        (f"{WITHOUT_C}\nRemoved from the pool\n{C}", "unknown_status", 1),
        (f"{HEADINGS}\nActive\n{A}\n{B}\nWatch list\n{C}", "unknown_status", 1),
        (f"{WITHOUT_C}\nExited through the tertiary market\n{C}", "unknown_status", 1),
        (f"{CLEAN}\nNote: C-3 lapsed in May.", "unknown_status", 1),
        (with_columns(CLEAN, "State of play", "", "", "Matured"), "unread_column", 0),
        (with_columns(CLEAN, "Death claim", "N", "N", "Y"), "unread_column", 0),
        (with_columns(CLEAN, "Claim notified", "", "", "2026-01-20"), "unread_column", 0),
        ({"Tape": CLEAN, "Events": "Policy ID,Event\nC-3,Insured died"}, "unread_sheet", 0),
    ],
)
def test_a_status_that_is_not_understood_is_asked_about(tape, code, answer):
    assert policies(tape, answered(tape, code, answer)) == policies(WITHOUT_C)


def test_answers_add_up():
    tape = with_columns(CLEAN, "Status", "IF1", "IF2", "T")
    form = None
    for answer in (0, 0, 1):
        form = answered(tape, "unknown_status", answer, form)
    assert policies(tape, form) == policies(WITHOUT_C)


@pytest.mark.parametrize(
    "tape",
    [
        f"{BY_ROW}\nJ-1,900000,18000,{HIM}\nJ-1,900000,18000,{HER}\n{SINGLE}",
        f"{BY_ROW}\nJ-1,900000,18000,{HIM}\n{SINGLE}\nJ-1,,,{HER}",
        f"{BY_ROW}\nJ-1,900000,18000,{HIM}\n,,,{HER}\n{SINGLE}",
        f"{BY_ROW},Insured #\nJ-1,900000,18000,{HIM},1\nJ-1,900000,18000,{HER},2\n{SINGLE},1",
        f"{BY_ROW},Life\nJ-1,900000,18000,{HIM},First\nJ-1b,900000,,{HER},Second\n{SINGLE},First",
        f"{BY_ROW},Sex,DOB,Rating\nJ-1,900000,18000,{HIM},{HER}\n{SINGLE}",
        f"{BY_ROW},Spouse Sex,DOB (Insured 2),2nd Rating\nJ-1,900000,18000,{HIM},{HER}\n{SINGLE}",
        f",,,Primary,,,Secondary\n{BY_ROW},Sex,DOB,Rating\nJ-1,900000,18000,{HIM},{HER}\n{SINGLE}",
    ],
)
def test_two_insureds_are_one_policy_however_they_are_laid_out(tape):
    assert policies(tape) == policies(JOINT)


@pytest.mark.parametrize(
    "tape",
    [
        with_columns(JOINT, "date_of_death,date_of_death_2", "2025-01-01,", ","),
        with_columns(
            JOINT, "Status 1,Status 2,Policy Status", "Deceased,Alive,Active", "Alive,,Active"
        ),
        f"{BY_ROW},Status\nJ-1,900000,18000,{HIM},Deceased\nJ-1,900000,18000,{HER},Alive\n{SINGLE},",
        f"{BY_ROW},DOD\nJ-1,900000,18000,{HER},\nJ-1,900000,18000,M,,n/a,2025-01-01\n{SINGLE},",
    ],
)
def test_a_death_leaves_the_policy_on_the_survivor_unless_it_pays(tape):
    assert policies(tape) == policies(WIDOW)
    assert shown(tape, pays_on="first_death")["totals"]["not_in_force"] == 1


@pytest.mark.parametrize(
    ("tape", "words"),
    [
        (with_columns(JOINT, "Status", "Deceased", "Alive"), "which has died"),
        (with_columns(JOINT, "Date of Death", "2025-01-01", ""), "which has died"),
        (with_columns(JOINT, "Status,Sale date", "Active,2025-01-01", ","), "has passed"),
        (
            f"{BY_ROW},Status\nJ-1,900000,18000,{HIM},Matured\nJ-1,,,{HER},Active\n{SINGLE},",
            "One row",
        ),
        (f"{BY_ROW},Role\nJ-1,900000,18000,{HIM},1\nJ-1,5000,100,{HER},2\n{SINGLE},1", "differ"),
    ],
)
def test_a_policy_whose_standing_is_unclear_is_rejected(tape, words):
    read = shown(tape)
    assert [x["policy_id"] for x in read["policies"]] == ["S-2"]
    assert words in read["left_out"][0]["reason"]


def test_a_policy_may_take_a_row_for_each_report():
    rows = f"{HEADINGS}\n{A}\n{A.replace('72,2025-02-17', '80,2026-01-20')}"
    assert policies(rows) == policies(f"{HEADINGS},LE 2,LE Date 2\n{A},80,2026-01-20")


def test_a_history_keeps_the_ended_with_their_dates_and_needs_no_premiums():
    tape = (
        "ID,Sex,DOB,Face,AVS LE,AVS Date,Purchase Date,Status,Date of Death,Sale Date\n"
        "1,M,1940-01-20,100,60,2020-01-20,2020-03-01,Matured,2024-05-06,\n"
        "2,M,1940-01-20,100,60,2020-01-20,2020-03-01,Sold,,2023-02-03\n"
        "3,M,1940-01-20,100,60,2020-01-20,2020-03-01,Matured,,\n"
        "4,M,1940-01-20,100,60,2020-01-20,2020-03-01,Lapsed,,\n"
    )
    defaults = Defaults(True, Triangle(1, 1, 1), None, False, history=True)
    reader = TapeReader(tape.encode(), TapeForm(), {}, date(2026, 6, 15), defaults, SETTINGS)
    [block] = reader.blocks(10)
    assert block.tape.lives[0].death_days.tolist() == [date(2024, 5, 6), None]
    assert block.tape.exit_days.tolist() == [None, date(2023, 2, 3)]
    assert block.tape.entry_days.tolist() == 2 * [date(2020, 3, 1)]
    assert block.tape.lives[0].report_providers.tolist() == 2 * [["AVS"]]
    assert [x.column for x in block.rejections] == ["Date of Death", "Sale Date"]


def test_an_unknown_column_whose_ids_repeat_is_asked_about():
    tape = f"{BY_ROW}\nJ-1,900000,18000,{HIM}\nJ-1,900000,18000,{HER}\n{SINGLE}"
    tape = tape.replace("Policy ID", "Servicer No")
    assert policies(tape, answered(tape, "unread_column")) == policies(JOINT)
