"""Thousands, months, years and per cent, wherever a tape states them."""

import pytest

from domain.errors import InputError
from tests.support.replies import warning_codes
from tests.support.tapes import (
    CLEAN,
    HEADINGS,
    answered,
    as_workbook,
    policies,
    shown,
    with_columns,
)


def tape(headings=HEADINGS, face=1, premium=1, months=1, above="", below=""):
    """The clean tape, with its face amounts, premiums and life expectancies divided by these."""
    rows = [line.split(",") for line in CLEAN.split("\n")[1:]]
    for row in rows:
        row[3:6] = (
            f"{float(x) / y:.12g}" for x, y in zip(row[3:6], (face, premium, months), strict=True)
        )
    return "\n".join([above, headings, *map(",".join, rows), below]).strip("\n")


def headed(old, new, **divisors):
    return tape(HEADINGS.replace(old, new), **divisors)


@pytest.mark.parametrize(
    ("heading", "scale"),
    [
        *(
            (f"Face {x}", 1e3)
            for x in ("($000)", "$'000", "(000s)", "(USD k)", "$K", "in thousands")
        ),
        *(
            (f"NDB {x}", 1e3)
            for x in ("($000's)", "('000)", "(x1000)", "(k)", "(in $ thousands)", "EUR 000")
        ),
        *(
            (f"Death Benefit {x}", 1e6)
            for x in ("($m)", "($MM)", "(USD mn)", "(millions)", "(M)", "MM")
        ),
        ('"Face (in $1,000s)"', 1e3),
        ("face_usd_m", 1e6),
        ("Face Value (US$)", 1),
    ],
)
def test_a_heading_states_the_scale_of_its_own_column(heading, scale):
    assert policies(headed("Face Amount", heading, face=scale)) == policies(CLEAN)


@pytest.mark.parametrize(
    ("line", "face", "premium", "months"),
    [
        ("All amounts in $000", 1e3, 1e3, 1),
        ("Fund II at 15 June 2026 (USD thousands)", 1e3, 1e3, 1),
        ("Figures in millions of dollars unless otherwise stated", 1e6, 1e6, 1),
        ("Face amounts in $ millions; premiums in $000", 1e6, 1e3, 1),
        ("Death benefits and premiums in thousands", 1e3, 1e3, 1),
        ("Face in $m and LEs in years", 1e6, 1, 12),
        ("Premiums are shown per month", 1, 12, 1),
        ("Units:,$000", 1e3, 1e3, 1),
        ("Currency,USD thousands", 1e3, 1e3, 1),
        (",,,,,,(in $000)", 1e3, 1e3, 1),
        ("Amounts in $000 except life expectancies", 1e3, 1e3, 1),
        ("Project Heron: $4.2 million of face", 1, 1, 1),
        ("Project Heron $250M portfolio", 1, 1, 1),
        ('"Policies over $1,000,000"', 1, 1, 1),
        ("Monthly servicing report for the year 2026", 1, 1, 1),
    ],
)
@pytest.mark.parametrize("place", ["above", "below"])
def test_a_title_or_a_footnote_states_units_for_the_whole_tape(line, face, premium, months, place):
    headings = HEADINGS.replace("Annual ", "")
    assert policies(tape(headings, face, premium, months, **{place: line})) == policies(CLEAN)


@pytest.mark.parametrize(
    "headings",
    [
        f"{HEADINGS.replace('Annual ', '')}\n,(M/F),(yyyy-mm-dd),$m,$000 per month,years,",
        ",,,Face,Monthly,Life,Report\nID,M/F,DOB,Amount,Premium,Expectancy,Date\n,,,$m,$000,yrs",
        "Policy,,Date of,Face,Premium,LE,LE\nNumber,Sex,Birth,($m),($000 / month),(years),Date",
        ",,,$m,$000,years\nPolicy ID,Gender,DOB,Face,Monthly Premium,LE,LE Date",
        "Policy details,,,Economics,,Underwriting\nID,Sex,DOB,Face $m,Premium/mo $k,LE yrs,Date",
    ],
)
def test_units_are_gathered_from_every_row_of_headings(headings):
    assert policies(tape(headings, 1e6, 12e3, 12)) == policies(CLEAN)


