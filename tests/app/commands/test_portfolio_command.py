"""`lifequote portfolio`, with no server and no database."""

import contextlib
import json
import os
import pty
import subprocess

import openpyxl
import pytest

from app.commands.portfolio_run import read_order, value_and_report
from app.examples import FOLDER
from app.portfolios.exports import Export
from tests.support.portfolios import (
    ASSUMED,
    POLICY,
    as_csv,
    assert_same_figures,
    csv_rows,
    made_up,
    valued,
)
from tests.support.servers import LIFEQUOTE, environment, run_command


def test_the_example_tape_gives_a_workbook_and_a_progress_bar_in_a_terminal(tmp_path):
    options = ["--discount-rate", "11%,14%,0.18", "--valuation-date", "2026-06-15"]
    screen, terminal = pty.openpty()
    with os.fdopen(screen, "rb", buffering=0) as shown, os.fdopen(terminal, "wb") as stderr:
        command = [LIFEQUOTE, "portfolio", FOLDER / "tape.csv", *options]
        env = environment() | {"TERM": "xterm"}
        with subprocess.Popen(
            command, cwd=tmp_path, env=env, stdout=subprocess.PIPE, stderr=stderr
        ) as process:
            stderr.close()
            drawn = b""
            with contextlib.suppress(OSError):  # how a terminal says that it has closed
                while chunk := shown.read(4096):
                    drawn += chunk
            printed = process.stdout.read().decode()

    price = valued((FOLDER / "tape.csv").read_bytes()).result["price"]
    assert b"Valuing 12 policies" in drawn
    assert f"{price:,.2f}" in printed
    assert [each.name for each in tmp_path.iterdir()] == ["tape-results.xlsx"]
    summary = dict(openpyxl.load_workbook(tmp_path / "tape-results.xlsx")["Summary"].values)
    assert summary["price"] == pytest.approx(price)


def test_the_figures_are_the_same_to_the_last_bit_on_one_process_or_two(tmp_path):
    rows = [*made_up(40), POLICY | {"sex": "?"}]
    (tmp_path / "tape.csv").write_bytes(as_csv(rows))
    (tmp_path / "basis.json").write_text(json.dumps(ASSUMED))
    arguments = ["portfolio", "tape.csv", "--assumptions", "basis.json", "--json", "-o", "out.csv"]
    one, two = (
        run_command(*arguments, cwd=tmp_path, job_processes=count, job_block_policies=7).stdout
        for count in (1, 2)
    )
    assert one == two
    assert_same_figures(json.loads(two)["result"], valued(rows).result)
    assert len(csv_rows((tmp_path / "out.csv").read_text())) == 40
    assert [x["row"] for x in csv_rows((tmp_path / "out-rejected.csv").read_text())] == ["42"]


@pytest.mark.parametrize(
    ("name", "last_step"), [("out.xlsx", "workbook"), ("out.csv", "rejected_csv")]
)
def test_an_interruption_leaves_the_earlier_files(tmp_path, monkeypatch, name, last_step):
    def interrupt(export, target):
        target.write(b"half")
        raise KeyboardInterrupt

    earlier = {tmp_path / name: b"results", tmp_path / "out-rejected.csv": b"rejected"}
    for path, content in earlier.items():
        path.write_bytes(content)
    monkeypatch.setattr(Export, last_step, interrupt)
    order = read_order(as_csv([POLICY]), {}, {}, ASSUMED)

    with pytest.raises(KeyboardInterrupt):
        value_and_report(order, "tape.csv", "", tmp_path / name, as_json=True)

    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == earlier


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "--discount-rate 14%"),
        (["--discount-rate", "14"], '"14%"'),
        (["--discount-rate", "0.1"], "date_order"),
        (["--discount-rate", "0.1", "-o", "tape.csv"], "overwrite the tape"),
    ],
)
def test_a_mistake_is_one_plain_message(tmp_path, arguments, words):
    (tmp_path / "tape.csv").write_text("sex,dob,face,premium\nM,01/02/1944,100,2\n")
    done = run_command("portfolio", "tape.csv", *arguments, cwd=tmp_path)
    assert done.returncode == 1
    assert done.stderr.startswith("Error: ")
    assert words in done.stderr
