import pytest

from app.examples import example
from app.http.routing import direct_routes
from app.main import create_app
from app.settings import Settings
from tests.support.access import SETTLEMENT


def test_only_routes_that_take_json_go_past_the_router(tmp_path):
    app = create_app(Settings(database_url=f"sqlite:///{tmp_path}/quotes.db"))
    app.state.services.close()
    direct = direct_routes(app.routes)
    assert ("POST", SETTLEMENT) in direct
    assert ("GET", SETTLEMENT) not in direct
    assert ("GET", "/v1/quotes") not in direct


def test_a_query_leaves_nothing_behind_for_the_next_request(client):
    queries = ["store=false&view=summary", "store=false", "", "store=false&view=summary"]
    replies = [client.post(f"{SETTLEMENT}?{x}", json=example("settlement")) for x in queries]
    assert [each.status_code for each in replies] == [200, 200, 201, 200]
    assert ["cash_flows" in each.json()["result"] for each in replies] == [False, True, True, False]


@pytest.mark.parametrize("query", ["store=perhaps", "store=false&store=true", "stor=false"])
def test_a_bad_query_is_refused_each_time(client, query):
    for _ in range(2):
        reply = client.post(f"{SETTLEMENT}?{query}", json=example("settlement"))
        assert reply.status_code == 422
        assert reply.json()["errors"][0]["pointer"] == "/" + query.partition("=")[0]
