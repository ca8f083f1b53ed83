"""The portfolio routes, through a server that runs its own jobs."""

import io
import uuid
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from app.examples import FOLDER, example
from tests.support.access import new_key, problem_code
from tests.support.portfolios import (
    ASSUMED,
    POLICY,
    PORTFOLIOS,
    as_csv,
    assert_same_figures,
    csv_rows,
    ended,
    made_up,
    post_tape,
    valued,
)
from tests.support.replies import checked, refusals
from tests.support.servers import Server


def test_a_tape_is_queued_then_done_with_its_assumptions_spelled_out(each_client):
    tape = (FOLDER / "tape.csv").read_bytes()
    response = post_tape(each_client, tape, reference="Fund I")
    queued = checked(response, 202)
    assert (queued["status"], queued["progress"], queued["result"]) == ("queued", 0, None)
    assert response.headers["location"] == f"{PORTFOLIOS}/{queued['id']}"

    job = ended(each_client, queued)

    assert (job["status"], job["progress"], job["rows"]) == ("done", 1, 12)
    assert_same_figures(job["result"], valued(tape).result)
    assumed = job["assumptions"]
    assert (assumed["timing"], assumed["frequency"], assumed["seed"]) == ("monthly", 12, 7)
    assert assumed["mortality"]["female_smoker"]["table"] == "soa:3268"
    assert [len(table["content_hash"]) for table in assumed["tables"]] == 4 * [64]
    assert (job["filename"], job["reference"]) == ("tape.csv", "Fund I")
    assert [each["code"] for each in job["warnings"]] == ["mortality_taken_as_known"]


def test_a_policy_in_json_has_the_price_of_its_single_quote(client):
    request = example("portfolio")
    job = ended(client, checked(client.post(PORTFOLIOS, json=request), 202))
    row = csv_rows(client.get(f"{PORTFOLIOS}/{job['id']}/results.csv").text)[2]
    single = {
        **{name: request["assumptions"][name] for name in ("valuation_date", "discount_rate")},
        "timing": "monthly",
        "insured": {"sex": "female", "smoker": True, "age": 79, "multiplier": 2.25},
        "policy": {"death_benefit": 1_000_000, "premium": {"annual": 38_000}},
    }
    quote = checked(client.post("/v1/quotes/settlement?store=false", json=single))["result"]
    assert (row["row"], row["policy_id"]) == ("3", "B-1")
    assert float(row["price"]) == pytest.approx(quote["price"], rel=1e-12)
    assert float(row["price_low"]) == pytest.approx(quote["alpha_cuts"][0]["low"], rel=1e-12)
    assert float(row["high_0.7"]) == pytest.approx(quote["alpha_cuts"][7]["high"], rel=1e-12)


def test_the_files_hold_every_row_and_no_formula(each_client):
    rows = [
        POLICY | {"policy_id": "=1+1", "insured_id": "@SUM(A1)"},
        POLICY | {"policy_id": "+bad", "sex": "=cmd"},
        POLICY | {"policy_id": "{=2*3}"},
    ]
    job = ended(each_client, post_tape(each_client, rows, name="=x.csv", reference="=A1").json())
    address = f"{PORTFOLIOS}/{job['id']}"

    priced = csv_rows(each_client.get(f"{address}/results.csv").text)
    assert [x["policy_id"] for x in priced] == ["'=1+1", "{=2*3}"]
    assert sum(float(x["price"]) for x in priced) == pytest.approx(job["result"]["price"])
    [rejected] = csv_rows(each_client.get(f"{address}/rejected.csv").text)
    assert (rejected["row"], rejected["policy_id"], rejected["column"]) == ("3", "'+bad", "sex")

    book = openpyxl.load_workbook(io.BytesIO(each_client.get(f"{address}/results.xlsx").content))
    assert {"Summary", "Policies", "Cash flows", "Assumptions", "Rejected rows"} < set(
        book.sheetnames
    )
    assert not [x for sheet in book for row in sheet for x in row if x.data_type == "f"]
    summary = dict(book["Summary"].values)
    assert (summary["policies"], summary["rejected"], summary["reference"]) == (2, 1, "=A1")
    assert summary["price"] == pytest.approx(job["result"]["price"])
    assert book["Policies"]["B2"].value == "=1+1"
    assert book["Cash flows"].max_row == len(job["result"]["cash_flows"]) + 1
    assert book["Cash flows"]["B2"].is_date
    assert dict(book["Assumptions"].values)["simulation.seed"] == 7


def test_a_long_tape_is_read_and_written_apart_with_the_same_answers(postgres_client):
    client, rows = postgres_client, made_up(3500)
    tape = as_csv(rows)
    job = ended(client, checked(post_tape(client, tape), 202))
    priced = csv_rows(client.get(f"{PORTFOLIOS}/{job['id']}/results.csv").text)
    assert [x["policy_id"] for x in priced] == [x["policy_id"] for x in rows]
    assert_same_figures(job["result"], valued(tape).result)
    assert "/date_order" in refusals(post_tape(client, tape.replace(b"2026-01-05", b"05/01/2026")))


