"""Decide who is calling and whether they may, from the path and the headers alone."""

import re

from fastapi import Response

from app.http.access.caller import DEFAULT_TENANT, Caller
from app.http.access.keyring import Keyring, KnownKeys
from app.http.access.local import is_local
from app.http.access.rates import RateLimiter, subscriber
from app.http.exchange import Exchange
from app.http.problems import Problem
from app.settings import Settings
from app.storage.errors import AWAY
from app.storage.keys import Key, hash_of

HOW_TO_CREATE_A_KEY = (
    "Run `lifequote keys create --tenant default` where the service runs (for a container, "
    "through `docker exec`), and send the key as `Authorization: Bearer KEY`."
)

_BROWSER_ROUTES = re.compile(
    "POST /v1/quotes/(settlement|premium|unit-linked)|GET /v1/tables(/[^/]+)?"
)
_PRIVATE = {b"cache-control": b"no-store", b"x-content-type-options": b"nosniff"}
_PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST",
    "Access-Control-Allow-Headers": "Authorization, Content-Type, X-Request-ID",
    "Access-Control-Max-Age": "600",
}


def needs_caller(path: str) -> bool:
    return path.startswith(("/v1", "/metrics"))


class Gate:
    def __init__(self, settings: Settings, keyring: Keyring) -> None:
        self._settings, self._browser_settings = settings, settings.for_browser_keys()
        self._keyring, self._local_caller = keyring, Caller(DEFAULT_TENANT, settings)
        self._rates = RateLimiter(settings.rate_limit_store)

    async def admit(self, exchange: Exchange) -> Response | None:
        """Set the exchange's caller, or raise a `Problem`. A CORS preflight is answered here."""
        exchange.reply_headers |= _PRIVATE
        known = await self._known_keys(exchange)
        if exchange.method == "OPTIONS" and b"access-control-request-method" in exchange.headers:
            return _preflight(exchange, known)
        key = _presented_key(exchange, known)
        if key is None:
            exchange.caller = self._local_caller
        elif key.origins:
            exchange.caller = Caller(key.tenant, self._browser_settings, key.id)
            _require_browser_rights(exchange, key)
        else:
            exchange.caller = Caller(key.tenant, self._settings, key.id)
        if self._settings.rate_limit:
            await self._count(exchange, key)
        return None

    async def _known_keys(self, exchange: Exchange) -> KnownKeys:
        try:
            return await self._keyring.current()
        except AWAY:
            if exchange.path == "/metrics":  # wanted most during an outage
                return self._keyring.last_read
            _share_error(exchange, self._keyring.last_read)
            raise

    async def _count(self, exchange: Exchange, key: Key | None) -> None:
        name, limit = key.id if key else "local", "rate_limit"
        if key and key.origins:
            name, limit = f"{name}/{subscriber(exchange.client)}", "browser_rate_limit"
        settings = self._settings
        await self._rates.count(name, getattr(settings, limit), settings.variable(limit))


def _presented_key(exchange: Exchange, known: KnownKeys) -> Key | None:
    """None for the local caller of a service that never had a key."""
    authorization = exchange.headers.get(b"authorization")
    if authorization is not None:
        scheme, _, token = authorization.partition(b" ")
        if scheme.lower() == b"bearer" and (key := known.by_hash.get(hash_of(token.strip()))):
            return key
        code, detail = "invalid_key", "This key is unknown, or has been revoked."
    elif known.any_ever:
        code, detail = "key_required", "This route needs a key."
    elif is_local(exchange.client, exchange.headers):
        return None
    else:
        code, detail = "key_required", "Until it has a key, the service answers only on localhost."
    _share_error(exchange, known)
    raise Problem(401, code, f"{detail} {HOW_TO_CREATE_A_KEY}", {"WWW-Authenticate": "Bearer"})


def _require_browser_rights(exchange: Exchange, key: Key) -> None:
    if exchange.header(b"origin") not in key.origins:
        raise _foreign_origin()
    _share_reply(exchange)
    if not _BROWSER_ROUTES.fullmatch(f"{exchange.method} {exchange.path}"):
        raise _secret_key_required("A browser key can only price and read tables.")
    if b"idempotency-key" in exchange.headers:
        raise _secret_key_required("An Idempotency-Key can fetch a past quote.")


def _preflight(exchange: Exchange, known: KnownKeys) -> Response:
    """A preflight carries no key, so any live browser key's origin passes."""
    if exchange.header(b"origin") not in known.origins:
        raise _foreign_origin()
    method = exchange.header(b"access-control-request-method")
    if not _BROWSER_ROUTES.fullmatch(f"{method} {exchange.path}"):
        raise _secret_key_required("Other sites' pages can only price and read tables.")
    _share_reply(exchange)
    return Response(status_code=204, headers=_PREFLIGHT)


def _share_reply(exchange: Exchange) -> None:
    exchange.reply_headers |= {
        b"access-control-allow-origin": exchange.headers[b"origin"],
        b"access-control-expose-headers": b"Retry-After, X-Request-ID",
        b"vary": b"Origin",
    }


def _share_error(exchange: Exchange, known: KnownKeys) -> None:
    """Let a site that has some browser key read why its request got nowhere."""
    if exchange.header(b"origin") in known.origins:
        _share_reply(exchange)


def _foreign_origin() -> Problem:
    detail = (
        "Only the sites named for a browser key may call from a page. Create one with "
        "`lifequote keys create --tenant NAME --publishable --origin URL`."
    )
    return Problem(403, "origin_not_allowed", detail)


def _secret_key_required(why: str) -> Problem:
    return Problem(403, "secret_key_required", f"{why} Use a secret key, from a server.")
