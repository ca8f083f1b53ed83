"""The experience study through the server, the command and the Python interface."""

import json
from datetime import date

import pandas as pd
import pytest

import lifequote
from app.examples import FOLDER
from app.examples import example as example_request
from tests.support.portfolios import as_csv, ended, post_tape
from tests.support.replies import checked, refusals, warning_codes
from tests.support.servers import run_command

EXAMPLE, END = FOLDER / "experience.csv", "2026-06-15"
LIFE = {
    "Gender": "M",
    "DOB": "1945-03-10",
    "Face Amount": 1000,
    "LE": 80,
    "LE Date": "2020-05-01",
    "Purchase Date": "2020-06-15",
}


def post_study(client, tape, **form):
    data = as_csv(tape) if isinstance(tape, list) else tape
    fields = {"study_end": END} | form
    return client.post("/v1/fits/experience", files={"file": ("tape.csv", data)}, data=fields)


@pytest.fixture(scope="module")
def example(client):
    return checked(post_study(client, EXAMPLE.read_bytes()))


def test_every_grouping_but_the_underwriters_adds_up_to_the_whole(example):
    result = example["result"]
    by = dict(result["by"])
    alder, birch = by.pop("underwriter")
    assert (result["lives"], result["rejected"], example["warnings"]) == (160, 0, [])
    assert result["actual"] == pd.read_csv(EXAMPLE)["Date of Death"].count()
    for groups in by.values():
        for name in ("actual", "expected", "actual_amount", "expected_amount"):
            assert sum(group[name] for group in groups) == pytest.approx(result[name])
    assert [group["group"] for group in by["age_band"]] == ["75 to 79", "80 to 84", "85 to 89"]
    assert [(x["group"], x["lives"]) for x in (alder, birch)] == [("Alder", 160), ("Birch", 160)]
    assert alder["ratio"] < result["ratio"] < birch["ratio"]
    last = {"date": END, "actual": result["actual"], "expected": pytest.approx(result["expected"])}
    assert result["by_month"][-1] == last
    assert example["assumptions"]["mortality"]["male"]["multiplier_rule"] == "force"


def test_the_factor_pastes_into_a_portfolio_and_into_a_quote(client, example):
    factor, tape = example["result"]["life_expectancy_factor"], EXAMPLE.read_bytes()
    stated, revalued = (
        ended(client, checked(post_tape(client, tape, **given), 202))["result"]
        for given in ({}, {"life_expectancy_factor": factor})
    )
    months = "life_expectancy_months"
    assert revalued[months] == pytest.approx(stated[months] * factor["mode"])
    assert revalued["price"] < stated["price"]
    gone = pd.read_csv(EXAMPLE)[["Date of Death", "Exit Date"]].count().sum()
    assert (revalued["policies"], revalued["not_in_force"]) == (160 - gone, gone)
    insured = {"sex": "male", "age": 80, "life_expectancy_reports": [{"months": 80}]}
    quote = lifequote.settlement(
        insured=insured | {"life_expectancy_factor": factor},
        policy={"death_benefit": 1000, "premium": {"annual": 30}},
        discount_rate=0.14,
    )
    assert quote.life_expectancy_months == pytest.approx(80 * factor["mode"])


def test_a_study_with_no_deaths_has_an_interval_from_zero_and_says_so(client):
    reply = checked(post_study(client, 5 * [LIFE]))
    result = reply["result"]
    assert (result["actual"], result["ratio"], result["interval"]["low"]) == (0, 0, 0)
    assert result["interval"]["high"] == pytest.approx(2.9957 / result["expected"], rel=1e-4)
    assert result["life_expectancy_factor"]["mode"] > 1
    assert "no_deaths" in warning_codes(reply)


def test_figures_that_do_not_exist_are_null_with_a_warning(client):
    reply = checked(post_study(client, [LIFE | {"Date of Death": LIFE["Purchase Date"]}]))
    names = ("ratio", "interval", "ratio_by_amount", "life_expectancy_factor")
    assert [reply["result"][name] for name in names] == 4 * [None]
    assert {"no_exposure", "no_survivors"} <= set(warning_codes(reply))


def test_a_death_before_entry_is_a_rejected_row_under_the_tapes_own_heading(client):
    rows = [LIFE | {"Date of Death": day} for day in ("2020-06-01", "2022-01-01", "")]
    reply = checked(post_study(client, [*rows, LIFE | {"Gender": "?"}]))
    result = reply["result"]
    assert (result["lives"], result["actual"], result["rejected"]) == (2, 1, 2)
    rejected = [(x["row"], x["column"]) for x in result["rejected_rows"]]
    assert rejected == [(2, "Date of Death"), (5, "Gender")]
    assert reply["warnings"][0]["code"] == "rows_rejected"


