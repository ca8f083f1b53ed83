"""Tapes as people keep them."""

import io
import json
from datetime import date

import openpyxl
import pytest

from app.files.tapes.words.headings import meaning_of
from app.files.tapes.words.meanings import name_of
from app.settings import Settings
from app.shapes.errors import BadInput, from_input_error
from domain.errors import InputError
from tests.support.portfolios import POLICY, valued
from tests.support.replies import warning_codes

NAMES = (
    "policy_id,sex,smoker,date_of_birth,death_benefit,annual_premium,premium_growth,"
    "life_expectancy_months,life_expectancy_date"
)
PLAIN = f"""{NAMES}
A,male,false,1944-03-02,2000000,71000.5,0.04,78,2025-09-10
B,female,true,1940-11-19,250000,8000,0.025,54,2025-12-21
"""
ROWS = [
    ["A", "male", False, date(1944, 3, 2), 2000000, 71000.5, 0.04, 78, date(2025, 9, 10)],
    ["B", "female", True, date(1940, 11, 19), 250000, 8000, 0.025, 54, date(2025, 12, 21)],
]


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def refusal(tape, **options):
    with pytest.raises((InputError, BadInput)) as caught:
        valued(tape, **options)
    error = caught.value
    return from_input_error(error) if isinstance(error, InputError) else error


def pointer(error):
    return error.errors[0]["pointer"]


@pytest.mark.parametrize(
    "tape",
    [
        """Project Made-Up: tape as of 15 June 2026

Policy #,Gender,Tobacco,DOB,Face Amount ($),Premium,Growth (%),LE (months),LE Date
A,M,N,3/2/1944,"$2,000,000","$71,000.50",4,78,9/10/2025
B,F,Y,11/19/1940,"$250,000","$8,000",2.5,54,12/21/2025
Total,,,,"$2,250,000",,,,
""",
        """Policy No;Sex;Smoking;Birth date;NDB;Annual premium;Escalation;LE (years);Report date
A;m;NS;02.03.1944;2.000.000 €;71.000,50;4%;6,5;10.09.2025
B;w;SM;19.11.1940;250.000 €;8.000;2,5%;4,5;21.12.2025
""".encode("cp1252"),
        f"{NAMES}\nA,M,0,16133,2e6,71000.5,4%,78,45910\n"
        "B,F,1,19-Nov-40,250000,8000,.025,54,20251221",
        PLAIN.replace(",", "\t").encode("utf-16"),
        workbook(Notes=[["Made up"]], Tape=[["Title"], [], NAMES.split(","), *ROWS]),
        json.dumps(
            {"policies": [dict(zip(NAMES.split(","), x, strict=True)) for x in ROWS]}, default=str
        ),
    ],
    ids=["american", "european", "serials", "utf-16", "xlsx", "json"],
)
def test_a_tape_has_the_same_prices_however_it_is_written(tape):
    outcome = valued(tape)
    assert outcome.result["rejected"] == 0
    assert outcome.column("policy_ids").tolist() == ["A", "B"]
    assert outcome.column("prices") == pytest.approx(valued(PLAIN).column("prices"), rel=1e-12)


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("Net Death Benefit (USD)", "death_benefit"),
        ("insuredId", "insured_id"),
        ("Insured 2 ID", "insured_id_2"),
        ("insured_id_2", "insured_id_2"),
        ("Insured DOB", "date_of_birth"),
        ("DOB1", "date_of_birth"),
        ("Second Insured Gender", "sex_2"),
        ("Mortality Rating %", "multiplier"),
        ("LE50", "life_expectancy_months"),
        ("LE 3 Date", "life_expectancy_date_3"),
        ("life_expectancy_months_12", "life_expectancy_months_12"),
        ("second_life_expectancy_months", "insured_2_life_expectancy_months"),
        ("insured_2_life_expectancy_date_2", "insured_2_life_expectancy_date_2"),
        ("Issue Age", None),
        ("Issue Date", None),
        ("Insured Name", None),
        ("Premium Year 2", None),
        ("Monthly Premium", "annual_premium"),
        ("age_3", None),
    ],
)
def test_a_heading_has_its_usual_meaning_or_none(heading, name):
    meaning = meaning_of(heading)
    assert (meaning and name_of(meaning.field)) == name


def test_dates_that_could_be_swapped_are_asked_about_until_an_order_is_given():
    tape = PLAIN.replace("2025-09-10", "10/09/2025").replace("2025-12-21", "01/12/2025")
    error = refusal(tape)
    assert (pointer(error), error.code) == ("/date_order", "ambiguous_date")
    assert "Row 2, column 'life_expectancy_date'" in error.detail
    expected = valued(PLAIN.replace("2025-12-21", "2025-12-01")).result["price"]
    assert valued(tape, form={"date_order": "dmy"}).result["price"] == expected
    assert valued(tape, form={"date_order": "mdy"}).result["price"] != expected


