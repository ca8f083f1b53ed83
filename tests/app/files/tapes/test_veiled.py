"""A policy that a workbook hides or strikes through is never priced in silence."""

from tests.support.tapes import CLEAN, HEADINGS, A, C, answered, policies, shown, with_columns
from tests.support.workbooks import Hidden, Struck, xlsx


def book(text=CLEAN, struck=(), **hidden):
    rows = [line.split(",") for line in text.split("\n")]
    for row, column in struck:
        rows[row][column] = Struck(rows[row][column])
    return xlsx(rows, hidden=Hidden(**hidden))


def test_a_hidden_row_is_asked_about():
    tape = book(rows=(2,))
    assert policies(tape, answered(tape, "unknown_status")) == policies(f"{HEADINGS}\n{A}\n{C}")
    assert policies(tape, {"statuses": {"hidden rows": "in_force"}}) == policies(CLEAN)


def test_a_struck_insured_may_have_died_and_left_a_survivor():
    survivor = A.replace("M,1941", "F,1945")
    tape = book(f"{HEADINGS}\n{A}\n{survivor}", struck=[(1, 2)])
    form = answered(tape, "unknown_status", 2)
    assert policies(tape, form) == policies(f"{HEADINGS}\n{survivor}")


def test_a_row_that_says_it_has_ended_needs_no_question():
    text = with_columns(CLEAN, "Status", "Active", "Lapsed", "Active")
    assert policies(book(text, struck=[(2, 0)], rows=(2,))) == policies(text)


def test_other_figures_that_are_read_unseen_are_named():
    [warning] = shown(book(struck=[(3, 5)], columns=(4,)))["warnings"]
    assert warning["code"] == "hidden_cells_read"
    assert "hidden column E, struck-through cell F4." in warning["message"]
