"""Answer `POST /v1/quotes/*`: price, commit, and only then reply."""

from functools import partial
from typing import Annotated, Any

from fastapi import Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.http.bodies import body_as_sent
from app.http.idempotency import REPLAYED, request_hash, require_same_request
from app.http.responses import json_response
from app.http.services import caller_of, services_of
from app.quotes.kind import QuoteKind, R
from app.quotes.pricing import make_quote, new_context
from app.quotes.queues import queue_for
from app.quotes.small import fits
from app.shapes.context import View, read_include
from app.shapes.replies import to_json
from app.storage.ids import new_id
from app.storage.quotes import QuoteRow

Store = Annotated[bool, Query(description="With `false`, answer 200 and keep nothing.")]
Include = Annotated[
    str,
    Query(
        description="Extra parts, separated by commas. `errors`: the approximations' errors by "
        "level. For settlements, `periods`: cash flows by payment date; `sensitivity`: the grid.",
    ),
]
Detail = Annotated[
    View,
    Query(
        description="`summary` is quicker: it gives the headline figures, the alpha-cuts and the "
        "warnings, and computes nothing else.",
    ),
]


def quote_responses(reply: type) -> dict[str, Any]:
    """The arguments of `router.post` that describe a quote route's answers."""
    unstored = {200: {"model": reply, "description": "The quote, not stored."}}
    return {
        "status_code": 201,
        "response_model": reply,
        "response_description": "The quote, stored; `Location` is its address.",
        "responses": unstored,
    }


async def create_quote(
    http: Request,
    kind: QuoteKind[R],
    request: R,
    store: bool,
    include: str,
    view: View,
    key: str | None,
) -> Response:
    services, caller = services_of(http), caller_of(http)
    as_sent, extras = body_as_sent(http), read_include(include, view)
    fingerprint = None
    if key and store:
        parts = [view] if view == "summary" else sorted(extras)
        fingerprint = request_hash(kind.name, as_sent, parts)
        if first := await run_in_threadpool(services.quotes.with_key, caller.tenant, key):
            return _stored_response(first, fingerprint, replayed=True)
    tables = await services.load_tables(caller.tenant, request.table_ids())
    context = new_context(request, tables, caller.settings, extras, view)
    is_small = not extras and fits(as_sent, kind.small)
    run = services.work.run_small if is_small else queue_for(services, request).run
    quote = await run(partial(make_quote, kind, request, as_sent, context))
    if not store:
        return json_response(quote)
    quote["id"] = quote_id = new_id("q")
    row = QuoteRow(
        id=quote_id,
        tenant=caller.tenant,
        kind=kind.name,
        reference=request.reference,
        created_at=quote["created_at"],
        idempotency_key=key,
        request_hash=fingerprint,
        document=to_json(quote).decode(),
    )
    stored = await services.quotes.add(row)
    return _stored_response(stored, fingerprint, replayed=stored is not row)


def _stored_response(row: QuoteRow, fingerprint: str | None, replayed: bool) -> Response:
    require_same_request(row.request_hash, fingerprint)
    headers = {"Location": f"/v1/quotes/{row.id}", **(REPLAYED if replayed else {})}
    return json_response(row.document.encode(), 201, headers)
