"""The one middleware. It is plain ASGI, as it stands in the way of every quote."""

import asyncio
import errno
import time
from collections.abc import Sequence

from starlette.requests import ClientDisconnect
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.http import logs, metrics
from app.http.access.gate import Gate, needs_caller
from app.http.body_limits import limited
from app.http.exchange import Exchange
from app.http.problems import Problem
from app.http.routing import direct_routes
from app.settings import Settings
from app.storage.errors import AWAY, DatabaseAway, reason

_METHODS = frozenset(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"])
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_CLIENT_LEFT = 499  # nginx's status for it


class Edge:
    def __init__(
        self, app: ASGIApp, settings: Settings, gate: Gate, routes: Sequence[Route]
    ) -> None:
        self._app, self._settings, self._gate, self._routes = app, settings, gate, routes
        self._direct = direct_routes(routes)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started, exchange = time.perf_counter(), Exchange(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                exchange.status, own = message["status"], message.get("headers", [])
                added = exchange.reply_headers.copy()
                for name, _ in own:
                    added.pop(name, None)
                message = {**message, "headers": [*own, *added.items()]}
            await send(message)

        try:
            await self._answer(exchange, scope, receive, send_with_headers)
        except ClientDisconnect:
            pass
        except (Exception, asyncio.CancelledError) as error:
            problem = _as_problem(error, exchange.id)
            # If the reply has begun, leaving it unfinished makes the server cut the connection.
            if exchange.status is None:
                await problem.response()(scope, receive, send_with_headers)
        finally:
            self._record(exchange, scope, time.perf_counter() - started)

    async def _answer(self, exchange: Exchange, scope: Scope, receive: Receive, send: Send) -> None:
        if needs_caller(exchange.path) and (preflight := await self._gate.admit(exchange)):
            await preflight(scope, receive, send)
            return
        scope["exchange"], settings = exchange, self._settings
        if caller := exchange.caller:
            scope["caller"], settings = caller, caller.settings
        app = self._direct.get((exchange.method, exchange.path), self._app)
        await app(scope, limited(receive, exchange, settings), send)

    def _record(self, exchange: Exchange, scope: Scope, seconds: float) -> None:
        method = exchange.method if exchange.method in _METHODS else "other"
        route, status = self._route_of(exchange, scope), exchange.status or _CLIENT_LEFT
        metrics.record(method, route, status, seconds)
        if self._settings.log_requests:
            caller = exchange.caller
            logs.write(
                "error" if status >= 500 else "info",
                "request",
                request_id=exchange.id,
                method=method,
                route=route,
                # A path that led somewhere holds only ids; any other may hold anything.
                path=exchange.path if status < 300 and method != "OPTIONS" else None,
                status=status,
                milliseconds=round(1000 * seconds, 2),
                client=exchange.client,
                tenant=caller and caller.tenant,
                key_id=caller and caller.key_id,
            )

    def _route_of(self, exchange: Exchange, scope: Scope) -> str:
        """The route's template, also for a request that was refused before it got there."""
        route = scope.get("route") or next(
            (each for each in self._routes if each.path_regex.match(exchange.path)), None
        )
        return route.path if route else "other"


def _as_problem(error: BaseException, request_id: str) -> Problem:
    if isinstance(error, Problem):
        return error
    if isinstance(error, asyncio.CancelledError):  # by the server, once its grace has run out
        return _unavailable("shutting_down", "This server is shutting down.", request_id)
    if isinstance(error, AWAY):
        kind = type(error) if isinstance(error, DatabaseAway) else DatabaseAway
        logs.write("error", kind.code, request_id=request_id, reason=reason(error))
        return _unavailable(kind.code, kind.cause, request_id)
    # The workbook writer wraps the system's error in one of its own.
    if any(getattr(each, "errno", None) in _NO_ROOM for each in (error, error.__context__)):
        logs.write("error", "disk_full", request_id=request_id)
        return _unavailable("disk_full", "The disk for temporary files is full.", request_id)
    logs.write("error", "exception", request_id=request_id, **logs.about(error))
    detail = "The service failed. Its log has the details under this request_id."
    return Problem(500, "internal_error", detail, request_id=request_id)


def _unavailable(code: str, cause: str, request_id: str) -> Problem:
    detail = f"{cause} Try again shortly."
    return Problem(503, code, detail, {"Retry-After": "2"}, request_id=request_id)
