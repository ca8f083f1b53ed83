"""Select tables whose columns are headed by duration, by attained age or by age at selection."""

import pytest

from app.files.tables import library
from app.shapes.errors import BadInput
from domain.errors import InputError
from tests.support.layouts import MALE, as_xlsx, codes, rates, read, survivors

HEADING = ["Age x", "Duration 0", "Duration 1", "Durations 2+"]
AGES = range(60, 101)


def select_rates(qx=MALE):
    return {x: (round(qx[x] / 2, 7), round(qx[x + 1] * 0.8, 7)) for x in range(60, 70)}


def by_attained_age(qx=MALE):
    select = select_rates(qx)

    def rate(x, year):
        return select[x - year][year] if x - year in select else ""

    return [[x, rate(x, 0), rate(x, 1), qx[x]] for x in AGES]


def by_age_at_selection():
    return [[x, *select_rates().get(x, ("", "")), MALE[x + 2]] for x in range(58, 99)]


def assert_is_the_table(table, qx=MALE):
    assert (table.content.first_age, list(table.content.rates)) == (60, qx[60:])
    assert table.content.select_rates == select_rates(qx)


@pytest.mark.parametrize(
    "top",
    [
        [["Assurances, two years select: values of q[x-t]+t"], [], HEADING, []],
        [HEADING],
        [["Age", "Duration"], ["", 0, 1, "2+"]],
        [["Attained age", "Year 1", "Year 2", "Years 3 and over"]],
        [["Age", "Dur 1", "Dur 2", "Ultimate"]],
        [HEADING, ["x", "q[x]", "q[x-1]+1", "qx"]],
        [["Age", "qx_dur0", "qx_dur1", "qx_ult"]],
        [["age", "sel0", "sel1", "ult"]],
        [["Age", "Duration 0", "Duration 1", "Duration >= 2"]],
        [["Age x", "Duration 0 q[x]", "Duration 1 q[x-1]+1", "Durations 2+ qx"]],
        [["Age", 0, 1, "2+"]],
        [["Age", 1, 2, "3 and over"]],
        [["Age", "0-1", "1-2", ">1"]],
        [["x", "t=0", "t=1", "t>=2"]],
        [["age", "dur_0", "dur_1", "dur_2_plus"]],
        [["age", "q_select_0", "q_select_1", "q_ultimate"]],
        [["Âge", "Durée 0", "Durée 1", "Durée 2 et plus"]],
        [["Age", "1st year", "2nd year", "3rd year onwards"]],
    ],
)
def test_a_table_by_attained_age_is_one_select_table(top):
    table = read([*top, *by_attained_age()])
    assert_is_the_table(table)
    assert (table.read_as["select_ages"], codes(table)) == ("attained", set())


@pytest.mark.parametrize(
    "top",
    [
        [["Age at entry", *HEADING[1:]]],
        [["Values of q[x]+t"], HEADING],
        [["Issue age", 1, 2, "3+"]],
        [["Age at entry", "1st year", "2nd year", "Ultimate"]],
        [["Usia masuk", "Tahun ke-1", "Tahun ke-2", "Ultimate"]],
        [["x", "q[x]", "q[x]+1", "qx+2"], HEADING],
    ],
)
def test_the_same_headings_by_age_at_selection_are_not_shifted(top):
    assert_is_the_table(read([*top, *by_age_at_selection()]))


def test_where_nothing_says_which_age_a_row_is_for_the_caller_is_told_or_asked():
    rows = by_age_at_selection()
    assert codes(read([HEADING, *rows])) == {"select_ages_assumed"}
    assert_is_the_table(read([HEADING, *rows], select_ages="selection"))
    with pytest.raises(InputError) as raised:
        read([["Age", 1, 2, "Ultimate"], *rows])
    assert raised.value.path == ("select_ages",)


@pytest.mark.parametrize(
    "rows",
    [[["Issue age", *HEADING[1:]], *by_age_at_selection()], [["age", "qx"], *enumerate(MALE)]],
)
def test_select_ages_that_cannot_apply_are_refused(rows):
    with pytest.raises(InputError) as raised:
        read(rows, select_ages="attained")
    assert raised.value.path == ("select_ages",)


def test_bare_numbers_are_durations_only_over_mortality_and_the_caller_is_told():
    [warning] = read([["Age", 0, 1, "2+"], *by_age_at_selection()]).warnings
    assert "read as years since selection" in warning.message
    factors = [["Age", 0, 1, "2+"], *([x, 0.6, 0.8, 1] for x in AGES)]
    table = read([["Age", "qx"], *enumerate(MALE), [], *factors]).content
    assert (list(table.rates), table.select_rates) == (MALE, {})


