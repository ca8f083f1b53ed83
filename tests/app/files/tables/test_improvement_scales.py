"""Scales of mortality improvement are read as scales, and mortality never is."""

import math
import re

import numpy as np
import pytest

from app.files.tables import library
from app.tables.presenters import table_csv
from domain.errors import InputError
from domain.mortality.improvement import ImprovementScale
from tests.support.layouts import AGES, MALE, as_xlsx, codes, rates, read
from tests.support.workbooks import Formatted, xlsx

YEARS, OLD = range(2018, 2024), range(20, 111)
SCALE = [
    [round((0.008 + 0.012 * math.sin(x / 9 + year)) * min(1, (110 - x) / 25), 4) for year in YEARS]
    for x in OLD
]
BY_AGE = [round(0.015 * min(1, (100 - x) / 30), 3) for x in AGES]


def wide(*titles, cell=lambda rate: rate):
    ages = ["<= 20", *OLD[1:]]
    body = [[x, *map(cell, row)] for x, row in zip(ages, SCALE, strict=True)]
    return [*([title] for title in titles), ["", *YEARS[:-1], "2023+"], *body]


LAYOUTS = {
    "titled": wide("Scale MP-2020, Males"),
    "named by its sheet": as_xlsx({"MP-2020": wide()}),
    "per cent cells": xlsx(wide("Improvement (%)", cell=lambda x: Formatted(x, "0.00%"))),
    "per cent in the title": wide("Improvement (%)", cell=lambda x: round(100 * x, 2)),
    "long": [
        ["Mortality improvement"],
        ["Age", "Year", "Rate"],
        *([x, year, SCALE[x - 20][year - 2018]] for year in YEARS for x in OLD),
    ],
    "ages across": [
        ["Improvement rates"],
        ["Year", *OLD],
        *([year, *(row[at] for row in SCALE)] for at, year in enumerate(YEARS)),
    ],
}


def assert_is_the_scale(table):
    assert (table.content.first_age, table.content.first_year) == (20, 2018)
    assert table.content.rates.tolist() == SCALE


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_scale_by_age_and_year_is_one_scale(name):
    table = read(LAYOUTS[name])
    assert_is_the_scale(table)
    assert (table.read_as["holds"], codes(table)) == ("improvement", set())


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (wide(), "function_assumed"),
        (wide("Male rates (%)", cell=lambda x: round(100 * x, 2)), "function_assumed"),
        (wide("Scale MP-2020", cell=lambda x: round(100 * x, 2)), "scale_inferred"),
    ],
)
def test_what_only_the_figures_show_is_read_with_a_warning(rows, code):
    table = read(rows)
    assert_is_the_scale(table)
    assert codes(table) == {code}


def test_a_garbled_year_is_refused_and_one_with_a_point_is_read():
    title, years, *body = LAYOUTS["titled"]
    assert_is_the_scale(read([title, ["", *(f"{year}.0" for year in YEARS)], *body]))
    with pytest.raises(InputError, match="'#REF!' is not a year"):
        read([title, [*years[:-1], "#REF!"], *body])


@pytest.mark.parametrize("blank", ["", "-", "to come"])
@pytest.mark.parametrize(("at", "heading"), [(1, "2018"), (-1, "2023+")])
def test_an_empty_first_or_last_year_is_refused_and_the_cure_works(at, heading, blank):
    title, *rows = wide("Scale MP-2020")
    for row in rows[1:]:
        row[at] = blank
    for layout in (rows, list(zip(*rows, strict=True))):
        with pytest.raises(InputError, match=re.escape(f"no rates under the heading '{heading}'")):
            read([title, *layout])
    for row in rows:
        del row[at]
    assert read([title, *rows]).content.rates.shape == (len(OLD), len(YEARS) - 1)


