"""The two insureds of one policy, on rows that do not share an id, never count as two policies."""

import pytest

from domain.errors import InputError
from tests.support.tapes import answered, policies, shown, with_columns

HEADINGS = "Policy ID,Sex,DOB,Face,Annual Premium,Product"
HIM, HER, OTHER = "M,1941-03-22", "F,1944-10-19", "F,1940-01-25,500000,15000,UL"


def tape(ids, second="900000,18000", product="UL", spouse=HER):
    rows = [f"{HIM},900000,18000,{product}", f"{spouse},{second},{product}", OTHER]
    return "\n".join([HEADINGS, *map(",".join, zip(ids.split("|"), rows, strict=True))])


def lives(text, form=None):
    return [(x["death_benefit"], len(x["insureds"])) for x in policies(text, form)]


JOINED, APART = [(900000, 2), (500000, 1)], [(900000, 1), (900000, 1), (500000, 1)]


@pytest.mark.parametrize(
    "text",
    [
        *map(tape, ["101a|101b|102", "LS107|LS107-2|LS108", "107(M)|107(F)|108"]),
        tape("A-1|A-2|B-1", second=","),
        tape("A-1|A-2|B-1", product="Survivorship UL"),
    ],
)
def test_a_pair_that_the_tape_bears_out_is_one_policy(text):
    assert lives(text) == JOINED


@pytest.mark.parametrize("life", [HIM, HER])
def test_a_fault_in_one_row_leaves_no_spouse_priced_alone(life):
    read = shown(tape("101a|101b|102").replace(f"{life},900000", f"{life},#REF!"))
    assert [x["policy_id"] for x in read["policies"]] == ["102"]
    assert read["totals"]["rejected"] == 1


def test_the_rows_of_a_pair_need_not_be_neighbours():
    headings, first, second, other = tape("101a|101b|102").split("\n")
    assert lives("\n".join([headings, first, other, second])) == JOINED


@pytest.mark.parametrize(
    "text",
    [
        tape("101a|101b|102", spouse="M,1944-10-19"),
        tape("1|2|3", product="Joint"),
        tape("||", product="Second-to-die"),
    ],
)
def test_a_pair_in_doubt_is_asked_about(text):
    assert lives(text, answered(text, "ambiguous_rows")) == JOINED
    assert lives(text, answered(text, "ambiguous_rows", 1)) == APART


@pytest.mark.parametrize(
    "text",
    [
        tape("P-1|P-2|P-3"),
        tape("2024-1|2024-2|2024-3"),
        tape("101|102|103"),
        tape("101a|101b|102", spouse=HIM),
        tape("101a|101b|102", second="900000,21000"),
    ],
)
def test_other_rows_with_the_same_face_are_policies_of_their_own(text):
    assert lives(text) == APART


@pytest.mark.parametrize(
    "text",
    [
        *map(tape, ["A-1|A-2|B-1", "P1a|P1b|P2a", "2026-1|2026-2|2025-1"]),
        tape("101a|101b|102").replace("Face", "death_benefit"),
    ],
)
def test_equal_amounts_on_what_may_be_a_trial_tape_get_only_a_warning(text):
    assert lives(text) == APART
    assert "rows_may_be_joint" in [x["code"] for x in shown(text)["warnings"]]
    assert lives(text, {"statuses": {"paired rows": "joint"}}) == JOINED


def test_a_column_that_counts_the_rows_joins_none():
    text = tape("P1|P2|").rpartition("\n")[0]
    assert lives(with_columns(text, "seq", "1", "2")) == APART[:2]


def test_male_and_female_are_ids_where_no_id_has_a_number():
    assert lives(tape("male|female|older")) == APART


@pytest.mark.parametrize("statuses", [{"paired rows": "dead"}, {"Pending": "joint"}])
def test_joint_is_said_of_pairs_alone(statuses):
    with pytest.raises(InputError, match="cannot be said of this"):
        shown(tape("1|2|3"), {"statuses": statuses})
