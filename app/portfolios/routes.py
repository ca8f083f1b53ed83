"""Portfolio jobs: start, follow, download, cancel and delete."""

from typing import Annotated, Any

from fastapi import Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.files.spreadsheets import CSV, XLSX
from app.http.idempotency import IdempotencyKey
from app.http.parameters import Cursor, Limit
from app.http.problems import documented, not_found
from app.http.responses import documented_file, json_response
from app.http.routing import api_router
from app.http.services import caller_of, services_of
from app.http.uploads import json_or_file
from app.portfolios.job_status import document_of, head_of
from app.portfolios.preview_replies import Preview
from app.portfolios.preview_requests import PreviewForm, PreviewRequest
from app.portfolios.replies import Portfolio, PortfolioPage, Status
from app.portfolios.requests import PortfolioForm, PortfolioRequest
from app.shapes.base import Label
from app.storage.portfolios import Job, PortfolioStore

router = api_router("Portfolios")

PortfolioId = Annotated[str, Path(description="The portfolio's id.")]

_EXAMPLES = {"portfolio": "Four made-up policies, two of them on one life"}
_TAPE = "The tape: CSV, xlsx, xls, ods or JSON."
_BODY = json_or_file(PortfolioRequest, PortfolioForm, _EXAMPLES, _TAPE)
_PREVIEW_BODY = json_or_file(PreviewRequest, PreviewForm, _EXAMPLES, _TAPE)


def _file(media_type: str, description: str) -> dict[str, Any]:
    responses = documented(404, 409) | documented_file(media_type, description)
    return {"response_class": Response, "responses": responses}


@router.post(
    "/portfolios",
    status_code=202,
    response_model=Portfolio,
    response_description="The job, queued; `Location` is its address.",
    openapi_extra=_BODY,
)
async def create_portfolio(http: Request, key: IdempotencyKey = None) -> Response:
    """Value a tape of policies. A bad row is reported and left out; the others are priced."""
    from app.portfolios.create import create_job  # not at start-up: it loads the kernels

    return await create_job(http, key)


@router.post("/portfolios/preview", response_model=Preview, openapi_extra=_PREVIEW_BODY)
async def preview_portfolio(http: Request) -> Response:
    """Show how a tape is read, and any question about it. Nothing is priced or stored."""
    from app.portfolios.create import preview_tape  # not at start-up, as above

    return await preview_tape(http)


@router.get("/portfolios", response_model=PortfolioPage)
def list_portfolios(
    http: Request,
    status: Annotated[Status | None, Query(description="Only with this status.")] = None,
    reference: Annotated[Label | None, Query(description="Only with exactly this label.")] = None,
    limit: Limit = 20,
    cursor: Cursor = None,
) -> Response:
    """Your portfolios, newest first, without their results."""
    filters = {"status": status, "reference": reference}
    jobs, next_cursor = _store(http).page(caller_of(http).tenant, filters, limit, cursor)
    page: PortfolioPage = {"data": list(map(head_of, jobs)), "next_cursor": next_cursor}
    return json_response(page)


@router.get("/portfolios/{id}", response_model=Portfolio, responses=documented(404))
def get_portfolio(http: Request, id: PortfolioId) -> Response:
    """The job's progress and, once it is done, its result."""
    return json_response(document_of(_own_job(http, id)))


@router.delete(
    "/portfolios/{id}",
    response_model=Portfolio,
    response_description="The job was unfinished, and is now cancelled.",
    responses=documented(404) | {204: {"description": "The job had ended, and is now deleted."}},
)
def delete_portfolio(http: Request, id: PortfolioId) -> Response:
    """Cancel a job that is queued or running. Delete one that has ended, with all its data."""
    store, job = _store(http), _own_job(http, id)
    if job.finished_at is None:
        # A job that ends in this very moment keeps its results: its owner meant to cancel.
        return json_response(document_of(store.cancel(id) or _own_job(http, id)))
    store.delete(id)
    return Response(status_code=204)


@router.get("/portfolios/{id}/results.csv", **_file(CSV, "A row for each priced policy."))
async def get_portfolio_csv(http: Request, id: PortfolioId) -> Response:
    """Each policy's price and alpha-cuts, in the order of the tape."""
    return await _download(http, id, "results.csv")


@router.get("/portfolios/{id}/rejected.csv", **_file(CSV, "A row for each one left out."))
async def get_portfolio_rejected_rows(http: Request, id: PortfolioId) -> Response:
    """Every row that was left out, with its column and the reason."""
    return await _download(http, id, "rejected.csv")


@router.get("/portfolios/{id}/results.xlsx", **_file(XLSX, "The portfolio as a workbook."))
async def get_portfolio_workbook(http: Request, id: PortfolioId) -> Response:
    """The summary, policies, cash flows, stresses, assumptions and rejected rows, as sheets."""
    return await _download(http, id, "results.xlsx")


def _store(http: Request) -> PortfolioStore:
    return services_of(http).portfolios


def _own_job(http: Request, job_id: str) -> Job:
    job = _store(http).get(caller_of(http).tenant, job_id)
    if job is None:
        raise not_found("portfolio")
    return job


async def _download(http: Request, job_id: str, name: str) -> Response:
    from app.portfolios.downloads import download  # not at start-up, as above

    job = await run_in_threadpool(_own_job, http, job_id)
    return await download(services_of(http), job, name)
