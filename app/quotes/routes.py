"""Past quotes: list, fetch, replay, download and delete."""

from datetime import UTC, date, datetime, time, timedelta
from functools import partial
from typing import Annotated, Literal

import orjson
from fastapi import Query, Request, Response

from app.files.records import as_rows
from app.files.spreadsheets import CSV, XLSX, csv_text
from app.http.parameters import Cursor, Limit
from app.http.problems import Problem, documented, not_found
from app.http.responses import documented_file, download, json_response
from app.http.routing import api_router
from app.http.services import caller_of, services_of
from app.quotes.exports import quote_workbook
from app.quotes.kind import KindName
from app.quotes.replay import (
    SUMMARY_CHANGED,
    QuoteId,
    full_quote,
    kind_of,
    recompute,
    stored_document,
    stored_quote,
    view_of,
)
from app.quotes.replies import Quote, QuotePage, Replay
from app.quotes.schedule import schedule_rows
from app.shapes.base import Day, Label
from app.storage.quotes import Filters

router = api_router("Past quotes")
_MISSING = documented(404)


@router.get("/quotes", response_model=QuotePage)
def list_quotes(
    http: Request,
    kind: Annotated[
        Literal[KindName, "unit-linked"] | None, Query(description="Only this kind.")
    ] = None,
    reference: Annotated[Label | None, Query(description="Only with exactly this label.")] = None,
    created_from: Annotated[Day | None, Query(description="From this day, in UTC.")] = None,
    created_to: Annotated[Day | None, Query(description="Through this day, in UTC.")] = None,
    limit: Limit = 20,
    cursor: Cursor = None,
) -> Response:
    """Your stored quotes, newest first."""
    filters = Filters(
        kind and kind.replace("-", "_"),
        reference,
        _midnight(created_from) if created_from else None,
        _midnight(created_to + timedelta(days=1)) if created_to else None,
    )
    store, tenant = services_of(http).quotes, caller_of(http).tenant
    documents, next_cursor = store.page(tenant, filters, limit, cursor)
    return json_response(
        {"data": list(map(orjson.Fragment, documents)), "next_cursor": next_cursor}
    )


@router.get("/quotes/{id}", response_model=Quote, responses=_MISSING)
async def get_quote(
    http: Request,
    id: QuoteId,
    view: Annotated[
        Literal["stored", "full"],
        Query(description="`full` computes the rest of a quote that was stored as a summary."),
    ] = "stored",
) -> Response:
    """A stored quote, exactly as it was first sent."""
    if view == "full":
        return json_response(await full_quote(http, id))
    return json_response((await stored_document(http, id)).encode())


@router.delete("/quotes/{id}", status_code=204, responses=_MISSING)
def delete_quote(http: Request, id: QuoteId) -> None:
    """Delete a quote for good. Its idempotency key becomes free again."""
    if not services_of(http).quotes.delete(caller_of(http).tenant, id):
        raise not_found("quote")


@router.post("/quotes/{id}/replay", response_model=Replay, responses=_MISSING)
async def replay_quote(http: Request, id: QuoteId) -> Response:
    """Price a quote again with its stored date, seed and tables, and report any difference."""
    stored = await stored_quote(http, id)
    again, found = await recompute(http, stored, view_of(stored))
    reply: Replay = {
        "id": id,
        "matches": not found,
        "differences": found,
        "stored_engine_version": stored["engine_version"],
        "engine_version": again["engine_version"],
        "result": again["result"],
        "warnings": again["warnings"],
    }
    return json_response(reply)


@router.get(
    "/quotes/{id}/cash-flows.csv",
    response_class=Response,
    responses=documented(404, 409) | documented_file(CSV, "A row for each period."),
)
async def get_cash_flows(http: Request, id: QuoteId) -> Response:
    """The expected cash flows: by payment date for a settlement, by year for other kinds."""
    quote = await full_quote(http, id)
    for warning in quote["warnings"]:
        if warning["code"] == SUMMARY_CHANGED:  # a CSV has no place for the warning
            detail = f"{warning['message']} Download the workbook, which carries this warning."
            raise Problem(409, SUMMARY_CHANGED, detail)
    rows = await schedule_rows(http, quote)
    text = await services_of(http).brief_work.run(lambda: csv_text(as_rows(rows)))
    return download(text, CSV, f"{id}-cash-flows.csv")


@router.get(
    "/quotes/{id}/workbook.xlsx",
    response_class=Response,
    responses=_MISSING | documented_file(XLSX, "The quote as a workbook."),
)
async def get_workbook(http: Request, id: QuoteId) -> Response:
    """The figures, cash flows, assumptions and warnings of a quote, each on a sheet."""
    quote = await full_quote(http, id)
    schedule = await schedule_rows(http, quote)
    write = partial(quote_workbook, kind_of(http, quote), quote, schedule)
    return download(await services_of(http).brief_work.run(write), XLSX, f"{id}.xlsx")


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time(), UTC)