def test_a_portfolios_assumptions_serve_and_those_not_used_are_named(client):
    given = {"discount_rate": 0.14, "simulation": {"mortality_error": 0.5}, "age_basis": "last"}
    reply = checked(post_study(client, [LIFE], assumptions=json.dumps(given)))
    expected = reply["result"]["expected"]
    assert reply["result"]["credibility"] == pytest.approx(expected / (expected + 4))
    assert reply["assumptions"]["mortality"]["male"]["table"] == "soa:3269"
    [unused] = [x for x in reply["warnings"] if x["code"] == "assumptions_not_used"]
    assert unused["message"].endswith(": discount_rate.")


@pytest.mark.parametrize(
    ("form", "pointer"),
    [
        ({"study_end": ""}, "/study_end"),
        ({"study_end": "2019-01-01"}, "/file"),
        ({"assumptions": "{"}, "/assumptions"),
        ({"assumptions": "[]"}, "/assumptions"),
        ({"assumptions": '{"mortality_error": 25}'}, "/assumptions/mortality_error"),
        ({"assumptions": '{"mortality": {"table": "none"}}'}, "/assumptions/mortality/table"),
        ({"assumptions": '{"mortalty": {}}'}, "/assumptions/mortalty"),
    ],
)
def test_bad_input_is_refused_at_its_field(client, form, pointer):
    assert checked(post_study(client, [LIFE], **form), 422)["errors"][0]["pointer"] == pointer


def test_policies_in_json_are_studied_as_their_tape_is(client):
    request = example_request("fit-experience")
    posted = checked(client.post("/v1/fits/experience", json=request))
    assert posted["result"]["actual"] == 1
    assert posted["result"] == checked(post_study(client, request["policies"]))["result"]
    too_early = client.post("/v1/fits/experience", json=request | {"study_end": "2001-01-01"})
    assert list(refusals(too_early)) == ["/policies"]


def test_a_long_tape_is_studied_in_a_process_of_its_own_to_the_same_figures(client):
    one, many = (checked(post_study(client, n * [LIFE]))["result"] for n in (1, 5100))
    assert (many["lives"], many["expected"]) == (5100, pytest.approx(5100 * one["expected"]))


def test_a_data_frame_gives_the_routes_figures_with_tables_as_frames(example):
    study = lifequote.experience(pd.read_csv(EXAMPLE), date(2026, 6, 15))
    assert study.ratio == pytest.approx(example["result"]["ratio"])
    assert study.by.underwriter.group.tolist() == ["Alder", "Birch"]
    assert study.by_month.date.iloc[-1] == pd.Timestamp(END)
    book = lifequote.portfolio(
        EXAMPLE,
        discount_rate=0.14,
        valuation_date=END,
        life_expectancy_factor=study.life_expectancy_factor,
        simulation={"paths": 0},
    )
    assert book.assumptions["life_expectancy_factor"] == dict(study.life_expectancy_factor)


def test_the_command_prints_the_ratio_and_the_option_that_revalues_the_tape(example):
    printed = run_command("experience", str(EXAMPLE), "--study-end", END).stdout
    result = example["result"]
    assert f"{result['ratio']:.0%} ({result['interval']['low']:.0%} to" in printed
    option = json.loads(printed.rpartition("--assumptions")[2].strip().strip("'"))
    factor = pytest.approx(result["life_expectancy_factor"], abs=1e-4)
    assert option == {"life_expectancy_factor": factor}


def test_a_blank_sex_is_a_group_of_its_own_where_one_table_serves_all(client):
    one_table = json.dumps({"mortality": {"table": "soa:3265"}})
    lives = [LIFE, LIFE | {"Gender": "F"}, LIFE | {"Gender": ""}, LIFE | {"Gender": ""}]
    groups = checked(post_study(client, lives, assumptions=one_table))["result"]["by"]["sex"]
    counts = [(x["group"], x["lives"]) for x in groups]
    assert counts == [("male", 1), ("female", 1), ("not given", 2)]


def test_an_extreme_factor_is_flagged_and_held_to_what_a_request_takes(client):
    short = LIFE | {"DOB": "1975-03-10", "LE": 6}
    reply = checked(post_study(client, 300 * [short], columns=json.dumps({"LE": ":months"})))
    factor = reply["result"]["life_expectancy_factor"]
    assert factor["high"] == 10
    assert "extreme_experience" in warning_codes(reply)
    insured = {"sex": "male", "age": 50, "life_expectancy_reports": [{"months": 12}]}
    quote = lifequote.settlement(
        insured=insured | {"life_expectancy_factor": factor},
        policy={"death_benefit": 1000, "premium": {"annual": 30}},
        discount_rate=0.14,
    )
    assert quote.life_expectancy_months == pytest.approx(12 * factor["mode"])
