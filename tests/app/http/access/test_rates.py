import subprocess
import sys

from app.http.access.rates import LocalCounts, subscriber
from tests.support.access import SITE, new_key
from tests.support.faults import OwnRedis
from tests.support.replies import checked
from tests.support.servers import Server


def statuses(client, times, **headers):
    return [client.get("/v1/tables/sult", headers=headers).status_code for _ in range(times)]


def test_secret_keys_are_counted_apart_and_browser_keys_by_address_too(tmp_path):
    url = f"sqlite:///{tmp_path}/rates.db"
    tokens = new_key(url, "a"), new_key(url, "a"), new_key(url, "a", SITE)
    with (
        Server(url, tmp_path, rate_limit=3, browser_rate_limit=2) as server,
        server.client(tokens[0]) as first,
        server.client(tokens[1]) as second,
        server.client(tokens[2]) as page,
    ):
        assert statuses(first, 4) == statuses(second, 4) == [200, 200, 200, 429]
        refused = first.get("/v1/quotes")
        assert "LIFEQUOTE_RATE_LIMIT" in checked(refused, 429)["detail"]
        assert 1 <= int(refused.headers["retry-after"]) <= 60
        assert first.get("/readyz").status_code == 200

        page.headers["Origin"] = SITE
        assert statuses(page, 3, **{"X-Forwarded-For": "203.0.113.1"}) == [200, 200, 429]
        assert statuses(page, 3, **{"X-Forwarded-For": "203.0.113.2"}) == [200, 200, 429]
        # The proxy adds the address that it saw after whatever the client claimed.
        refused = page.get("/v1/tables", headers={"X-Forwarded-For": "203.0.113.3, 203.0.113.1"})
        assert "LIFEQUOTE_BROWSER_RATE_LIMIT" in checked(refused, 429)["detail"]
        assert refused.headers["access-control-allow-origin"] == SITE


def test_replicas_share_a_count_and_count_alone_while_the_store_is_away(postgres_url, tmp_path):
    token = new_key(postgres_url, "a")
    with OwnRedis() as store:
        settings = {"rate_limit": 3, "rate_limit_store": store.url}
        with (
            Server(postgres_url, tmp_path, **settings) as one,
            Server(postgres_url, tmp_path, **settings) as two,
            one.client(token) as first,
            two.client(token) as second,
        ):
            assert statuses(first, 2) + statuses(second, 2) == [200, 200, 200, 429]
            assert 30 <= int(first.get("/v1/quotes").headers["retry-after"]) <= 60
            store.stop()
            assert statuses(first, 4) == [200, 200, 200, 429]
            assert "rate limit store is away" in one.log.read_text()


STALLED = """
import asyncio, sys, time
from app.http.access.rates import RateLimiter

async def count_through_a_stall(limiter):
    counting = asyncio.create_task(limiter.count("a", 1, "LIMIT"))
    await asyncio.sleep(0)
    time.sleep(1.1)
    await counting

asyncio.run(count_through_a_stall(RateLimiter(sys.argv[1])))
"""


def test_a_silent_store_is_given_up_but_not_blamed_for_a_stall_of_the_service():
    def gives_up(store):
        command = [sys.executable, "-c", STALLED, store.url]
        return b"store is away" in subprocess.run(command, capture_output=True, check=True).stderr

    with OwnRedis() as store:
        assert not gives_up(store)
        with store.frozen():
            assert gives_up(store)


def test_a_window_ends_a_minute_after_its_first_request():
    counts = LocalCounts()
    waits = [counts.hit("a", 2, now) for now in (100, 110, 115, 159, 160, 161, 162)]
    assert waits == [None, None, 45, 1, None, None, 58]


def test_the_addresses_of_one_ipv6_network_count_as_one_client():
    assert subscriber("2001:db8::1") == subscriber("2001:db8::2") != subscriber("2001:db8:1::1")
    assert subscriber("::ffff:203.0.113.1") == "203.0.113.1"
