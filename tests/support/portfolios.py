"""Made-up tapes, and ways to value them: in this process, through a server, or on a cluster."""

import contextlib
import csv
import functools
import io
import json
import math
import subprocess
import sys
import uuid
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import psutil

from app.files.records import leaves
from app.files.tables import library
from app.files.tapes.reader import TapeForm
from app.portfolios.blocks import unpack_values, work_on
from app.portfolios.exports import Export
from app.portfolios.intake import Order, accept
from app.portfolios.presenters import conclude
from app.portfolios.requests import PortfolioAssumptions
from app.settings import Settings
from domain.portfolio.totals import Totals
from tests.support.holds import HOLDABLE
from tests.support.replies import checked
from tests.support.servers import environment, free_port, is_listening, wait_until

PORTFOLIOS = "/v1/portfolios"
ASSUMED = {
    "valuation_date": "2026-06-15",
    "discount_rate": {"low": 0.11, "mode": 0.14, "high": 0.18},
    "simulation": {"paths": 40, "seed": 7},
}
POLICY = {"sex": "male", "age": 80, "multiplier": 2, "death_benefit": 1000, "annual_premium": 30}

library_table = functools.cache(library.find)


def made_up(count, seed=1):
    """Rows of every kind: multipliers, one or two reports, second lives and shared insureds."""
    random, rows = np.random.default_rng(seed), []
    for number in range(count):
        kind, age, health, size, cost = number % 5, *random.random(4).tolist()
        row = {
            "policy_id": f"P{number}",
            "insured_id": f"L{number}",
            "sex": str(random.choice(["male", "female"])),
            "smoker": bool(random.random() < 0.2),
            "date_of_birth": f"{1956 - int(22 * age)}-{1 + number % 12:02}-{1 + number % 28:02}",
            "death_benefit": 1e5 * (1 + int(40 * size)),
            "premium_growth": round(0.08 * random.random(), 3),
        }
        months = round((170 - 120 * age) * (0.5 + 0.5 * health))
        if kind in (1, 2):
            row |= {"life_expectancy_months": months, "life_expectancy_date": "2025-02-20"}
        else:
            row["multiplier"] = round(1 + 3 * health, 2)
        if kind == 2:
            row |= {"life_expectancy_months_2": months - 3, "life_expectancy_date_2": "2026-01-05"}
        if kind == 3:
            row |= {"sex_2": "female", "age_2": 70 + int(20 * size), "multiplier_2": 1.5}
        if kind == 4:
            row = rows[number - 4] | {"policy_id": row["policy_id"]}
        rows.append(row | {"annual_premium": round(row["death_benefit"] * (0.01 + 0.09 * cost))})
    return rows


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@dataclass
class Outcome:
    findings: dict
    values: list
    totals: Totals

    @property
    def result(self):
        return self.findings["result"]

    @property
    def export(self):
        return Export(self.findings, lambda: self.values)

    def column(self, name):
        return np.concatenate([getattr(block.policies, name) for block in self.values])

    @property
    def rejections(self):
        return [each for block in self.values for each in block.rejections]


def valued(tape, block_size=5000, form=None, columns=None, settings=None, **assumptions):
    """A job's steps in this process. `tape` is a list of rows, text or bytes."""
    data = (
        as_csv(tape) if isinstance(tape, list) else tape.encode() if isinstance(tape, str) else tape
    )
    given = PortfolioAssumptions.model_validate(ASSUMED | assumptions)
    tables = {table_id: library_table(table_id) for _, table_id in given.table_ids()}
    order = Order(data, TapeForm(**form or {}), columns or {}, given)
    accepted = accept(order, tables, settings or Settings(), block_size)
    assumed = accepted.plan.to_domain(tables)
    packed, shares = zip(*(work_on(block, assumed) for block in accepted.blocks), strict=True)
    totals, values = sum(shares, Totals.zero(assumed)), list(map(unpack_values, packed))
    return Outcome(
        conclude(accepted.findings, accepted.plan, assumed, totals, values), values, totals
    )


def assert_same_figures(result, other):
    """Every figure of two results, to rounding. Amounts under a millionth count as zero."""
    ours, theirs = (dict(leaves(each, True)) for each in (result, other))
    assert ours.keys() == theirs.keys()
    for name, value in ours.items():
        if isinstance(value, float):
            assert math.isclose(value, theirs[name], rel_tol=1e-9, abs_tol=1e-6), name
        else:
            assert str(value) == str(theirs[name]), name


def post_tape(client, tape, headers=None, form=None, name="tape.csv", **assumptions):
    data = {"assumptions": json.dumps(ASSUMED | assumptions), **(form or {})}
    file = (name, as_csv(tape) if isinstance(tape, list) else tape)
    return client.post(PORTFOLIOS, files={"file": file}, data=data, headers=headers)


def job_when(client, job, condition):
    def reached():
        now = client.get(f"{PORTFOLIOS}/{job['id']}").json()
        return "status" in now and condition(now) and now

    return wait_until(reached, "the job")


def ended(client, job):
    job_when(client, job, lambda now: now.get("finished_at"))
    return checked(client.get(f"{PORTFOLIOS}/{job['id']}"))


def under_way(client, job, beyond=0):
    """Waits until more blocks are saved. `hold_portfolios` must keep the job from its end."""
    now = job_when(client, job, lambda now: now.get("progress", 0) > beyond)
    assert now["status"] == "running"
    return now


def are_gone(processes):
    def is_gone(process):
        with contextlib.suppress(psutil.NoSuchProcess):
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        return True

    return all(map(is_gone, processes))


@contextlib.contextmanager
def started(*command, folder, database_url=None, **settings):
    with (folder / f"{Path(command[0]).name}-{uuid.uuid4().hex[:8]}.log").open("wb") as log:
        env = environment(database_url, **settings) | {"DASK_TEMPORARY_DIRECTORY": str(folder)}
        with psutil.Popen(
            command, env=env, cwd=folder, stdout=log, stderr=subprocess.STDOUT
        ) as process:
            try:
                yield process
            finally:
                with contextlib.suppress(psutil.NoSuchProcess):
                    process.kill()


def worker(database_url, folder, **settings):
    return started(*HOLDABLE, "worker", folder=folder, database_url=database_url, **settings)


def _dask(folder, *arguments):
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    return started(str(Path(sys.executable).parent / "dask"), *arguments, *local, folder=folder)


def dask_worker(address, folder, *options):
    return _dask(folder, "worker", address, "--nthreads", "1", "--no-nanny", *options)


@contextlib.contextmanager
def dask_cluster(folder, port=None, workers=2):
    """A scheduler that listens on loopback, and workers. Gives its address, and their processes."""
    port = port or free_port()
    address = f"tcp://127.0.0.1:{port}"
    with _dask(folder, "scheduler", "--port", str(port)), contextlib.ExitStack() as stack:
        running = [stack.enter_context(dask_worker(address, folder)) for _ in range(workers)]
        wait_until(lambda: is_listening(port), "the scheduler")
        yield address, running
