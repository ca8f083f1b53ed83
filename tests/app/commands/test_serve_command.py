import re
from pathlib import Path

import pytest

from app.portfolios.jobs.settings import JobSettings
from app.settings import Settings
from app.warmup import price_example
from tests.support.servers import free_port, run_command


@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"max_json_bytes": "much"}, "LIFEQUOTE_MAX_JSON_BYTES"),
        ({"database_url": "mysql://user:hunter2@localhost/quotes"}, "LIFEQUOTE_DATABASE_URL"),
        (
            {"database_url": "postgresql://user:hunter2@127.0.0.1:{port}/x"},
            "LIFEQUOTE_DATABASE_URL",
        ),
    ],
)
def test_a_server_that_cannot_start_says_why_in_one_line(tmp_path, settings, named):
    settings = {name: value.format(port=free_port()) for name, value in settings.items()}
    ended = run_command("serve", "--port", free_port(), cwd=tmp_path, **settings)
    [line] = ended.stderr.splitlines()
    assert ended.returncode == 1
    assert named in line
    assert "hunter2" not in line


def test_warming_up_prices_the_example_whatever_the_limits(monkeypatch):
    monkeypatch.setenv("LIFEQUOTE_MAX_OPINIONS", "1")
    assert price_example("settlement")["result"]["price"] == pytest.approx(354.711, abs=5e-4)


def test_the_operations_page_lists_every_setting():
    page = (Path(__file__).parents[3] / "docs" / "operations.md").read_text()
    listed = set(re.findall(r"^\| `LIFEQUOTE_(\w+)`", page, re.MULTILINE))
    assert listed == {name.upper() for name in Settings.model_fields | JobSettings.model_fields}