def test_a_date_far_down_its_column_settles_the_order_for_every_block():
    rows = [POLICY | {"age": "", "date_of_birth": f"02/{day}/1946"} for day in (11, 11, 11, 25)]
    assert valued(rows, block_size=1).column("ages").tolist() == [80, 80, 80, 80]
    rows.append(rows[0] | {"date_of_birth": "25/02/1946"})
    assert refusal(rows).code == "ambiguous_date"


def test_a_number_that_could_be_thousands_is_asked_about():
    tape = "sex;age;face;premium\nM;80;250.000;9000"
    assert pointer(refusal(tape)) == "/decimal"
    assert valued(tape, form={"decimal": "comma"}).result["death_benefit"] == 250_000


BORN = {"age": "", "date_of_birth": "1945-01-01"}


@pytest.mark.parametrize(
    ("change", "column", "words"),
    [
        ({"death_benefit": "lots"}, "death_benefit", "not a number"),
        ({"death_benefit": ""}, "death_benefit", "missing"),
        ({"death_benefit": -5}, "death_benefit", "cannot be used"),
        ({"annual_premium": "n/a"}, "annual_premium", "paid-up"),
        ({"annual_premium": "3%"}, "annual_premium", "percentage"),
        ({"premium_growth": 4}, "premium_growth", "write 0.04"),
        ({"sex": "x"}, "sex", "male or female"),
        ({"sex": ""}, "sex", "missing"),
        ({"smoker": "perhaps"}, "smoker", "yes or no"),
        ({"age": ""}, "age", "missing"),
        ({"age": 130}, "age", "outside this table"),
        ({"multiplier": 20_000}, "multiplier", "LIFEQUOTE_MAX_MULTIPLIER"),
        ({"multiplier_low": 3}, "multiplier", "between"),
        ({"loan": 1000}, "loan", "nothing of the death benefit"),
        ({"maturity_age": 80}, "maturity_age", "matured"),
        ({"policy_id": "good"}, "policy_id", "Row 2"),
        ({"DOB": "1945-02-30"}, "DOB", "not a date"),
        ({"DOB": "2030-01-01"}, "DOB", "after the valuation date"),
        ({"LE": 900}, "LE", "No multiplier"),
        ({"LE": 60, "LE date": "2025-01-01"}, "LE date", "needs the date of birth"),
        (BORN | {"LE date": "2025-01-01"}, "life_expectancy_months", "no life expectancy"),
        (BORN | {"LE": 60, "LE date": "2027-01-01"}, "LE date", "after the valuation date"),
        (BORN | {"LE": 60, "LE date": "1940-01-01"}, "LE date", "before the date of birth"),
        (BORN | {"LE": 60, "LE 2": 2, "LE date 2": "2015-01-01"}, "LE 2", "outlived"),
        ({"sex_2": "F"}, "date_of_birth_2", "missing"),
        ({"sex_2": "F", "age_2": 5}, "age_2", "outside this table"),
        (
            {"insured_id": "A", "insured_id_2": "A", "sex_2": "F", "age_2": 80},
            "insured_id_2",
            "different",
        ),
    ],
)
def test_a_bad_row_is_reported_and_the_others_are_priced(change, column, words):
    outcome = valued([POLICY | {"policy_id": "good"}, POLICY | change, POLICY])
    [rejected] = outcome.result["rejected_rows"]
    assert (rejected["row"], rejected["column"]) == (3, column)
    assert words in rejected["reason"]
    assert (outcome.result["policies"], outcome.result["rejected"]) == (2, 1)
    assert outcome.result["price"] == pytest.approx(2 * valued([POLICY]).result["price"])
    assert outcome.findings["warnings"][0]["message"].startswith("1 of 3 rows are left out")


def test_a_row_shifted_by_an_unquoted_comma_is_not_priced():
    [rejected] = valued("sex,age,face,premium\nM,80,250,000,900\nM,80,250000,900").rejections
    assert (rejected.row, rejected.column) == (2, "E")


