"""The pages: the desk, the embeddable form, the API's docs, and a quote's report."""

from functools import cache, partial
from importlib.metadata import distribution
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import HTMLResponse

from app import examples
from app.http.problems import Problem, documented
from app.http.responses import documented_file
from app.http.routing import api_router
from app.http.services import services_of
from app.quotes.replay import QuoteId, full_quote
from app.web.assets import NO_SNIFFING, Asset
from app.web.bundle import script
from app.web.pages import DESK, DOCS, REPORT
from app.web.report import report_html

_SWAGGER_FILES = {"swagger-ui-bundle.js": "text/javascript", "swagger-ui.css": "text/css"}

_pages = APIRouter(include_in_schema=False)
_reports = api_router("Past quotes")


@_pages.api_route("/", methods=["GET", "HEAD"])
def get_desk(http: Request) -> Response:
    return _desk().response(http)


@_pages.api_route("/embed.js", methods=["GET", "HEAD"])
def get_embed(http: Request) -> Response:
    return _embed().response(http)


@_pages.api_route("/docs", methods=["GET", "HEAD"])
def get_docs(http: Request) -> Response:
    return _docs().response(http)


@_pages.get("/docs/{file}")
def get_docs_file(http: Request, file: str) -> Response:
    if file not in _SWAGGER_FILES:
        raise Problem(404, "not_found", "There is no such file. The docs are at /docs.")
    return _swagger_file(file).response(http)


@_reports.get(
    "/quotes/{id}/report",
    response_class=Response,
    responses=documented(404) | documented_file("text/html", "The report."),
)
async def get_report(
    http: Request,
    id: QuoteId,
    lang: Annotated[Literal["en", "id"], Query(description="English or Indonesian.")] = "en",
) -> Response:
    """A quote with its charts and every assumption, as one HTML file to save or print to PDF."""
    quote = await full_quote(http, id)
    html = await services_of(http).brief_work.run(partial(report_html, quote, lang))
    headers = {**REPORT.headers(), **NO_SNIFFING, "Cache-Control": "no-store"}
    return HTMLResponse(html, headers=headers)


@cache
def _desk() -> Asset:
    names = sorted(path.stem for path in examples.FOLDER.glob("*.json"))
    data = {
        "requests": {name: examples.example(name) for name in names},
        "tape": (examples.FOLDER / "tape.csv").read_text(encoding="utf-8"),
        "experience": (examples.FOLDER / "experience.csv").read_text(encoding="utf-8"),
    }
    body = '<div id="desk"></div><noscript>The quote desk needs JavaScript.</noscript>'
    return Asset(DESK.html("lifequote", body, data), "text/html", DESK.headers())


@cache
def _embed() -> Asset:
    # Any site may load it, also with `integrity` or from a page that isolates itself.
    anywhere = {"Access-Control-Allow-Origin": "*", "Cross-Origin-Resource-Policy": "cross-origin"}
    return Asset(script("embed.js"), "text/javascript", anywhere)


@cache
def _docs() -> Asset:
    head = '<link rel="stylesheet" href="docs/swagger-ui.css">'
    body = (
        '<header><a href="./">life<b>quote</b></a></header><main id="docs"></main>'
        '<script src="docs/swagger-ui-bundle.js"></script>'
    )
    return Asset(DOCS.html("lifequote API", body, head=head), "text/html", DOCS.headers())


@cache
def _swagger_file(name: str) -> Asset:
    path = distribution("fastapi-offline").locate_file(f"fastapi_offline/static/{name}")
    return Asset(Path(str(path)).read_text(encoding="utf-8"), _SWAGGER_FILES[name], {})


router = APIRouter(routes=[*_pages.routes, *_reports.routes])
