"""Totals and notes among the rows; reports, and columns that are not understood."""

import pytest

from domain.errors import InputError
from tests.support.replies import warning_codes
from tests.support.tapes import CLEAN, HEADINGS, A, B, C, answered, policies, shown, with_columns

ONE_TABLE = {"mortality": {"table": "soa:3265"}}
AGES = """Policy,Age,Face,Premium,LE
A-1,85,1200000,36000,72
B-2,82,600000,24000,90
C-3,88,2400000,96000,48"""
LIVES = "\n".join(line.rsplit(",", 2)[0] for line in CLEAN.split("\n"))
TWO = ["72,2025-02-17,80,2026-01-20", "90,2025-11-25,,", "48,2025-08-14,55,2024-12-13"]


@pytest.mark.parametrize(
    "tape",
    [
        f"{CLEAN}\nTotal,,,4200000,156000,70,",
        f"{CLEAN}\nPortfolio total (3 policies),,1941-04-04,4200000,156000,70,",
        f"{CLEAN}\n,,TOTALS:,4200000,156000\nWeighted average,,,1400000,52000,61",
        f"{CLEAN}\n,,,4200000,156000,,",
        f"{CLEAN}\n3,,,4200000,156000,70,",
        f"{CLEAN}\nHeron Fund,,,4200000,156000,70,\nPrepared on,2026-06-01\nSource: servicer",
        f"{HEADINGS}\nGrand Total,,,4200000\n{A}\n{B}\n{C}",
        f"{HEADINGS}\nAcme Life\n{A}\n{B}\nAcme Total,,,1800000\nZeta\n{C}\nSubtotal,,,2400000",
        f"{HEADINGS}\n{A}\n# checked\n{HEADINGS}\n{B}\n{C}\nCount,3",
        f"{CLEAN}\nTotal / Average,2 M / 1 F,,4200000,156000,70,",
    ],
)
def test_totals_and_notes_are_neither_priced_nor_rejected(tape):
    assert policies(tape) == policies(CLEAN)
    assert "total_differs" not in warning_codes(shown(tape))


@pytest.mark.parametrize(
    "label", ["Total", "Total/Avg", "Sum", "", "All", "3 policies", "Fund II", "Summe"]
)
def test_a_total_with_an_average_age_is_no_policy(label):
    tape = f"{AGES}\n{label},85,4200000,156000,70"
    assert policies(tape, **ONE_TABLE) == policies(AGES, **ONE_TABLE)


@pytest.mark.parametrize("own_id", ["SUM-4", "TOTAL4", "D-4"])
def test_a_policy_is_no_total_for_its_id_or_its_size(own_id):
    assert len(policies(f"{AGES}\n{own_id},85,4200000,156000,70", **ONE_TABLE)) == 4


def test_a_total_that_differs_from_the_rows_is_flagged():
    [warning] = [
        x
        for x in shown(f"{CLEAN}\nTotal,,,4700000,156000")["warnings"]
        if x["code"] == "total_differs"
    ]
    assert "4,700,000" in warning["message"]
    assert "4,200,000" in warning["message"]


def test_a_second_table_with_other_columns_is_refused():
    swapped = HEADINGS.replace("Face Amount,Annual Premium", "Annual Premium,Face Amount")
    with pytest.raises(InputError, match="Row 3 starts a table"):
        shown(f"{HEADINGS}\n{A}\n{swapped}\n{B}")


@pytest.mark.parametrize(
    "headings",
    [
        "AVS LE (months),AVS Report Date,21st Services LE,21st Date",
        "LE (Fasano),Date (Fasano),LE - ITM TwentyFirst,LE Date - ITM",
        "Fasano LE,Date,Predictive Resources LE,Date",
        "Heron LE,Heron Date,Osprey Medical LE,Osprey Medical Report Date",
        "LE,LE Date,LE,LE Date",
        "LE1,Date1,LE2,Date2",
        "Report 1 LE,Report 1 Date,Report 2 LE,Report 2 Date",
        "Underwriter A LE,Underwriter A Date,Underwriter B LE,Underwriter B Date",
    ],
)
def test_each_report_keeps_its_own_date(headings):
    expected = with_columns(LIVES, "LE 1,LE Date 1,LE 2,LE Date 2", *TWO)
    assert policies(with_columns(LIVES, headings, *TWO)) == policies(expected)


