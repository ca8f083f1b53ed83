"""Each test runs a loop of its own in a new process, as compiling is decided once for a process."""

import os
import subprocess
import sys

import pytest

LOOPS = """
import sys
import numpy as np
from domain.compiled import compiled, compiling_in_background, expect_tape

@compiled
def total(values):
    return values.sum()

def is_read_from_cache():
    from domain.machine_code import _dispatchers
    return all(each.stats.cache_hits for each in _dispatchers.values())

small, large = np.ones(3), np.ones(1_000_000)
"""
LARGE_WORK = "print(total(large), is_read_from_cache())"
# Root writes to any folder unless it gives up that right.
AS_A_USER = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


@pytest.fixture
def run(tmp_path):
    (tmp_path / "loops.py").write_text(LOOPS)

    def run(code):
        done = subprocess.run(
            [*AS_A_USER, sys.executable, "-c", f"from loops import *\n{code}"],
            cwd=tmp_path,
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run


def cached(folder, pattern="*"):
    return list((folder / "cache").rglob(pattern))


def test_small_work_does_not_import_numba(run):
    assert run("print(total(small), 'numba' in sys.modules)") == "3.0 False"


def test_small_tapes_do_without_numba_until_there_have_been_many(run):
    code = """
for tapes in (3, 30):
    for _ in range(tapes):
        expect_tape(is_small=True)
        total(large)
    print('numba' in sys.modules)
"""
    assert run(code).split() == ["False", "True"]


def test_a_small_tape_loads_machine_code_that_is_already_on_disk(run):
    run(LARGE_WORK)
    assert run("expect_tape(is_small=True); total(large); print('numba' in sys.modules)") == "True"


def test_a_service_does_not_wait_for_the_compiler(run):
    code = """
import threading
with compiling_in_background() as compiler:
    go_on = threading.Event()
    compiler.submit(go_on.wait)
    print(total(small), total(large), 'numba' in sys.modules)
    go_on.set()
    compiler.submit(int).result()
    print(total(small), 'numba' in sys.modules)
"""
    assert run(code).splitlines() == ["3.0 1000000.0 False", "3.0 True"]


def test_an_emptied_cache_file_is_made_again(run, tmp_path):
    assert run(LARGE_WORK) == "1000000.0 False"
    for pattern in ("*.nbi", "*.nbc"):
        [file] = cached(tmp_path, pattern)
        file.write_bytes(b"")
        assert run(LARGE_WORK) == "1000000.0 False"
    assert run(LARGE_WORK) == "1000000.0 True"


def test_a_read_only_cache_is_read_and_its_gaps_and_damage_do_no_harm(run, tmp_path):
    run(LARGE_WORK)
    for path in [tmp_path / "cache", *cached(tmp_path)]:
        path.chmod(0o555 if path.is_dir() else 0o644)
    other_types = "print(total(np.ones(4, int)))"
    assert run(f"{LARGE_WORK}\n{other_types}").splitlines() == ["1000000.0 True", "4"]
    assert len(cached(tmp_path, "*.nbc")) == 1
    cached(tmp_path, "*.nbi")[0].write_bytes(b"")
    assert run(LARGE_WORK) == "1000000.0 False"
