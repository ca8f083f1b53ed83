"""What could be read wrongly is refused with its row, or read with a warning."""

import pytest

from app.shapes.errors import BadInput
from domain.errors import InputError
from tests.support.layouts import AGES, FEMALE, MALE, as_csv, as_xlsx, codes, read, survivors

CLEAN = [["age", "qx"], *([age, rate] for age, rate in enumerate(MALE))]
BOTH = [["age", "male", "female"], *map(list, zip(AGES, MALE, FEMALE, strict=True))]


def column(name, values):
    return [["age", name], *enumerate(values)]


def refusal(data, **fields):
    with pytest.raises(InputError) as raised:
        read(data, **fields)
    return raised.value


def test_a_clean_table_has_no_warning():
    table = read(CLEAN)
    assert (list(table.content.rates), table.warnings) == (MALE, ())


@pytest.mark.parametrize(
    "cell", [1.5, 35, -0.01, "", "n/a", "#DIV/0!", "about 0.1", "inf", "1e999"]
)
def test_a_bad_rate_is_refused_with_its_row(cell):
    error = refusal([*CLEAN[:36], [35, cell], *CLEAN[37:]])
    assert error.message.startswith("Row 37: ")


@pytest.mark.parametrize("row", [1, 101])
def test_a_bad_first_or_last_rate_is_not_taken_for_a_heading_or_a_note(row):
    rows = [*CLEAN[:row], [row - 1, "#REF!"], *CLEAN[row + 1 :]]
    assert refusal(rows).message.startswith(f"Row {row + 1}: ")


def test_a_gap_in_the_ages_names_the_row_after_it():
    assert "Row 37: age 36 follows age 34" in refusal(CLEAN[:36] + CLEAN[37:]).message


@pytest.mark.parametrize("age", [34, 53])
def test_an_age_that_is_given_twice_names_both_rows(age):
    error = refusal([*CLEAN[:36], [age, 0.5], *CLEAN[37:]])
    assert f"age {age} is also in row" in error.message


@pytest.mark.parametrize(
    "ages",
    [
        [0, 1, *range(5, 90, 5)],
        ["<1 year", "1-4 years", *(f"{x}-{x + 4} years" for x in range(5, 85, 5)), "85+"],
    ],
)
def test_an_abridged_table_is_refused(ages):
    error = refusal([["Age", "nqx"], *zip(ages, MALE[::5], strict=False)])
    assert (error.code, error.message[:4]) == ("abridged_table", "Row ")


def test_rising_survivors_name_their_row():
    error = refusal(column("lx", [1000, 990, 995, 900]))
    assert error.message.startswith("Row 4: survivors rise from '990' at age 1")


def test_survivors_end_with_the_last_age_at_which_anyone_lives():
    assert read(column("lx", [1000, 900, 450, 0, 0])).content.rates == (0.1, 0.5, 1)
    cut_short = read(column("lx", [1000, 900, 450]))
    assert cut_short.content.rates == (0.1, 0.5, 1)
    assert "last_age_closed" in codes(cut_short)


def test_points_in_survivors_are_thousands_where_fractions_would_rise():
    rows = column("lx", ["100.000", "50.000", "1.000", "500"])
    assert read(as_csv(rows, ";")).content.rates == (0.5, 0.98, 0.5, 1)


def test_central_rates_are_converted_and_never_taken_for_qx():
    table = read(column("mx", [q / (1 - q / 2) for q in MALE]))
    assert table.content.rates == pytest.approx(MALE)
    assert codes(table) == {"central_rates"}


def test_a_mortality_rate_may_be_either_so_the_caller_is_told_and_can_say():
    rows = column("Mortality rate", MALE)
    assert codes(read(rows)) == {"function_assumed"}
    assert read(rows, holds="mx").content.rates[-1] < MALE[-1]


@pytest.mark.parametrize("rates", [MALE, [q / (1 - q / 2) for q in MALE]], ids=["q", "m"])
def test_survivors_beside_a_death_rate_show_which_it_is(rates):
    rows = [["Age", "Death rate", "Survivors"], *zip(AGES, rates, survivors(MALE), strict=True)]
    assert read(rows).content.rates[:-1] == pytest.approx(MALE[:-1])


def test_sexes_coded_1_and_2_are_read_with_a_warning():
    rows = [[code, x, qx[x]] for code, qx in ((1, MALE), (2, FEMALE)) for x in AGES]
    table = read([["sex", "age", "qx"], *rows], sex="female")
    assert (list(table.content.rates), codes(table)) == (FEMALE, {"sex_codes_assumed"})


@pytest.mark.parametrize("name", ["ex", "dx", "Life expectancy", "Force of mortality"])
def test_another_function_is_not_a_table(name):
    assert refusal(column(name, MALE)).code == "no_table"
    assert refusal(column(name, MALE), column=name).path == ("column",)


