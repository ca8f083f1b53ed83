"""Premiums by calendar year, by policy year and on a second sheet."""

from datetime import date

import numpy as np
import pytest

from app.portfolios.intake import open_tape
from domain.dates import add_months
from domain.fuzzy.triangle import Triangle
from tests.support.replies import warning_codes
from tests.support.tapes import SETTINGS, answered, dues, order_of, shown, with_columns

TODAY = date(2026, 6, 15)
LIVES = "Policy ID,Sex,Age,Face,LE\nA-1,M,85,1200000,72\nB-2,F,82,600000,90"
YEARS = ["36000,48000,60000", "24000,12000,6000"]
MONTHS = [add_months(TODAY, x) for x in range(3)]
BY_MONTH = {"A-1": {0: 3000, 1: 3100, 2: 3200}, "B-2": {0: 2000, 1: 2100, 2: 2200}}


def spread(months_past):
    """`YEARS` in twelfths, less those that are past."""
    return {
        own_id: dict(
            enumerate(np.repeat([float(x) / 12 for x in years.split(",")], 12)[months_past:])
        )
        for own_id, years in zip(BY_MONTH, YEARS, strict=True)
    }


def long_sheet(headings="Policy ID,Due Date,Amount", whens=MONTHS, scale=1):
    rows = [
        [own_id, *(when if isinstance(when, tuple) else [when]), amounts[at] / scale]
        for own_id, amounts in BY_MONTH.items()
        for at, when in enumerate(whens)
    ]
    return [headings.split(","), *rows]


@pytest.mark.parametrize(
    ("headings", "months_past"),
    [
        ("Premium 2026,Premium 2027,Premium 2028", 5),
        ("2026 Prem,2027 Prem,2028 Prem", 5),
        ("2026,2027,2028", 5),
        ("CY2026 premium ($),CY2027 premium ($),CY2028 premium ($)", 5),
        ("Premium Year 1,Premium Year 2,Premium Year 3", 0),
        ("Yr1,Yr2,Yr3", 0),
        ("1st year premium,2nd year premium,3rd year premium", 0),
        ("premium_year_1,premium_year_2,premium_year_3", 0),
    ],
)
def test_a_years_premium_is_spread_over_its_twelve_months(headings, months_past):
    assert dues(with_columns(LIVES, headings, *YEARS)) == spread(months_past)


def test_years_may_stand_under_one_heading_with_its_unit():
    years = with_columns(LIVES, "2026,2027,2028", "36,48,60", "24,12,6")
    assert dues(f",,,,,Projected premiums ($000)\n{years}") == spread(5)
    below = years.replace("2026,2027,2028", "Premiums ($000)\n,,,,,2026,2027,2028")
    assert dues(below) == spread(5)


def test_other_figures_by_year_are_no_premiums():
    tape = with_columns(LIVES, "Premium,2026,2027,2028", *(f"9000,{x}" for x in YEARS))
    assert dues(f",,,,,,Cash values\n{tape}") == {"A-1": {}, "B-2": {}}
    assert dues(tape, answered(tape, "unread_column")) == spread(5)


@pytest.mark.parametrize(
    ("headings", "code", "answer"),
    [
        ("Premium 1,Premium 2,Premium 3", "ambiguous_unit", 0),
        ("Premium Year 14,Premium Year 15,Premium Year 16", "ambiguous_column", 0),
        ("Premium FY27,Premium FY28,Premium FY29", "unread_column", 0),
    ],
)
def test_a_schedule_whose_dates_are_in_doubt_is_asked_about(headings, code, answer):
    tape = (
        with_columns(LIVES, headings, *YEARS)
        .replace("1200000", "800000")
        .replace("600000", "300000")
    )
    assert dues(tape, answered(tape, code, answer)) == spread(0)


@pytest.mark.parametrize("headings", ["Premium 2026,Premium 2027,Premium 2030", "2027,2028,2029"])
def test_a_year_without_a_column_is_not_free_unasked(headings):
    [question] = shown(with_columns(LIVES, headings, *YEARS))["questions"]
    assert "No column gives the premiums" in question["message"]


def test_a_single_year_is_not_the_last_premium_unasked():
    tape = with_columns(LIVES, "2026 Premium", "36000", "24000")
    read = shown(tape, answered(tape, "ambiguous_column"))
    assert (read["totals"]["annual_premium"], read["read_as"]["premium_months"]) == (60_000, [])


