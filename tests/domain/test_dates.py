from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.dates import (
    add_months,
    after_months,
    age_on,
    exact_months,
    months_elapsed,
    whole_months,
)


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


@pytest.mark.parametrize(
    ("start", "end", "months"),
    [
        (date(2026, 3, 31), date(2026, 4, 30), 1),
        (date(2026, 3, 31), date(2026, 4, 29), 0),
        (date(2025, 8, 30), date(2026, 2, 28), 6),
        (date(2023, 8, 30), date(2024, 2, 28), 5),
        (date(2099, 12, 31), date(2100, 2, 28), 2),
        (date(2026, 4, 30), date(2026, 4, 30), 0),
    ],
)
def test_a_reports_month_is_also_complete_on_its_last_day(start, end, months):
    assert months_elapsed(start, end) == months


@given(st.dates(date(1900, 1, 1), date(2200, 1, 1)), st.integers(1, 400))
def test_months_elapse_on_the_day_that_adding_them_gives(start, months):
    end = add_months(start, months)
    assert [months_elapsed(start, x) for x in (end - timedelta(1), end)] == [months - 1, months]
