"""Record what this version promises to later ones: `python -m tests.contract.record`.

Run it before a release. The folders of earlier versions must stay as they are.
"""

import json
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from app.portfolios.assumptions import Plan
from app.portfolios.blocks import pack_totals, work_on
from app.storage.database import Database
from app.storage.leases import claim
from app.storage.portfolios import PortfolioStore
from app.tables import library
from domain import ENGINE_VERSION
from tests.support.access import new_key
from tests.support.documents import RELEASES, finished, openapi_document, store_one_of_each
from tests.support.public_names import command_flags, public_names
from tests.support.servers import Server

_BASIS = {
    "discount_rate": {"low": 0.1, "mode": 0.12, "high": 0.15},
    "valuation_date": "2026-06-15",
    "mortality": {"table": "sult"},
    "simulation": {"paths": 200, "seed": 7},
}
_TAPE = """\
policy_id,sex,date_of_birth,death_benefit,annual_premium,multiplier,life_expectancy_months,life_expectancy_date
Q-1,male,1948-02-10,1000000,35000,2.5,,
Q-2,female,1943-09-03,500000,21000,,84,2026-01-15
Q-3,female,1950-11-21,unknown,9000,2,,
Q-4,male,1945-05-05,750000,30000,1.5,,
"""


def record_stored(folder, scratch):
    made = scratch / "lifequote.db"
    key = new_key(f"sqlite:///{made}", "sample")
    with Server(f"sqlite:///{made}", scratch) as server, server.client(key) as client:
        held = store_one_of_each(client)
        addresses = [f"/v1/{collection}/{each}" for collection in held for each in held[collection]]
        addresses += [f"/v1/portfolios/{each}/results.csv" for each in held["portfolios"]]
        replies = {each: client.get(each).raise_for_status().text for each in addresses}
    _copy(made, folder / "lifequote.db")
    _write(folder / "stored.json", {"key": key, "quotes": held["quotes"], "replies": replies})


def record_unfinished(folder, scratch):
    """A job that is half done and one that is queued, and the results that this version gives."""
    made = scratch / "unfinished.db"
    url, form = f"sqlite:///{made}", {"assumptions": json.dumps(_BASIS)}
    with (
        Server(url, scratch, run_jobs=False, job_block_policies=2) as server,
        server.client() as to,
    ):
        jobs = [
            to.post("/v1/portfolios", files={"file": ("tape.csv", _TAPE)}, data=form).json()["id"]
            for _ in range(2)
        ]
    _value_one_block(url)
    _copy(made, folder / "unfinished.db")
    with Server(url, scratch) as server, server.client() as client:
        _write(folder / "unfinished.json", {job: finished(client, job)["result"] for job in jobs})


def _value_one_block(url):
    with closing(Database(url)) as database:
        lease = claim(database, 60)
        plan = Plan.model_validate(json.loads(lease.job.plan))
        block = PortfolioStore(database).part(lease.job.id, "tape")
        values, totals = work_on(block, plan.to_domain({"sult": library.find("sult")}))
        lease.save(0, [values], pack_totals(totals))
        lease.release(counts_as_attempt=False)


def record_interfaces(folder):
    _write(folder / "openapi.json", openapi_document())
    _write(folder / "python.json", public_names())
    _write(folder / "commands.json", command_flags())


def _copy(database_file, target):
    target.unlink(missing_ok=True)
    with closing(sqlite3.connect(database_file)) as database:
        database.execute("VACUUM INTO ?", [str(target)])


def _write(file, document):
    file.write_text(json.dumps(document, indent=1) + "\n")


if __name__ == "__main__":
    release = RELEASES / ENGINE_VERSION
    release.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        record_stored(release, Path(temporary))
        record_unfinished(release, Path(temporary))
    record_interfaces(release)