def test_a_year_that_one_sex_lacks_is_refused_for_that_sex_alone():
    top = [
        ["Scale MP-2020"],
        ["", *(cell for year in YEARS for cell in (year, ""))],
        ["Age", *["Male", "Female"] * len(YEARS)],
    ]
    body = [[x, *np.repeat(row, 2)[:-1], ""] for x, row in zip(OLD, SCALE, strict=True)]
    assert_is_the_scale(read(top + body, sex="male"))
    with pytest.raises(InputError, match="no rates under the heading '2023'"):
        read(top + body, sex="female")


@pytest.mark.parametrize(
    "years",
    [
        [f"01/01/{year}" for year in YEARS],
        [f"{year}-01-01" for year in YEARS],
        [f"{year - 1}-{year}" for year in YEARS],
        [f"{year - 1}/{year % 100}" for year in YEARS],
        [*YEARS[:-1], "2023 & later"],
        [*YEARS[:-1], "2023 onwards"],
    ],
)
def test_a_scale_s_years_may_be_dates_or_steps_from_one_year_to_the_next(years):
    title, _, *body = wide("Mortality improvements, 2019 model")
    assert_is_the_scale(read([title, ["Age", *years], *body]))


def test_one_year_of_a_scale_is_never_mortality():
    table = read(LAYOUTS["titled"], year=2020)
    assert_is_the_scale(table)
    assert "all its years" in table.warnings[0].message
    with pytest.raises(InputError, match="improvement scale"):
        read(LAYOUTS["titled"], holds="qx")


def test_rates_that_were_projected_with_a_scale_are_mortality():
    body = zip(AGES, MALE, rates(-1), strict=True)
    rows = [["Projected with improvement Scale MP-2020"], ["Age", 2020, 2021], *body]
    assert list(read(rows, year=2020).content.rates) == MALE


def test_a_scale_beside_its_table_is_read_only_when_asked_for():
    rows = [["Age", "Male", "Scale AA"], *zip(AGES, MALE, BY_AGE, strict=True)]
    assert list(read(rows).content.rates) == MALE
    for fields in ({"column": "Scale AA"}, {"holds": "improvement"}):
        assert read(rows, **fields).content.rates[:, 0].tolist() == BY_AGE


def test_a_scale_that_no_word_names_is_read_when_the_caller_says_so():
    rows = [["Age", "Male", "Female"], *zip(AGES, BY_AGE, BY_AGE, strict=True)]
    with pytest.raises(InputError, match="set `holds` to `improvement`"):
        read(rows, sex="male")
    assert read(rows, sex="male", holds="improvement").content.rates[:, 0].tolist() == BY_AGE


@pytest.mark.parametrize(
    "title",
    ["Annual reduction in mortality", "Taux d'amélioration", "Faktor perbaikan mortalita"],
)
def test_a_scale_is_known_by_other_publishers_words(title):
    assert read([[title], ["Age", "Male"], *enumerate(BY_AGE)]).content.rates.shape == (101, 1)
    assert list(read([[title], ["Age", "Male"], *enumerate(MALE)]).content.rates) == MALE


@pytest.mark.parametrize(
    ("rows", "field"),
    [
        ([row[:2] + row[3:] for row in wide("Scale MP-2020")], "file"),
        (wide("Improvement factors", cell=lambda x: 1 - abs(x)), "scale"),
        (wide("Improvement", cell=lambda x: -abs(x)), "holds"),
    ],
    ids=["a year is missing", "factors near 1", "the other sign"],
)
def test_a_scale_that_could_be_misread_is_refused(rows, field):
    with pytest.raises(InputError) as raised:
        read(rows)
    assert raised.value.path == (field,)


@pytest.mark.parametrize("table_id", ["soa:2583", "soa:3135"])
def test_a_downloaded_scale_reads_back_the_same(table_id):
    record = library.find(table_id)
    again = read(table_csv(record).encode()).content
    assert isinstance(again, ImprovementScale)
    assert again.first_year == record.content.first_year
    assert np.array_equal(again.rates, record.content.rates)
