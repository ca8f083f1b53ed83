from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.dates import after_months, age_on, exact_months, whole_months


@pytest.mark.parametrize(
    ("day", "nearest", "last"),
    [
        (date(2025, 2, 9), 80, 79),
        (date(2025, 2, 10), 80, 80),
        (date(2025, 8, 9), 80, 80),
        (date(2025, 8, 10), 81, 80),
    ],
)
def test_age_turns_on_the_birthday_or_six_months_before(day, nearest, last):
    born = date(1945, 2, 10)
    assert (age_on(day, born, "nearest"), age_on(day, born, "last")) == (nearest, last)


def test_a_month_is_whole_only_once_its_day_is_reached():
    assert whole_months(date(2024, 5, 20), date(2026, 6, 15)) == 24
    assert whole_months(date(2024, 5, 20), date(2026, 6, 20)) == 25


@given(st.dates(date(2000, 1, 1), date(2040, 1, 1)), st.integers(0, 20_000))
def test_exact_months_lead_back_to_the_day(start, days):
    end = start + timedelta(days)
    assert after_months(start, exact_months(start, end)) == end
