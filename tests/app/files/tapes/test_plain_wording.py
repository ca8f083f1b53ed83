"""Wordings that leave a person in no doubt are read, and their doubtful neighbours are not."""

import pytest

from tests.support.tapes import CLEAN, answered, policies, shown, with_columns

SMALL = CLEAN.replace("000,", ",")
MONTHLY = CLEAN.replace("36000", "3000").replace("24000,", "2000,").replace("96000", "8000")
BY_MONTH = MONTHLY.replace("Annual Premium", "Monthly Premium")
LIFE = "Policy ID,Sex,DOB,Face"
HIM = "A,M,1941-03-22,900000"
BY_YEAR = f"{LIFE},Premium 2026,Premium 2027,Premium 2028\n{HIM},12000,24000,36000"


def codes(tape, part):
    return [each["code"] for each in shown(tape)[part]]


def premiums(amounts):
    rows = (f'{n},M,1941-03-22,900000,"{x}"' for n, x in enumerate(amounts, 1))
    return "\n".join([f"{LIFE},Premium", *rows])


@pytest.mark.parametrize("title", ["(M$ = thousands)", "$M means thousands", "M$: 000s"])
def test_a_key_may_say_that_m_is_thousands(title):
    assert policies(f"{title}\n{SMALL}") == policies(CLEAN)


@pytest.mark.parametrize("title", ["Amounts in M$", "All figures in $M"])
def test_an_m_in_a_title_over_large_figures_is_asked_about(title):
    assert codes(f"{title}\n{SMALL}", "questions") == ["ambiguous_unit"]


@pytest.mark.parametrize("heading", ["2026 (Jun-Dec)", "Premium June to December 2026"])
def test_part_of_a_year_is_spread_over_its_own_months(heading):
    assert policies(f"{LIFE},{heading},2027,2028\n{HIM},7000,24000,36000") == policies(BY_YEAR)


def test_a_monthly_premium_for_part_of_a_year_is_paid_each_month():
    headings = ",".join(f"Monthly Premium {x}" for x in ("2026 (Jun-Dec)", 2027, 2028))
    assert policies(f"{LIFE},{headings}\n{HIM},1000,2000,3000") == policies(BY_YEAR)


@pytest.mark.parametrize(
    ("heading", "code"),
    [("Rest of 2026", "ambiguous_column"), ("Premium 2026 (stub)", "unread_column")],
)
def test_the_rest_of_a_year_in_other_words_has_a_cure(heading, code):
    tape = f"{LIFE},{heading},2027,2028\n{HIM},7000,24000,36000"
    assert policies(tape, answered(tape, code)) == policies(BY_YEAR)


@pytest.mark.parametrize("heading", ["Monthly Payment", "Premium Paid Monthly"])
def test_a_regular_payment_is_the_premium(heading):
    assert policies(MONTHLY.replace("Annual Premium", heading)) == policies(BY_MONTH)


@pytest.mark.parametrize("heading", ["Total Premium", "Premium Paid", "Monthly Loan Payment"])
def test_other_payments_are_not(heading):
    assert codes(MONTHLY.replace("Annual Premium", heading), "questions")


@pytest.mark.parametrize("period", ["/mo", " per month", " monthly"])
def test_cells_may_name_the_period(period):
    plain = premiums([4000, 2500]).replace("Premium", "Monthly Premium")
    assert policies(premiums([f"$4,000{period}", f"$2,500{period}"])) == policies(plain)


def test_dollars_by_the_month_need_no_decimal_mark_in_a_workbook():
    rows = [[*LIFE.split(","), "Premium"], ["1", *HIM.split(",")[1:], "$4,000/mo"]]
    assert policies({"Tape": rows}) == policies(premiums(["4000/mo"]))


def test_cells_with_different_periods_each_set_their_own():
    read = policies(premiums(["$4,000/mo", "$30,000/yr"]))
    assert [(x["annual_premium"], x["frequency"]) for x in read] == [(48000, 12), (30000, 1)]


def test_an_underwriters_name_alone_heads_months_and_not_ratings():
    tape = f"{LIFE},Annual Premium,AVS\n{HIM},18000,"
    assert policies(f"{tape}84") == policies(f"{tape.replace('AVS', 'AVS LE')}84")
    for rating in ("225", "2.25", "90%"):
        assert codes(tape + rating, "questions") == ["unread_column"]


@pytest.mark.parametrize(
    "tape",
    [
        CLEAN.replace(",90,", ",7y 6m,"),
        with_columns(CLEAN, "Mortality", *["2015 VBT"] * 3),
        with_columns(CLEAN, "Status", "In force", "Inforce - paid to 9/26", "Active"),
    ],
)
def test_plain_cells_are_read(tape):
    assert tape != CLEAN
    assert policies(tape) == policies(CLEAN)
