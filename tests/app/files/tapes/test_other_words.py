"""Headings and cells in words that no list holds, read by rule or asked about."""

import pytest

from tests.support.tapes import CLEAN, HEADINGS, A, C, answered, policies, shown, with_columns

BY_AGE = "Policy,Sex,Age,Smoker,Face,Premium\nA1,M,85,no,900000,18000\nB2,F,81,yes,500000,9000"
TWO_REPORTS = with_columns(CLEAN, "LE 2,LE Date 2", *(f"{x},2024-09-23" for x in (80, 84, 55)))
WITH_LOANS = with_columns(CLEAN, "Loan", "100000", "0", "250000")


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("Gender,DOB", "INSD_GNDR,Client DOB"),
        ("Annual Premium", "Annual Premium Requirement"),
        ("LE,LE Date", "LE (most recent),LEDt"),
        ("Face Amount", "Face as of 5/31/2026"),
    ],
)
def test_a_heading_may_be_shortened_padded_or_turned_round(usual, other):
    assert policies(CLEAN.replace(usual, other)) == policies(CLEAN)


@pytest.mark.parametrize(
    "heading", ["Annual Rider Premium", "Annual Premium Paid to Date", "Bi-monthly Premium"]
)
def test_a_word_that_may_change_the_premium_is_not_passed_over(heading):
    assert shown(CLEAN.replace("Annual Premium", heading))["questions"]


@pytest.mark.parametrize(
    ("headings", "him", "her"),
    [
        ("Insured,Smoker", "85M,no", "81F,yes"),
        ("Gender,Age", "Male Non-Smoker,85", "Female Smoker,81"),
        ("Risk", "M/85 NS", "F/81 S"),
    ],
)
def test_one_cell_may_hold_a_sex_an_age_and_a_habit(headings, him, her):
    tape = BY_AGE.replace("Sex,Age,Smoker", headings).replace("M,85,no", him)
    assert policies(tape.replace("F,81,yes", her)) == policies(BY_AGE)


@pytest.mark.parametrize(
    "headings",
    [
        "AVS LE,AVS Date,Focus,Focus Date",
        "Primary LE,Primary LE Date,Secondary LE,Secondary LE Date",
    ],
)
def test_a_second_report_is_found_by_its_neighbours(headings):
    tape = TWO_REPORTS.replace("LE,LE Date,LE 2,LE Date 2", headings)
    assert policies(tape) == policies(TWO_REPORTS)


def test_a_loan_is_not_taken_off_a_benefit_that_is_net_of_it():
    tape = with_columns(WITH_LOANS, "Net Death Benefit", "1100000", "600000", "2150000")
    assert policies(tape.replace("Face Amount", "Gross Benefit")) == policies(WITH_LOANS)


def test_a_total_with_the_commonest_sex_is_no_policy():
    assert policies(f"{BY_AGE}\nBook,M,83,no,1400000,27000") == policies(BY_AGE)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Health Factor", ("2.25", "1.5")),
        ("Assessment", ("225%", "150%")),
        ("Expected Term", ("72", "90")),
        ("Interest (%)", ("100", "50")),
    ],
)
def test_figures_that_look_like_a_term_of_the_price_are_asked_about(heading, cells):
    [question] = shown(with_columns(BY_AGE, heading, *cells))["questions"]
    assert (question["code"], question["column"]) == ("unread_column", "G")


def test_one_remark_can_be_settled_without_the_others():
    tape = with_columns(CLEAN, "Notes", "Statement received", "Obituary found", "Call in May")
    assert policies(tape, answered(tape, "unread_column", 2)) == policies(f"{HEADINGS}\n{A}\n{C}")
    assert policies(tape, answered(tape, "unread_column", 3)) == policies(CLEAN)


def test_a_net_benefit_beside_a_loan_is_asked_about():
    tape = WITH_LOANS.replace("Face Amount", "Net Death Benefit")
    assert policies(tape, answered(tape, "ambiguous_column")) == policies(CLEAN)
    assert policies(tape, answered(tape, "ambiguous_column", 1)) == policies(WITH_LOANS)


def test_amounts_that_are_negative_throughout_lose_their_sign():
    loans = [with_columns(CLEAN, "Loan", f"{x}5000", "0", f"{x}7000") for x in ("-", "")]
    assert policies(loans[0]) == policies(loans[1])
    assert shown(CLEAN.replace("36000", "-36000"))["totals"]["rejected"] == 1


@pytest.mark.parametrize(("first", "rejected"), [("0", 2), ("#REF!", 3)])
def test_errors_do_not_hide_what_a_column_is(first, rejected):
    tape = with_columns(CLEAN, "Policy Debt", first, "#REF!", "#NAME?")
    assert shown(tape)["totals"]["rejected"] == rejected


def test_a_column_for_each_sex_gives_each_lifes_sex():
    start = "Policy,Face,Premium,{}\nJ-1,900000,18000,{}\nS-7,500000,9000,{}"
    by_sex = start.format("Male DOB,Female DOB", "1941-03-22,1944-10-19", ",1940-01-25")
    plain = start.format("Sex,DOB,Sex 2,DOB 2", "M,1941-03-22,F,1944-10-19", "F,1940-01-25")
    assert policies(by_sex) == policies(plain)


def test_any_underwriters_report_takes_the_bare_date_beside_it():
    two = with_columns(CLEAN, "LE 2,LE Date 2", *["60,2025-01-20"] * 3)
    named = two.replace("LE,LE Date,LE 2,LE Date 2", "LE - Acme,Dated,LE - AVS,Dated")
    assert policies(named) == policies(two)
