"""Headings of several rows are given to the columns that they stand over."""

from app.files.grid.cells import Merge, Row
from app.files.grid.headings import stack_headings


def numbered(*rows):
    return [Row(number, list(cells)) for number, cells in enumerate(rows, 1)]


def test_a_group_heading_reaches_to_the_next_and_a_lone_text_is_a_title():
    above = numbered(["Fund I"], ["", "First", "", "Second"], ["Id", "Sex", "Age", "Born", "Face"])
    stack = stack_headings(above, range(5))
    assert stack.titles == ["Fund I"]
    assert [stack.names[at] for at in (0, 2, 4)] == [["Id"], ["Age", "First"], ["Face", "Second"]]
    assert [stack.own[at] for at in (1, 2)] == [["Sex", "First"], ["Age"]]


def test_a_heading_in_the_middle_of_a_repeating_group_heads_all_of_it():
    above = numbered(["", "", "Men", "", "Women"], ["Age", "qx", "lx", "qx", "lx"])
    names = stack_headings(above, range(1, 5), key_column=0).names
    assert [names[at][1] for at in range(1, 5)] == ["Men", "Men", "Women", "Women"]


def test_a_merged_heading_reaches_exactly_as_far_as_its_cells():
    above = numbered(["Fund I"], ["", "Insured"], ["Id", "Sex", "Age", "Face"])
    merged = [Merge(range(1, 2), range(4)), Merge(range(2, 3), range(1, 3))]
    stack = stack_headings(above, range(4), merged=merged)
    assert list(stack.names.values()) == [["Id"], ["Sex", "Insured"], ["Age", "Insured"], ["Face"]]
    assert stack.titles == ["Fund I"]