@pytest.mark.parametrize(
    ("tape", "code", "words"),
    [
        ("a,b\n1,2", "invalid_input", "No row of headings"),
        ("sex,age,premium\nM,80,5", "missing_column", "death_benefit"),
        ("age,face,premium\n80,100,5", "missing_column", "sex"),
        ("sex,age,face\nM,80,100", "missing_column", "annual_premium"),
        ("sex,age,face,premium", "no_policies", "no policy below"),
        ("sex,age,face,premium\nM,old,100,5", "no_policies", "Row 2, column 'age'"),
        ("sex,age,face,NDB,premium\nM,80,100,90,5", "ambiguous_column", "C ('face') and D"),
        (
            "sex,age,face,premium,LE1,sex2,age2,LE2\nM,80,100,5,60,F,80,70",
            "ambiguous_column",
            "insured_2_",
        ),
    ],
)
def test_a_tape_that_cannot_be_understood_is_refused_with_the_cure(tape, code, words):
    error = refusal(tape)
    assert (pointer(error), error.code) == ("/file", code)
    assert words in error.detail


def test_columns_can_be_named_or_left_out():
    tape = "sex,age,face,NDB,premium,AVS,Carrier\nM,80,100,90,5,60,Acme"
    outcome = valued(tape, columns={"face": "", "AVS": "life_expectancy_months"})
    assert outcome.result["death_benefit"] == 90
    assert outcome.result["life_expectancy_months"] == pytest.approx(60)
    ignored = outcome.findings["warnings"][0]
    assert "not read: 'Carrier'." in ignored["message"]
    assert pointer(refusal(tape, columns={"face": "", "Fase": ""})) == "/columns/Fase"
    assert pointer(refusal(tape, columns={"AVS": "wisdom"})) == "/columns/AVS"


def test_a_second_insureds_reports_are_theirs():
    first = {"sex": "M", "age": 80, "LE": 60, "face": 100, "premium": 2}
    swapped = first | {"sex": "F", "age": 75, "LE": 110}

    def price(one, other):
        second = {f"Insured 2 {name}": other[name] for name in ("sex", "age", "LE")}
        return valued([one | second]).result["price"]

    assert price(first, swapped) == pytest.approx(price(swapped, first))
    assert price(first, swapped) < valued([swapped]).result["price"]


def test_of_two_tapes_in_a_workbook_one_must_be_chosen():
    data = workbook(Old=[NAMES.split(","), ROWS[0]], New=[NAMES.split(","), *ROWS])
    with pytest.raises(BadInput) as caught:
        valued(data)
    assert caught.value.choices == [{"sheet": "Old"}, {"sheet": "New"}]
    assert valued(data, form={"sheet": "New"}).result["policies"] == 2


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"date_of_birth": "1945-01-01"}, "age_not_used"),
        ({"life_expectancy_months": 60}, "multiplier_not_used"),
        ({"premium_1": 3}, "premiums_listed"),
        ({"multiplier": 250}, "large_multiplier"),
        ({"multiplier": ""}, "default_multiplier"),
        ({"multiplier": "", "LE": 7.5}, "life_expectancy_may_be_years"),
        ({"2026-05": 3, "2026-06": 3}, "premium_columns_left_out"),
    ],
)
def test_what_is_not_used_or_may_be_misread_is_flagged(change, code):
    assert code in warning_codes(valued([POLICY | change]).findings)
    assert not valued([POLICY]).findings["warnings"]


@pytest.mark.parametrize(
    ("limit", "most"),
    [
        ("max_policies", 2),
        ("max_simulation_steps", 100),
        ("max_reports", 1),
        ("max_unpacked_bytes", 100),
    ],
)
def test_a_tape_past_a_limit_is_refused_by_its_name(limit, most):
    error = refusal(3 * [POLICY | {"LE 2": 60}], settings=Settings(**{limit: most}))
    assert error.code == "limit_exceeded"
    assert limit.upper() in error.detail


def test_reports_may_be_headed_by_their_underwriters():
    row = "\nM,1944-03-02,{},2000000,71000,78,2025-09-10,90,2025-11-01\n"
    start = "sex,dob,smoker,face,"
    plain = start + "premium,LE 1,LE 1 date,LE 2,LE 2 date" + row.format("no")
    named = start + "Est. Annual Premium,AVS LE (months),AVS Date,21st LE,21st LE Date"
    named += row.format("Standard Non-Tobacco")
    assert valued(named).result["price"] == valued(plain).result["price"]


def test_underwriters_reports_are_not_counted_again_beside_a_plain_one():
    start, row = "sex,age,face,premium,LE", "\nM,82,2000000,71000,84"
    both = valued(f"{start},AVS LE,Fasano LE{row},60,99")
    assert both.result["price"] == valued(start + row).result["price"]


@pytest.mark.parametrize("heading", ["Premium %", "Premium (years)", "Face (pct)", "Age (months)"])
def test_an_amount_in_another_unit_is_not_read(heading):
    assert meaning_of(heading) is None
