"""One caller's work, whether heavy, abandoned or merely plentiful, holds up nobody else."""

import asyncio
import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing, contextmanager
from itertools import count, pairwise
from unittest.mock import Mock

import pytest
from starlette.requests import ClientDisconnect

from app.examples import example
from app.http import work_queue
from app.http.work_queue import Client, WorkQueue, current_client
from tests.support.access import SETTLEMENT, begun_post, read_reply
from tests.support.heavy import crowded_settlement, simulation
from tests.support.holds import HOLDABLE, queues_held
from tests.support.replies import checked
from tests.support.servers import PATIENCE_SECONDS, Server, wait_until

UNIT_LINKED = "/v1/quotes/unit-linked"
NO_STEP_LIMIT = {"max_simulation_steps": 10**12}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("queue")
    url = f"sqlite:///{folder}/quotes.db"
    with Server(url, folder, program=HOLDABLE, max_queued_jobs=8) as ready:
        yield ready


@contextmanager
def posted(server, path, request):
    """A socket on which a whole request has been sent. Closing it is the client's leaving."""
    body = json.dumps(request).encode()
    headers = ["Content-Type: application/json", f"Content-Length: {len(body)}"]
    with begun_post(server, path, *headers) as line:
        line.sendall(body)
        yield line


def endless_simulation():
    endless = simulation(2_000_000)
    endless["contract"]["term"] = 60
    return endless


def jobs_begun(client):
    [line] = [x for x in client.get("/metrics").text.splitlines() if "wait_seconds_count" in x]
    return float(line.split()[-1])


def test_a_crowded_settlement_is_read_and_priced_in_the_queue_and_a_plain_one_is_not(server):
    with server.client() as client:
        before = jobs_begun(client)
        checked(client.post(SETTLEMENT, json=example("settlement")))
        assert jobs_begun(client) == before
        checked(client.post(SETTLEMENT, json=crowded_settlement()))
        assert jobs_begun(client) == before + 2


def test_a_burst_of_ordinary_quotes_is_answered_while_simulations_fill_their_queue(tmp_path):
    life = {"age": 80, "sex": "female"}
    dated = [{"date": f"{2030 + n // 12}-{1 + n % 12:02}-05", "amount": 9} for n in range(300)]
    policy = {"death_benefit": 1e6, "premium": {"dated": dated}}  # over 8 KB
    two_lives = example("settlement") | {"insured": life, "second_insured": life}
    two_lives["valuation_date"] = "2029-12-15"
    with (
        Server(f"sqlite:///{tmp_path}/q.db", tmp_path, **NO_STEP_LIMIT) as server,
        server.client() as client,
        ExitStack() as lines,
    ):
        replay = client.post(SETTLEMENT, json=two_lives).headers["location"] + "/replay"
        before = jobs_begun(client)
        for _ in range(32):
            lines.enter_context(posted(server, UNIT_LINKED, endless_simulation()))
        wait_until(lambda: jobs_begun(client) > before, "the first simulation")
        burst = [(SETTLEMENT, two_lives), (SETTLEMENT, two_lives | {"policy": policy})] * 50
        burst += [(replay, {})] * 50
        fixed = {"returns": {"model": "fixed", "rate": 0.05}, "compare": [], "simulation": None}
        burst += [(f"{UNIT_LINKED}?include=errors", example("unit-linked") | fixed)]
        sent = [lines.enter_context(posted(server, *each)) for each in burst]
        assert [read_reply(line)[0] for line in sent] == [201] * 100 + [200] * 50 + [201]
        checked(client.post(SETTLEMENT, json=example("settlement")))
        checked(client.post("/v1/projections/returns", json=example("projection-returns")))
        server.kill()


def test_one_simulation_too_many_is_refused_and_the_others_are_answered(server):
    with server.client() as client, ThreadPoolExecutor(9) as pool:
        with queues_held(server.log.parent):
            flood = [pool.submit(client.post, UNIT_LINKED, json=simulation(50)) for _ in range(9)]
            refused = next(as_completed(flood, PATIENCE_SECONDS)).result()
            checked(client.post(SETTLEMENT, json=example("settlement")))
        assert checked(refused, 429)["code"] == "queue_full"
        assert int(refused.headers["retry-after"]) > 0
        assert sorted(each.result().status_code for each in flood) == [201] * 8 + [429]


def test_the_work_of_clients_that_have_left_is_neither_begun_nor_stored(server):
    request = simulation(50, reference="left")
    with server.client() as client:
        before = jobs_begun(client)
        with queues_held(server.log.parent):
            with ExitStack() as lines:
                for _ in range(6):
                    lines.enter_context(posted(server, UNIT_LINKED, request))
                    wait_until(lambda: jobs_begun(client) > before, "the first job")
            wait_until(lambda: server.log.read_text().count('"status":499') == 6, "their leaving")
        checked(client.post(UNIT_LINKED, json=simulation(50)))
        assert jobs_begun(client) == before + 2
        assert checked(client.get("/v1/quotes", params={"reference": "left"}))["data"] == []