@pytest.mark.parametrize(
    ("options", "pointer"),
    [
        ({"discount_rate": 14}, "/assumptions/discount_rate"),
        ({"discount_rate": -0.01}, "/assumptions/discount_rate"),
        ({"timeing": "annual"}, "/assumptions/timeing"),
        ({"mortality": {"table": "nope"}}, "/assumptions/mortality/table"),
        ({"mortality": {"table": "soa:2583"}}, "/assumptions/mortality/table"),
        ({"mortality": {"male": {"table": "sult"}}}, "/assumptions/mortality/female"),
        ({"simulation": {"paths": 2}}, "/assumptions/simulation/paths"),
        ({"simulation": {"paths": 101}}, "/assumptions/simulation/paths"),
        (
            {"simulation": {"paths": 10_000}, "mortality": {"table": "sult"}},
            "/assumptions/simulation/paths",
        ),
        ({"stresses": {"premiums": [10]}}, "/assumptions/stresses/premiums/0"),
        ({"form": {"assumptions": "{nope"}}, "/assumptions"),
        ({"form": {"columns": '{"sex": 3}'}}, "/columns/sex"),
        ({"form": {"date_order": "ymd"}}, "/date_order"),
    ],
)
def test_bad_assumptions_are_refused_at_their_field(client, options, pointer):
    assert list(refusals(post_tape(client, made_up(5), **options))) == [pointer]


@pytest.mark.parametrize(
    ("policies", "pointer"),
    [
        ([], "/policies"),
        ([POLICY, {}], "/policies/1"),
        ([POLICY, POLICY | {"colour": "red"}], "/policies/1/colour"),
        ([POLICY | {"age": [80]}], "/policies/0/age"),
        ([{"sex": "male", "age": 80}], "/policies"),
    ],
)
def test_bad_policies_in_json_are_refused_at_their_field(client, policies, pointer):
    response = client.post(PORTFOLIOS, json={"assumptions": ASSUMED, "policies": policies})
    assert list(refusals(response)) == [pointer]


def test_a_job_with_nothing_to_price_fails_and_says_why(each_client):
    job = ended(each_client, post_tape(each_client, [POLICY | {"age": 140}]).json())
    assert (job["status"], job["result"], job["error"]["code"]) == ("failed", None, "no_policies")
    assert "Row 2, column 'age'" in job["error"]["detail"]
    assert problem_code(each_client.get(f"{PORTFOLIOS}/{job['id']}/results.csv"), 409) == "not_done"


def test_concurrent_retries_with_one_key_make_one_job(each_client):
    label = uuid.uuid4().hex

    def post(rows=(POLICY,)):
        return post_tape(each_client, list(rows), {"Idempotency-Key": label}, reference=label)

    with ThreadPoolExecutor(4) as threads:
        replies = list(threads.map(lambda _: post(), range(4)))
    assert len({checked(reply, 202)["id"] for reply in replies}) == 1
    assert sum("idempotent-replayed" in reply.headers for reply in replies) == 3
    assert problem_code(post(2 * [POLICY]), 422) == "idempotency_key_reused"
    assert len(checked(each_client.get(PORTFOLIOS, params={"reference": label}))["data"]) == 1


def test_a_finished_job_is_deleted_for_good(each_client):
    address = f"{PORTFOLIOS}/{ended(each_client, post_tape(each_client, [POLICY]).json())['id']}"
    assert each_client.delete(address).status_code == 204
    for path in (address, f"{address}/results.xlsx", f"{PORTFOLIOS}/%00"):
        assert problem_code(each_client.get(path), 404) == "not_found"


def test_a_tenant_lists_limits_and_cancels_its_own_jobs_alone(database_url, tmp_path):
    keys = [new_key(database_url, tenant) for tenant in ("ours", "theirs")]
    with (
        Server(database_url, tmp_path, run_jobs=False, max_waiting_portfolios=3) as server,
        server.client(keys[0]) as ours,
        server.client(keys[1]) as theirs,
    ):
        ids = [checked(post_tape(ours, [POLICY]), 202)["id"] for _ in range(3)]
        assert problem_code(post_tape(ours, [POLICY]), 429) == "limit_exceeded"
        address = f"{PORTFOLIOS}/{ids[0]}"
        for path in ("", "/results.csv", "/results.xlsx", "/rejected.csv"):
            assert theirs.get(address + path).status_code == 404
        assert theirs.delete(address).status_code == 404
        assert checked(theirs.get(PORTFOLIOS))["data"] == []
        checked(post_tape(theirs, [POLICY]), 202)

        assert checked(ours.delete(address), 200)["status"] == "cancelled"
        first = checked(ours.get(PORTFOLIOS, params={"limit": 2}))
        rest = checked(ours.get(PORTFOLIOS, params={"cursor": first["next_cursor"]}))
        assert [job["id"] for job in first["data"] + rest["data"]] == ids[::-1]
        queued = checked(ours.get(PORTFOLIOS, params={"status": "queued"}))["data"]
        assert [job["id"] for job in queued] == ids[:0:-1]