def select_survivors():
    """By age at selection: l[x], l[x]+1 and l(x+2), worked back from the ultimate survivors."""
    alive, rows = survivors(MALE), []
    for x in range(58, 99):
        row = [x, "", "", alive[x + 2]]
        if x in select_rates():
            first, second = select_rates()[x]
            row[1:3] = alive[x + 2] / (1 - second) / (1 - first), alive[x + 2] / (1 - second)
        rows.append(row)
    return rows


@pytest.mark.parametrize("names", [["l[x]", "l[x]+1", "lx+2"], ["l[x]", "l([x]+1)", "l(x+2)"]])
def test_select_survivors_give_the_rates_that_made_them(names):
    table = read([["x", *names], *select_survivors()]).content
    assert (table.first_age, table.rates[:-1]) == (60, pytest.approx(MALE[60:100]))
    assert table.select_rates == {x: pytest.approx(row) for x, row in select_rates().items()}


def test_select_survivors_that_rise_are_refused():
    rows = select_survivors()
    rows[4][2] = rows[4][1] + 1
    with pytest.raises(InputError, match=r"Row 6: .* can only fall"):
        read([["x", "l[x]", "l[x]+1", "lx+2"], *rows])


def test_select_tables_side_by_side_are_told_apart():
    female = rates(-4)
    body = [a + b[1:] for a, b in zip(by_attained_age(), by_attained_age(female), strict=True)]
    data = as_xlsx({"A": [["", "Males", "", "", "Females"], HEADING + HEADING[1:], *body]})
    with pytest.raises(BadInput) as raised:
        read(data)
    assert raised.value.choices == [{"sex": "male"}, {"sex": "female"}]
    assert_is_the_table(read(data, sex="female"), female)


@pytest.mark.parametrize(
    ("heading", "field", "labels"),
    [("Sex", "sex", ["male", "female"]), ("Class", "table", ["Standard", "Preferred"])],
)
def test_select_tables_stacked_under_a_column_of_labels_are_told_apart(heading, field, labels):
    tables = dict(zip(labels, (MALE, rates(-4)), strict=True))
    rows = [[heading, *HEADING]]
    rows += [[label, *row] for label, qx in tables.items() for row in by_attained_age(qx)]
    with pytest.raises(BadInput) as raised:
        read(rows)
    assert raised.value.choices == [{field: label} for label in labels]
    for label, qx in tables.items():
        assert_is_the_table(read(rows, **{field: label}), qx)


@pytest.mark.parametrize(
    ("names", "column"),
    [
        (["#REF!", 1, "2+"], "B"),
        ([0, "1-4", "Ultimate"], "C"),
        (["q[x]", "q[x 1]+1", "qx"], "C"),
    ],
)
def test_a_select_year_whose_heading_is_not_understood_is_not_dropped(names, column):
    with pytest.raises(InputError, match=f"Column {column} stands among the select years"):
        read([["Age", *names], *by_attained_age()])


def test_durations_that_skip_years_are_not_one_select_table():
    with pytest.raises(BadInput) as raised:
        read([["Age", "Duration 0", "Duration 1", "Durations 5+"], *by_attained_age()])
    assert len(raised.value.choices) == 3


def test_a_lone_column_for_a_later_age_is_read_at_that_age():
    moved = read([["x", "q(x+2)"], *enumerate(MALE[2:])])
    assert (moved.content.first_age, list(moved.content.rates)) == (2, MALE[2:])
    assert codes(moved) == {"ages_assumed"}
    assert read([["Age x+2", "q(x+2)"], *enumerate(MALE)]).content.first_age == 0


def test_one_column_of_a_table_by_attained_age_can_still_be_named():
    table = read([HEADING, *by_attained_age()], column="Durations 2+").content
    assert (list(table.rates), table.select_rates) == (MALE[60:], {})


@pytest.mark.parametrize(("at", "error"), [(3, "NaN"), (3, "#REF!"), (9, "#REF!")])
def test_an_error_among_select_rates_is_not_a_blank_for_the_ultimate_rate_to_fill(at, error):
    rows = by_attained_age()
    rows[at][1] = error
    with pytest.raises(InputError, match=f"Row {at + 2}: '{error}'"):
        read([HEADING, *rows])


def test_a_blank_between_two_select_rates_is_named():
    rows = by_attained_age()
    rows[6][2] = ""
    [warning] = read([HEADING, *rows]).warnings
    assert warning.code == "blank_select_rate"
    assert "year 2 from age 65" in warning.message


def test_am92_has_its_published_select_rates():
    """From the Continuous Mortality Investigation's table of q[x-t]+t."""
    select = library.find("soa:2360").content.select_rates
    assert (select[60], select[90]) == ((0.005774, 0.00868), (0.10399, 0.110052))


def test_am92_is_corrected_as_an_upload_too():
    uploaded = read(library._path(2360).read_bytes()).content
    assert uploaded.select_rates == library.find("soa:2360").content.select_rates
