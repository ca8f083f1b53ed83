"""A tape's preview, and its questions, through a server and from the command line."""

import json
import shlex

import pytest

from app.examples import FOLDER
from tests.support.portfolios import POLICY, PORTFOLIOS, ended, post_tape
from tests.support.replies import checked
from tests.support.servers import run_command
from tests.support.tapes import CLEAN, with_columns

PREVIEW = f"{PORTFOLIOS}/preview"
EXAMPLE = FOLDER / "broker-tape.csv"
IN_DOUBT = with_columns(CLEAN, "Status,Lien", "Active,", "Active,5000", "On hold,")


def test_a_preview_shows_what_a_valuation_reads_and_stores_nothing(client):
    before = client.get(PORTFOLIOS).json()
    form = {"assumptions": '{"valuation_date": "2026-06-15"}'}
    shown = checked(client.post(PREVIEW, files={"file": EXAMPLE.read_bytes()}, data=form))
    assert client.get(PORTFOLIOS).json() == before

    premium = shown["columns"][4]
    assert (premium["key"], premium["meaning"]) == ("E", "annual_premium")
    assert premium["unit"] == "per_payment thousands"
    assert [len(x["insureds"]) for x in shown["policies"]] == [1, 1, 2]
    assert [x["kind"] for x in shown["left_out"]] == ["note", "total", "note", "not_in_force"]
    assert shown["totals"]["annual_premium"] == 12 * 5900 + 4 * 14_500 + 95_000

    job = ended(client, checked(post_tape(client, EXAMPLE.read_bytes()), 202))
    assert job["read_as"] == shown["read_as"]
    assert job["rows"] == shown["totals"].pop("rows") == 4
    assert {name: job["result"][name] for name in shown["totals"]} == pytest.approx(shown["totals"])


def test_a_preview_takes_json_without_assumptions(client):
    shown = checked(client.post(PREVIEW, json={"policies": [POLICY, POLICY | {"status": "?!"}]}))
    assert (shown["totals"]["policies"], shown["totals"]["rejected"]) == (1, 1)


def test_every_meaning_and_unit_on_offer_is_accepted(client):
    tape = {"file": with_columns(CLEAN, "More", "", "", "").encode()}
    for meaning in checked(client.post(PREVIEW, files=tape))["meanings"]:
        for unit in meaning["units"][-1:] or [""]:
            columns = json.dumps({"H": f"{meaning['name']}:{unit}"})
            checked(client.post(PREVIEW, files=tape, data={"columns": columns}))


@pytest.mark.parametrize("padding", [0, 4000], ids=["short", "read in another process"])
def test_the_choices_of_each_422_are_the_previews_answers_and_lead_to_a_job(client, padding):
    tape, form, codes = (IN_DOUBT + "\n" * padding).encode(), {}, []
    while (response := post_tape(client, tape, form=form)).status_code == 422:
        [question] = checked(client.post(PREVIEW, files={"file": tape}, data=form))["questions"]
        assert response.json()["choices"] == [x["fields"] for x in question["answers"]]
        codes.append(response.json()["code"])
        form |= response.json()["choices"][0]
    assert codes == ["unread_column", "unknown_status"]
    assert checked(response, 202)["read_as"]["columns"]["loan"] == "Lien"


def test_the_command_prints_options_that_answer_its_question(tmp_path):
    path = tmp_path / "tape.csv"
    path.write_text(IN_DOUBT)
    command = ["portfolio", str(path), "--preview", "--column", "Status="]
    asked = run_command(*command)
    [line] = [x for x in asked.stdout.splitlines() if "It is loan" in x]
    answered = run_command(*command, *shlex.split(line.partition(": ")[2]))
    assert (asked.returncode, answered.returncode) == (1, 0)
    assert "4,200,000.00" in answered.stdout
