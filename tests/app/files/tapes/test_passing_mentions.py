"""Units and statuses that a tape gives in passing: in a footnote, an id, a total or a remark."""

import pytest

from tests.support.tapes import CLEAN, HEADINGS, A, B, C, answered, policies, shown, with_columns

WITHOUT_C = f"{HEADINGS}\n{A}\n{B}"
SMALL = CLEAN.replace("000,", ",")
SMALL_FACES = CLEAN.replace("00000,", "00,")
MONTHLY = CLEAN.replace("36000", "3000").replace("24000,", "2000,").replace("96000", "8000")
JOINT = "Policy ID,Face,Annual Premium,Sex,DOB,Rating\nJ-1,900000,18000,M,1941-03-22,2\n"
HER = "F,1944-10-19,1.5"


def listed(*headings):
    lines = [",".join(x.split(",")[:4] + x.split(",")[5:]) for x in CLEAN.split("\n")]
    return with_columns("\n".join(lines), ",".join(headings), *["30000,33000,36000"] * 3)


def warned(tape):
    return [warning["code"] for warning in shown(tape)["warnings"]]


@pytest.mark.parametrize(
    "tape",
    [
        f"All values in TUSD\n{SMALL}",
        f"Monetary values: thousand\n{SMALL}",
        f'"$ in thousands, except premiums"\n{SMALL_FACES}',
        f"In thousands except premiums\n{SMALL_FACES}",
        {"Tape ($000)": SMALL},
        {"Cover": "All amounts in thousands", "Tape": SMALL},
        f"Total face ($mm),4.2\nValuation date,2026-06-15\n\n{CLEAN}",
        MONTHLY.replace("Annual Premium", "Premium*") + "\n* Monthly",
        MONTHLY.replace("Annual Premium", "Avg. Monthly Premium"),
        SMALL_FACES.replace("Face Amount", "Face (1)") + "\n(1) In thousands",
        CLEAN.replace("LE,", "LE (2),") + "\n(2) From the latest report",
        with_columns(CLEAN.replace("LE,", "LE (months),"), "LE (years)", "6", "7.5", "4"),
        with_columns(CLEAN, "Primary Impairment", "Cardiac", "Cancer", "COPD"),
        with_columns(CLEAN, "Underwriting Status", "Complete", "Pending", "Complete"),
        with_columns(CLEAN, "State", "NY", "FL", "IN"),
        f"{CLEAN}\nTotal male,M,,3600000,132000,60,",
    ],
)
def test_these_say_the_same_as_the_clean_tape(tape):
    assert policies(tape) == policies(CLEAN)


@pytest.mark.parametrize("above", ["Scale 1:1000", "Fund II"])
def test_very_small_faces_below_a_title_are_asked_about(above):
    tape = f"{above}\n{SMALL}"
    assert policies(tape, answered(tape, "ambiguous_unit")) == policies(CLEAN)
    assert policies(tape, answered(tape, "ambiguous_unit", 1))[0]["death_benefit"] == 1200


def test_very_small_faces_are_asked_about_unless_they_look_like_a_trial():
    real, whole = SMALL.replace(",36,", ",36.4,"), CLEAN.replace("36000", "36400")
    assert policies(real, answered(real, "ambiguous_unit")) == policies(whole)
    for faces in ((1000, 2500), (1129, 3144)):
        trial = real.replace("1200,", f"{faces[0]},").replace("2400,", f"{faces[1]},")
        assert "amounts_may_be_scaled" in warned(trial)
        assert policies(trial)[0]["death_benefit"] == faces[0]
    documented = SMALL.replace("Face Amount", "death_benefit")
    assert policies(documented)[0]["death_benefit"] == 1200
    assert "amounts_may_be_scaled" not in warned(documented)


def test_an_m_over_large_figures_may_be_thousands():
    tape = SMALL.replace("Amount", "($M)").replace("Premium", "Premium ($M)")
    assert policies(tape, answered(tape, "ambiguous_unit")) == policies(CLEAN)


