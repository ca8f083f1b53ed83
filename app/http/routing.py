"""What every API route does before its own work: refuse unknown parameters, and read JSON."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from starlette.datastructures import QueryParams

from app.http import problems
from app.http.services import caller_of
from app.http.work_queue import current_lane
from app.shapes.errors import from_mistakes, validate
from app.shapes.strict_json import parse_json
from domain.errors import InputError

Handler = Callable[[Request], Coroutine[Any, Any, Response]]


class _ReadRequest(Request):
    """A request whose body has been read and parsed."""

    def __init__(self, request: Request, body: bytes, document: Any) -> None:
        super().__init__(request.scope, request.receive)
        self._body, self._json = body, document


class StrictRoute(APIRoute):
    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        # Routes write their own replies, so the reply models serve only the OpenAPI document.
        # Building them here would be the largest part of start-up.
        self.with_replies = partial(APIRoute, path, endpoint, **options)
        options.update(response_model=None, responses=None)
        super().__init__(path, endpoint, **options)

    def get_route_handler(self) -> Handler:
        handler = self._handler()
        known = sorted(parameter.alias for parameter in self.dependant.query_params)

        async def strictly(request: Request) -> Response:
            current_lane.set((caller_of(request).key_id, self.path))
            if request.scope["query_string"]:
                _check_names(request.query_params, known)
            return await handler(request)

        return strictly

    def _handler(self) -> Handler:
        handler = super().get_route_handler()

        async def with_json(request: Request) -> Response:
            document = await read_json(request)
            return await handler(_ReadRequest(request, await request.body(), document))

        return handler if self.body_field is None else with_json


class DirectRoute(StrictRoute):
    """For an async endpoint of a `Request`, a JSON body, and optional parameters and headers.

    FastAPI inspects such a signature again on every request, at a tenth of the cost of a quote.
    """

    def _handler(self) -> Handler:
        dependant = self.dependant
        [body], http = dependant.body_params, str(dependant.request_param_name)
        model: Any = body.field_info.annotation

        async def directly(request: Request) -> Response:
            document = await read_json(request)
            arguments = {http: _ReadRequest(request, await request.body(), document)}
            for fields, given in (
                (dependant.query_params, request.query_params),
                (dependant.header_params, request.headers),
            ):
                for field in fields:
                    if (text := given.get(field.alias)) is not None:
                        arguments[field.name], mistakes = field.validate(text, loc=(field.alias,))
                        if mistakes:
                            raise from_mistakes(mistakes, None)
            arguments[body.name] = validate(model, document)
            response: Response = await self.endpoint(**arguments)
            return response

        return directly


def _check_names(parameters: QueryParams, known: list[str]) -> None:
    for name in parameters:
        if name not in known:
            accepted = ", ".join(known) or "none"
            raise InputError(f"Unknown query parameter. This route takes: {accepted}.", name)
        if len(parameters.getlist(name)) > 1:
            raise InputError("Give this query parameter once.", name)


def api_router(tag: str, route_class: type[StrictRoute] = StrictRoute) -> APIRouter:
    """A router under `/v1`. A route that takes JSON or a file declares no body, and reads it."""
    responses = problems.documented(401, 403, 413, 415, 422, 429, 503)
    return APIRouter(prefix="/v1", tags=[tag], route_class=route_class, responses=responses)


async def read_json(request: Request) -> Any:
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type != "application/json":
        detail = "Send JSON, with the header Content-Type: application/json."
        raise problems.Problem(415, "unsupported_media_type", detail)
    return parse_json(await request.body(), caller_of(request).settings)
