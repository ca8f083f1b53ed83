"""Numbers, dates, sexes and scales, as people write them."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.files.grid.cells import clean, column_letters
from app.files.grid.dates import date_order, read_date
from app.files.grid.numbers import decimal_mark, divided, is_number, read_number
from app.files.grid.words import normalised, sex_of, stated_scale
from domain.errors import InputError


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "0,00395": 0.00395, "1.234,5": 1234.5, "1,234.5": 1234.5, "1 234,5": 1234.5,
        "1'234.50": 1234.5, "1.000.000": 1e6, "12,50,000": 1.25e6, "3.50 %": 0.035,
        "1,125%": 0.01125, "1,1‰": 0.0011, "$1,250,000": 1.25e6, "Rp 1.500.000,-": 1.5e6,
        "12,5 €": 12.5, "(0.5)": -0.5, "0.5-": -0.5, "\u22120.5": -0.5, "5,24E-03": 0.00524,
        ".5": 0.5, "\uff11\uff12": 12, "0.000 53": 0.00053, "1\u00a0000\u200b": 1000,
    }.items(),
)  # fmt: skip
def test_a_number_is_read_however_it_is_written(text, value):
    assert read_number(clean(text)) == value


@pytest.mark.parametrize(
    "text",
    ["", "nan", "inf", "1e999", "1,23,4", "1.2.3", "1 2", "--1", "(1", "1_000", "0.5²", "12k"],
)
def test_anything_else_is_not_a_number(text):
    assert not is_number(clean(text))


def test_a_doubtful_number_is_settled_by_its_column_or_refused():
    assert read_number("1,234", decimal_mark(["1,234", "0,5"])) == 1.234
    assert read_number("1,234", decimal_mark(["1,234", "1,000,000"])) == 1234
    with pytest.raises(InputError, match="Set `decimal`"):
        read_number("1,234", decimal_mark(["1,234", "17"]))


@given(st.decimals(-(10**9), 10**9, places=4), st.sampled_from(["", " ", "'", "."]))
def test_any_number_with_a_decimal_comma_reads_back(number, thousands):
    text = f"{number:,f}".replace(",", "_").replace(".", ",").replace("_", thousands)
    assert read_number(text) == float(number)


def test_dividing_by_a_scale_adds_no_rounding_error():
    assert divided(1.1, 100) == 0.011 != 1.1 / 100


@pytest.mark.parametrize(
    "cell",
    [
        "2022-05-24", "2022/5/24", "20220524", "2022-05-24T10:00:00Z", "24/05/2022", "5/24/22",
        "24.05.2022", "24 Mei 2022", "24. Mai 2022", "24 de mayo de 2022", "24-May-22",
        "May 24th, 2022", "Tuesday, 24 May 2022", "24MAY2022", 44705.0, "44705", date(2022, 5, 24),
    ],
)  # fmt: skip
def test_a_date_is_read_in_any_local_spelling(cell):
    assert read_date(cell) == date(2022, 5, 24)


@pytest.mark.parametrize(
    "cell", ["2016-04", "2016M04", "04/2016", 201604.0, "avr. 2016", "Apr-16", "2016 Q2", "T2 2016"]
)
def test_a_month_or_quarter_is_a_date_only_where_periods_are_wanted(cell):
    assert read_date(cell, periods=True) == date(2016, 4, 1)
    with pytest.raises(InputError, match="is not a date"):
        read_date(cell)


def test_day_and_month_are_settled_by_the_column_or_asked_for():
    assert read_date("01/02/2024", date_order(["01/02/2024", "13/02/2024"])) == date(2024, 2, 1)
    assert read_date("01/02/2024", date_order(["01/02/2024", "02/13/2024"])) == date(2024, 1, 2)
    with pytest.raises(InputError, match="Set `date_order`"):
        read_date("01/02/2024", date_order(["01/02/2024", "03/02/2024"]))


def test_a_year_of_two_digits_is_not_after_the_latest():
    assert read_date("24-May-48", latest_year=2026).year == 1948
    assert read_date("24-May-48", latest_year=2100).year == 2048


@given(st.text("0123456789 -/.,:+%eTQMMay()²٣", max_size=14))
def test_no_text_makes_the_readers_fail_in_another_way(text):
    for reader in (read_number, lambda cell: read_date(cell, periods=True)):
        try:
            value = reader(text)
        except InputError:
            continue
        assert isinstance(value, float | date)


def test_headings_lose_their_case_accents_and_punctuation():
    assert {normalised(x) for x in ("Date_of Birth", "dateOfBirth", "DATE-ÖF-BIRTH.")} == {
        "date of birth"
    }


def test_a_letter_for_a_sex_depends_on_its_counterpart():
    assert (sex_of("M"), sex_of("M", frozenset("hm"))) == ("male", "female")
    assert (sex_of("P", frozenset("lp")), sex_of("P", frozenset("pw"))) == ("female", "male")
    assert (sex_of("Women"), sex_of("Mannen en vrouwen"), sex_of("x")) == ("female", "unisex", None)


@pytest.mark.parametrize(
    ("text", "per"),
    [
        ("qx", None),
        ("rate_percent", 100),
        ("Por Mil", 1000),
        ("1,000 qx", 1000),
        ("pour 100 000", 10**5),
    ],
)
def test_a_heading_may_state_a_scale(text, per):
    assert stated_scale(text) == per


def test_columns_are_lettered_as_in_a_spreadsheet():
    assert list(map(column_letters, (0, 25, 26, 701, 702))) == ["A", "Z", "AA", "ZZ", "AAA"]
