"""Search, fetch, download and upload mortality tables."""

from functools import partial
from typing import Annotated

from fastapi import Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.files.spreadsheets import CSV
from app.files.tables.form import TableForm
from app.files.tables.json_table import TableRequest
from app.files.tables.reader import from_request, read_table
from app.http.bodies import read_body
from app.http.parameters import Cursor, Limit
from app.http.problems import documented, not_found
from app.http.responses import documented_file, download, json_response
from app.http.routing import api_router
from app.http.services import caller_of, services_of
from app.http.uploads import is_upload, json_or_file, read_upload
from app.shapes.tables import TableRecord
from app.tables.presenters import table_csv, table_reply
from app.tables.replies import TablePage, TableReply
from app.tables.search import search as search_tables
from domain.errors import InputError

router = api_router("Tables")
TableId = Annotated[str, Path(description="A table's id.", examples=["soa:3265"])]
ContentHash = Annotated[
    str | None,
    Query(
        pattern="^[0-9a-f]{64}$",
        description="The hash that a quote cites, to get the very copy that it used. By default, "
        "the copy that a new quote gets.",
    ),
]


@router.get("/tables", response_model=TablePage)
def list_tables(
    http: Request,
    search: Annotated[
        str, Query(max_length=200, description="Words in any order, such as `vbt 2015 female`.")
    ] = "",
    limit: Limit = 20,
    cursor: Cursor = None,
) -> Response:
    """Your uploads, the built-in tables and the Society of Actuaries' library."""
    store, tenant = services_of(http).tables, caller_of(http).tenant
    return json_response(search_tables(store, tenant, search, limit, cursor))


@router.post(
    "/tables",
    status_code=201,
    response_model=TableReply,
    responses={200: {"model": TableReply, "description": "These rates are already held."}},
    openapi_extra=json_or_file(
        TableRequest,
        TableForm,
        {"table": "Ultimate rates from age 60, with a select period of two years"},
        "A table as its publisher saved it: CSV, text, xlsx, xls, ods, JSON or XTbML.",
    ),
)
async def upload_table(http: Request) -> Response:
    """Store a table for use in quotes. A file with several gets `ambiguous_table` and `choices`."""
    services, caller = services_of(http), caller_of(http)
    if is_upload(http):
        upload = await read_upload(http, TableForm, "max_table_bytes")
        read = partial(read_table, upload.data, upload.filename, upload.form, caller.settings)
        table = await services.work.run(read)
    else:
        request = await read_body(http, TableRequest)
        table = await services.brief_work.run(partial(from_request, request))
    record, is_new = await run_in_threadpool(services.tables.upload, caller.tenant, table)
    location = {"Location": f"/v1/tables/{record.id}"}
    return json_response(table_reply(record), 201 if is_new else 200, location)


@router.get("/tables/{id}", response_model=TableReply, responses=documented(404))
def get_table(http: Request, id: TableId, content_hash: ContentHash = None) -> Response:
    """A table with all its rates. A library table that cannot be used gets a 422 that says why."""
    return json_response(table_reply(_record(http, id, content_hash)))


@router.get(
    "/tables/{id}/rates.csv",
    response_class=Response,
    responses=documented(404) | documented_file(CSV, "A row for each age."),
)
def download_table(http: Request, id: TableId, content_hash: ContentHash = None) -> Response:
    """The rates as CSV. Uploading it gives the same table."""
    record = _record(http, id, content_hash)
    return download(table_csv(record), CSV, f"{record.id.replace(':', '-')}.csv")


def _record(http: Request, table_id: str, content_hash: str | None) -> TableRecord:
    store, tenant = services_of(http).tables, caller_of(http).tenant
    try:
        if content_hash:
            return store.get_copy(tenant, table_id, content_hash)
        return store.get(tenant, table_id)
    except InputError as error:
        if error.code == "unknown_table":
            raise not_found("table") from None
        raise InputError(error.message, "id", code=error.code) from None
