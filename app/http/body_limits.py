"""Refuse a body that is too large: by its stated length, or as soon as too much has come."""

from starlette.types import Message, Receive

from app.http.exchange import Exchange
from app.http.problems import Problem
from app.settings import Settings

_FORM_BYTES = 64 * 1024
"""Room for a form's other fields. The upload reader holds the file itself to its exact limit."""


def limited(receive: Receive, exchange: Exchange, settings: Settings) -> Receive:
    limit = _limit_for(exchange)
    room = getattr(settings, limit) + (0 if limit == "max_json_bytes" else _FORM_BYTES)
    if int(exchange.headers.get(b"content-length", 0)) > room:
        raise _too_large(limit, settings)

    async def receive_within_limit() -> Message:
        nonlocal room
        message = await receive()
        room -= len(message.get("body", b""))
        if room < 0:
            raise _too_large(limit, settings)
        return message

    return receive_within_limit


def _limit_for(exchange: Exchange) -> str:
    if exchange.headers.get(b"content-type", b"").lower().startswith(b"multipart/form-data"):
        if exchange.path.startswith(("/v1/portfolios", "/v1/fits/experience")):
            return "max_tape_bytes"
        if exchange.path.startswith(("/v1/tables", "/v1/fits/")):
            return "max_table_bytes"
    return "max_json_bytes"


def _too_large(limit: str, settings: Settings) -> Problem:
    most, variable = getattr(settings, limit), settings.variable(limit)
    return Problem(
        413, "limit_exceeded", f"The body is above the limit of {most:,} bytes ({variable})."
    )