@pytest.mark.parametrize("workers", ["1", "2"])
def test_sigterm_does_not_wait_for_a_long_simulation_and_answers_503(tmp_path, workers):
    settings = {"shutdown_seconds": 1, **NO_STEP_LIMIT}
    with (
        Server(f"sqlite:///{tmp_path}/q.db", tmp_path, "--workers", workers, **settings) as server,
        server.client() as client,
        posted(server, UNIT_LINKED, endless_simulation()) as running,
    ):
        wait_until(lambda: jobs_begun(client), "the simulation")
        server.process.terminate()
        status, reply = read_reply(running)
        assert (status, json.loads(reply)["code"]) == (503, "shutting_down")
        # The simulation alone would take several times as long, even on an idle machine.
        assert server.process.wait(15) == 0


def test_a_job_that_was_left_running_keeps_its_lane_until_it_ends():
    began, release, order = threading.Event(), threading.Event(), []

    def slow():
        began.set()
        release.wait(60)
        order.append("abandoned")

    async def leave_once_begun():
        await asyncio.to_thread(began.wait)
        return {"type": "http.disconnect"}

    async def scenario(queue):
        current_client.set(Client("lane", leave_once_begun))
        with pytest.raises(ClientDisconnect):
            await queue.run(slow)
        current_client.set(Client("lane", asyncio.Event().wait))
        asyncio.get_running_loop().call_later(0.2, release.set)
        await queue.run(lambda: order.append("next"))

    with closing(WorkQueue(2)) as queue:
        asyncio.run(scenario(queue))
    assert order == ["abandoned", "next"]


def test_a_small_job_that_fails_or_is_abandoned_leaves_the_others_their_own_results():
    ran = []

    async def scenario(queue):
        jobs = [lambda: 1, lambda: 1 / 0, lambda: ran.append("abandoned"), iter(()).__next__, int]
        tasks = [asyncio.create_task(queue.run_small(job)) for job in jobs]
        await asyncio.sleep(0)  # all now wait, and none has run
        tasks[2].cancel()
        return await asyncio.gather(*tasks, return_exceptions=True), await queue.run_small(str)

    with closing(WorkQueue(2)) as queue:
        (first, *failed, last), later = asyncio.run(scenario(queue))
    assert (first, last, later, ran) == (1, 0, "", [])
    assert list(map(type, failed)) == [ZeroDivisionError, asyncio.CancelledError, RuntimeError]


def test_small_jobs_go_on_after_a_library_panics():
    class Panic(BaseException):
        """What an extension in Rust raises, such as pydantic's."""

    def panic():
        raise Panic

    async def scenario(queue):
        both = asyncio.gather(queue.run_small(panic), queue.run_small(int), return_exceptions=True)
        return await asyncio.wait_for(both, PATIENCE_SECONDS)

    with closing(WorkQueue(2)) as queue:
        failed, after = asyncio.run(scenario(queue))
    assert (type(failed), after) == (Panic, 0)


def test_small_jobs_behind_a_crowd_are_dropped_if_their_clients_leave(monkeypatch):
    monkeypatch.setattr(work_queue, "time", Mock(perf_counter=count(step=0.015).__next__))
    ran = []  # by that clock, one job in each turn

    async def gone():
        return {"type": "http.disconnect"}

    async def ask(queue, name, receive):
        current_client.set(Client("lane", receive))
        return await queue.run_small(lambda: ran.append(name) or name)

    async def scenario(queue):
        crowd = [ask(queue, "first", asyncio.Event().wait) for _ in range(100)]
        late = [ask(queue, "left", gone), ask(queue, "stayed", asyncio.Event().wait)]
        return await asyncio.gather(*crowd, *late, return_exceptions=True)

    with closing(WorkQueue(2)) as queue:
        *_, left, stayed = asyncio.run(scenario(queue))
    assert (type(left), stayed, ran) == (ClientDisconnect, "stayed", ["first"] * 100 + ["stayed"])


def test_the_event_loop_gets_turns_during_a_crowd_of_small_jobs():
    done, done_at_each_turn = [], []

    async def scenario(queue):
        jobs = [queue.run_small(lambda: done.append(time.sleep(0.005))) for _ in range(40)]
        crowd = asyncio.gather(*jobs)
        while not crowd.done():
            done_at_each_turn.append(len(done))
            await asyncio.sleep(0)

    with closing(WorkQueue(2)) as queue:
        asyncio.run(scenario(queue))
    assert len(done) == 40
    assert max(after - before for before, after in pairwise(done_at_each_turn)) <= 10
