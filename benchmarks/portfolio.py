"""A tape of 100,000 monthly policies, each with a dated report, at a fuzzy yield."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil
from scipy.optimize import brentq

from app.blas import one_blas_thread
from app.files.tables import library
from app.files.tapes.reader import TapeForm, TapeReader
from app.files.tapes.rows import Defaults
from app.settings import Settings
from app.shapes.insured import default_table
from benchmarks.measure import best_seconds, duration, report
from domain.arrays import Floats
from domain.dates import age_on, whole_months
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.table import MortalityTable
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.valuation import value_block

POLICIES, LOOPED = 100_000, 1_000
TODAY = date(2026, 6, 15)
RATE = Triangle(0.12, 0.14, 0.17)


class Policy(NamedTuple):
    sex: str
    date_of_birth: date
    death_benefit: float
    annual_premium: float
    premium_growth: float
    life_expectancy_months: int
    life_expectancy_date: date


def made_up(count: int) -> list[Policy]:
    """Ages 65 to 95, with reports up to three years old."""
    random, policies = np.random.default_rng(1), []
    for age, size, cost, growth, health, days, female in random.random((count, 7)).tolist():
        face = 50_000.0 * (2 + int(98 * size))
        policies.append(
            Policy(
                "female" if female < 0.4 else "male",
                TODAY - timedelta(int(365.25 * (65 + 30 * age))),
                face,
                round(face * (0.015 + 0.04 * cost), 2),
                round(0.07 * growth, 3),
                int((190 - 150 * age) * (0.5 + 0.6 * health)),
                TODAY - timedelta(int(1095 * days)),
            )
        )
    return policies


def as_csv(policies: list[Policy]) -> bytes:
    rows = (f"P{number},{','.join(map(str, each))}\n" for number, each in enumerate(policies))
    return f"policy_id,{','.join(Policy._fields)}\n{''.join(rows)}".encode()


def plain_cuts(policy: Policy, table: MortalityTable) -> Floats:
    """One policy as a script would price it: brentq for the report, then the ends of each cut."""
    age = age_on(policy.life_expectancy_date, policy.date_of_birth, "nearest")
    rates = table.paths(True)[age, : table.last_age + 1 - age]

    def curve(multiplier: float) -> Floats:
        q = np.minimum(1.0, multiplier * rates)
        q[-1] = 1.0
        return np.concatenate([[1.0], np.cumprod(np.repeat((1 - q) ** (1 / 12), 12))])

    months = policy.life_expectancy_months
    multiplier = brentq(lambda m: curve(m).sum() - 0.5 - months, 1e-6, 1e4, xtol=1e-10)
    survival = curve(multiplier)[whole_months(policy.life_expectancy_date, TODAY) :]
    survival = survival / survival[0]
    month = np.arange(len(survival))
    premiums = policy.annual_premium / 12 * (1 + policy.premium_growth) ** (month // 12)
    flows = -policy.death_benefit * np.diff(survival, prepend=1.0) - premiums * survival
    cuts = []
    for alpha in np.arange(11) / 10:
        ends = (end + alpha * (RATE.mode - end) for end in (RATE.low, RATE.high))
        cuts.append(sorted(flows @ (1 + rate) ** (-month / 12) for rate in ends))
    return np.array(cuts).T


def against_the_loop(policies: list[Policy]) -> float:
    """On one core each. Returns the loop's seconds for a policy."""
    tables = {}
    for sex in ("male", "female"):
        record = library.find(default_table(sex, False, "nearest"))
        assert record is not None
        assert isinstance(record.content, MortalityTable)
        tables[sex] = record.content
    assumed = Assumptions(TODAY, RATE, tuple(map(Basis, tables.values())))
    defaults = Defaults(True, Triangle.crisp(1), None, False)
    reader = TapeReader(as_csv(policies), TapeForm(), {}, TODAY, defaults, Settings())
    tapes = [block.tape for block in reader.blocks(5000)]

    def loop() -> Floats:
        return np.array([plain_cuts(each, tables[each.sex]) for each in policies[:LOOPED]])

    def blocks(count: int) -> None:
        for tape in tapes[:count]:
            assert not value_block(tape, assumed).faults

    ours = value_block(tapes[0], assumed).policies.cuts[:LOOPED]
    np.testing.assert_allclose(ours[:, :, -1], loop()[:, :, -1], atol=0.01)
    jobs = (loop, lambda: blocks(len(tapes)), lambda: blocks(len(tapes) // 10))
    looped, whole, tenth = best_seconds(*jobs, rounds=3)
    report("Portfolio: valuing ten times the policies", whole / tenth, at_most=12)
    looped, whole = looped / LOOPED, whole / len(policies)
    detail = f"{duration(whole)} a policy against {duration(looped)}"
    report(
        "Portfolio: reports and cuts on one core, against a loop",
        looped / whole,
        at_least=20,
        detail=detail,
    )
    return looped


def command(policies: list[Policy], folder: Path) -> tuple[float, float]:
    """Seconds, and the most megabytes in all its processes, for `lifequote portfolio --json`."""
    tape = folder / "tape.csv"
    tape.write_bytes(as_csv(policies))
    rate = ",".join(map(str, RATE.corners))
    options = ["--discount-rate", rate, "--valuation-date", str(TODAY), "--paths", "500", "--json"]
    program = [str(Path(sys.executable).parent / "lifequote"), "portfolio", str(tape), *options]
    began, most = time.perf_counter(), 0
    two_cores = os.environ | {"LIFEQUOTE_JOB_PROCESSES": "2"}
    with psutil.Popen(program, stdout=subprocess.DEVNULL, env=two_cores) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                most = max(most, sum(each.memory_info().rss for each in family))
            time.sleep(0.05)
    assert process.returncode == 0
    return time.perf_counter() - began, most / 2**20


def main() -> None:
    policies = made_up(POLICIES)
    looped = against_the_loop(policies)
    with tempfile.TemporaryDirectory() as folder:
        command(policies[:10], Path(folder))  # fills numba's cache
        tenth, _ = command(policies[: POLICIES // 10], Path(folder))
        whole, megabytes = command(policies, Path(folder))
    detail = f"{duration(whole)} with start-up, reading, stresses and 500 paths"
    report(
        "Portfolio: the whole command on two cores, against the loop",
        looped * POLICIES / whole,
        detail=detail,
    )
    report("Portfolio: memory of all its processes", megabytes, "MB", at_most=1024)
    report("Portfolio: the whole command on ten times the policies", whole / tenth, at_most=12)


if __name__ == "__main__":
    if "OPENBLAS_NUM_THREADS" in os.environ:
        main()
    else:  # numpy has loaded by now, and "one core" must hold for its BLAS too
        one_blas_thread()
        subprocess.run([sys.executable, "-m", "benchmarks.portfolio"], check=True)