@pytest.mark.parametrize(
    ("holds", "values"), [("qx", MALE), ("px", [1 - q for q in MALE]), ("lx", survivors(MALE))]
)
def test_a_column_with_no_telling_heading_is_known_by_its_shape(holds, values):
    table = read(column("XY-2000", values))
    assert table.read_as["holds"] == holds
    assert table.content.rates[:-1] == pytest.approx(MALE[:-1])
    assert "function_assumed" in codes(table)


@pytest.mark.parametrize(("per", "name"), [(100, "percent"), (1000, "per_mille")])
def test_an_unstated_scale_is_inferred_with_a_warning(per, name):
    rows = column("qx", [f"{per * q:.4f}" for q in MALE])
    table = read(rows)
    assert (list(table.content.rates), table.read_as["scale"]) == (MALE, name)
    assert codes(table) == {"scale_inferred"}
    assert codes(read(rows, scale=name)) == set()


def test_a_radix_in_the_title_is_not_the_scale_of_the_rates():
    assert list(read([["Life table per 100,000 born alive"], *CLEAN]).content.rates) == MALE


def test_cells_formatted_as_per_cent_are_not_divided_again():
    assert list(read(as_xlsx({"A": column("qx (%)", MALE)})).content.rates) == MALE


@pytest.mark.parametrize(
    "values", [MALE[::-1], [q / 1000 for q in MALE], [*MALE[:50], 10 * MALE[50], *MALE[51:]]]
)
def test_a_curve_that_is_not_like_mortality_gets_a_warning(values):
    assert "implausible_curve" in codes(read(column("qx", values)))


@pytest.mark.parametrize(
    ("field", "value"),
    [("sex", "male"), ("year", 2021), ("sheet", "Two"), ("column", "px"), ("table", "North")],
)
def test_a_field_that_matches_nothing_is_refused(field, value):
    data = as_xlsx({"One": [["Females, 2020"], *CLEAN]})
    assert refusal(data, **{field: value}).path == (field,)


def test_a_sex_that_the_file_does_not_name_is_said_to_be_unchecked():
    assert codes(read(CLEAN, sex="female")) == {"option_not_checked"}


def test_a_broken_table_does_not_make_its_neighbour_the_only_one():
    with pytest.raises(BadInput) as raised:
        read([*BOTH[:36], [35, "oops", FEMALE[35]], *BOTH[37:]])
    assert raised.value.choices == [{"sex": "female"}]
    assert "Row 37" in raised.value.detail


def test_tables_with_nothing_to_tell_them_apart_are_chosen_by_place():
    rows = [["age", "qx", "qx"], *BOTH[1:], *([x, f, m] for x, m, f in BOTH[1:])]
    with pytest.raises(BadInput) as raised:
        read(rows)
    found = [list(read(rows, **choice).content.rates) for choice in raised.value.choices]
    assert found == [MALE, FEMALE, FEMALE, MALE]


def test_blank_ends_shorten_the_table_with_a_warning():
    table = read(column("qx", ["", "", *MALE[2:99], "", ""]))
    assert (table.content.first_age, table.content.last_age) == (2, 98)
    assert codes(table) == {"ages_without_rates"}


@pytest.mark.parametrize("row", [1, 101])
def test_a_first_or_last_row_without_an_age_is_left_out_with_a_warning(row):
    table = read([*CLEAN[:row], ["?", MALE[row - 1]], *CLEAN[row + 1 :]])
    assert (len(table.content.rates), codes(table)) == (100, {"row_without_age"})


def test_survivors_may_start_from_1():
    assert read(column("lx", [1, 0.9, 0.45, 0])).content.rates == (0.1, 0.5, 1)


def test_a_row_number_is_not_an_age():
    assert refusal([["No", "qx"], *enumerate(MALE, 1)]).code == "no_table"


SELECT = {x: (round(MALE[x] / 2, 7), round(MALE[x + 1] * 0.8, 7)) for x in range(60, 70)}


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        (["x", "q[x]", "q[x]+1", "qx+2"], lambda x: [x - 2, *SELECT.get(x - 2, ("", "")), MALE[x]]),
        (
            ["Issue age", 1, 2, "Ult.", "Att. age"],
            lambda x: [x - 2, *SELECT[x - 2], MALE[x], x] if x < 72 else ["", "", "", MALE[x], x],
        ),
        (
            ["Age", "q[x]", "q[x-1]+1", "qx"],
            lambda x: [
                x - 2,
                SELECT.get(x - 2, [""])[0],
                SELECT.get(x - 3, ["", ""])[1],
                MALE[x - 2] if x > 63 else "",
            ],
        ),
    ],
)
def test_select_rates_across_the_page_keep_their_ages(heading, row):
    table = read([heading, *map(row, range(62, 101))]).content
    assert (table.first_age, list(table.rates[:30])) == (62, MALE[62:92])
    assert table.select_rates == SELECT