def test_a_merged_unit_holds_for_all_the_columns_under_it():
    rows = tape(face=1e3, premium=1e3, above=",,,$000")
    assert policies(as_workbook({"Tape": rows}, ["D1:E1"])) == policies(CLEAN)


def test_a_cell_may_state_its_own_unit():
    written = CLEAN.replace("1200000", "$1.2M").replace("36000", "36k").replace(",72,", ",6 yrs,")
    assert policies(written) == policies(CLEAN)


@pytest.mark.parametrize(
    ("heading", "per_year"),
    [
        ("Monthly Premium", 12),
        ("Premium (mo)", 12),
        ("Premium p.m.", 12),
        ("Premium per quarter", 4),
        ("Qtrly Prem", 4),
        ("Semi-Annual Premium", 2),
        ("Premium (half-yearly)", 2),
    ],
)
def test_a_premium_for_part_of_a_year_is_paid_that_often(heading, per_year):
    written = headed("Annual Premium", heading, premium=per_year)
    assert policies(written) == [x | {"frequency": per_year} for x in policies(CLEAN)]
    assert shown(written, frequency=1)["policies"][0]["frequency"] is None


@pytest.mark.parametrize(
    ("heading", "modes"),
    [
        ("Premium Mode", ["Monthly", "Quarterly", "Semi-Annual"]),
        ("Frequency", ["M", "Q", "SA"]),
        ("Payments per year", ["12", "4", "2"]),
        ("Billing", ["mthly", "qtrly", "half-yearly"]),
    ],
)
def test_a_mode_sets_each_policys_frequency(heading, modes):
    expected = [x | {"frequency": y} for x, y in zip(policies(CLEAN), (12, 4, 2), strict=True)]
    each = CLEAN.replace("36000", "3000").replace("24000,", "6000,").replace("96000", "48000")
    assert policies(with_columns(CLEAN, heading, *modes)) == expected
    for premium in ("Premium", "Modal Premium"):
        assert (
            policies(with_columns(each.replace("Annual Premium", premium), heading, *modes))
            == expected
        )


def test_a_premium_for_each_payment_is_not_priced_without_its_mode():
    written = with_columns(
        headed("Annual Premium", "Premium", premium=12), "Mode", "M", "", "weekly"
    )
    assert shown(written, {"columns": {"Mode": "premium_mode"}})["totals"]["rejected"] == 2


@pytest.mark.parametrize(
    ("written", "answer"),
    [
        (tape(months=12), 0),
        (tape(face=1e3), 0),
        (headed("Face Amount", "Face ($000)", face=1e3, premium=1e3), 0),
        (tape(above="All amounts in $000"), 0),
        (tape(above="Million Dollar Round Table cases"), 1),
        (headed("Annual Premium", "Modal Premium"), 0),
        (headed("Annual Premium", "Premium (M)", premium=1), 0),
        (with_columns(CLEAN, "Mode", "12", "12", "12"), 0),
        (with_columns(headed("Annual Premium", "Premium"), "Mode", "M", "M", "M"), 0),
        ({"Cover": "All amounts in thousands", "Tape": CLEAN}, 1),
    ],
)
def test_a_unit_in_doubt_is_asked_about_and_an_answer_cures_it(written, answer):
    form = answered(written, "ambiguous_unit", answer)
    while shown(written, form)["questions"]:
        form = answered(written, "ambiguous_unit", answer, form)
    assert policies(written, form) == policies(CLEAN)


def test_a_loan_without_a_unit_beside_a_face_in_thousands_is_asked_about():
    written = with_columns(headed("Face Amount", "Face ($000)", face=1e3), "Loan", "50", "", "")
    assert policies(written, answered(written, "ambiguous_unit"))[0]["withheld"] == 50_000
    assert policies(written.replace(",50\n", ",50000\n"))[0]["withheld"] == 50_000


def rated(heading, *ratings):
    lives = "\n".join(line.rsplit(",", 2)[0] for line in CLEAN.split("\n"))
    return with_columns(lives, heading, *ratings)


@pytest.mark.parametrize(
    "written",
    [
        rated("Mortality Rating", "250", "75", "1200"),
        rated("Rating", "250", "75%", "1200"),
        rated("Mortality (% of standard)", "250", "75", "1200"),
        rated("MM", "2.5x", "0.75x", "12x"),
    ],
)
def test_ratings_are_read_with_or_without_their_sign(written):
    assert [x["insureds"][0]["multiplier"] for x in policies(written)] == [2.5, 0.75, 12]