@pytest.mark.parametrize(
    "writers",
    ["AVS,,21st", "Heron,,Osprey", "LE report 1,,LE report 2", "Underwriter 1,,Underwriter 2"],
)
@pytest.mark.parametrize("lower", ["LE,Date,LE,Date", "Months,Report date,Months,Report date"])
def test_underwriters_may_stand_above_their_columns(writers, lower):
    expected = with_columns(LIVES, "LE 1,LE Date 1,LE 2,LE Date 2", *TWO)
    assert policies(f",,,,,{writers}\n" + with_columns(LIVES, lower, *TWO)) == policies(expected)


def test_one_date_after_several_reports_is_the_date_of_each():
    tape = with_columns(LIVES, "AVS LE,Fasano LE,LE Date", *3 * ["70,80,2025-02-17"])
    [first, second] = policies(tape)[0]["insureds"][0]["reports"]
    assert first["date"] == second["date"] is not None


def test_a_date_takes_its_order_from_the_tapes_other_dates():
    tape = f"{HEADINGS}\nA-1,M,3/22/1941,1200000,36000,72,2/3/2025"
    assert policies(tape) == policies(f"{HEADINGS}\n{A.replace('02-17', '02-03')}")


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Carrier,Issue Date,Issue Age,State,Product", "Total Life,2004-05-06,63,FL,No-lapse UL"),
        ("Cash Surrender Value,Account Value,Purchase Price,Premiums Paid to Date", "5,6,7,8"),
        ("Carrier Rating,Marital Status,Next Premium Due,Loan Rate", "A+,Married,2026-07-01,6%"),
        ("Purchase Date,Remaining LE,Monthly Premium,Ownership %", "soon,60,3000,100%"),
        ("Original Face,Currency,Lien,Premium % of face", "900000,USD,0,3%"),
    ],
)
def test_a_harmless_column_changes_nothing(headings, cells):
    assert policies(with_columns(CLEAN, headings, *3 * [cells])) == policies(CLEAN)


@pytest.mark.parametrize(
    ("tape", "name", "cells"),
    [
        (CLEAN, "loan", "Liens outstanding,5000"),
        (CLEAN, "premium_growth", "Assumed COI increase,4%"),
        (CLEAN, "share_owned", "Fund's participation,50%"),
        (CLEAN, "smoker", "Rate class 1,Standard Tobacco"),
        (CLEAN, "premium_mode", "Remittance,Quarterly"),
        (CLEAN, "maturity_date", "Term expiry,2035-01-20"),
        (CLEAN, "life_expectancy_months_2", "Second opinion LE,66"),
        (LIVES, "multiplier", "Table rating,200%"),
        (with_columns(LIVES, "LE", "1", "70", "80"), "life_expectancy_date", "Reviewed,2025-01-20"),
    ],
)
def test_an_unread_column_that_could_change_the_price_is_asked_about(tape, name, cells):
    heading, cell = cells.split(",")
    written = with_columns(tape, heading, *3 * [cell])
    expected = policies(with_columns(tape, name, *3 * [cell]))
    assert policies(written, answered(written, "unread_column")) == expected != policies(tape)
    assert policies(written, answered(written, "unread_column", -1)) == policies(tape)


def test_a_share_scales_benefit_and_premium_alike():
    [first, *_] = policies(with_columns(CLEAN, "share_owned", "25%", "", ""))
    assert (first["death_benefit"], first["annual_premium"]) == (300_000, 9000)


def test_several_currencies_are_not_added_up():
    [question] = shown(with_columns(CLEAN, "Ccy", "USD", "EUR", "USD"))["questions"]
    assert "one currency" in question["message"]


def test_a_remaining_life_expectancy_is_not_aged_again_unasked():
    tape = CLEAN.replace("LE,", "Remaining LE,")
    read = policies(tape, answered(tape, "ambiguous_column"))
    assert read[0]["insureds"][0]["reports"][0]["date"] is None


def test_a_missing_column_offers_those_that_could_be_it():
    tape = CLEAN.replace("Face Amount", "Size")
    assert policies(tape, answered(tape, "missing_column")) == policies(CLEAN)


def test_a_title_that_dates_undated_reports_is_flagged():
    assert "report_date_not_read" in warning_codes(
        shown(f"LEs as of March 2024\n{AGES}", **ONE_TABLE)
    )
    assert "report_date_not_read" not in warning_codes(
        shown(f"As of March 2024\n{AGES}", **ONE_TABLE)
    )


def test_a_word_above_a_heading_is_neither_a_section_nor_its_neighbours_unit():
    assert policies(",,,Death\n" + CLEAN.replace("Face Amount", "Benefit")) == policies(CLEAN)
    tape = with_columns(LIVES, "Count,LE,LE Date", *(f"12,{x[:13]}" for x in TWO))
    assert policies(f",,,,,Policy Year\n{tape}") == policies(CLEAN)
