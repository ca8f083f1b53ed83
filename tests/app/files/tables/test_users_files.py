"""Tables as students, actuaries and their programs save them, with made-up rates."""

import pytest

from tests.support.layouts import AGES, FEMALE, MALE, codes, read, survivors


def table(headings, *columns):
    return [headings, *map(list, zip(AGES, *columns, strict=False))]


@pytest.mark.parametrize("quote", ['"', ""])
@pytest.mark.parametrize("separator", [" ", "\t", ","])
def test_row_names_without_a_heading_do_not_shift_the_headings(quote, separator):
    rows = [[f"{quote}{name}{quote}" for name in ("age", "qx")]]
    rows += [[f"{quote}{age + 1}{quote}", str(age), str(MALE[age])] for age in AGES]
    content = read("\n".join(map(separator.join, rows)).encode()).content
    assert (content.first_age, list(content.rates)) == (0, MALE)


def test_a_last_column_without_a_heading_is_no_sign_of_row_names():
    rows = [["age", "qx"], *([age, MALE[age], "final"] for age in AGES[1:])]
    assert list(read(rows).content.rates) == MALE[1:]


def test_a_percentage_in_a_name_is_no_scale():
    assert list(read(table(["age", "qx 80%"], MALE[:45])).content.rates) == MALE[:45]


@pytest.mark.parametrize(
    ("headings", "fields"),
    [
        (["x", "l(x)", "q(x)"], {"column": "qx"}),
        (["x", "AT-2000M", "AT-2000F"], {"column": "AT-2000", "sex": "female"}),
        (["Age", "TH 00-02", "TF 00-02"], {"sex": "female"}),
        (["Età", "Maschi", "Femmine"], {"sex": "female"}),
        (["Age", "m.e.(qx)", "qx"], {}),
    ],
)
def test_a_column_is_found_by_its_function_or_its_sex(headings, fields):
    assert list(read(table(headings, MALE, FEMALE), **fields).content.rates) == FEMALE


def test_a_region_code_that_starts_like_a_year_is_no_year():
    rows = [["geo", "code", "age", "qx"]]
    for region, code, rates in (("North", "2016A000235", MALE), ("South", "2021A000224", FEMALE)):
        rows += [[region, code, age, rates[age]] for age in AGES]
    found = read(rows, table="South")
    assert (list(found.content.rates), found.read_as["year"]) == (FEMALE, None)


def test_a_title_for_the_total_is_unisex():
    rows = [["Atlantis, Life tables (period 1x1), Total"], *table(["age", "qx"], MALE)]
    assert read(rows).read_as["sex"] == "unisex"


def test_a_generation_starts_at_its_first_age_with_survivors():
    alive = [0] * 46 + survivors(MALE[46:])
    found = read(table(["age", "1950"], alive))
    assert (found.content.first_age, found.content.rates[0]) == (46, pytest.approx(MALE[46]))
    assert "ages_without_rates" in codes(found)


def test_rates_filled_up_with_zeros_get_a_warning():
    assert "implausible_curve" in codes(read(table(["age", "qx"], MALE[:91] + [0] * 10)))
