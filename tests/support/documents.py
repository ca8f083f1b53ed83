"""Walk the OpenAPI document, and store one of everything that the service keeps."""

import functools
import json
from pathlib import Path

from app.examples import example
from app.main import create_app
from tests.support.replies import checked
from tests.support.servers import wait_until

RELEASES = Path(__file__).parents[1] / "contract" / "releases"
"""A folder for each version, with its OpenAPI document and a database that it made."""

_TABLE = "age,qx\n" + "".join(
    f"{x},{min(1, 0.0005 * 1.1 ** (x - 30)):.6f}\n" for x in range(30, 111)
)
# A library table would be copied into the recorded database, and is not ours to hand out.
_BASIS = {"discount_rate": 0.12, "valuation_date": "2026-06-30", "mortality": {"table": "sult"}}
_TAPE = """\
policy_id,sex,age,death_benefit,annual_premium,multiplier
A-1,male,78,1000000,35000,2.5
A-2,female,83,500000,21000,1.5
"""


@functools.cache
def openapi_document():
    return json.loads(json.dumps(create_app().openapi()))


def operations(document):
    """Each as its method, in capitals, its path and its description."""
    return [
        (method.upper(), path, operation)
        for path, item in document["paths"].items()
        for method, operation in item.items()
    ]


def store_one_of_each(client):
    """Returns the ids by the collection under `/v1` that holds them."""
    upload = {"file": ("own.csv", _TABLE)}
    table = checked(client.post("/v1/tables", files=upload, data={"name": "Own table"}))["id"]
    on_upload = example("settlement-reports")
    on_upload["insured"]["mortality"] = {"table": table}
    unit_linked = example("unit-linked") | {"simulation": {"paths": 500}}
    requests = [
        ("settlement", example("settlement")),
        ("settlement", on_upload),
        ("premium", example("premium")),
        ("unit-linked", unit_linked),
    ]
    quotes = [
        checked(client.post(f"/v1/quotes/{kind}", json=body, headers={"Idempotency-Key": str(n)}))
        for n, (kind, body) in enumerate(requests)
    ]
    tape = {"file": ("tape.csv", _TAPE)}
    form = {"assumptions": json.dumps(_BASIS)}
    portfolio = checked(client.post("/v1/portfolios", files=tape, data=form))["id"]
    assert finished(client, portfolio)["status"] == "done"
    return {"tables": [table], "quotes": [each["id"] for each in quotes], "portfolios": [portfolio]}


def finished(client, portfolio_id):
    def ended():
        job = checked(client.get(f"/v1/portfolios/{portfolio_id}"))
        return job["status"] not in ("queued", "running") and job

    return wait_until(ended, "the portfolio")
