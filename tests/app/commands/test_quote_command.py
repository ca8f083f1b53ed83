import json

import pytest

from app.examples import FOLDER, example
from tests.support.replies import holds
from tests.support.servers import run_command


def test_a_quote_prints_as_a_table_and_leaves_no_database_behind(tmp_path):
    done = run_command("quote", FOLDER / "settlement.json", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert all(figure in done.stdout for figure in ("354.711", "190.023", "727.315"))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["settlement-reports", "premium", "unit-linked"])
def test_json_output_is_what_the_service_answers(client, tmp_path, name):
    done = run_command("quote", "-", "--json", stdin=json.dumps(example(name)), cwd=tmp_path)
    served = client.post(f"/v1/quotes/{name.removesuffix('-reports')}", json=example(name))
    assert holds(json.loads(done.stdout)["result"], served.json()["result"], tolerance=1e-9)


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("settlement-reports", "515,934.13"),
        ("unit-linked", "lognormal"),
        ("premium-law", "8.57478"),
    ],
)
def test_a_grid_a_comparison_and_a_simulation_are_printed_when_asked_for(tmp_path, name, shown):
    assert shown in run_command("quote", FOLDER / f"{name}.json", cwd=tmp_path).stdout


def test_a_mistake_is_named_without_a_traceback(tmp_path):
    body = example("settlement") | {"discount_rate": 12}
    done = run_command("quote", "-", stdin=json.dumps(body), cwd=tmp_path)
    assert done.returncode == 1
    assert done.stderr.startswith("Error: /discount_rate: 12 means 1200%")


def test_a_single_quote_imports_no_compiler_or_server(monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    done = run_command("quote", FOLDER / "settlement-reports.json")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0
    assert imported & {"numpy", "numba", "fastapi", "sqlalchemy", "pandas"} == {"numpy"}
