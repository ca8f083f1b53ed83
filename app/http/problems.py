"""Every error leaves as RFC 9457 problem details, from here."""

import json
from collections.abc import Mapping
from http import HTTPStatus
from typing import Annotated, Any, NotRequired

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Match, Route
from typing_extensions import TypedDict

from app.shapes.base import doc
from app.shapes.errors import BadInput, FieldError, from_input_error, from_mistakes
from domain.errors import InputError

MEDIA_TYPE = "application/problem+json"


class ProblemDetails(TypedDict):
    type: Annotated[str, doc("Always `about:blank`; `code` tells the kinds apart.")]
    title: Annotated[str, doc("The HTTP status in words.")]
    status: Annotated[int, doc("The HTTP status.")]
    code: Annotated[str, doc("A stable name for this kind of error.")]
    detail: Annotated[str, doc("What went wrong, and the cure.")]
    errors: NotRequired[Annotated[list[FieldError], doc("The fields at fault.")]]
    request_id: NotRequired[Annotated[str, doc("With a 5xx status: what to look for in the log.")]]
    choices: NotRequired[
        Annotated[
            list[dict[str, Any]], doc("Sets of form fields, each of which settles the doubt.")
        ]
    ]


class Problem(Exception):
    """An error with an HTTP status. `extra` members, such as `choices`, go into the reply."""

    def __init__(
        self,
        status: int,
        code: str,
        detail: str,
        headers: Mapping[str, str] | None = None,
        **extra: Any,
    ) -> None:
        super().__init__(detail)
        self.status, self.code, self.detail = status, code, detail
        self.headers, self.extra = headers, extra

    def body(self) -> dict[str, Any]:
        title = HTTPStatus(self.status).phrase
        head = {"type": "about:blank", "title": title, "status": self.status, "code": self.code}
        return {**head, "detail": self.detail, **self.extra}

    def response(self) -> Response:
        # The standard encoder escapes broken Unicode in a caller's field names; orjson refuses it.
        return Response(json.dumps(self.body()), self.status, self.headers, MEDIA_TYPE)


def not_found(what: str) -> Problem:
    return Problem(404, "not_found", f"There is no {what} with this id.")


def _unprocessable(error: BadInput) -> Problem:
    choices = {} if error.choices is None else {"choices": error.choices}
    return Problem(422, error.code, error.detail, None, errors=error.errors, **choices)


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """OpenAPI's `responses` for the problems that a route can answer with."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}}
    return {each: {"description": HTTPStatus(each).phrase, "content": content} for each in statuses}


REFUSALS = (Problem, BadInput, InputError, RequestValidationError, HTTPException)
"""The errors that `answer` turns into a reply. Any other is a failure of the service."""


def install(app: FastAPI) -> None:
    for kind in REFUSALS:
        app.add_exception_handler(kind, answer)


async def answer(request: Request, error: Exception) -> Response:
    match error:
        case Problem():
            return error.response()
        case BadInput():
            return _unprocessable(error).response()
        case InputError():
            return _unprocessable(from_input_error(error)).response()
        case RequestValidationError():
            # A location starts with where the field was: body, query, path or header.
            mistakes = [{**each, "loc": each["loc"][1:]} for each in error.errors()]
            return _unprocessable(from_mistakes(mistakes, error.body)).response()
        case HTTPException():
            code = HTTPStatus(error.status_code).name.lower()
            headers = {"Allow": _allowed(request)} if error.status_code == 405 else error.headers
            return Problem(error.status_code, code, error.detail, headers).response()
    raise error


def _allowed(request: Request) -> str:
    """Every method of the request's path. Starlette would name those of its first route alone."""
    routes = [
        route
        for route in request.app.routes
        if isinstance(route, Route) and route.matches(request.scope)[0] != Match.NONE
    ]
    # `/v1/quotes/premium` also has the form of `/v1/quotes/{id}`, but is no quote's address.
    path = min((route.path for route in routes), key=lambda path: path.count("{"), default="")
    methods = {method for route in routes if route.path == path for method in route.methods or ()}
    return ", ".join(sorted(methods))