@pytest.mark.parametrize(
    "tape",
    [
        with_columns(CLEAN, "Held?", "Y", "Y", "N"),
        with_columns(CLEAN, "Is Active", "1", "1", "0"),
        with_columns(CLEAN, "Ins1 Living?", "Yes", "Yes", "No"),
        with_columns(CLEAN, "Outcome", "", "", "Sale"),
        with_columns(CLEAN, "Category", "Active", "Active", "Matured"),
        with_columns(CLEAN, "Status", "Active", "Active", "Lapsed - no value"),
        with_columns(CLEAN, "Date of Death (if any)", "", "", "2026-02-01"),
        CLEAN.replace("C-3", "C-3 (matured)"),
        CLEAN.replace(",48,", ",Deceased,"),
        f"{WITHOUT_C}\nTotal in force,,,1800000\n{C}\nTotal matured,,,2400000",
    ],
)
def test_these_say_that_the_last_policy_has_ended(tape):
    assert policies(tape) == policies(WITHOUT_C)
    assert shown(tape)["totals"]["not_in_force"] == 1


@pytest.mark.parametrize(
    ("tape", "code", "answer"),
    [
        (with_columns(CLEAN, "Sale Proceeds", "", "", "310000"), "unread_column", 0),
        (with_columns(CLEAN, "Date Removed", "", "", "2026-02-01"), "unread_column", 0),
        (with_columns(CLEAN, "Guarantee", "Active", "Active", "Lapsed"), "unread_column", 0),
        (CLEAN.replace("C-3", "C-3*") + "\n* Matured in May", "unknown_status", 1),
        (f"Deaths we heard of\n{HEADINGS}\n{C}\nActive\n{A}\n{B}", "unknown_status", 1),
    ],
)
def test_these_may_say_so_and_are_asked_about(tape, code, answer):
    assert policies(tape, answered(tape, code, answer)) == policies(WITHOUT_C)


def test_a_status_that_may_label_a_group_is_asked_about():
    tape = with_columns(CLEAN, "Status", "Active", "Matured", "")
    counts = [shown(tape, answered(tape, "unknown_status", x))["totals"] for x in (0, 1)]
    assert [each["not_in_force"] for each in counts] == [2, 1]


@pytest.mark.parametrize(
    ("heading", "modes"),
    [
        ("No. of payments p.a.", ["12", "4", "2"]),
        ("Pmt Cycle", ["M", "Q", "S"]),
        ("Premium Type", ["Monthly EFT", "Every 3 months", "Semi-annual bill"]),
    ],
)
def test_modes_are_known_under_other_headings(heading, modes):
    assert [x["frequency"] for x in policies(with_columns(CLEAN, heading, *modes))] == [12, 4, 2]


def test_coded_modes_under_an_unknown_heading_are_asked_about():
    tape = with_columns(CLEAN, "Code", "M", "Q", "S")
    assert [x["frequency"] for x in policies(tape, answered(tape, "unread_column"))] == [12, 4, 2]


@pytest.mark.parametrize(
    ("pattern", "code"),
    [("Prem '{}", ""), ("20{}E", ""), ("Prem {}", "ambiguous_column"), ("FY20{}", "unread_column")],
)
def test_calendar_years_in_short(pattern, code):
    tape = listed(*map(pattern.format, (26, 27, 28)))
    expected = listed("premium_2026", "premium_2027", "premium_2028")
    assert policies(tape, answered(tape, code) if code else None) == policies(expected)


@pytest.mark.parametrize("start", ["J-1,0,0", "J-1,see above,see above"])
def test_a_second_insureds_row_need_not_repeat_the_amounts(start):
    assert policies(f"{JOINT}{start},{HER}") == policies(f"{JOINT}J-1,900000,18000,{HER}")


def test_a_second_le_without_a_second_insured_is_a_second_report():
    tapes = [with_columns(CLEAN, x, "60", "80", "50") for x in ("Second LE", "LE 2")]
    assert policies(tapes[0]) == policies(tapes[1])
