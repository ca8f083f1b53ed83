"""Health, metrics and the OpenAPI document."""

import threading
from typing import Annotated, Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from typing_extensions import TypedDict

from app.http.metrics import exposition
from app.http.problems import documented
from app.http.responses import json_response
from app.http.services import services_of
from app.shapes.base import doc

router = APIRouter(tags=["Operations"])
_building = threading.Lock()


class Health(TypedDict):
    status: Annotated[Literal["ok", "ready"], doc("`ok` from /healthz, `ready` from /readyz.")]


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz", response_model=Health)
async def get_health() -> Response:
    """Whether the process is alive. It does not ask the database, so use it to decide restarts."""
    return json_response({"status": "ok"})


@router.head("/readyz", include_in_schema=False)
@router.get("/readyz", response_model=Health, responses=documented(503))
async def get_readiness(http: Request) -> Response:
    """Whether the database answers and takes writes. Use it to decide where to send requests."""
    services = services_of(http)
    await services.keyring.current(seconds_old=0)
    await services.writable.join()
    return json_response({"status": "ready"})


@router.get("/metrics", response_class=PlainTextResponse, responses=documented(401, 403, 429))
def get_metrics() -> Response:
    """Prometheus metrics of all this server's workers. Once keys exist, it takes a secret key."""
    return Response(exposition(), media_type="text/plain; version=0.0.4")


@router.api_route("/openapi.json", methods=["GET", "HEAD"], include_in_schema=False)
def get_openapi(http: Request) -> Response:
    """FastAPI's own route would build the document on the event loop, and hold up every quote."""
    with _building:
        return json_response(http.app.openapi())
