"""What ordinary clients send. These also try each use that protocol.py makes of uvicorn."""

import json
import re
import subprocess
import time

import pytest

from app.examples import example
from tests.support.access import SETTLEMENT, begun_post, connect, read_reply
from tests.support.documents import openapi_document
from tests.support.servers import Server

BODY = json.dumps(example("settlement")).encode()
LENGTH = f"Content-Length: {len(BODY)}"
UNSTORED = f"{SETTLEMENT}?store=false"
# As Java's HttpClient sends them.
OFFER = ["Connection: Upgrade, HTTP2-Settings", "Upgrade: h2c", "HTTP2-Settings: AAEAAEAAAAIAAAAB"]
JSON = "Content-Type: application/json"
HEALTH = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("protocol")
    with Server(f"sqlite:///{folder}/quotes.db", folder, keep_alive_seconds=8) as ready:
        yield ready


def post(*headers, body=BODY):
    lines = [f"POST {UNSTORED} HTTP/1.1", "Host: localhost", JSON, *headers, "", ""]
    return "\r\n".join(lines).encode() + body


def assert_priced(line):
    status, reply = read_reply(line)
    assert status == 200, reply
    assert json.loads(reply)["request"] == example("settlement")


@pytest.mark.parametrize(
    "sent",
    [
        post(*OFFER, LENGTH),
        post(
            *OFFER, "Transfer-Encoding: chunked", body=b"%x\r\n%b\r\n0\r\n\r\n" % (len(BODY), BODY)
        ),
        post("Connection: upgrade", "Upgrade: websocket", LENGTH),
        post("Upgrade: h2c", LENGTH),
    ],
    ids=["h2c", "chunked", "websocket", "half an offer"],
)
@pytest.mark.parametrize("piece", [10_000, 7])
def test_an_offer_to_upgrade_is_declined_and_the_body_is_read(server, sent, piece):
    with connect(server) as line:
        for _ in range(2):
            for start in range(0, len(sent), piece):
                line.sendall(sent[start : start + piece])
                time.sleep(0.001)
            assert_priced(line)
    assert "Unsupported upgrade" not in server.log.read_text()


def test_an_offer_may_come_with_close_or_wait_for_100_continue(server):
    with connect(server) as line:
        line.sendall(post("Connection: close, Upgrade", "Upgrade: h2c", LENGTH))
        assert_priced(line)
    with begun_post(server, UNSTORED, JSON, *OFFER, LENGTH, "Expect: 100-continue") as line:
        assert line.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        line.sendall(BODY)
        assert_priced(line)


def test_the_body_of_an_offer_is_never_taken_for_another_request(server):
    inner = b"GET /metrics HTTP/1.1\r\nHost: localhost\r\n\r\n"
    last = HEALTH.replace(b"\r\n\r\n", b"\r\nConnection: close\r\n\r\n")
    with connect(server) as line, line.makefile("rb") as replies:
        line.sendall(HEALTH + post(*OFFER, f"Content-Length: {len(inner)}", body=inner) + last)
        assert re.findall(rb"HTTP/1.1 (\d+)", replies.read()) == [b"200", b"422", b"200"]


def test_curl_with_http2_gets_its_quote(server):
    command = ["curl", "-sS", "--http2", "--noproxy", "*", "-H", JSON, "-d", "@-"]
    ended = subprocess.run([*command, server.url + UNSTORED], input=BODY, capture_output=True)
    assert json.loads(ended.stdout)["request"] == example("settlement")


def test_headers_that_never_end_are_cut_off(server):
    with connect(server) as line:
        line.sendall(b"GET /healthz HTTP/1.1\r\nX-Long: ".ljust(64 * 1024 + 1, b"a"))
        assert read_reply(line) == (400, "The request's headers are too long.")


def test_an_idle_connection_stays_open_for_as_long_as_the_setting_says(server):
    with connect(server) as line:
        sent_at = time.monotonic()
        line.sendall(HEALTH)
        assert read_reply(line)[0] == 200
        assert line.recv(1) == b""
        assert time.monotonic() - sent_at > 7.5  # uvicorn's own default is 5 seconds


def test_a_405_allows_every_method_of_its_path(client):
    for path, item in openapi_document()["paths"].items():
        reply = client.patch(re.sub(r"\{\w+\}", "some_id", path))
        assert reply.status_code == 405
        assert set(reply.headers["allow"].lower().split(", ")) - {"head"} == set(item), path
    assert client.post("/healthz").headers["allow"] == "GET, HEAD"