def test_ratings_that_may_be_in_either_unit_are_asked_about():
    for written in (rated("Rating", "250", "1.5", "300"), rated("Rating (%)", "2.5", "1.5", "3")):
        read = policies(written, answered(written, "ambiguous_unit"))
        assert [x["insureds"][0]["multiplier"] for x in read] == [2.5, 1.5, 3]
    assert "large_multiplier" in warning_codes(shown(rated("Rating", "250", "150", "300")))


@pytest.mark.parametrize("error", ["NaN", "#N/A", "#REF!"])
def test_a_failed_calculation_is_no_blank(error):
    assert shown(rated("Multiplier", "2", error, "3"))["totals"]["rejected"] == 1
    assert shown(with_columns(CLEAN, "Loan", "0", error, ""))["totals"]["rejected"] == 1


def test_nan_is_a_blank_where_no_default_takes_its_place():
    written = with_columns(CLEAN, "multiplier,sex_2,age_2,multiplier_2", *3 * ["NaN,NaN,NaN,NaN"])
    assert policies(written) == policies(CLEAN)


@pytest.mark.parametrize(
    "columns",
    [
        {"Monthly cost": "annual_premium", "D": "death_benefit:thousands"},
        {"e": "annual_premium:monthly ones", "$D": "Face ($000)"},
        {"E": "monthly_premium", "Sum": "death_benefit: thousands"},
    ],
)
def test_columns_takes_headings_letters_and_units(columns):
    headings = HEADINGS.replace("Face Amount,Annual Premium", "Sum,Monthly cost")
    assert policies(tape(headings, 1e3, 12), {"columns": columns}) == policies(CLEAN)


@pytest.mark.parametrize(
    ("columns", "words"),
    [({"D": ":furlongs"}, "no unit"), ({"D": ":years"}, "no unit of"), ({"Z": ""}, "no heading")],
)
def test_a_wrong_entry_of_columns_is_named(columns, words):
    with pytest.raises(InputError, match=words) as caught:
        shown(CLEAN, {"columns": columns})
    assert caught.value.path == ("columns", *columns)


def test_a_yearly_amount_beside_a_mode_is_not_multiplied_unasked():
    written = with_columns(headed("Annual Premium", "Premium"), "Mode", "A", "Q", "Q")
    written = written.replace("24000,", "18000,").replace("96000", "72000")
    assert (
        shown(written, answered(written, "ambiguous_unit"))["totals"]["annual_premium"] == 126_000
    )


@pytest.mark.parametrize("units", [",,,lakhs,,(months)", ",,,$,per week"])
def test_a_unit_that_is_not_known_is_not_passed_over(units):
    [question] = shown(tape(f"{HEADINGS}\n{units}".replace("Annual ", "")))["questions"]
    assert question["code"] in ("missing_column", "unread_column")


def test_a_bare_rating_of_small_whole_numbers_is_asked_about():
    written = rated("Rating", "2", "4", "6")
    read = policies(written, answered(written, "ambiguous_unit"))
    assert read == policies(rated("Multiplier", "2", "4", "6"))


@pytest.mark.parametrize("is_title", [False, True])
def test_sections_of_different_modes_are_never_given_one_mode(is_title):
    headings, first, *others = tape(HEADINGS.replace("Annual ", "")).strip().split("\n")
    top = [headings, "Monthly premium policies"][:: -1 if is_title else 1]
    sections = "\n".join([*top, first, "Quarterly premium policies", *others])
    [question] = shown(sections, {"columns": '{"Premium": ":monthly"}'})["questions"]
    assert "add a column `premium_mode`" in question["message"]
    [yearly] = question["answers"]
    assert policies(sections, yearly["fields"]) == policies(CLEAN)
    modes = with_columns("\n".join([headings, first, *others]), "premium_mode", *"MQQ").split("\n")
    cured = [*modes[:2], "Quarterly premium policies", *modes[2:]]
    cured.insert(0 if is_title else 1, "Monthly premium policies")
    per_payment = answered("\n".join(cured), "ambiguous_unit", -1)
    assert policies("\n".join(cured), per_payment) == policies("\n".join(modes), per_payment)
