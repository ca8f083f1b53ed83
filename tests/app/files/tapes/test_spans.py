"""Premiums under dates a year, half-year or quarter apart are spread, or are asked about."""

import pytest

from tests.support.tapes import answered, dues

LIFE, HIM = "Policy ID,Sex,DOB,Face", "A,M,1941-03-22,900000"


def tape(*headings):
    amounts = (str(1200 * number) for number in range(1, len(headings) + 1))
    return f"{LIFE},{','.join(headings)}\n{HIM},{','.join(amounts)}"


def listed_premiums(text, form=None):
    return dues(text, form)["A"]


def monthly(*runs):
    """From the valuation date, 15 June: so many months at each amount."""
    return dict(enumerate(amount for months, amount in runs for _ in range(months)))


CALENDAR_YEARS = monthly((7, 100), (12, 200))
QUARTERS = monthly((1, 400), (3, 800), (3, 1200))


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (["Premium year ending 2026-12-31", "Premium year ending 2027-12-31"], CALENDAR_YEARS),
        (["Premium YE Jun-26", "Premium YE Jun-27"], monthly((1, 100), (12, 200))),
        (
            ["Premium Jun 2026 - May 2027", "Premium Jun 2027 - May 2028"],
            monthly((12, 100), (12, 200)),
        ),
        (["Q2 2026", "Q3 2026", "Q4 2026"], QUARTERS),
        (["H1 2026", "H2 2026"], monthly((1, 200), (6, 400))),
        (["Due 2026-07-15", "Due 2027-07-15"], {1: 1200, 13: 2400}),
        (["premium_2026_07", "premium_2027_07"], {1: 1200, 13: 2400}),
        (["2026-07", "2026-08"], {1: 1200, 2: 2400}),
    ],
)
def test_headings_that_say_what_they_cover_are_read(headings, expected):
    assert listed_premiums(tape(*headings)) == expected


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        (["2026-12-31", "2027-12-31"], CALENDAR_YEARS),
        (["2026-01-01", "2027-01-01"], CALENDAR_YEARS),
        (["2026-06-15", "2027-06-15"], monthly((12, 100), (12, 200))),
        (["2026-06-30", "2026-09-30", "2026-12-31"], QUARTERS),
        (
            ["2026-06", "2026-07", "2026-10", "2027-01"],
            monthly((1, 1200), (3, 800), (3, 1200), (3, 1600)),
        ),
    ],
)
def test_bare_dates_are_asked_about_with_the_likeliest_answer_first(headings, expected):
    text = tape(*headings)
    assert listed_premiums(text, answered(text, "ambiguous_column")) == expected
    once = listed_premiums(text, answered(text, "ambiguous_column", 2))
    assert set(once.values()) <= {1200, 2400, 3600, 4800}


def test_a_tape_in_the_documented_columns_means_due_dates():
    text = tape("2026-07", "2027-07").replace("Face", "death_benefit")
    assert listed_premiums(text) == {1: 1200, 13: 2400}


def test_the_rows_of_a_sheet_may_be_years_too():
    def book(heading):
        rows = f"Policy ID,{heading},Premium\nA,2026-12-31,1200\nA,2027-12-31,2400"
        return {"Tape": f"{LIFE}\n{HIM}", "Premiums": rows}

    assert listed_premiums(book("Year ending")) == CALENDAR_YEARS
    bare = book("Date")
    assert listed_premiums(bare, answered(bare, "ambiguous_column")) == CALENDAR_YEARS
    once = listed_premiums(bare, answered(bare, "ambiguous_column", 1))
    assert list(once.values()) == [1200, 2400]
