"""What every API route does before its own work: refuse unknown parameters, and read JSON."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.datastructures import QueryParams

from app.http import problems
from app.http.bodies import read_body_as_sent
from app.http.services import caller_of
from app.http.signatures import Signature, read_parameters, signature_of
from app.http.work_queue import Client, current_client
from domain.errors import InputError

Handler = Callable[[Request], Coroutine[Any, Any, Response]]


class _ReadRequest(Request):
    """A request whose JSON body has been read already."""

    def __init__(self, request: Request, document: Any) -> None:
        super().__init__(request.scope, request.receive)
        self.document = document

    async def json(self) -> Any:
        return self.document


class StrictRoute(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        # Routes write their own replies, so the reply models serve only the OpenAPI document.
        # Building them here would be the largest part of start-up.
        self.with_replies = partial(APIRoute, path, endpoint, **options)
        options.update(response_model=None, responses=None)
        super().__init__(path, endpoint, **options)

    def get_route_handler(self) -> Handler:
        signature = signature_of(self.endpoint)
        known = sorted(parameter.alias for parameter in signature.query)
        handler: Handler
        if signature.body is None:
            handler = super().get_route_handler()
        else:
            handler = partial(_call_with_body, self.endpoint, signature, signature.body)

        async def strictly(request: Request) -> Response:
            current_client.set(Client((caller_of(request).key_id, self.path), request.receive))
            if request.scope["query_string"]:
                _check_names(request.query_params, known)
            return await handler(request)

        return strictly


async def _call_with_body(
    endpoint: Callable[..., Any], signature: Signature, model: type[BaseModel], request: Request
) -> Response:
    """Call an async endpoint of a `Request`, a JSON body, and optional parameters.

    FastAPI would check a body of any length on the event loop, and without the caller's limits.
    """
    arguments = read_parameters(signature.path, request.path_params)
    arguments |= read_parameters(signature.query, request.query_params)
    arguments |= read_parameters(signature.headers, request.headers)
    arguments[signature.body_name], document = await read_body_as_sent(request, model)
    arguments[signature.request_name] = _ReadRequest(request, document)
    response: Response = await endpoint(**arguments)
    return response


def _check_names(parameters: QueryParams, known: list[str]) -> None:
    for name in parameters:
        if name not in known:
            accepted = ", ".join(known) or "none"
            raise InputError(f"Unknown query parameter. This route takes: {accepted}.", name)
        if len(parameters.getlist(name)) > 1:
            raise InputError("Give this query parameter once.", name)


def api_router(tag: str) -> APIRouter:
    """A router under `/v1`. A route that takes JSON or a file declares no body, and reads it."""
    responses = problems.documented(401, 403, 413, 415, 422, 429, 503)
    return APIRouter(prefix="/v1", tags=[tag], route_class=StrictRoute, responses=responses)
