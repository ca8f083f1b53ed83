"""What every API route does before its own work: refuse unknown parameters, and read JSON."""

from collections.abc import Callable, Coroutine, Iterable, Mapping
from functools import lru_cache, partial
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.datastructures import QueryParams
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

from app.http import problems
from app.http.bodies import read_body
from app.http.services import caller_of, exchange_of
from app.http.signatures import Signature, read_parameters, signature_of
from app.http.work_queue import Client, current_client
from domain.errors import InputError

Handler = Callable[[Request], Coroutine[Any, Any, Response]]

_QUERIES_KEPT = 16


class StrictRoute(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        # Routes write their own replies, so the reply models serve only the OpenAPI document.
        # Building them here would be the largest part of start-up.
        self.with_replies = partial(APIRoute, path, endpoint, **options)
        options.update(response_model=None, responses=None)
        super().__init__(path, endpoint, **options)

    def get_route_handler(self) -> Handler:
        signature = signature_of(self.endpoint)
        self.takes_json = signature.body is not None
        usual = super().get_route_handler()

        @lru_cache(_QUERIES_KEPT)  # callers send the same few switches again and again
        def read_query(query_string: bytes) -> Mapping[str, Any]:
            return read_parameters(signature.query, _checked_query(signature, query_string))

        async def strictly(request: Request) -> Response:
            current_client.set(Client((caller_of(request).key_id, self.path), request.receive))
            if signature.body is None:
                _checked_query(signature, request.scope["query_string"])
                return await usual(request)
            query = read_query(request.scope["query_string"])
            arguments = await _read_arguments(signature, signature.body, request)
            response: Response = await self.endpoint(**query, **arguments)
            return response

        self._handler = strictly
        return strictly

    async def answer(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Answer without FastAPI's router and the layers around it.

        A route that takes JSON needs none of them: it reads its own arguments.
        """
        scope["route"] = self
        request = Request(scope, receive, send)
        try:
            response = await self._handler(request)
        except problems.REFUSALS as error:
            response = await problems.answer(request, error)
        await response(scope, receive, send)


def direct_routes(routes: Iterable[Route]) -> dict[tuple[str, str], ASGIApp]:
    """The routes that take JSON at a fixed path, by method and path."""
    return {
        (method, route.path): route.answer
        for route in routes
        if isinstance(route, StrictRoute) and route.takes_json and "{" not in route.path
        for method in route.methods or ()
    }


async def _read_arguments(
    signature: Signature, model: type[BaseModel], request: Request
) -> dict[str, Any]:
    """All but the query's arguments, for an async endpoint of a `Request` and a JSON body.

    FastAPI would check a body of any length on the event loop, and without the caller's limits.
    """
    arguments: dict[str, Any] = {signature.request_name: request}
    if signature.path:
        arguments |= read_parameters(signature.path, request.path_params)
    for header in signature.headers:
        if (text := exchange_of(request).headers.get(header.alias.lower().encode())) is not None:
            arguments[header.name] = header.read(text.decode("latin-1"))
    arguments[signature.body_name] = await read_body(request, model)
    return arguments


def _checked_query(signature: Signature, query_string: bytes) -> QueryParams:
    """The query's parameters, unless one of them is unknown or repeated."""
    given, known = QueryParams(query_string), sorted(each.alias for each in signature.query)
    for name in given:
        if name not in known:
            accepted = ", ".join(known) or "none"
            raise InputError(f"Unknown query parameter. This route takes: {accepted}.", name)
        if len(given.getlist(name)) > 1:
            raise InputError("Give this query parameter once.", name)
    return given


def api_router(tag: str) -> APIRouter:
    """A router under `/v1`. A route that takes JSON or a file declares no body, and reads it."""
    responses = problems.documented(401, 403, 413, 415, 422, 429, 503)
    return APIRouter(prefix="/v1", tags=[tag], route_class=StrictRoute, responses=responses)
