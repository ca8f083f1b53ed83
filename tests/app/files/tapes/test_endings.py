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
