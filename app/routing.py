"""What every API route does before its own work: refuse unknown parameters, and read JSON."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any, TypeVar

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError

from app import problems
from app.services import caller_of
from app.shapes.strict_json import parse_json
from app.work import current_lane
from domain.errors import InputError

M = TypeVar("M", bound=BaseModel)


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

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handler = super().get_route_handler()
        known = sorted(parameter.alias for parameter in self.dependant.query_params)
        takes_json = self.body_field is not None

        async def strictly(request: Request) -> Response:
            current_lane.set((caller_of(request).key_id, self.path))
            for name in request.query_params:
                if name not in known:
                    accepted = ", ".join(known) or "none"
                    raise InputError(
                        f"Unknown query parameter. This route takes: {accepted}.", name
                    )
                if len(request.query_params.getlist(name)) > 1:
                    raise InputError("Give this query parameter once.", name)
            if takes_json:
                document = await read_json(request)
                request = _ReadRequest(request, await request.body(), document)
            return await handler(request)

        return strictly


def api_router(tag: str) -> APIRouter:
    """A router under `/v1`. A route that takes JSON or a file declares no body, and reads it."""
    responses = problems.documented(401, 403, 413, 415, 422, 429, 503)
    return APIRouter(prefix="/v1", tags=[tag], route_class=StrictRoute, responses=responses)


async def read_json(request: Request) -> Any:
    media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if media_type != "application/json":
        detail = "Send JSON, with the header Content-Type: application/json."
        raise problems.Problem(415, "unsupported_media_type", detail)
    return parse_json(await request.body(), caller_of(request).settings)


def validate(model: type[M], document: Any) -> M:
    """For a document that FastAPI has not validated."""
    try:
        return model.model_validate(document)
    except ValidationError as error:
        raise problems.from_mistakes(error.errors(), document) from None
