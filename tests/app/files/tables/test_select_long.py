"""Select tables with a row for each age and duration, and those that call no rates ultimate."""

import random

import pytest

from app.shapes.errors import BadInput
from domain.errors import InputError
from tests.support.layouts import FEMALE, MALE, as_xlsx, codes, read

HEADING = ["issue_age", "duration", "qx"]
ISSUED = range(60, 99)


def path(x, qx=MALE):
    """The rates of a life selected at x, in its two select years and then to the table's end."""
    return [round(qx[x] / 2, 7), round(qx[x + 1] * 0.8, 7), *qx[x + 2 :]]


def long(durations, qx=MALE):
    return [[x, name, path(x, qx)[year]] for x in ISSUED for year, name in enumerate(durations)]


def stacked(duration):
    """The ultimate rates stand below the select ones, by attained age."""
    return [*long([1, 2]), *([x, duration, MALE[x]] for x in range(62, 101))]


def assert_is_the_table(table, qx=MALE):
    assert (table.content.first_age, list(table.content.rates)) == (62, qx[62:])
    assert table.content.select_rates == {x: tuple(path(x, qx)[:2]) for x in ISSUED}


@pytest.mark.parametrize(
    ("heading", "rows", "warned"),
    [
        (HEADING, long([0, 1, "2+"]), set()),
        (["Age at entry", "Policy year", "q"], long([1, 2, "3 and over"]), set()),
        (
            ["IssueAge", "variable", "value"],
            long(["dur_0", "dur_1", "dur_2_plus"]),
            {"function_assumed"},
        ),
        (HEADING, long(["0,0", "1,0", "2+"]), set()),
        (
            [*HEADING, "part", "basis"],
            [[*x, "Ultimate" if x[1] == "2+" else "Select", "ANB"] for x in long([0, 1, "2+"])],
            set(),
        ),
        (HEADING, long([1, 2, 3]), {"ultimate_rates_assumed"}),
        (HEADING, [[x, *each] for x in ISSUED for each in enumerate(path(x), 1)], set()),
        (HEADING, long([1, 2, "Ultimate"]), {"select_ages_assumed"}),
        (HEADING, stacked(""), {"select_ages_assumed"}),
        (HEADING, stacked("NA"), {"select_ages_assumed"}),
        (
            [*HEADING, "attained_age"],
            [
                *([x, year, rate, x + year - 1] for x, year, rate in long([1, 2])),
                *(["", "Ultimate", MALE[x], x] for x in range(62, 101)),
            ],
            set(),
        ),
        (
            ["X", *HEADING, "lx"],
            [[n, *row, 9000 - n] for n, row in enumerate(long([0, 1, "2+"]), 1)],
            set(),
        ),
    ],
)
def test_a_row_for_each_age_and_duration_is_one_select_table_in_any_order(heading, rows, warned):
    by_duration = sorted(rows, key=lambda row: str(row[1]))
    for body in (rows, by_duration, random.Random(1).sample(rows, len(rows))):
        table = read([heading, *body])
        assert_is_the_table(table)
        assert codes(table) == warned


@pytest.mark.parametrize("between", [["Older ages"], ["Older ages", "estimated"], HEADING])
def test_a_note_or_a_new_page_does_not_end_the_table(between):
    rows = long([0, 1, "2+"])
    assert_is_the_table(read([HEADING, *rows[:60], between, *rows[60:]]))


def test_an_age_may_stand_only_beside_its_first_duration():
    rows = [["" if year else x, year, rate] for x, year, rate in long([0, 1, "2+"])]
    assert_is_the_table(read([HEADING, *rows]))


def test_a_triangle_of_whole_paths_shows_its_own_select_period():
    table = read([["Issue age", *range(1, 51)], *([x, *path(x)] for x in ISSUED)])
    assert_is_the_table(table)
    assert codes(table) == set()


def test_the_table_goes_on_to_the_oldest_age_of_any_duration():
    rows = [row for row in long([1, 2, 3]) if row[1] < 3 or row[0] < 80]
    table = read([HEADING, *rows])
    assert list(table.content.rates) == MALE[62:82] + [path(x)[1] for x in range(81, 99)]
    assert codes(table) == {"ultimate_rates_assumed"}


def test_ultimate_rates_that_would_fall_after_selection_are_by_attained_age():
    select = [[x, year, MALE[x + year - 1] * 0.95] for x in range(40, 70) for year in range(1, 6)]
    table = read([HEADING, *select, *([x, "ult", MALE[x]] for x in range(40, 101))]).content
    assert (table.first_age, list(table.rates)) == (40, MALE[40:])


