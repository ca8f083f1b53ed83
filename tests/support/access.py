"""Keys for a test's database, and requests that an ordinary client would not send."""

import http.client
import socket
from contextlib import closing, contextmanager

from app.settings import Settings
from app.storage.stores import Stores

SITE = "https://broker.example"
SETTLEMENT = "/v1/quotes/settlement"


@contextmanager
def migrated(database_url):
    with closing(Stores(Settings(database_url=database_url))) as services:
        services.migrate()
        yield services


def new_key(database_url, tenant, *origins):
    """Call before the server starts: unlike the command, this does not wait for servers."""
    with migrated(database_url) as services:
        return services.keys.create(tenant, origins)[1]


def problem_code(response, status):
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    return response.json()["code"]


def connect(server):
    return socket.create_connection(("127.0.0.1", int(server.url.rpartition(":")[2])), timeout=60)


@contextmanager
def begun_post(server, path, *headers):
    """A socket on which a request's headers have been sent, and none of its body."""
    with connect(server) as line:
        line.sendall(
            "\r\n".join([f"POST {path} HTTP/1.1", "Host: localhost", *headers, "", ""]).encode()
        )
        yield line


def read_reply(line):
    """The status and the text."""
    with http.client.HTTPResponse(line) as reply:
        reply.begin()
        return reply.status, reply.read().decode()