@pytest.mark.parametrize(
    "sheet",
    [
        long_sheet(),
        long_sheet("Policy #,Payment Date,Premium ($000)", scale=1000),
        long_sheet("Contract,Month,Premium", ["Jun-26", "Jul-26", "Aug-26"]),
        long_sheet("Our file,Month,Monthly Premium", [1, 2, 3]),
        long_sheet("Policy ID,Year,Month,Premium Due", [(2026, 6), (2026, 7), (2026, 8)]),
        long_sheet(whens=["6/15/2026", "7/15/2026", "8/15/2026"]),
        [["Optimized premiums"], [], *long_sheet(), ["Total", "", 15600]],
        [[x if at % 3 == 1 or not at else "", *rest] for at, (x, *rest) in enumerate(long_sheet())],
        [["Policy ID", *MONTHS, "Total"], *([x, *y.values(), 1] for x, y in BY_MONTH.items())],
        [
            ["Policy", "Month 1", "Month 2", "Month 3"],
            *([x.lower(), *y.values()] for x, y in BY_MONTH.items()),
        ],
        [
            ["Date", *BY_MONTH],
            *([x, 3000 + 100 * at, 2000 + 100 * at] for at, x in enumerate(MONTHS)),
        ],
    ],
)
def test_a_second_sheet_is_joined_on_the_id_however_it_is_laid_out(sheet):
    assert dues({"Policies": LIVES, "Premiums": sheet}) == BY_MONTH


def test_a_second_sheet_may_give_years():
    wide = with_columns("Policy ID\nA-1\nB-2", "2026,2027,2028", *YEARS)
    assert dues({"Premium schedule": wide, "Policies": LIVES}) == spread(5)
    long = ["Policy ID,Policy Year,Annual Premium"] + [
        f"{own_id},{year},{amount}"
        for own_id, amounts in zip(BY_MONTH, YEARS, strict=True)
        for year, amount in enumerate(amounts.split(","), 1)
    ]
    assert dues({"Policies": LIVES, "Sheet2": "\n".join(long)}) == spread(0)


def test_a_sheet_that_does_not_say_what_it_lists_is_asked_about():
    book = {"Policies": with_columns(LIVES, "Premium", "5000", "6000"), "Sheet2": long_sheet()}
    assert dues(book, answered(book, "unread_sheet")) == BY_MONTH
    assert dues(book, answered(book, "unread_sheet", 1)) == {"A-1": {}, "B-2": {}}


def test_a_policy_that_is_missing_from_either_side_is_reported():
    sheet = [[x.replace("B-2", "Z-9"), *rest] for x, *rest in long_sheet()]
    read = shown({"Policies": LIVES, "Premiums": sheet})
    assert [(x["policy_id"], x["kind"]) for x in read["left_out"]] == [("B-2", "rejected")]
    assert "'Z-9'" in read["warnings"][0]["message"]
    read = shown({"Policies": with_columns(LIVES, "Premium", "", "6000"), "Premiums": sheet})
    assert {"premiums_without_policy", "policy_without_premiums"} <= set(warning_codes(read))


@pytest.mark.parametrize(
    "row",
    [
        ["B-2", MONTHS[0], 5],
        ["B-2", "soon", 5],
        ["B-2", date(2027, 1, 1), "#REF!"],
        ["B-2", date(2027, 1, 1), -5],
    ],
)
def test_a_premium_that_cannot_be_used_rejects_its_policy(row):
    [rejected] = shown({"Policies": LIVES, "Premiums": [*long_sheet(), row]})["left_out"]
    assert (rejected["policy_id"], rejected["reason"][:6]) == ("B-2", "Row 8:")


def test_each_policys_list_ends_with_its_own_last_premium():
    order = order_of({"Policies": LIVES, "Premiums": long_sheet()[:-1]})
    [block] = open_tape(order, TODAY, Triangle(1, 1, 1), SETTINGS).blocks(10)
    assert block.tape.list_ends.tolist() == [3, 2]


def test_a_sheet_that_says_more_of_the_policies_is_asked_about():
    tape = with_columns(LIVES, "Premium", "5000", "6000")
    [question] = shown({"Policies": tape, "More": "Policy ID,Loan\nA-1,5000"})["questions"]
    assert "'Loan'" in question["message"]
    assert not shown({"Policies": tape, "More": "Policy ID,Carrier,State\nA-1,Acme,FL"})[
        "questions"
    ]


@pytest.mark.parametrize(
    "sheet",
    [
        "Policy ID,Due Date,Premium\nA-1,2026-07-01,9000\nB-2,2026-08-01,6000",
        "Policy ID,Policy Year,Premium\nA-1,14,9000\nA-1,15,9000\nB-2,14,6000",
        "Policy ID,2026,2027,Thereafter\nA-1,9000,9000,9000\nB-2,6000,6000,6000",
    ],
)
def test_a_sheet_that_may_not_hold_every_premium_is_asked_about(sheet):
    book = {"Policies": LIVES, "Premiums": sheet}
    assert shown(book, answered(book, "unread_sheet"))["totals"]["policies"] == 2


def test_a_list_that_is_blank_for_the_first_year_is_flagged():
    tape = with_columns(LIVES, "Year 1,Year 2", ",48000", "0,12000")
    [warning] = shown(tape)["warnings"]
    assert (warning["code"], warning["message"][:2]) == ("premiums_start_late", "1 ")