def test_a_plain_age_is_asked_about_and_one_duration_can_still_be_named():
    rows = [["age", "duration", "qx"], *long([0, 1, 2])]
    with pytest.raises(InputError) as raised:
        read(rows)
    assert raised.value.path == ("select_ages",)
    assert_is_the_table(read(rows, select_ages="selection", column="qx"))
    attained = [rows[0], *([x + year, year, rate] for x, year, rate in rows[1:])]
    assert_is_the_table(read(attained))
    assert list(read(attained, table="2").content.rates) == MALE[62:]


def test_sexes_are_told_apart_in_a_column_or_side_by_side():
    male, female = long([0, 1, "2+"]), long([0, 1, "2+"], FEMALE)
    beside = [[*HEADING[:2], "Male", "Female"]]
    beside += [[*his, hers[2]] for his, hers in zip(male, female, strict=True)]
    below = [["sex", *HEADING], *(["M", *x] for x in male), *(["F", *x] for x in female)]
    for data in (below, as_xlsx({"A": beside})):
        with pytest.raises(BadInput) as raised:
            read(data)
        assert raised.value.choices == [{"sex": "male"}, {"sex": "female"}]
        assert_is_the_table(read(data, sex="female"), FEMALE)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ([63, "1-4", 0.01], "Row 12: '1-4' is not one duration"),
        ([63, 0, 0.01], "Row 12: age 63 is given twice"),
        ([63, 1, "#REF!"], "Row 12: '#REF!'"),
        (["6e3", 1, 0.01], "Row 12: '6e3' is not an age"),
        ([63, 5, 0.01], "No row has duration 2"),
        ([63, "", 0.01], "do not have one duration"),
    ],
)
def test_a_faulty_row_is_refused(row, cause):
    rows = long([0, 1, "2+"])
    rows[10] = row
    with pytest.raises(InputError, match=cause):
        read([HEADING, *rows])


def test_attained_ages_must_agree_with_the_durations():
    rows = [[*row, row[0] + row[1]] for row in long([1, 2, 3])]
    with pytest.raises(InputError, match=r"Row 2: .* year 1 at age 61"):
        read([[*HEADING, "age"], *rows])


def test_the_path_of_one_life_is_a_table_by_age():
    rows = [["age", "duration", "qx"], *([x, x - 59, MALE[x]] for x in range(60, 101))]
    table = read(rows).content
    assert (list(table.rates), table.select_rates) == (MALE[60:], {})


@pytest.mark.parametrize(
    ("heading", "fields"),
    [
        (["Issue age", 1, 2, 3], {}),
        (["Age", 0, 1, 2], {"select_ages": "selection"}),
        (["age", "X0", "X1", "X2"], {"select_ages": "selection"}),
        (["Age", "Duration 0", "Duration 1", "Duration 2"], {"select_ages": "selection"}),
    ],
)
def test_the_last_of_numbered_columns_serves_as_ultimate_with_a_warning(heading, fields):
    table = read([heading, *([x, *path(x)[:3]] for x in ISSUED)], **fields)
    assert_is_the_table(table)
    assert codes(table) == {"ultimate_rates_assumed"}


def test_bare_numbers_are_asked_about_and_may_be_separate_tables():
    rows = [["Age", 0, 1, 2], *([x, MALE[x] / 2, MALE[x] * 0.8, MALE[x]] for x in ISSUED)]
    with pytest.raises(InputError, match=r"`select_ages` .* name one in `column`"):
        read(rows)
    assert list(read(rows, column="2").content.rates) == MALE[60:99]
    with pytest.raises(BadInput) as raised:
        read([rows[0], *([x, *rates[::-1]] for x, *rates in rows[1:])])
    assert len(raised.value.choices) == 3


@pytest.mark.parametrize(
    "select",
    [[HEADING, *long([1, 2])], [["Issue age", 1, 2], *([x, *path(x)[:2]] for x in ISSUED)]],
)
def test_a_table_below_select_rates_that_lack_their_ultimate_is_still_offered(select):
    rows = [*select, [], ["age", "qx"], *enumerate(MALE)]
    with pytest.raises(BadInput) as raised:
        read(rows)
    first, second = (read(rows, **choice) for choice in raised.value.choices)
    assert (codes(first), list(second.content.rates)) == ({"ultimate_rates_assumed"}, MALE)
