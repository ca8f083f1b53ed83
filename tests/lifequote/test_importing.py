import subprocess
import sys

import pytest


def python(code, folder):
    return subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)


def test_a_quote_loads_no_server_database_or_pandas(tmp_path):
    code = """
import sys, lifequote
from app.examples import example
lifequote.settlement(example("settlement"))
print([name for name in ("pandas", "fastapi", "sqlalchemy") if name in sys.modules])
"""
    assert python(code, tmp_path).stdout == "[]\n"
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("own", ["app.py", "domain/__init__.py"])
def test_a_users_package_of_the_same_name_is_named(tmp_path, own):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).touch()
    last_line = python("import lifequote", tmp_path).stderr.splitlines()[-1]
    assert last_line.startswith("ImportError: lifequote needs its own package")
    assert f"shadowed by {tmp_path / own}" in last_line
