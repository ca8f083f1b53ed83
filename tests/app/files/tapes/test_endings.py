"""A remark or a flag that may record a death is read or asked about; a contract's term is not."""

import pytest

from app.files.tapes.words.endings import mentions_an_end
from tests.support.tapes import CLEAN, HEADINGS, A, B, answered, policies, shown, with_columns

WITHOUT_C = f"{HEADINGS}\n{A}\n{B}"
COUPLE = (
    "Policy,Face,Premium,Sex,DOB,Sex 2,DOB 2,Status\nJ-1,900000,18000,M,1941-03-22,F,1944-10-19"
)


@pytest.mark.parametrize(
    "text",
    ["Claim approved", "Passed in May", "Allowed to lapse", "d. 3/2/26", "First death 3/2025"],
)
def test_these_mention_an_end(text):
    assert mentions_an_end(text)


@pytest.mark.parametrize(
    "text",
    ["No-lapse guarantee", "Level death benefit", "HIPAA expired", "Will lapse if unpaid"],
)
def test_these_describe_a_policy_in_force(text):
    assert not mentions_an_end(text)


@pytest.mark.parametrize("remark", ["Matured", "Insured deceased", "Policy lapsed."])
def test_a_remark_that_is_only_a_status_is_read(remark):
    assert policies(with_columns(CLEAN, "Notes", "Financed", "", remark)) == policies(WITHOUT_C)


def test_a_remark_against_the_status_is_asked_about():
    tape = with_columns(CLEAN, "Status,Notes", "Active,", "Active,", "Active,Matured")
    assert policies(tape, answered(tape, "unread_column", -2)) == policies(WITHOUT_C)


@pytest.mark.parametrize(
    ("heading", "others", "own"), [("Claim No.", "", "CL-88"), ("Mortality Flag", "0", "1")]
)
def test_an_entry_under_a_heading_about_an_end_is_asked_about(heading, others, own):
    tape = with_columns(CLEAN, heading, others, others, own)
    assert policies(tape, answered(tape, "unread_column", -2)) == policies(WITHOUT_C)


@pytest.mark.parametrize(
    ("status", "survivor"),
    [("In force - Insured 1 deceased", "F,1944-10-19"), ("Life 2 died", "M,1941-03-22")],
)
def test_a_status_may_name_the_insured_who_has_died(status, survivor):
    alone = f"Policy,Face,Premium,Sex,DOB\nJ-1,900000,18000,{survivor}"
    assert policies(f"{COUPLE},{status}") == policies(alone)


def test_such_a_status_is_asked_about_on_a_row_of_one_life():
    tape = with_columns(CLEAN, "Status", "Active", "Active", "Insured 1 deceased")
    assert [x["code"] for x in shown(tape)["questions"]] == ["unknown_status"]


@pytest.mark.parametrize(
    ("others", "own"),
    [
        ("", "Closed"),
        ("Financed", "Transferred to buyer"),
        ("Closed", "Transferred to buyer"),
        ("", "Carrier will pay claim in July"),
    ],
)
def test_a_hint_that_sets_a_policy_apart_is_asked_about(others, own):
    tape = with_columns(CLEAN, "Deal", others, others, own)
    form = answered(tape, "unread_column", -1) if others == "Closed" else None
    assert policies(tape, answered(tape, "unread_column", -2, form)) == policies(WITHOUT_C)


def test_an_unknown_word_in_a_stage_that_is_mostly_active_is_asked_about():
    tape = with_columns(CLEAN, "Stage", "Active", "Active", "Wound up")
    assert policies(tape, answered(tape, "unknown_status", 1)) == policies(WITHOUT_C)


@pytest.mark.parametrize(
    "column",
    [
        ("Deal", "Closed", "Closed", "Closed"),
        ("Escrow", "Open", "Open", "Closed"),
        ("Notes", "Closed 3/2021", "", "Transferred to trust"),
        ("Status,Deal", "Active,", "Active,", "Active,Closed"),
        ("Maturity Year", "2041", "2044", "2038"),
        ("Claims Paying Rating", "AA", "", "A+"),
    ],
)
def test_a_harmless_column_is_not_asked_about(column):
    assert policies(with_columns(CLEAN, *column) + "\nTotal,,,4200000") == policies(CLEAN)


@pytest.mark.parametrize(
    ("status", "survivor"), [("Life 1 died", "F,1944-10-19"), ("Life 2 died", "M,1941-03-22")]
)
def test_a_lone_date_of_death_is_that_of_the_insured_whom_the_status_names(status, survivor):
    tape = with_columns(f"{COUPLE},{status}", "Date of Death", "2026-01-19")
    assert policies(tape) == policies(f"Policy,Face,Premium,Sex,DOB\nJ-1,900000,18000,{survivor}")


@pytest.mark.parametrize(
    ("heading", "alive", "dead"),
    [
        ("Date of Death", "", "2026-03-19"),
        ("Insured Status", "Alive", "Dead"),
        ("Female Status", "", "Dead"),
    ],
)
def test_a_woman_alone_keeps_the_columns_that_are_headed_for_neither_sex(heading, alive, dead):
    tape = (
        f"Policy ID,Male DOB,Female DOB,Face Amount,Annual Premium,LE,LE Date,{heading}\n"
        f"A-1,1941-03-22,,1200000,36000,72,2025-02-17,{alive}\n"
        f"B-2,,1944-10-19,600000,24000,90,2025-11-25,{alive}\n"
        f"C-3,,1938-07-30,2400000,96000,48,2025-08-14,{dead}"
    )
    assert policies(tape) == policies(WITHOUT_C)
