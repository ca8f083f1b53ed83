import asyncio
import json
import threading
from contextlib import closing, suppress

import psutil
import pytest

from app.examples import example
from app.http.problems import Problem
from app.http.work_queue import Client, WorkQueue, current_client
from app.settings import MB
from tests.support.access import SETTLEMENT, begun_post, read_reply
from tests.support.databases import fresh_database
from tests.support.heavy import crowded_settlement
from tests.support.replies import checked
from tests.support.servers import Server

JSON = "Content-Type: application/json"
FORM = "Content-Type: multipart/form-data; boundary=b"
FILE_START = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
SIMULATION = example("unit-linked") | {"compare": [], "simulation": {"paths": 200_000}}
BODIES = [
    (SETTLEMENT, JSON, "MAX_JSON_BYTES", 2),
    (SETTLEMENT, FORM, "MAX_JSON_BYTES", 2),
    ("/v1/portfolios", JSON, "MAX_JSON_BYTES", 2),
    ("/v1/tables", JSON, "MAX_JSON_BYTES", 2),
    ("/v1/tables", FORM, "MAX_TABLE_BYTES", 20),
    ("/v1/fits/returns", FORM, "MAX_TABLE_BYTES", 20),
    ("/v1/portfolios", FORM, "MAX_TAPE_BYTES", 200),
    ("/v1/portfolios/preview", FORM, "MAX_TAPE_BYTES", 200),
    ("/v1/fits/experience", FORM, "MAX_TAPE_BYTES", 200),
]


@pytest.fixture(scope="module")
def warm(tmp_path_factory):
    """A server that has loaded its compiler, which takes over 100 MB. Large work waits for that."""
    folder = tmp_path_factory.mktemp("limits")
    with (
        fresh_database("postgresql", folder) as url,
        Server(url, folder) as ready,
        ready.client() as client,
    ):
        checked(client.post(SETTLEMENT, json=crowded_settlement()))
        yield ready


@pytest.fixture
def capped(warm):
    """The server, allowed only 150 MB more memory than it has once it has priced a quote."""
    with warm.client() as client:
        checked(client.post(SETTLEMENT, json=example("settlement")))
        process = psutil.Process(warm.process.pid)
        usual = process.rlimit(psutil.RLIMIT_DATA)
        process.rlimit(psutil.RLIMIT_DATA, (process.memory_info().data + 150 * MB, usual[1]))
        yield warm
        checked(client.post(SETTLEMENT, json=example("settlement")))
        process.rlimit(psutil.RLIMIT_DATA, usual)


@pytest.mark.parametrize(("path", "kind", "limit", "megabytes"), BODIES)
def test_a_stated_length_over_the_limit_is_refused_unread(capped, path, kind, limit, megabytes):
    with begun_post(capped, path, kind, f"Content-Length: {(megabytes + 1) * MB}") as line:
        status, reply = read_reply(line)
    assert (status, json.loads(reply)["code"]) == (413, "limit_exceeded")
    assert f"{megabytes * MB:,} bytes (LIFEQUOTE_{limit})" in reply


@pytest.mark.parametrize(("path", "kind", "limit", "megabytes"), BODIES[:1] + BODIES[2:])
def test_a_chunked_body_is_refused_before_it_ends(capped, path, kind, limit, megabytes):
    with begun_post(capped, path, kind, "Transfer-Encoding: chunked") as line:
        for chunk in [FILE_START, *[b"1" * MB] * 210]:
            line.sendall(b"%x\r\n%b\r\n" % (len(chunk), chunk))
        status, reply = read_reply(line)
    assert status == 413
    assert f"LIFEQUOTE_{limit}" in reply


def test_a_body_of_exactly_the_limit_is_read(client):
    body, headers = json.dumps(example("settlement")), {"Content-Type": "application/json"}
    checked(client.post(SETTLEMENT, content=body.ljust(2 * MB), headers=headers), 201)
    checked(client.post(SETTLEMENT, content=body.ljust(2 * MB + 1), headers=headers), 413)


def test_endless_headers_are_cut_off(capped):
    with suppress(ConnectionError), begun_post(capped, SETTLEMENT, "X-Long: " + "a" * MB) as line:
        assert read_reply(line)[0] == 400


def settlement_with(**insured):
    request = example("settlement")
    return json.dumps(request | {"insured": {"age": 70, "sex": "male", **insured}})


@pytest.mark.parametrize(
    ("kind", "body", "limit"),
    [
        ("settlement", "[" * 33 + "]" * 33, "MAX_JSON_DEPTH"),
        ("settlement", "[" * MB, "MAX_JSON_DEPTH"),
        ("settlement", settlement_with(multiplier={"opinions": [2] * 300_000}), "MAX_OPINIONS"),
        (
            "settlement",
            settlement_with(life_expectancy_reports=[{"months": 90}] * 21),
            "MAX_REPORTS",
        ),
        ("settlement", settlement_with(multiplier=10_001), "MAX_MULTIPLIER"),
        (
            "unit-linked",
            json.dumps(SIMULATION | {"simulation": {"paths": 2_000_000}}),
            "MAX_SIMULATION_STEPS",
        ),
    ],
    ids=["depth", "recursion", "opinions", "reports", "multiplier", "simulation"],
)
def test_a_request_past_a_limit_is_told_the_setting(capped, kind, body, limit):
    with capped.client() as client:
        headers = {"Content-Type": "application/json"}
        reply = client.post(f"/v1/quotes/{kind}", content=body, headers=headers)
    assert f"LIFEQUOTE_{limit}" in checked(reply, 422)["detail"]


def test_a_full_lane_holds_up_no_other_and_all_lanes_together_are_bounded():
    release = threading.Event()

    async def run(queue, lane, job):
        current_client.set(Client(lane, asyncio.Event().wait))
        return await queue.run(job)

    async def fill(queue, lanes):
        tasks = [asyncio.create_task(run(queue, lane, release.wait)) for lane in lanes]
        await asyncio.sleep(0)
        return tasks

    async def crowd(queue):
        held = await fill(queue, "aa")
        with pytest.raises(Problem, match="MAX_QUEUED_JOBS"):
            await run(queue, "a", int)
        assert await run(queue, "b", lambda: "served") == "served"
        held += await fill(queue, "bbccdd")
        with pytest.raises(Problem, match="MAX_QUEUED_JOBS"):
            await run(queue, "e", int)
        release.set()
        assert await asyncio.gather(*held) == [True] * 8
        assert await run(queue, "a", int) == 0

    with closing(WorkQueue(2)) as queue:
        try:
            asyncio.run(asyncio.wait_for(crowd(queue), 60))
        finally:
            release.set()
