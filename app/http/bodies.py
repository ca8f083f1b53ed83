"""Read a request's JSON. A long one is parsed and checked in the queue, off the event loop."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from fastapi import Request
from pydantic import BaseModel
from starlette.requests import ClientDisconnect

from app.http.problems import Problem
from app.http.services import caller_of, exchange_of, services_of
from app.settings import Settings
from app.shapes.errors import validate
from app.shapes.strict_json import parse_json

T = TypeVar("T")
M = TypeVar("M", bound=BaseModel)

SMALL_BYTES = 8 * 1024
"""JSON of this length is read or refused within a few milliseconds, whatever it holds."""

_BRIEF_BYTES = 128 * 1024


async def read_body(http: Request, model: type[M]) -> M:
    """The JSON body as a `model`, within the caller's limits."""
    body = await _json_bytes(http)
    job = partial(_read, model, body, caller_of(http).settings)
    request, http.scope["body_as_sent"] = await run_by_size(http, len(body), job)
    return request


def body_as_sent(http: Request) -> Any:
    """The document that `read_body` has read, as the caller wrote it."""
    return http.scope["body_as_sent"]


async def read_json(http: Request) -> Any:
    """The JSON body, parsed and not yet checked."""
    body = await _json_bytes(http)
    return await run_by_size(http, len(body), partial(parse_json, body, caller_of(http).settings))


async def run_by_size(http: Request, size: int, job: Callable[[], T]) -> T:
    """Run a job that reads `size` bytes of JSON: at once if they are few, or else in a queue."""
    if size <= SMALL_BYTES:
        return job()
    services = services_of(http)
    return await (services.brief_work if size <= _BRIEF_BYTES else services.work).run(job)


def _read(model: type[M], body: bytes, settings: Settings) -> tuple[M, Any]:
    document = parse_json(body, settings)
    return validate(model, document, settings), document


async def _json_bytes(http: Request) -> bytes:
    """The body, which can be read only once."""
    media_type = exchange_of(http).header(b"content-type").partition(";")[0].strip().lower()
    if media_type != "application/json":
        detail = "Send JSON, with the header Content-Type: application/json."
        raise Problem(415, "unsupported_media_type", detail)
    body, more = bytearray(), True
    while more:  # `http.body()` would start an asynchronous generator for every quote
        message = await http.receive()
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        body += message.get("body", b"")
        more = message.get("more_body", False)
    return bytes(body)
