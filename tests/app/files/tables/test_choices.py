"""Only mortality is offered, under the names that its file gives it."""

import pytest

from app.shapes.errors import BadInput
from domain.errors import InputError
from tests.support.layouts import AGES, FEMALE, MALE, as_xlsx, rates, read, survivors

FACTORS = {
    "rising to 1": [round(0.4 + 0.006 * x, 3) for x in AGES],
    "falling from 1": [round(1 - 0.004 * x, 3) for x in AGES],
    "falling below 1": [round(0.95 - 0.002 * x, 3) for x in AGES],
    "discount": [1.01**-x for x in AGES],
}
REGIONS = {"Wales": MALE, "England and Wales": rates(1), "Scotland": rates(2)}


def choices(data, **fields):
    with pytest.raises(BadInput) as raised:
        read(data, **fields)
    return raised.value.choices


def side_by_side(columns):
    return [["Age", *columns], *zip(AGES, *columns.values(), strict=True)]


@pytest.mark.parametrize("name", ["K", "Females", "qx factor", "Mortality rate multiplier"])
@pytest.mark.parametrize("factors", FACTORS)
def test_factors_are_not_offered_and_do_not_push_out_real_tables(name, factors):
    rows = side_by_side(
        {"Plan A": survivors(MALE), name: FACTORS[factors], "Plan B": survivors(FEMALE)}
    )
    assert choices(rows) == [{"column": "Plan A"}, {"column": "Plan B"}]


def test_a_few_figures_left_beside_a_table_are_no_second_table():
    rows = [[x, MALE[x], "", *([x + 1, (x + 1) / 900] if x < 8 else [])] for x in AGES]
    assert list(read([["age", "male qx", "", "age"], *rows]).content.rates) == MALE


def test_factors_alone_are_no_table():
    with pytest.raises(InputError) as raised:
        read(side_by_side({"Selection factor": FACTORS["rising to 1"]}))
    assert raised.value.code == "no_table"


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Mortality factor", FEMALE),
        ("With margin", FEMALE),
        ("Before improvement", FEMALE),
        ("Employees", [*FEMALE[:61], *[0] * 40]),
    ],
)
def test_real_rates_are_offered_whatever_else_their_heading_says(name, values):
    assert {"column": name} in choices(side_by_side({"Basic": MALE, name: values}))


def test_a_letter_in_a_table_s_name_gives_its_sex_among_other_words():
    top = ["", "TF 00-02 décès", "", "TF 00-02 vie", "", "TH 00-02 décès", "", "TH 00-02 vie"]
    tables = [FEMALE, rates(-6), MALE, rates(-2)]
    body = zip(AGES, *(column for qx in tables for column in (survivors(qx), qx)), strict=True)
    rows = [top, ["Age", *["Lx", "qx"] * 4], *body]
    offered = choices(rows, sex="male")
    assert [each["column"] for each in offered] == ["TH 00-02 décès", "TH 00-02 vie"]
    assert list(read(rows, **offered[0]).content.rates) == MALE


def sections(titles):
    return {
        f"Table {number}": [*titles(f"Table {number}", region), ["age", "qx"], *enumerate(qx)]
        for number, (region, qx) in enumerate(REGIONS.items(), 1)
    }


@pytest.mark.parametrize(
    "titles",
    [
        lambda number, region: [[f"Life table, {region}"], [number]],
        lambda number, region: [[number], [region], ["Based on registered deaths"]],
        lambda number, region: [[number, region]],
    ],
    ids=["number last", "remark last", "in one row"],
)
@pytest.mark.parametrize("on_sheets", [False, True])
def test_a_table_is_offered_and_found_by_the_region_in_its_title(titles, on_sheets):
    parts = sections(titles)
    data = as_xlsx(parts) if on_sheets else [row for rows in parts.values() for row in rows]
    offered = choices(data)
    assert all(each["table"].endswith(x) for each, x in zip(offered, REGIONS, strict=True))
    for fields in (offered[0], {"table": "wales"}, {"table": "Table 1"}):
        assert list(read(data, **fields).content.rates) == MALE


@pytest.mark.parametrize("places", [["Central Java", "Bali"], ["MX", "US"], ["PY", "LY"]])
def test_a_place_that_reads_like_a_function_is_still_a_place(places):
    tables = dict(zip(places, (MALE, FEMALE), strict=True))
    rows = [["place", "age", "qx"]]
    rows += [[place, age, rate] for place, qx in tables.items() for age, rate in enumerate(qx)]
    with pytest.raises(BadInput) as raised:
        read(rows)
    assert raised.value.choices == [{"table": place} for place in places]
    for place, qx in tables.items():
        assert list(read(rows, table=place).content.rates) == qx


def test_a_second_table_headed_only_by_sex_is_offered_beside_a_qx():
    rows = [["", "Loaded, male", "Basic"], ["Age", "qx", "Male"]]
    rows += zip(range(101), FEMALE, MALE, strict=True)
    with pytest.raises(BadInput) as raised:
        read(rows)
    assert [list(read(rows, **x).content.rates) for x in raised.value.choices] == [FEMALE, MALE]
