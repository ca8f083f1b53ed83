"""A small tape is valued and studied without numba, and gives the figures of machine code."""

import json
import os
import subprocess
import sys

import pytest

from app.examples import FOLDER
from domain.compiled import running_as

WORK = f"""
import lifequote
tape, record = {str(FOLDER / "tape.csv")!r}, {str(FOLDER / "experience.csv")!r}
valued = lifequote.portfolio(
    tape, discount_rate=0.14, valuation_date="2026-06-15", simulation={{"seed": 1}}
)
simulated, study = valued.simulation, lifequote.experience(record, "2026-06-15")
figures = [valued.price, simulated.value.mean, simulated.with_mortality_error.peak_cash.mean]
figures += [study.ratio, study.life_expectancy_factor.mode]
"""


def test_a_new_installation_does_without_numba_and_agrees_with_machine_code(tmp_path):
    report = "import json, sys\nprint(json.dumps([figures, 'numba' in sys.modules]))"
    empty_cache = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", WORK + report], env=empty_cache)
    plain, imports_numba = json.loads(printed)
    with running_as("machine_code"):
        exec(WORK, here := {})
    assert not imports_numba
    assert plain == pytest.approx(here["figures"], rel=1e-12)
